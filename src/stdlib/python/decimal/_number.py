"""The Decimal class: a thin shell around a bare value, whose methods are made from tables."""

from __future__ import annotations

import numbers
import operator
import sys
from collections import namedtuple
from math import copysign, gcd, isfinite

from . import _arithmetic as arithmetic
from . import _powers as powers
from . import _text as text
from ._arithmetic import from_int, magnitude, negated, order, total_order
from ._context import Context, checked_rounding, chosen, getcontext
from ._rounding import (INFINITE, QUIET, SIGNALLING, adjusted, from_digits, invalid, is_finite,
                        is_nan, is_zero, rescale, to_digits)
from ._signals import (MAX_EMAX, MIN_ETINY, ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_EVEN,
                       ConversionSyntax, FloatOperation, InvalidOperation)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "decimal"  # What is defined here belongs to the public module.

DecimalTuple = namedtuple("DecimalTuple", "sign digits exponent")


def wrap(value: tuple, cls: Any = None) -> Any:
    made = object.__new__(cls or Decimal)
    made._value = value
    return made


def _operand(number: Any) -> tuple:
    if not isinstance(number, (Decimal, int)):
        raise TypeError(f"conversion from {type(number).__name__} to Decimal is not supported")
    return number._value if isinstance(number, Decimal) else from_int(int.__index__(number))


def _from_float(number: float) -> tuple:
    sign = int(copysign(1.0, number) < 0)
    if not isfinite(number):
        return (sign, 0, INFINITE) if number == number else (0, 0, QUIET)
    top, bottom = float.as_integer_ratio(number)
    halvings = bottom.bit_length() - 1
    return sign, abs(top) * 5 ** halvings, -halvings


def _from_parts(parts: Any) -> tuple:
    if len(parts) != 3:
        raise ValueError("argument must be a sequence of length 3")
    sign, digits, exponent = parts
    if not isinstance(sign, int) or sign not in (0, 1):
        raise ValueError("sign must be an integer with the value 0 or 1")
    if not isinstance(exponent, int) and exponent not in (INFINITE, QUIET, SIGNALLING):
        raise ValueError("exponent must be an integer, or 'F', 'n' or 'N'")
    if not isinstance(digits, (list, tuple)) \
            or not all(isinstance(digit, int) and 0 <= digit <= 9 for digit in digits):
        raise ValueError("coefficient must be a tuple of digits")
    coefficient = from_digits("".join([f"{digit:d}" for digit in digits]))
    return int(sign), coefficient * (exponent != INFINITE), \
        exponent if isinstance(exponent, str) else int(exponent)


def _from_text(source: str, context: Any) -> tuple:
    value = text.parse(source.strip().replace("_", ""))
    if value is None:
        return invalid(chosen(context), ConversionSyntax)
    is_in_range = not is_finite(value) or value[2] >= MIN_ETINY and adjusted(value) <= MAX_EMAX
    return value if is_in_range else invalid(chosen(context))


def _operators(operation: Callable) -> tuple:
    def forward(self: Decimal, other: Any) -> Any:
        if not isinstance(other, (Decimal, int)):
            return NotImplemented
        return wrap(operation(getcontext(), self._value, _operand(other)))

    def reflected(self: Decimal, other: Any) -> Any:
        if not isinstance(other, (Decimal, int)):
            return NotImplemented
        return wrap(operation(getcontext(), _operand(other), self._value))
    return forward, reflected


def _comparison(compare: Callable) -> Callable:
    is_equality = compare in (operator.eq, operator.ne)

    def method(self: Decimal, other: Any) -> Any:
        mine = self._value
        if is_equality and isinstance(other, complex) and not other.imag:
            other = other.real
        if isinstance(other, (Decimal, int)):
            theirs = _operand(other)
        elif isinstance(other, float):
            getcontext().flags[FloatOperation] = True
            getcontext()._signal(*[FloatOperation] * (not is_equality))
            theirs = _from_float(other)
        elif isinstance(other, numbers.Rational):
            mine = mine[0], mine[1] * other.denominator, mine[2]
            theirs = _operand(other.numerator)
        else:
            return NotImplemented
        if not is_nan(mine) and not is_nan(theirs):
            return compare(order(mine, theirs), 0)
        if not is_equality or SIGNALLING in (mine[2], theirs[2]):
            getcontext()._signal(InvalidOperation)
        return compare is operator.ne
    return method


class Decimal:
    """A decimal number, made exactly from text, an int, a float or (sign, digits, exponent)."""

    __slots__ = ("_value",)
    if TYPE_CHECKING:
        _value: tuple

    def __new__(cls, value: Any = "0", context: Any = None) -> Any:
        if context is not None:
            chosen(context)
        if isinstance(value, str):
            return wrap(_from_text(value, context), cls)
        if isinstance(value, float):
            chosen(context)._signal(FloatOperation)
            return wrap(_from_float(value), cls)
        if type(value) is cls is Decimal:
            return value
        is_in_parts = isinstance(value, (list, tuple))
        return wrap(_from_parts(value) if is_in_parts else _operand(value), cls)

    @classmethod
    def from_float(cls, f: Any, /) -> Any:
        if not isinstance(f, (int, float)):
            raise TypeError("argument must be int or float")
        return cls.from_number(f)

    @classmethod
    def from_number(cls, number: Any, /) -> Any:
        return cls(wrap(_from_float(number) if isinstance(number, float) else _operand(number)))

    __add__, __radd__ = _operators(arithmetic.add)
    __sub__, __rsub__ = _operators(arithmetic.subtract)
    __mul__, __rmul__ = _operators(arithmetic.multiply)
    __truediv__, __rtruediv__ = _operators(arithmetic.divide)
    __floordiv__, __rfloordiv__ = _operators(arithmetic.divide_int)
    __mod__, __rmod__ = _operators(arithmetic.remainder)
    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = map(
        _comparison, (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge))

    def __divmod__(self, other: Any) -> Any:
        return _divmod(getcontext(), self, other) if isinstance(other, (Decimal, int)) \
            else NotImplemented

    def __rdivmod__(self, other: Any) -> Any:
        return _divmod(getcontext(), other, self) if isinstance(other, int) else NotImplemented

    def __pow__(self, other: Any, modulo: Any = None) -> Any:
        return _power(getcontext(), self, other, modulo) if isinstance(other, (Decimal, int)) \
            else NotImplemented

    def __rpow__(self, other: Any, modulo: Any = None) -> Any:
        return _power(getcontext(), other, self, modulo) if isinstance(other, (Decimal, int)) \
            else NotImplemented

    def __pos__(self) -> Decimal:
        return wrap(arithmetic.plus(getcontext(), self._value))

    def __neg__(self) -> Decimal:
        return wrap(arithmetic.minus(getcontext(), self._value))

    def __abs__(self) -> Decimal:
        return wrap(arithmetic.absolute(getcontext(), self._value))

    def __bool__(self) -> bool:
        return not is_zero(self._value)

    def __hash__(self) -> int:
        sign, coefficient, exponent = self._value
        if exponent == SIGNALLING:
            raise TypeError("Cannot hash a signaling NaN value")
        if exponent == QUIET:
            return object.__hash__(self)
        prime = sys.hash_info.modulus
        size = sys.hash_info.inf if exponent == INFINITE \
            else coefficient * pow(10, exponent, prime) % prime
        return hash(-size if sign else size)

    def _require_finite(self, target: str) -> tuple:
        if is_nan(self._value):
            raise ValueError(f"cannot convert NaN to {target}")
        if not is_finite(self._value):
            raise OverflowError(f"cannot convert Infinity to {target}")
        return self._value

    def _to_int(self, rounding: str) -> int:
        sign, size, _ = rescale(self._require_finite("integer"), 0, rounding)[0]
        return -size if sign else size

    def __int__(self) -> int:
        return self._to_int(ROUND_DOWN)

    __trunc__ = __int__

    def __floor__(self) -> int:
        return self._to_int(ROUND_FLOOR)

    def __ceil__(self) -> int:
        return self._to_int(ROUND_CEILING)

    def __round__(self, ndigits: Any = None) -> Any:
        if ndigits is None:
            return self._to_int(ROUND_HALF_EVEN)
        if not isinstance(ndigits, int):
            raise TypeError("optional arg must be an integer")
        return self.quantize(wrap((0, 1, -ndigits)))

    def __float__(self) -> float:
        if self._value[2] == SIGNALLING:
            raise ValueError("cannot convert signaling NaN to float")
        return float("-" * self._value[0] + "nan" if is_nan(self._value)
                     else text.spell(self._value, 1))

    def __complex__(self) -> complex:
        return complex(float(self))

    def as_integer_ratio(self) -> tuple[int, int]:
        sign, coefficient, exponent = self._require_finite("integer ratio")
        top, bottom = coefficient * 10 ** max(exponent, 0), 10 ** max(-exponent, 0)
        common = gcd(top, bottom)
        return (-top if sign else top) // common, bottom // common

    def as_tuple(self) -> DecimalTuple:
        sign, coefficient, exponent = self._value
        digits = "" if is_nan(self._value) and not coefficient else to_digits(coefficient)
        return DecimalTuple(sign, tuple(map(int, digits)), exponent)

    real = property(lambda self: self)
    imag = property(lambda self: Decimal(0))

    def conjugate(self) -> Decimal:
        return self

    def canonical(self) -> Decimal:
        return self

    def radix(self) -> Decimal:
        return Decimal(10)

    def quantize(self, exp: Any, rounding: Any = None, context: Any = None) -> Decimal:
        """Round to the same number of places as `exp` has."""
        rounding = None if rounding is None else checked_rounding(rounding)
        return wrap(arithmetic.quantize(chosen(context), self._value, _operand(exp), rounding))

    def to_integral_value(self, rounding: Any = None, context: Any = None) -> Decimal:
        rounding = None if rounding is None else checked_rounding(rounding)
        return wrap(arithmetic.to_integral_value(chosen(context), self._value, rounding))

    to_integral = to_integral_value

    def to_integral_exact(self, rounding: Any = None, context: Any = None) -> Decimal:
        rounding = None if rounding is None else checked_rounding(rounding)
        return wrap(arithmetic.to_integral_exact(chosen(context), self._value, rounding))

    def fma(self, other: Any, third: Any, context: Any = None) -> Decimal:
        """Return self * other + third, rounded only once."""
        return wrap(arithmetic.fma(chosen(context), self._value, _operand(other), _operand(third)))

    def __str__(self) -> str:
        return text.spell(self._value, getcontext().capitals)

    def __repr__(self) -> str:
        return f"Decimal('{Decimal.__str__(self)}')"

    def __format__(self, specification: str, /) -> str:
        if not isinstance(specification, str):
            raise TypeError("format arg must be str")
        return text.formatted(self._value, specification, getcontext())

    def __reduce__(self) -> tuple:
        return type(self), (Decimal.__str__(self),)

    def __copy__(self) -> Decimal:
        return self

    def __deepcopy__(self, memo: dict) -> Decimal:
        return self


numbers.Number.register(Decimal)


def _divmod(context: Any, a: Any, b: Any) -> tuple:
    operands = context, _operand(a), _operand(b)
    return wrap(arithmetic.divide_int(*operands)), wrap(arithmetic.remainder(*operands))


def _power(context: Any, a: Any, b: Any, modulo: Any = None) -> Decimal:
    if modulo is None:
        return wrap(powers.power(context, _operand(a), _operand(b)))
    return wrap(powers.modular_power(context, *map(_operand, (a, b, modulo))))


def _is_subnormal(context: Any, a: tuple) -> bool:
    return is_finite(a) and a[1] > 0 and adjusted(a) < context.Emin


def _number_class(context: Any, a: tuple) -> str:
    if is_nan(a):
        return "NaN" if a[2] == QUIET else "sNaN"
    return "+-"[a[0]] + ("Infinity" if a[2] == INFINITE else "Zero" if is_zero(a)
                         else "Subnormal" if _is_subnormal(context, a) else "Normal")


# The operations that both Decimal and Context have, by their number of operands.
_UNARY: dict[str, Callable] = {
    "exp": powers.exp, "ln": powers.ln, "log10": powers.log10, "logb": arithmetic.logb,
    "sqrt": arithmetic.sqrt, "normalize": arithmetic.normalize, "number_class": _number_class,
    "next_plus": arithmetic.next_plus, "next_minus": arithmetic.next_minus,
    "logical_invert": arithmetic.logical_invert, "is_subnormal": _is_subnormal,
    "is_normal": lambda context, a: _number_class(context, a).endswith("Normal"),
    "to_eng_string": lambda context, a: text.spell(a, context.capitals, True),
    "copy_abs": lambda context, a: magnitude(a), "copy_negate": lambda context, a: negated(a),
    "adjusted": lambda context, a: adjusted(a), "is_canonical": lambda context, a: True,
    "is_finite": lambda context, a: is_finite(a), "is_zero": lambda context, a: is_zero(a),
    "is_infinite": lambda context, a: a[2] == INFINITE, "is_nan": lambda context, a: is_nan(a),
    "is_qnan": lambda context, a: a[2] == QUIET, "is_snan": lambda context, a: a[2] == SIGNALLING,
    "is_signed": lambda context, a: bool(a[0]),
}
_BINARY: dict[str, Callable] = {
    "compare": arithmetic.compare, "compare_signal": arithmetic.compare_signal,
    "compare_total": lambda context, a, b: from_int(total_order(a, b)),
    "compare_total_mag": lambda context, a, b: from_int(total_order(magnitude(a), magnitude(b))),
    "max": arithmetic.greater, "max_mag": arithmetic.greater_in_magnitude,
    "min": arithmetic.lesser, "min_mag": arithmetic.lesser_in_magnitude,
    "logical_and": arithmetic.logical_and, "logical_or": arithmetic.logical_or,
    "logical_xor": arithmetic.logical_xor, "rotate": arithmetic.rotate, "shift": arithmetic.shift,
    "next_toward": arithmetic.next_toward, "remainder_near": arithmetic.remainder_near,
    "scaleb": arithmetic.scaleb, "copy_sign": lambda context, a, b: (b[0], a[1], a[2]),
    "same_quantum": lambda context, a, b: a[2] == b[2] or is_nan(a) and is_nan(b),
}
_ONLY_IN_CONTEXT: dict[str, Callable] = {
    **{name: getattr(arithmetic, name) for name in """add subtract multiply divide divide_int
       remainder plus minus fma quantize to_integral_value to_integral_exact""".split()},
    "abs": arithmetic.absolute, "to_integral": arithmetic.to_integral_value,
    "to_sci_string": lambda context, a: text.spell(a, context.capitals),
    "copy_decimal": lambda context, a: a, "canonical": lambda context, a: a,
    "radix": lambda context: (0, 10, 0),
}


def _for_context(operation: Callable) -> Callable:
    def method(self: Any, /, *operands: Any) -> Any:
        result = operation(self, *map(_operand, operands))
        return wrap(result) if type(result) is tuple else result
    return method


def _for_decimal(method: Callable, is_unary: bool) -> Callable:
    if is_unary:
        return lambda self, context=None: method(chosen(context), self)
    return lambda self, other, context=None: method(chosen(context), self, other)


def _install_operations() -> None:
    for name, operation in (_UNARY | _BINARY | _ONLY_IN_CONTEXT).items():
        methods = {Context: _for_context(operation)}
        if name not in _ONLY_IN_CONTEXT:
            methods[Decimal] = _for_decimal(methods[Context], name in _UNARY)  # type: ignore[index]
        for owner, method in methods.items():
            method.__name__, method.__qualname__ = name, f"{owner.__name__}.{name}"
            setattr(owner, name, method)
    setattr(Context, "divmod", _divmod)
    setattr(Context, "power", _power)


_install_operations()
