"""The operators, loops, jumps and input of the BASIC dialect. A value is a float or a str."""

import sys

_INFINITY = float("inf")
_LARGEST_FACTORIAL = 170
_DEEPEST_GOSUB = 100_000
_SEPARATORS = " \t\r\n,"

# What has been typed and not yet taken by an INPUT.
_unread = ""


def _text(value: float | str) -> str:
    return value if isinstance(value, str) else format(value, "g")


def _number(user: str, value: float | str) -> float:
    if isinstance(value, str):
        shown = value[:40] + "..." * (len(value) > 40)
        raise TypeError(f'`{user}` needs a number, not the string "{shown}"')
    return value


def show(*values: float | str) -> None:
    print(*map(_text, values), sep="\t")


def read() -> float | str:
    global _unread
    while not (text := _unread.lstrip(_SEPARATORS)):
        sys.stdout.flush()
        _unread = sys.stdin.readline()
        if not _unread:
            raise EOFError("`INPUT` found nothing more to read")
    if text.startswith('"'):
        quoted, _, _unread = text[1:].rstrip("\r\n").partition('"')
        return quoted
    size = next((index for index, letter in enumerate(text) if letter in _SEPARATORS), len(text))
    word, _unread = text[:size], text[size:]
    try:
        # Python would also take `inf`, `nan` and `1_000` for numbers.
        return word if word.strip("0123456789+-.eE") or "_" in word else float(word)
    except ValueError:
        return word


def truth(value: float | str) -> float:
    return 1.0 if value else 0.0


def logical_not(value: float | str) -> float:
    return 0.0 if value else 1.0


def plus(value: float | str) -> float:
    return _number("+", value)


def negate(value: float | str) -> float:
    return 0.0 - _number("-", value)


def factorial(value: float | str) -> float:
    count = _number("!", value)
    if count < 0 or not count.is_integer():
        raise ValueError(f"`!` needs a whole number that is not negative, not {_text(count)}")
    if count > _LARGEST_FACTORIAL:
        return _INFINITY
    product = 1
    for factor in range(2, int(count) + 1):
        product *= factor
    return float(product)


def add(left: float | str, right: float | str) -> float | str:
    if isinstance(left, str) or isinstance(right, str):
        return _text(left) + _text(right)
    return left + right


def subtract(left: float | str, right: float | str) -> float:
    return _number("-", left) - _number("-", right)


def multiply(left: float | str, right: float | str) -> float:
    return _number("*", left) * _number("*", right)


def divide(left: float | str, right: float | str) -> float:
    return _number("/", left) / _number("/", right)


def remainder(left: float | str, right: float | str) -> float:
    dividend = _number("%", left)
    size = abs(dividend) % abs(_number("%", right))
    return 0.0 - size if dividend < 0 else size


def power(left: float | str, right: float | str) -> float:
    base, exponent = _number("^", left), _number("^", right)
    if base < 0 and not exponent.is_integer():
        raise ValueError(f"`^` cannot raise {_text(base)} to the fraction {_text(exponent)}")
    try:
        return float(base**exponent)
    except OverflowError:
        return -_INFINITY if base < 0 and exponent % 2 else _INFINITY


def equal(left: float | str, right: float | str) -> float:
    return 1.0 if left == right else 0.0


def unequal(left: float | str, right: float | str) -> float:
    return 1.0 if left != right else 0.0


def _is_before(user: str, first: float | str, second: float | str) -> bool:
    if isinstance(first, str) and isinstance(second, str):
        return first < second
    return _number(user, first) < _number(user, second)


def less(left: float | str, right: float | str) -> float:
    return 1.0 if _is_before("<", left, right) else 0.0


def less_or_equal(left: float | str, right: float | str) -> float:
    return 1.0 if _is_before("<=", left, right) or left == right else 0.0


def greater(left: float | str, right: float | str) -> float:
    return 1.0 if _is_before(">", right, left) else 0.0


def greater_or_equal(left: float | str, right: float | str) -> float:
    return 1.0 if _is_before(">=", right, left) or left == right else 0.0


def loop_bound(value: float | str) -> float:
    return _number("FOR", value)


def loop_step(value: float | str) -> float:
    if value == 0:
        raise ValueError("`STEP` cannot be 0: the loop would never end")
    return _number("STEP", value)


def is_within(counter: float, limit: float, step: float) -> bool:
    return counter <= limit if step > 0 else counter >= limit


def advance(counter: float | str, step: float) -> float:
    return _number("NEXT", counter) + step


def index_lines(numbers: tuple[int, ...]) -> dict[float, int]:
    return {number: index for index, number in enumerate(numbers)}


def find_line(target: float | str, lines: dict[float, int]) -> int:
    if isinstance(target, str):
        raise TypeError(f'a line number is needed, not the string "{target[:40]}"')
    if target not in lines:
        raise LookupError(f"there is no line {_text(target)}")
    return lines[target]


def push_return(returns: list[int], place: int) -> None:
    if len(returns) == _DEEPEST_GOSUB:
        raise RecursionError(f"{_DEEPEST_GOSUB} `GOSUB`s are waiting for their `RETURN`")
    returns.append(place)


def pop_return(returns: list[int]) -> int:
    if not returns:
        raise RuntimeError("`RETURN` without a `GOSUB`")
    return returns.pop()
