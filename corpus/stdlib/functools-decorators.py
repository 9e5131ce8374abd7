from collections.abc import Sized
from functools import cache, cached_property, singledispatch, total_ordering, wraps


def loud(function):
    @wraps(function)
    def wrapper(*args):
        return function(*args).upper()
    return wrapper


@loud
def greet(name: str) -> str:
    """Say hello."""
    return "hello " + name


print(greet("you"), greet.__name__, greet.__doc__, greet.__annotations__)


@cache
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


print(fibonacci(80), fibonacci.cache_info())


@total_ordering
class Version:
    def __init__(self, number):
        self.number = number

    def __eq__(self, other):
        return self.number == other.number

    def __lt__(self, other):
        return self.number < other.number

    @cached_property
    def label(self):
        print("working it out")
        return f"v{self.number}"


one = Version(1)
print(one <= Version(1), one > Version(1), one >= Version(0), one.label, one.label)


@singledispatch
def describe(value):
    return "something"


@describe.register
def _(value: int | float):
    return "a number"


describe.register(Sized, lambda value: f"{len(value)} things")
print([describe(value) for value in (True, 2.5, "abc", None)])
