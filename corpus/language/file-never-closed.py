import os

name = "file-never-closed.tmp"
open(name, "w").write("first\n")
print("second", file=open(name, "a"))
print(os.path.getsize(name), open(name).readlines())
os.remove(name)
