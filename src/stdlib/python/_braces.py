"""The operators and `print` of the braces dialect."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_NUMBERS = (int, float)


def _text(value: Any) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return f"<function {value.__name__}>" if callable(value) else str(value)


def _describe(value: Any) -> str:
    if isinstance(value, str):
        return f'the string "{value[:40]}{"..." * (len(value) > 40)}"'
    return f"the number {_text(value)}" if type(value) in _NUMBERS else _text(value)


def _check(operator: str, left: Any, right: Any, takes_strings: bool = False) -> None:
    if type(left) in _NUMBERS and type(right) in _NUMBERS:
        return
    if takes_strings and type(left) is type(right) is str:
        return
    wanted = "two numbers or two strings" if takes_strings else "two numbers"
    raise TypeError(f"`{operator}` needs {wanted}, not {_describe(left)} and {_describe(right)}")


def show(*values: Any) -> None:
    print(*map(_text, values))


show.__name__ = show.__qualname__ = "print"


def negate(value: Any) -> Any:
    if type(value) not in _NUMBERS:
        raise TypeError(f"`-` needs a number, not {_describe(value)}")
    return -value


def add(left: Any, right: Any) -> Any:
    if type(left) is str or type(right) is str:
        return _text(left) + _text(right)
    _check("+", left, right)
    return left + right


def subtract(left: Any, right: Any) -> Any:
    _check("-", left, right)
    return left - right


def multiply(left: Any, right: Any) -> Any:
    _check("*", left, right)
    return left * right


def divide(left: Any, right: Any) -> Any:
    _check("/", left, right)
    return left / right


def remainder(left: Any, right: Any) -> Any:
    _check("%", left, right)
    size = abs(left) % abs(right)
    return -size if left < 0 and size else size


def less(left: Any, right: Any) -> Any:
    _check("<", left, right, takes_strings=True)
    return left < right


def less_or_equal(left: Any, right: Any) -> Any:
    _check("<=", left, right, takes_strings=True)
    return left <= right


def greater(left: Any, right: Any) -> Any:
    _check(">", left, right, takes_strings=True)
    return left > right


def greater_or_equal(left: Any, right: Any) -> Any:
    _check(">=", left, right, takes_strings=True)
    return left >= right
