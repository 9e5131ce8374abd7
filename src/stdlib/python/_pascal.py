"""What the Pascal dialect does otherwise than Python."""


def _divide(operator: str, left: float, right: float) -> tuple[int, int]:
    if not isinstance(left, int) or not isinstance(right, int):
        real = right if isinstance(left, int) else left
        raise TypeError(f"`{operator}` needs integers, and {real} is a real")
    if right == 0:
        raise ZeroDivisionError("division by zero")
    quotient = abs(left) // abs(right)
    if (left < 0) != (right < 0):
        quotient = -quotient
    return quotient, left - quotient * right


def div(left: float, right: float) -> int:
    return _divide("div", left, right)[0]


def mod(left: float, right: float) -> int:
    return _divide("mod", left, right)[1]


def writeln(*items: float | str) -> None:
    print(*items, sep="")
