# Ranges, of any size.

def attempt(source):
    try:
        print(source, "->", repr(eval(source)))
    except Exception as error:
        print(source, "->", type(error).__name__, error)


for source in [
    "list(range(10, 0, -3)), range(0, 20, 3)[2:-1:2], range(5)[-1], list(reversed(range(1, 8, 3)))",
    "range(0) == range(2, 1), range(1, 2, 5) == range(1, 2), len({range(0, 3, 2), range(0, 4, 2)})",
    "10**30 in range(0, 10**40, 10), range(10**40).index(10**30), 2.0 in range(3)",
    "list(range(2**62 - 2, 2**62 + 1)), bool(range(10**30))",
    "len(range(10**30))",
    "range(3)[3]",
    "range(1, 2, 0)",
    "range(1.0)",
]:
    attempt(source)
