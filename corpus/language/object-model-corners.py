import weakref


class Plain:
    def method(self):
        return self

    def __index__(self):
        return 1


class Weak:
    __slots__ = ["__weakref__"]


class Bare:
    __slots__ = []


class Pair(set):
    def __new__(cls, items, extra=None):
        return super().__new__(cls)


plain = Plain()
print(plain.method.__get__(1, int)() is plain, "ab"[weakref.proxy(plain)])
print(plain.__reduce__()[0].__name__, plain.__reduce_ex__(2)[0].__name__)
for statement in ("Weak().__class__ = Bare", "range(1).start = 2", "Pair([], extra=1)",
                  "next(weakref.proxy(plain))", "del BlockingIOError().characters_written"):
    try:
        exec(statement)
    except Exception as error:
        print(repr(error))
