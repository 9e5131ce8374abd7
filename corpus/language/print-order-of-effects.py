class Noisy:
    def __str__(self):
        print("<inside>", end="")
        return "noisy"


class Pieces(list):
    write = list.append


print(1, Noisy(), 2.5, None, sep="|")
print(1, "a", file=(pieces := Pieces()))
print(pieces)
