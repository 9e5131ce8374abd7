import os

name = "binary-file-updating.tmp"
with open(name, "w+b") as file:
    file.write(b"one\ntwo\nthree")
    file.seek(0)
    print(file.readline(), file.tell())
    file.write(b"TWO")
    print(file.read(2), file.seek(-3, os.SEEK_END), file.truncate(), file.seek(0), list(file))
for mode in ("x", "rw", "rb"):
    try:
        with open(name, mode) as file:
            file.write(b"")
    except (OSError, ValueError) as error:
        print(type(error).__name__)
os.remove(name)
