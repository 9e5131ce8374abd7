from collections import ChainMap, Counter, UserDict, namedtuple

Point = namedtuple("Point", "x y", defaults=[0])
point = Point(1)
print(point, point._replace(y=5), point._asdict(), Point._fields)
try:
    Point()
except TypeError as error:
    print(error)

letters = Counter("mississippi")
print(letters, letters.most_common(2), letters["z"], letters.total())
print(letters - Counter("miss"), letters & Counter("pie"))

settings = ChainMap({"size": 2}, {"size": 1, "colour": "red"})
settings["shape"] = "round"
print(settings, dict(settings), settings.parents)


class Shouting(UserDict):
    def __setitem__(self, key, value):
        super().__setitem__(key.upper(), value)


print(Shouting(a=1) | {"b": 2})
