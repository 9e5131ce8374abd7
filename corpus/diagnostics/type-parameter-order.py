# expect: type-parameter-order 2:24
class Table[Key = str, Value]:
    pass
