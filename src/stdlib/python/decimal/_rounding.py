"""The bare value of a decimal, and how a result is fitted to a context.

A value is (sign, coefficient, exponent): the sign is 1 if it is negative, and the coefficient is
an int. For an infinity or a NaN the exponent is a letter, and a NaN's coefficient is its payload.
"""

from __future__ import annotations

from ._signals import (ROUND_05UP, ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_DOWN,
                       ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Clamped, Inexact, InvalidOperation,
                       Overflow, Rounded, Subnormal, Underflow)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

INFINITE, QUIET, SIGNALLING = "F", "n", "N"
NAN, ZERO, ONE = (0, 0, QUIET), (0, 0, 0), (0, 1, 0)
_TEXT_LIMIT = 10 ** 600  # Below any limit that can be set on converting between int and str.


def digit_count(number: int) -> int:
    if number < _TEXT_LIMIT:
        return len(str(number))
    count = int((number.bit_length() - 1) * 0.30102999566398114) + 1
    return count + (number >= 10 ** count)


def to_digits(number: int) -> str:
    if number < _TEXT_LIMIT:
        return str(number)
    half = number.bit_length() * 3 // 20
    high, low = divmod(number, 10 ** half)
    return to_digits(high) + to_digits(low).zfill(half)


def from_digits(digits: str) -> int:
    if len(digits) <= 600:
        return int(digits or 0)
    half = len(digits) // 2
    return from_digits(digits[:-half]) * 10 ** half + from_digits(digits[-half:])


def is_finite(value: tuple) -> bool:
    return type(value[2]) is int


def is_nan(value: tuple) -> bool:
    return value[2] in (QUIET, SIGNALLING)


def is_zero(value: tuple) -> bool:
    return not value[1] and type(value[2]) is int


def adjusted(value: tuple) -> int:
    """Return the power of ten of the leading digit."""
    return value[2] + digit_count(value[1]) - 1 if is_finite(value) else 0


def infinity(sign: int) -> tuple:
    return sign, 0, INFINITE


def invalid(context: Any, condition: type = InvalidOperation) -> tuple:
    context._signal(condition)
    return NAN


def propagated(context: Any, *operands: tuple) -> tuple | None:
    """Return the NaN that results if an operand is one."""
    for kind in (SIGNALLING, QUIET):
        for sign, payload, exponent in operands:
            if exponent == kind:
                if kind == SIGNALLING:
                    context._signal(InvalidOperation)
                return fit((sign, payload, QUIET), context)
    return None


def handles_nan(operation: Callable) -> Any:
    """Decorate an operation on (context, values...), so that it never meets a NaN."""
    def guarded(context: Any, *operands: tuple) -> tuple:
        for operand in operands:
            if type(operand[2]) is not int and (nan := propagated(context, *operands)):
                return nan
        return operation(context, *operands)
    return guarded


# Whether to round away from zero, given the sign, the digits that are kept, and whether the part
# that is dropped is below (-1), at (0) or above (1) a half.
ROUNDS_AWAY: dict[str, Callable] = {
    ROUND_CEILING: lambda sign, kept, half: not sign,
    ROUND_FLOOR: lambda sign, kept, half: sign,
    ROUND_UP: lambda sign, kept, half: True,
    ROUND_DOWN: lambda sign, kept, half: False,
    ROUND_HALF_UP: lambda sign, kept, half: half >= 0,
    ROUND_HALF_DOWN: lambda sign, kept, half: half > 0,
    ROUND_HALF_EVEN: lambda sign, kept, half: half > 0 or half == 0 and kept & 1,
    ROUND_05UP: lambda sign, kept, half: kept % 5 == 0,
}


def rescale(value: tuple, exponent: int, rounding: str) -> tuple[tuple, bool]:
    """Return a finite value with another exponent, and whether that changed it."""
    sign, coefficient, current = value
    if exponent <= current or not coefficient:
        return (sign, coefficient and coefficient * 10 ** (current - exponent), exponent), False
    unit = 10 ** min(exponent - current, coefficient.bit_length() // 3 + 2)
    kept, dropped = divmod(coefficient, unit)
    if dropped and ROUNDS_AWAY[rounding](sign, kept, (2 * dropped > unit) - (2 * dropped < unit)):
        kept += 1
    return (sign, kept, exponent), bool(dropped)


def strip_zeros(value: tuple, greatest_exponent: int) -> tuple:
    sign, coefficient, exponent = value
    digits = to_digits(coefficient)
    count = max(min(len(digits) - len(digits.rstrip("0")), greatest_exponent - exponent), 0)
    return sign, coefficient // 10 ** count, exponent + count


def largest(sign: int, context: Any) -> tuple:
    return sign, 10 ** context.prec - 1, context.Etop()


def overflowed(sign: int, context: Any) -> tuple:
    context._signal(Overflow, Inexact, Rounded)
    return infinity(sign) if ROUNDS_AWAY[context.rounding](sign, 9, 1) else largest(sign, context)


def fit(value: tuple, context: Any) -> tuple:
    """Round a value to a context's precision and range, and signal what that involves."""
    sign, coefficient, exponent = value
    if type(exponent) is not int:
        room = context.prec - context.clamp
        return (sign, coefficient % 10 ** room, exponent) if digit_count(coefficient) > room \
            else value
    precision = context.prec
    leading = exponent + digit_count(coefficient) - 1
    if leading - exponent < precision and context.Emin <= leading <= context.Emax - precision:
        return value
    greatest = context.Etop() if context.clamp else context.Emax
    if not coefficient:
        allowed = min(max(exponent, context.Etiny()), greatest)
        context._signal(*[Clamped] * (allowed != exponent))
        return sign, 0, allowed
    if leading > context.Emax:
        return overflowed(sign, context)
    signals: list = [Subnormal] * (leading < context.Emin)
    if (least := max(leading - precision + 1, context.Etiny())) > exponent:
        value, is_inexact = rescale(value, least, context.rounding)
        if digit_count(value[1]) > precision:
            value = sign, value[1] // 10, least + 1
        if value[2] > context.Etop():
            return overflowed(sign, context)
        signals += [Underflow] * (is_inexact and bool(signals)) + [Inexact] * is_inexact
        signals += [Rounded] + [Clamped] * (not value[1])
    elif exponent > greatest:
        value = rescale(value, greatest, ROUND_DOWN)[0]
        signals.append(Clamped)
    context._signal(*signals)
    return value
