def function(a: Later, /, b: print("now"), *c: 3, d: 4, **e: 5) -> format:
    local: never_evaluated = 1

class Record:
    Alias = int
    first: Alias
    __private: Later
    if False:
        skipped: int
    else:
        reached: str
    (parenthesized): int

Later = bytes
print("defined")
print(function.__annotations__)
print(Record.__annotations__)
top: Later = b""
print(__annotate__(1))
try:
    function.__annotate__(3)
except NotImplementedError:
    print("unsupported format")
