# A pattern that fits any length never asks for it.
class Items(list):
    def __len__(self):
        print("asked")
        return 0

class Table(dict):
    __len__ = Items.__len__

for subject in Items(), Table(), "text":
    match subject:
        case [*_]:
            print("sequence")
        case {}:
            print("mapping")
        case _:
            print("neither")
