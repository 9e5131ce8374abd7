"""Sums without rounding, whose results go back to the type of the data."""

from __future__ import annotations

from fractions import Fraction
from math import isqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "statistics"  # What is defined here belongs to the public module.


class StatisticsError(ValueError):
    """The data do not allow that statistic."""


def _wider(kind: type, other: type) -> type:
    if kind is other or other in (int, bool):
        return kind
    if kind is int or issubclass(other, kind):
        return other
    for narrow, wide in ((other, kind), (kind, other)):
        if issubclass(wide, narrow) or issubclass(narrow, int) \
                or issubclass(narrow, Fraction) and issubclass(wide, float):
            return wide
    raise TypeError(f"don't know how to coerce {kind.__name__} and {other.__name__}")


def exact(number: Any) -> Any:
    """Return a number as a Fraction, or as it is if it is not finite."""
    try:
        return Fraction.from_number(number)  # type: ignore[attr-defined]
    except (OverflowError, ValueError):
        return number
    except TypeError:
        raise TypeError(f"can't convert type '{type(number).__name__}' to numerator/denominator") \
            from None


class Sums:
    """The count, total and total of squares of some data, and the type that suits them all."""

    def __init__(self, data: Any) -> None:
        self.kind: Any = int
        self.count = 0
        self.unbounded: Any = None  # The sum of the infinities and NaNs, if there are any.
        self._by_denominator: dict[int, list[int]] = {}
        for number in data:
            self._add(number)

    def _add(self, number: Any) -> None:
        if type(number) is not self.kind:
            self.kind = _wider(self.kind, type(number))
        self.count += 1
        try:
            top, bottom = number.as_integer_ratio()
        except (OverflowError, ValueError):
            self.unbounded = number if self.unbounded is None else self.unbounded + number
            return
        except AttributeError:
            top, bottom = exact(number).as_integer_ratio()
        sums = self._by_denominator.setdefault(bottom, [0, 0])
        sums[0] += top
        sums[1] += top * top

    def total(self, power: int = 1) -> Any:
        if self.unbounded is not None:
            return self.unbounded
        return sum([Fraction(sums[power - 1], bottom ** power)
                    for bottom, sums in self._by_denominator.items()], Fraction(0))

    def squared_deviations(self, centre: Any = None) -> Any:
        """Return the sum of the squared distances from a point, by default from the mean."""
        if self.unbounded is not None:
            return self.unbounded
        total = self.total()
        centre = total / self.count if centre is None else exact(centre)
        return self.total(2) - centre * (2 * total - self.count * centre)

    def as_kind(self, value: Any) -> Any:
        if not isinstance(value, Fraction):
            return value if type(value) is self.kind else self.kind(value)
        if issubclass(self.kind, int):
            return self.kind(value) if value.denominator == 1 else float(value)
        if hasattr(self.kind, "quantize"):
            return self.kind(value.numerator) / self.kind(value.denominator)
        return self.kind(value)

    def root(self, value: Any) -> Any:
        """Return the correctly rounded square root: a Decimal for decimals, else a float."""
        if not isinstance(value, Fraction):
            raise ValueError("inf or nan encountered in data")
        if not hasattr(self.kind, "quantize"):
            return float(_fine_root(value, 2, 64))
        from decimal import Decimal, getcontext
        root = _fine_root(value, 10, getcontext().prec + 3)
        return Decimal(root.numerator) / Decimal(root.denominator)


def _fine_root(value: Fraction, base: int, digits: int) -> Fraction:
    """Return the root to more than that many digits, nudged up by half a unit if it is inexact,
    so that rounding it again is the same as rounding the true root."""
    scale = base ** (digits + value.denominator.bit_length())
    square, remainder = divmod(value.numerator * scale * scale, value.denominator)
    root = isqrt(square)
    return Fraction(2 * root + bool(remainder or root * root != square), 2 * scale)
