# Recursive `yield from` and `await`, and a pipeline of generators.
def tree(low, high):
    if low >= high:
        return None
    middle = (low + high) // 2
    return tree(low, middle), middle, tree(middle + 1, high)


def walk(node):
    if node is not None:
        yield from walk(node[0])
        yield node[1]
        yield from walk(node[2])


async def fib(n):
    return n if n < 2 else await fib(n - 1) + await fib(n - 2)


def run(coroutine):
    try:
        while True:
            coroutine.send(None)
    except StopIteration as stop:
        return stop.value


def squares(numbers):
    for number in numbers:
        yield number * number


root = tree(0, 100_000)
for _ in range(4):
    assert sum(walk(root)) == 4999950000
assert run(fib(28)) == 317811
assert sum(n for n in squares(range(2_000_000)) if n % 2) == 1333333333333000000
