"""Exact rational numbers."""

from __future__ import annotations

import numbers
import operator
import sys
from math import gcd, isfinite

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["Fraction"]

_DIGITS = r"\d+(?:_\d+)*"
_LITERAL = (rf"(?i)\s*([-+]?)(?=\.?\d)({_DIGITS})?"
            rf"(?:\s*/\s*({_DIGITS})|(?:\.({_DIGITS})?)?(?:e([-+]?{_DIGITS}))?)\s*")


def _parse(text: str) -> tuple[int, int]:
    import re
    found = re.fullmatch(_LITERAL, text)
    if found is None:
        raise ValueError(f"Invalid literal for Fraction: {text!r}")
    sign, whole, below, decimals, exponent = found.groups("")
    decimals = decimals.replace("_", "")
    top = int(whole or 0) * 10 ** len(decimals) + int(decimals or 0)
    power = int(exponent or 0) - len(decimals)
    return _scaled(-top if sign == "-" else top, int(below or 1), power)


def _scaled(top: int, bottom: int, power: int) -> tuple[int, int]:
    return (top * 10 ** power, bottom) if power >= 0 else (top, bottom * 10 ** -power)


def _nearest(top: int, bottom: int) -> int:
    """Divide, and round a tie to the even side."""
    quotient, remainder = divmod(top, bottom)
    return quotient + (2 * remainder + (quotient & 1) > bottom)


def _exact(top: int, bottom: int, cls: Any = None) -> Any:
    """Make a fraction of terms that are known to be lowest."""
    made = object.__new__(cls or Fraction)
    made._numerator = top
    made._denominator = bottom
    return made


def _ratio_of(number: Any) -> tuple | None:
    if isinstance(number, numbers.Rational):
        return number.numerator, number.denominator
    has_ratio = not isinstance(number, type) and hasattr(number, "as_integer_ratio")
    return number.as_integer_ratio() if has_ratio else None


# Exact arithmetic on a/b and c/d. Common factors go before the multiplying, to keep numbers small.

def _sum(a: int, b: int, c: int, d: int) -> Fraction:
    common = gcd(b, d)
    top = a * (d // common) + c * (b // common)
    shared = gcd(top, common)
    return _exact(top // shared, b // common * (d // shared))


def _product(a: int, b: int, c: int, d: int) -> Fraction:
    first, second = gcd(a, d), gcd(c, b)
    return _exact(a // first * (c // second), b // second * (d // first))


def _quotient(a: int, b: int, c: int, d: int) -> Fraction:
    if not c:
        raise ZeroDivisionError(f"Fraction({d}, 0)")
    return _product(a, b, d, c) if c > 0 else _product(a, b, -d, -c)


def _divmod(a: int, b: int, c: int, d: int) -> tuple:
    whole, rest = divmod(a * d, c * b)
    return whole, Fraction(rest, b * d)


def _arithmetic(exact: Callable, inexact: Callable, takes_complex: bool = True) -> tuple:
    """Return an operator's method and its reflection. A float on either side makes it inexact."""
    def forward(self: Fraction, other: Any) -> Any:
        if type(other) is Fraction:
            return exact(self._numerator, self._denominator, other._numerator, other._denominator)
        if isinstance(other, (int, Fraction)):
            return exact(self._numerator, self._denominator, other.numerator, other.denominator)
        if isinstance(other, float) or takes_complex and isinstance(other, complex):
            return inexact(float(self), other)
        return NotImplemented

    def reflected(self: Fraction, other: Any) -> Any:
        if isinstance(other, (int, numbers.Rational)):
            return exact(other.numerator, other.denominator, self._numerator, self._denominator)
        if isinstance(other, numbers.Real):
            return inexact(float(other), float(self))
        if takes_complex and isinstance(other, numbers.Complex):
            return inexact(complex(other), float(self))
        return NotImplemented
    return forward, reflected


def _ordering(compare: Callable) -> Callable:
    def method(self: Fraction, other: Any) -> Any:
        if type(other) is Fraction or isinstance(other, (int, numbers.Rational)):
            top, bottom = other.numerator, other.denominator
        elif not isinstance(other, float):
            return NotImplemented
        elif isfinite(other):
            top, bottom = other.as_integer_ratio()
        else:
            return compare(0.0, other)
        return compare(self._numerator * bottom, top * self._denominator)
    return method


_equals = _ordering(operator.eq)


class Fraction(numbers.Rational):
    """A ratio of two integers, made from them or from a number or text such as '3/4' or '0.75'."""

    __slots__ = ("_numerator", "_denominator")
    if TYPE_CHECKING:
        _numerator: int
        _denominator: int

    def __new__(cls, numerator: Any = 0, denominator: Any = None) -> Any:
        if type(numerator) is int and type(denominator) is int:
            top, bottom = numerator, denominator
        elif denominator is not None:
            if not isinstance(numerator, numbers.Rational) \
                    or not isinstance(denominator, numbers.Rational):
                raise TypeError("both arguments should be Rational instances")
            top = numerator.numerator * denominator.denominator
            bottom = denominator.numerator * numerator.denominator
        elif isinstance(numerator, str):
            top, bottom = _parse(numerator)
        elif ratio := _ratio_of(numerator):
            return _exact(ratio[0], ratio[1], cls)
        else:
            raise TypeError("argument should be a string or a Rational instance or have the "
                            "as_integer_ratio() method")
        if not bottom:
            raise ZeroDivisionError(f"Fraction({top}, 0)")
        common = gcd(top, bottom) if bottom > 0 else -gcd(top, bottom)
        return _exact(top // common, bottom // common, cls)

    @classmethod
    def _from(cls, number: Any, kind: type, noun: str) -> Any:
        if not isinstance(number, (kind, numbers.Integral)):
            raise TypeError(f"{cls.__name__}.from_{noun.lower()}() only takes {noun}s, not "
                            f"{number!r} ({type(number).__name__})")
        return cls.from_number(number)

    @classmethod
    def from_float(cls, f: Any) -> Any:
        return cls._from(f, float, "float")

    @classmethod
    def from_decimal(cls, dec: Any) -> Any:
        from decimal import Decimal
        return cls._from(dec, Decimal, "Decimal")

    @classmethod
    def from_number(cls, number: Any) -> Any:
        if (ratio := _ratio_of(number)) is None:
            raise TypeError("argument should be a Rational instance or have the "
                            "as_integer_ratio() method")
        return _exact(ratio[0], ratio[1], cls)

    numerator: Any = property(operator.attrgetter("_numerator"))
    denominator: Any = property(operator.attrgetter("_denominator"))

    def is_integer(self) -> bool:
        return self._denominator == 1

    def as_integer_ratio(self) -> tuple[int, int]:
        return self._numerator, self._denominator

    def limit_denominator(self, max_denominator: int = 1000000) -> Fraction:
        """Return the closest fraction whose denominator is no greater than that."""
        if max_denominator < 1:
            raise ValueError("max_denominator should be at least 1")
        if self._denominator <= max_denominator:
            return Fraction(self)
        # Walk the continued fraction until a convergent would be too fine. The answer is the last
        # convergent, or the best mediant that it forms with the one before.
        top, bottom = self._numerator, self._denominator
        older, newer = (0, 1), (1, 0)
        while older[1] + (term := top // bottom) * newer[1] <= max_denominator:
            older, newer = newer, (older[0] + term * newer[0], older[1] + term * newer[1])
            top, bottom = bottom, top % bottom
        steps = (max_denominator - older[1]) // newer[1]
        mediant = _exact(older[0] + steps * newer[0], older[1] + steps * newer[1])
        return min(_exact(*newer), mediant, key=lambda candidate: abs(candidate - self))

    __add__, __radd__ = _arithmetic(_sum, operator.add)
    __sub__, __rsub__ = _arithmetic(lambda a, b, c, d: _sum(a, b, -c, d), operator.sub)
    __mul__, __rmul__ = _arithmetic(_product, operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(_quotient, operator.truediv)
    __floordiv__, __rfloordiv__ = _arithmetic(lambda a, b, c, d: a * d // (c * b),
                                              operator.floordiv, False)
    __mod__, __rmod__ = _arithmetic(lambda *terms: _divmod(*terms)[1], operator.mod, False)
    __divmod__, __rdivmod__ = _arithmetic(_divmod, divmod, False)

    def __pow__(self, exponent: Any, modulo: Any = None) -> Any:
        if modulo is not None:
            return NotImplemented
        if not isinstance(exponent, numbers.Rational):
            return float(self) ** exponent if isinstance(exponent, (float, complex)) \
                else NotImplemented
        if exponent.denominator != 1:
            return float(self) ** float(exponent)
        power = exponent.numerator
        top, bottom = self._numerator ** abs(power), self._denominator ** abs(power)
        return _exact(top, bottom) if power >= 0 else _quotient(1, 1, top, bottom)

    def __rpow__(self, base: Any, modulo: Any = None) -> Any:
        if modulo is not None:
            return NotImplemented
        is_whole = self._denominator == 1
        if isinstance(base, numbers.Rational) and not (is_whole and self._numerator >= 0):
            return Fraction(base.numerator, base.denominator) ** self
        return base ** (self._numerator if is_whole else float(self))

    def __pos__(self) -> Fraction:
        return _exact(self._numerator, self._denominator)

    def __neg__(self) -> Fraction:
        return _exact(-self._numerator, self._denominator)

    def __abs__(self) -> Fraction:
        return _exact(abs(self._numerator), self._denominator)

    def __floor__(self) -> int:
        return self._numerator // self._denominator

    def __ceil__(self) -> int:
        return -(-self._numerator // self._denominator)

    def __trunc__(self) -> int:
        return self.__ceil__() if self._numerator < 0 else self.__floor__()

    def __int__(self) -> int:
        return operator.index(self.__trunc__())

    def __round__(self, ndigits: Any = None) -> Any:
        rounded = _nearest(*_scaled(self._numerator, self._denominator, ndigits or 0))
        return rounded if ndigits is None else Fraction(*_scaled(rounded, 1, -ndigits))

    def __bool__(self) -> bool:
        return bool(self._numerator)

    def __eq__(self, other: Any) -> Any:
        if type(other) is Fraction:
            return self._numerator == other._numerator and self._denominator == other._denominator
        is_real = type(other) is not int and isinstance(other, numbers.Complex) and other.imag == 0
        return _equals(self, other.real if is_real else other)

    __lt__, __le__ = _ordering(operator.lt), _ordering(operator.le)
    __gt__, __ge__ = _ordering(operator.gt), _ordering(operator.ge)

    def __hash__(self) -> int:
        """Numbers hash as their value modulo a prime, so that equal ones of any type agree."""
        prime, size = sys.hash_info.modulus, sys.hash_info.inf
        if self._denominator % prime:
            size = abs(self._numerator) * pow(self._denominator, -1, prime) % prime
        return hash(size if self._numerator >= 0 else -size)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._numerator}, {self._denominator})"

    def __str__(self) -> str:
        return str(self._numerator) + f"/{self._denominator}" * (self._denominator != 1)

    def __format__(self, format_spec: str, /) -> str:
        from _number_layout import Layout
        try:
            layout = Layout(format_spec)
            is_ratio = not layout.kind
            if layout.kind == "n" or is_ratio and (layout.pads_with_zeros or layout.drops_zero_sign
                                                   or layout.precision is not None):
                raise ValueError
        except ValueError:
            raise ValueError(f"Invalid format specifier {format_spec!r} for object of type "
                             f"{type(self).__name__!r}") from None
        top, bottom = abs(self._numerator), self._denominator
        if is_ratio:
            below = "/" + layout.grouped(str(bottom)) if bottom != 1 or layout.is_alternate else ""
            return layout.arrange(self < 0, str(top), suffix=below)
        whole, fraction, suffix = _decimal_parts(top, bottom, layout)
        is_zero = not (whole + fraction).strip("0")
        is_negative = self < 0 and not (is_zero and layout.drops_zero_sign)
        return layout.arrange(is_negative, whole, fraction,
                              "." * (bool(layout.is_alternate) and not fraction) + suffix)

    def __reduce__(self) -> tuple:
        return type(self), (self._numerator, self._denominator)

    def __copy__(self) -> Any:
        return self if type(self) is Fraction else type(self)(self._numerator, self._denominator)

    def __deepcopy__(self, memo: dict) -> Any:
        return self.__copy__()


def _significant(top: int, bottom: int, count: int) -> tuple[str, int]:
    """Return that many leading digits, rounded, and the power of ten of the first."""
    if not top:
        return "0" * count, 0
    power = len(str(top)) - len(str(bottom))
    power -= operator.lt(*_scaled(top, bottom, -power))
    digits = str(_nearest(*_scaled(top, bottom, count - 1 - power)))
    return digits[:count], power + (len(digits) > count)


def _decimal_parts(top: int, bottom: int, layout: Any) -> tuple[str, str, str]:
    """Return the digits before the point, those after it, and the exponent or percent sign."""
    places = 6 if layout.precision is None else layout.precision
    kind, suffix = layout.kind.lower(), "%" * (layout.kind == "%")
    if kind in "f%":
        digits = str(_nearest(*_scaled(top, bottom, places + 2 * len(suffix))))
    else:
        digits, power = _significant(top, bottom, places + 1 if kind == "e" else max(places, 1))
        places = len(digits) - 1
        if kind == "g" and -4 <= power < len(digits):
            places -= power
        else:
            suffix = f"{'E' if layout.kind.isupper() else 'e'}{power:+03d}"
    digits = digits.zfill(places + 1)
    whole, fraction = digits[:len(digits) - places], digits[len(digits) - places:]
    return whole, fraction.rstrip("0") if kind == "g" and not layout.is_alternate else fraction, \
        suffix
