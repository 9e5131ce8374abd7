def first[T: Later, *Ts, **P = [int]](item: T, fallback=print("default")) -> T: ...

class Box[Item = str]:
    Local = bytes
    type Pair[Other: (int, Local)] = tuple[Item, Other]
    def get[Result](self, how: Local) -> Result:
        return Item, Result

Later = int
print(first.__type_params__, first.__type_params__[0].__bound__, first.__annotations__)
print(Box.__type_params__[0].__default__, Box.Pair.__value__)
print(Box.Pair.__type_params__[0].__constraints__)
print(Box().get(0), Box.get.__annotations__, Box.get.__qualname__, "Item" in globals())
