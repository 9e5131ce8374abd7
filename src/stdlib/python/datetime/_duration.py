"""Durations, kept as a whole number of microseconds."""

from __future__ import annotations

import operator
from math import modf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "datetime"  # What is defined here belongs to the public module.

SECOND = 10 ** 6
DAY = 86400 * SECOND
_MOST_DAYS = 999_999_999
_UNITS = {"days": DAY, "seconds": SECOND, "microseconds": 1, "milliseconds": 1000,
          "minutes": 60 * SECOND, "hours": 3600 * SECOND, "weeks": 7 * DAY}


def nearest(top: int, bottom: int) -> int:
    """Divide, and round a tie to the even side."""
    if bottom < 0:
        top, bottom = -top, -bottom
    quotient, remainder = divmod(top, bottom)
    return quotient + (2 * remainder + (quotient & 1) > bottom)


def comparisons(keys: Callable) -> list:
    """Return `__eq__`, `__lt__`, `__le__`, `__gt__` and `__ge__`.

    `keys(self, other, is_equality)` gives the two things to compare, or None for another type.
    """
    def method_for(compare: Callable) -> Callable:
        def method(self: Any, other: Any) -> Any:
            pair = keys(self, other, compare is operator.eq)
            return NotImplemented if pair is None else compare(*pair)
        return method
    return list(map(method_for, (operator.eq, operator.lt, operator.le, operator.gt, operator.ge)))


def class_name(value: Any) -> str:
    return "datetime." * (type(value).__module__ == "datetime") + type(value).__name__


def duration(microseconds: int, cls: Any = None) -> Any:
    if not -_MOST_DAYS <= microseconds // DAY <= _MOST_DAYS:
        raise OverflowError(f"days={microseconds // DAY}; must have magnitude <= {_MOST_DAYS}")
    made = object.__new__(cls or timedelta)
    made._span = microseconds
    return made


def _with_duration(combine: Callable) -> Callable:
    return lambda self, other: combine(self._span, other._span) if isinstance(other, timedelta) \
        else NotImplemented


class timedelta:
    """A duration. It shows itself as days, then seconds and microseconds that are not negative."""

    __slots__ = ("_span",)
    if TYPE_CHECKING:
        _span: int

    def __new__(cls, days: Any = 0, seconds: Any = 0, microseconds: Any = 0, milliseconds: Any = 0,
                minutes: Any = 0, hours: Any = 0, weeks: Any = 0) -> Any:
        whole, leftover = 0, 0.0
        amounts = days, seconds, microseconds, milliseconds, minutes, hours, weeks
        for amount, (name, unit) in zip(amounts, _UNITS.items()):
            if isinstance(amount, int):
                whole += amount * unit
            elif isinstance(amount, float):
                fraction, units = modf(amount)
                fraction, ticks = modf(fraction * unit)
                whole, leftover = whole + int(units) * unit + int(ticks), leftover + fraction
            else:
                raise TypeError(f"unsupported type for timedelta {name} component: "
                                + type(amount).__name__)
        top, bottom = leftover.as_integer_ratio()
        return duration(nearest(whole * bottom + top, bottom), cls)

    days = property(lambda self: self._span // DAY)
    seconds = property(lambda self: self._span % DAY // SECOND)
    microseconds = property(lambda self: self._span % SECOND)

    def total_seconds(self) -> float:
        return self._span / SECOND

    def __repr__(self) -> str:
        shown = [f"{name}={getattr(self, name)}" for name in ("days", "seconds", "microseconds")
                 if getattr(self, name)]
        return f"{class_name(self)}({', '.join(shown) or 0})"

    def __str__(self) -> str:
        days, seconds, fraction = self.days, self.seconds, self.microseconds
        return (f"{days} day{'s' * (abs(days) != 1)}, " * bool(days)
                + f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
                + f".{fraction:06}" * bool(fraction))

    __eq__, __lt__, __le__, __gt__, __ge__ = comparisons(
        lambda self, other, _: (self._span, other._span) if isinstance(other, timedelta) else None)
    __add__ = __radd__ = _with_duration(lambda mine, theirs: duration(mine + theirs))
    __sub__ = _with_duration(lambda mine, theirs: duration(mine - theirs))
    __rsub__ = _with_duration(lambda mine, theirs: duration(theirs - mine))
    __mod__ = _with_duration(lambda mine, theirs: duration(mine % theirs))
    __divmod__ = _with_duration(lambda mine, theirs: (mine // theirs, duration(mine % theirs)))

    def __mul__(self, factor: Any) -> Any:
        if not isinstance(factor, (int, float)):
            return NotImplemented
        top, bottom = factor.as_integer_ratio()
        return duration(nearest(self._span * top, bottom))

    __rmul__ = __mul__

    def __truediv__(self, divisor: Any) -> Any:
        if not isinstance(divisor, (int, float)):
            return self._span / divisor._span if isinstance(divisor, timedelta) else NotImplemented
        top, bottom = divisor.as_integer_ratio()
        return duration(nearest(self._span * bottom, top))

    def __floordiv__(self, divisor: Any) -> Any:
        if isinstance(divisor, timedelta):
            return self._span // divisor._span
        return duration(self._span // divisor) if isinstance(divisor, int) else NotImplemented

    def __pos__(self) -> timedelta:
        return duration(self._span)

    def __neg__(self) -> timedelta:
        return duration(-self._span)

    def __abs__(self) -> timedelta:
        return duration(abs(self._span))

    def __bool__(self) -> bool:
        return bool(self._span)

    def __hash__(self) -> int:
        return hash(self._span)

    def __reduce__(self) -> tuple:
        return type(self), (self.days, self.seconds, self.microseconds)

    if TYPE_CHECKING:
        min: timedelta
        max: timedelta
        resolution: timedelta


timedelta.min, timedelta.max = timedelta(-_MOST_DAYS), duration((_MOST_DAYS + 1) * DAY - 1)
timedelta.resolution = duration(1)
