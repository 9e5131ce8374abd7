import functools
import inspect


def area(width: float, /, height: float = 1.0, *others, unit: str = "m", **extra) -> float:
    """Multiply.

        Indented."""


class Box:
    def __init__(self, size): ...

    async def fill(self): ...


for target in (area, Box, Box(1).fill, functools.partial(area, 2, unit="cm")):
    print(inspect.signature(target))
bound = inspect.signature(area).bind(3, colour="red")
bound.apply_defaults()
print(bound, repr(inspect.getdoc(area)), inspect.iscoroutinefunction(Box.fill))
print([name for name, _ in inspect.getmembers(Box, inspect.isfunction)])
print(inspect.getsource(Box))
