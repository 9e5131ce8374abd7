"""Days of the Gregorian calendar, extended back to the year 1."""

from __future__ import annotations

import time as _time
from operator import index, itemgetter

from ._duration import class_name, comparisons, timedelta
from ._zones import spell_offset

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "datetime"  # What is defined here belongs to the public module.

MINYEAR, MAXYEAR = 1, 9999
LAST_ORDINAL = 3652059
UNCHANGED: Any = object()


def to_ordinal(year: int, month: int, day: int) -> int:
    """Years are taken to start in March, which puts the leap day last."""
    year, month = year - (month < 3), (month + 9) % 12
    return 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - 306


def from_ordinal(ordinal: int) -> tuple[int, int, int]:
    century, quarter_days = divmod(4 * (ordinal + 305) + 3, 146097)
    year, quarter_days = divmod(quarter_days | 3, 1461)
    month, fifths = divmod(5 * (quarter_days // 4) + 2, 153)
    return 100 * century + year + (month >= 10), (month + 2) % 12 + 1, fifths // 5 + 1


def in_range(name: str, value: Any, low: int, high: int) -> int:
    if not low <= (value := index(value)) <= high:
        raise ValueError(f"{name} must be in {low}..{high}, not {value}")
    return value


def checked_date(year: Any, month: Any, day: Any) -> tuple[int, int, int]:
    year, month, day = index(year), index(month), index(day)
    in_range("year", year, MINYEAR, MAXYEAR)
    in_range("month", month, 1, 12)
    if not 1 <= day <= 28:
        length = to_ordinal(year + month // 12, month % 12 + 1, 1) - to_ordinal(year, month, 1)
        if not 1 <= day <= length:
            raise ValueError(f"day {day} must be in range 1..{length} for month {month} in year "
                             f"{year}")
    return year, month, day


def _first_iso_monday(year: int) -> int:
    fourth = to_ordinal(year, 1, 4)
    return fourth - (fourth - 1) % 7


def _from_iso_week(year: int, week: int, day: int) -> tuple:
    year, week, day = in_range("year", year, MINYEAR, MAXYEAR), index(week), index(day)
    monday = _first_iso_monday(year) + 7 * (week - 1)
    if week < 1 or monday >= _first_iso_monday(year + 1):
        raise ValueError(f"Invalid week: {week}")
    if not 1 <= day <= 7:
        raise ValueError(f"Invalid weekday: {day} (range is [1, 7])")
    return from_ordinal(monday + day - 1)


def match_iso(pattern: str, text: Any) -> Any:
    import re
    if not isinstance(text, str):
        raise TypeError("fromisoformat: argument must be str")
    if found := re.fullmatch(pattern, text, re.ASCII | re.DOTALL):
        return found
    raise ValueError(f"Invalid isoformat string: {text!r}")


ISO_DATE = (r"(?P<year>\d{4})(?P<dash>-?)(?:(?P<month>\d\d)(?P=dash)(?P<day>\d\d)"
            r"|W(?P<week>\d\d)(?:(?P=dash)(?P<weekday>\d))?)")


def iso_date_fields(found: Any) -> tuple:
    if found["week"]:
        return _from_iso_week(int(found["year"]), int(found["week"]), int(found["weekday"] or 1))
    return int(found["year"]), int(found["month"]), int(found["day"])


class Formattable:
    """`strftime`, for anything with a `timetuple`."""

    __slots__ = ()

    def _directive(self: Any, code: str, fields: Any) -> str:
        """Expand the directives that the C library does not know, or gets wrong."""
        if code == "f":
            return f"{getattr(self, 'microsecond', 0):06}"
        if code in ("z", ":z"):
            return spell_offset(getattr(self, "utcoffset", lambda: None)(), code[:-1])
        if code == "Z":
            return (getattr(self, "tzname", str)() or "").replace("%", "%%")
        if code in ("Y", "G", "C", "F"):
            return _time.strftime("%" + code, fields).zfill({"C": 2, "F": 10}.get(code, 4))
        return "%" + code

    def strftime(self: Any, format: str) -> str:
        if not isinstance(format, str):
            raise TypeError(f"strftime() argument 1 must be str, not {type(format).__name__}")
        fields = self._time_fields()
        pieces: list[str] = []
        while "%" in format:
            before, _, format = format.partition("%")
            length = 2 if format.startswith(":z") else 1
            pieces += before, self._directive(format[:length], fields)
            format = format[length:]
        return _time.strftime("".join(pieces) + format, fields)

    def __format__(self, format: str) -> str:
        if not isinstance(format, str):
            raise TypeError(f"__format__() argument 1 must be str, not {type(format).__name__}")
        return self.strftime(format) if format else str(self)


class IsoCalendarDate(tuple):
    __slots__ = ()
    year, week, weekday = [property(itemgetter(place)) for place in range(3)]

    def __repr__(self) -> str:
        return "datetime.IsoCalendarDate(year={}, week={}, weekday={})".format(*self)

    def __reduce__(self) -> tuple:
        return tuple, (tuple(self),)


def is_plain_date(value: Any) -> bool:
    return isinstance(value, date) and not hasattr(value, "_clock")


class date(Formattable):
    """A year, a month and a day."""

    __slots__ = ("_day",)
    if TYPE_CHECKING:
        _day: tuple
        min: date
        max: date

    def __new__(cls, year: Any, month: Any = UNCHANGED, day: Any = UNCHANGED) -> Any:
        if isinstance(year, bytes) and len(year) == 4:  # As a pickle has it.
            year, month, day = int.from_bytes(year[:2]), year[2], year[3]
        require_arguments(month, day)
        made = object.__new__(cls)
        made._day = checked_date(year, month, day)
        return made

    @classmethod
    def today(cls) -> Any:
        return cls.fromtimestamp(_time.time())

    @classmethod
    def fromtimestamp(cls, timestamp: float) -> Any:
        return cls(*_time.localtime(timestamp + 0)[:3])

    @classmethod
    def fromordinal(cls, ordinal: int) -> Any:
        if index(ordinal) < 1:
            raise ValueError("ordinal must be >= 1")
        return cls(*from_ordinal(ordinal))

    @classmethod
    def fromisocalendar(cls, year: int, week: int, day: int) -> Any:
        return cls(*_from_iso_week(year, week, day))

    @classmethod
    def fromisoformat(cls, date_string: str) -> Any:
        return cls(*iso_date_fields(match_iso(ISO_DATE, date_string)))

    @classmethod
    def strptime(cls, date_string: str, format: str) -> Any:
        from ._clock import datetime
        return cls(*datetime.strptime(date_string, format)._day)

    year = property(lambda self: self._day[0])
    month = property(lambda self: self._day[1])
    day = property(lambda self: self._day[2])
    resolution = timedelta(1)

    def toordinal(self) -> int:
        return to_ordinal(*self._day)

    def weekday(self) -> int:
        """Return 0 for Monday, up to 6 for Sunday."""
        return (self.toordinal() - 1) % 7

    def isoweekday(self) -> int:
        return self.weekday() + 1

    def isocalendar(self) -> IsoCalendarDate:
        """A week belongs to the year that its Thursday is in."""
        year = from_ordinal(self.toordinal() - self.weekday() + 3)[0]
        week = (self.toordinal() - _first_iso_monday(year)) // 7 + 1
        return IsoCalendarDate((year, week, self.isoweekday()))

    def _struct(self, clock: tuple, is_summer: int) -> Any:
        day_of_year = self.toordinal() - to_ordinal(self._day[0], 1, 0)
        return _time.struct_time((*self._day, *clock, self.weekday(), day_of_year, is_summer))

    def timetuple(self) -> Any:
        return self._struct((0, 0, 0), -1)

    def _time_fields(self) -> Any:
        return self.timetuple()

    def ctime(self) -> str:
        return _time.strftime("%a %b %e %H:%M:%S ", self.timetuple()) + f"{self._day[0]:04}"

    def isoformat(self) -> str:
        return "{:04}-{:02}-{:02}".format(*self._day)

    def __str__(self) -> str:
        return self.isoformat()

    def __repr__(self) -> str:
        return f"{class_name(self)}{self._day}"

    def replace(self, year: Any = UNCHANGED, month: Any = UNCHANGED, day: Any = UNCHANGED) -> Any:
        return type(self)(*changed(self._day, (year, month, day)))

    __replace__ = replace

    __eq__, __lt__, __le__, __gt__, __ge__ = comparisons(
        lambda self, other, _: (self._day, other._day) if is_plain_date(other) else None)

    def __hash__(self) -> int:
        return hash(self._day)

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, timedelta):
            return NotImplemented
        return type(self)(*shifted_day(self.toordinal() + other.days))

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        if is_plain_date(other):
            return timedelta(self.toordinal() - other.toordinal())
        return self + timedelta(-other.days) if isinstance(other, timedelta) else NotImplemented

    def _packed_day(self) -> bytes:
        return self._day[0].to_bytes(2) + bytes(self._day[1:])

    def __reduce__(self) -> tuple:
        return type(self), (self._packed_day(),)


def require_arguments(month: Any, day: Any) -> None:
    if month is UNCHANGED or day is UNCHANGED:
        name, place = ("month", 2) if month is UNCHANGED else ("day", 3)
        raise TypeError(f"function missing required argument '{name}' (pos {place})")


def changed(old: tuple, new: tuple) -> list:
    return [before if after is UNCHANGED else after for before, after in zip(old, new)]


def shifted_day(ordinal: int) -> tuple:
    if not 1 <= ordinal <= LAST_ORDINAL:
        raise OverflowError("date value out of range")
    return from_ordinal(ordinal)


date.min, date.max = date(MINYEAR, 1, 1), date(MAXYEAR, 12, 31)
