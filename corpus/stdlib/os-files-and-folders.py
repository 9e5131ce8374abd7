import os

top = "os-files-and-folders.tmp"
os.makedirs(os.path.join(top, "inner"))
with open(os.path.join(top, "a.txt"), "w") as file:
    file.write("four")
os.rename(os.path.join(top, "a.txt"), name := os.path.join(top, "b.txt"))
os.utime(name, (1, 2.5))
print(os.stat(name).st_size, os.stat(name).st_mtime, os.stat(name)[8])
print(sorted((entry.name, entry.is_dir()) for entry in os.scandir(top)))
os.remove(name)
os.removedirs(os.path.join(top, "inner"))
try:
    os.listdir(top)
except FileNotFoundError as error:
    print(error.strerror, error.filename)
