"""The operations of the specification, on bare values. Each takes the context first."""

from __future__ import annotations

from math import isqrt

from ._rounding import (INFINITE, QUIET, SIGNALLING, ZERO, adjusted, digit_count, fit, handles_nan,
                        infinity, invalid, is_finite, is_nan, is_zero, largest, propagated, rescale,
                        strip_zeros)
from ._signals import (ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_EVEN, Clamped,
                       DivisionByZero, DivisionImpossible, DivisionUndefined, Inexact,
                       InvalidOperation, Overflow, Rounded, Subnormal, Underflow)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable


def from_int(number: int) -> tuple:
    return int(number < 0), number if number >= 0 else -number, 0


def negated(value: tuple) -> tuple:
    return 1 - value[0], value[1], value[2]


def magnitude(value: tuple) -> tuple:
    return 0, value[1], value[2]


def _signed(value: tuple, exponent: int) -> int:
    """Return a value as a multiple of a power of ten that is no greater than its own."""
    return value[1] and (-value[1] if value[0] else value[1]) * 10 ** (value[2] - exponent)


def order(a: tuple, b: tuple) -> int:
    """Compare two numbers that are not NaNs: -1, 0 or 1."""
    signs = [0 if is_zero(value) else 1 - 2 * value[0] for value in (a, b)]
    if signs[0] != signs[1] or not signs[0]:
        return (signs[0] > signs[1]) - (signs[0] < signs[1])
    sizes: list = [(not is_finite(value), adjusted(value)) for value in (a, b)]
    if sizes[0] == sizes[1] and is_finite(a):
        sizes = [_signed(magnitude(value), min(a[2], b[2])) for value in (a, b)]
    return signs[0] * ((sizes[0] > sizes[1]) - (sizes[0] < sizes[1]))


def total_order(a: tuple, b: tuple) -> int:
    """Compare any two values, telling apart even those that are equal."""
    if a[0] != b[0]:
        return b[0] - a[0]
    if is_nan(a) or is_nan(b):
        keys = [({QUIET: 2, SIGNALLING: 1}.get(value[2], 0), value[1]) for value in (a, b)]
    elif (by_value := order(a, b)) or not is_finite(a):
        return by_value
    else:
        keys = [a[2], b[2]]
    return (1 - 2 * a[0]) * ((keys[0] > keys[1]) - (keys[0] < keys[1]))


@handles_nan
def compare(context: Any, a: tuple, b: tuple) -> tuple:
    return from_int(order(a, b))


def compare_signal(context: Any, a: tuple, b: tuple) -> tuple:
    if is_nan(a) or is_nan(b):
        context._signal(InvalidOperation)
    return compare(context, a, b)


def _extreme(side: int, by_magnitude: bool) -> Callable:
    def choose(context: Any, a: tuple, b: tuple) -> tuple:
        numbers = [value for value in (a, b) if not is_nan(value)]
        if not numbers or SIGNALLING in (a[2], b[2]):
            return propagated(context, a, b) or a
        a, b = numbers[0], numbers[-1]
        verdict = order(magnitude(a), magnitude(b)) if by_magnitude else order(a, b)
        return fit(b if (verdict or total_order(a, b)) == -side else a, context)
    return choose


greater, lesser = _extreme(1, False), _extreme(-1, False)
greater_in_magnitude, lesser_in_magnitude = _extreme(1, True), _extreme(-1, True)


@handles_nan
def plus(context: Any, a: tuple) -> tuple:
    return fit(magnitude(a) if is_zero(a) and context.rounding != ROUND_FLOOR else a, context)


def minus(context: Any, a: tuple) -> tuple:
    return plus(context, a if is_nan(a) else negated(a))


def absolute(context: Any, a: tuple) -> tuple:
    return plus(context, a if is_nan(a) else magnitude(a))


def _brought_near(small: tuple, large: tuple, precision: int) -> tuple:
    """A term far below the other's last digit matters only for rounding, so its size is free."""
    floor = min(large[2], adjusted(large) - precision) - 2
    return (small[0], int(small[1] > 0), floor) if large[1] and adjusted(small) < floor else small


@handles_nan
def add(context: Any, a: tuple, b: tuple) -> tuple:
    if a[2] == INFINITE or b[2] == INFINITE:
        if a[2] == b[2] and a[0] != b[0]:
            return invalid(context)
        return a if a[2] == INFINITE else b
    if not -100 < a[2] - b[2] < 100:
        a, b = _brought_near(a, b, context.prec), _brought_near(b, a, context.prec)
    exponent = min(a[2], b[2])
    total = _signed(a, exponent) + _signed(b, exponent)
    sign = total < 0 if total else a[0] if a[0] == b[0] else context.rounding == ROUND_FLOOR
    return fit((int(sign), -total if total < 0 else total, exponent), context)


def subtract(context: Any, a: tuple, b: tuple) -> tuple:
    return add(context, a, b if is_nan(b) else negated(b))


def _exact_product(context: Any, a: tuple, b: tuple) -> tuple:
    if is_finite(a) and is_finite(b):
        return a[0] ^ b[0], a[1] * b[1], a[2] + b[2]
    return invalid(context) if is_zero(a) or is_zero(b) else infinity(a[0] ^ b[0])


@handles_nan
def multiply(context: Any, a: tuple, b: tuple) -> tuple:
    return fit(_exact_product(context, a, b), context)


def fma(context: Any, a: tuple, b: tuple, c: tuple) -> tuple:
    product = propagated(context, a, b) or _exact_product(context, a, b)
    is_void = SIGNALLING in (a[2], b[2]) or is_nan(product) and not is_nan(a) and not is_nan(b)
    return product if is_void else add(context, product, c)


def _odd_quotient(context: Any, a: tuple, b: tuple) -> tuple | None:
    """Return a / b where the divisor is zero or the dividend infinite."""
    if a[2] == INFINITE:
        return invalid(context) if b[2] == INFINITE else infinity(a[0] ^ b[0])
    if not is_zero(b):
        return None
    if is_zero(a):
        return invalid(context, DivisionUndefined)
    context._signal(DivisionByZero)
    return infinity(a[0] ^ b[0])


@handles_nan
def divide(context: Any, a: tuple, b: tuple) -> tuple:
    if odd := _odd_quotient(context, a, b):
        return odd
    if b[2] == INFINITE:
        context._signal(Clamped)
        return a[0] ^ b[0], 0, context.Etiny()
    ideal = a[2] - b[2]
    # An exact quotient needs no more digits than the divisor has bits, whatever the precision.
    shift = max(context.prec + 1 + digit_count(b[1]) - digit_count(a[1]), 0)
    if shift > b[1].bit_length() and a[1] * 10 ** b[1].bit_length() % b[1] == 0:
        shift = b[1].bit_length()
    quotient, rest = divmod(a[1] * 10 ** shift, b[1])
    if rest:  # One more digit, not zero, stands for all that follow.
        return fit((a[0] ^ b[0], quotient * 10 + 1, ideal - shift - 1), context)
    exact = a[0] ^ b[0], quotient, ideal - shift if quotient else ideal
    return fit(strip_zeros(exact, ideal), context)


def _whole_division(context: Any, a: tuple, b: tuple, is_nearest: bool = False) -> tuple | None:
    """Return the quotient's coefficient and the remainder, or None if the first is too long."""
    gap = adjusted(a) - adjusted(b)
    if b[2] == INFINITE:
        return 0, a
    exponent = min(a[2], b[2])
    if not a[1] or gap < -1:
        return 0, rescale(a, exponent, ROUND_DOWN)[0]
    if gap > context.prec:
        return None
    divisor = _signed(magnitude(b), exponent)
    quotient, rest = divmod(_signed(magnitude(a), exponent), divisor)
    is_past = is_nearest and 2 * rest + (quotient & 1) > divisor
    if digit_count(quotient + is_past) > context.prec:
        return None
    return quotient, (a[0] ^ is_past, divisor - rest if is_past else rest, exponent)


@handles_nan
def divide_int(context: Any, a: tuple, b: tuple) -> tuple:
    if odd := _odd_quotient(context, a, b):
        return odd
    parts = _whole_division(context, a, b)
    return fit((a[0] ^ b[0], parts[0], 0), context) if parts \
        else invalid(context, DivisionImpossible)


def _remainder(is_nearest: bool) -> Callable:
    @handles_nan
    def operation(context: Any, a: tuple, b: tuple) -> tuple:
        if a[2] == INFINITE or is_zero(b):
            return invalid(context, DivisionUndefined if is_zero(a) else InvalidOperation)
        parts = _whole_division(context, a, b, is_nearest)
        return fit(parts[1], context) if parts else invalid(context, DivisionImpossible)
    return operation


remainder, remainder_near = _remainder(False), _remainder(True)


def quantize(context: Any, a: tuple, pattern: tuple, rounding: Any = None) -> tuple:
    exponent = pattern[2]
    if not is_finite(a) or not is_finite(pattern):
        return propagated(context, a, pattern) or (a if a[2] == exponent else invalid(context))
    if not context.Etiny() <= exponent <= context.Emax \
            or a[1] and adjusted(a) - exponent >= context.prec:
        return invalid(context)
    result, is_inexact = rescale(a, exponent, rounding or context.rounding)
    if digit_count(result[1]) > context.prec or adjusted(result) > context.Emax:
        return invalid(context)
    context._signal(*[Inexact] * is_inexact, *[Rounded] * (exponent > a[2] and a[1] > 0))
    return fit(result, context)


def to_integral_value(context: Any, a: tuple, rounding: Any = None) -> tuple:
    if not is_finite(a):
        return propagated(context, a) or a
    return rescale(a, max(a[2], 0), rounding or context.rounding)[0]


def to_integral_exact(context: Any, a: tuple, rounding: Any = None) -> tuple:
    result = to_integral_value(context, a, rounding)
    if is_finite(a) and a[1] and a[2] < 0:
        context._signal(*[Inexact] * (order(a, result) != 0), Rounded)
    return result


@handles_nan
def normalize(context: Any, a: tuple) -> tuple:
    a = fit(a, context)
    if is_zero(a) or not is_finite(a):
        return (a[0], 0, 0) if is_zero(a) else a
    return strip_zeros(a, context.Etop() if context.clamp else context.Emax)


def fit_to_nearest(value: tuple, context: Any) -> tuple:
    """Roots and logarithms round to the nearest, whatever the context asks for."""
    rounding, context.rounding = context.rounding, ROUND_HALF_EVEN
    try:
        return fit(value, context)
    finally:
        context.rounding = rounding


@handles_nan
def sqrt(context: Any, a: tuple) -> tuple:
    sign, square, exponent = a
    if is_zero(a):
        return fit((sign, 0, exponent // 2), context)
    if sign or exponent == INFINITE:
        return invalid(context) if sign else a
    square, ideal = square * 10 ** (exponent % 2), exponent // 2
    if (root := isqrt(square)) ** 2 == square:
        return fit_to_nearest((0, root, ideal), context)
    shift = max(context.prec + 1 - digit_count(root), 0)
    return fit_to_nearest((0, isqrt(square * 100 ** shift) * 10 + 1, ideal - shift - 1), context)


@handles_nan
def logb(context: Any, a: tuple) -> tuple:
    if is_zero(a):
        context._signal(DivisionByZero)
    return fit(from_int(adjusted(a)), context) if a[1] else infinity(int(is_zero(a)))


def small_integer(value: tuple, limit: int) -> int | None:
    return _signed(value, 0) if value[2] == 0 and value[1] <= limit else None


@handles_nan
def scaleb(context: Any, a: tuple, b: tuple) -> tuple:
    if (count := small_integer(b, 2 * (context.Emax + context.prec))) is None:
        return invalid(context)
    return fit((a[0], a[1], a[2] + count), context) if is_finite(a) else a


def _neighbour(context: Any, a: tuple, sign: int) -> tuple:
    """Return the next value in the direction of the infinity with that sign."""
    if not is_finite(a):
        return a if a[0] == sign else largest(a[0], context)
    quiet = context._quiet(ROUND_FLOOR if sign else ROUND_CEILING)
    rounded = fit(a, quiet)
    return rounded if order(rounded, a) else add(quiet, a, (sign, 1, context.Etiny() - 1))


next_plus = handles_nan(lambda context, a: _neighbour(context, a, 0))
next_minus = handles_nan(lambda context, a: _neighbour(context, a, 1))


@handles_nan
def next_toward(context: Any, a: tuple, b: tuple) -> tuple:
    if not (direction := order(a, b)):
        return b[0], a[1], a[2]
    result = _neighbour(context, a, int(direction > 0))
    if not is_finite(result):
        context._signal(Overflow, Inexact, Rounded)
    elif adjusted(result) < context.Emin:
        context._signal(Underflow, Subnormal, Inexact, Rounded, *[Clamped] * (not result[1]))
    return result


def _digit_shift(wraps: bool) -> Callable:
    @handles_nan
    def operation(context: Any, a: tuple, b: tuple) -> tuple:
        if (count := small_integer(b, context.prec)) is None:
            return invalid(context)
        limit = 10 ** context.prec
        spilled, moved = divmod(a[1] % limit * 10 ** (count + context.prec * (count < 0)), limit)
        return a[0], moved + spilled if wraps else spilled if count < 0 else moved, a[2]
    return operation


rotate, shift = _digit_shift(True), _digit_shift(False)


def _logical(combine: Callable) -> Callable:
    def operation(context: Any, *operands: tuple) -> tuple:
        if any(sign or exponent != 0 or str(digits).strip("01")
               for sign, digits, exponent in operands):
            return invalid(context)
        bits = combine(*[int(str(operand[1]), 2) for operand in operands])
        return 0, int(f"{bits & (1 << context.prec) - 1:b}"), ZERO[2]
    return operation


logical_and, logical_or = _logical(int.__and__), _logical(int.__or__)
logical_xor, logical_invert = _logical(int.__xor__), _logical(int.__invert__)
