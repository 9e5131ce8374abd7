# expect: wrong-type 9:1
class Loud:
    def __repr__(self):
        print("ran")
    __str__ = __len__ = __getattr__ = __repr__
loud = Loud()
loud.text, loud.own, loud.large = "\x1b[2J", loud, 10 ** 5000
many = [[10 ** 5000, "é" * 10 ** 6]] * 10 ** 5
loud - many
