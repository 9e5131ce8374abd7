import sys


def depth(levels):
    # Raising at every level must not search all the frames beneath.
    try:
        {}[levels]
    except KeyError as error:
        context = error.__context__
    return depth(levels - 1) if levels else context


def count(levels):
    return levels and 1 + count(levels - 1)


print(count(990))
try:
    count(1000)
except RecursionError as error:
    print(error)
sys.setrecursionlimit(10**6)
print(count(500_000))
try:
    raise ValueError("outermost")
except ValueError:
    print(repr(depth(100_000)))
print(depth(100_000))
