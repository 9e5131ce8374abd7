# Plain recursive calls on small integers.
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def tak(x, y, z):
    if y >= x:
        return z
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))


assert fib(33) == 3524578
assert tak(26, 17, 9) == 17
