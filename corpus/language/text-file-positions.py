import os

name = "text-file-positions.tmp"
for encoding in ("utf-8", "utf-16", "latin-1"):
    with open(name, "w", encoding=encoding, newline="") as file:
        file.write("é\r\nsecond\rthird\n" + "x" * 9000 + "\r\nend")
    with open(name, "r+", encoding=encoding) as file:
        first = file.readline()
        place = file.tell()
        print(repr(first), place, repr(file.read(9)), [len(line) for line in file])
        file.seek(0, os.SEEK_END)
        file.write("!")
        file.seek(place)
        print(repr(file.readline()), file.read()[-4:])
try:
    file.read()
except ValueError as error:
    print(error)
os.remove(name)
