"""Times of day, alone and on a date."""

from __future__ import annotations

import time as _time
from math import modf
from operator import index

from ._date import (ISO_DATE, MAXYEAR, MINYEAR, UNCHANGED, Formattable, changed, checked_date, date,
                    from_ordinal, in_range, iso_date_fields, match_iso, require_arguments,
                    shifted_day, to_ordinal)
from ._duration import DAY, SECOND, class_name, comparisons, duration, timedelta
from ._zones import UTC, checked_offset, checked_zone, spell_offset, timezone

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "datetime"  # What is defined here belongs to the public module.

_EPOCH = to_ordinal(1970, 1, 1) * DAY  # Instants are microseconds from the start of ordinal 0.
_FIELD_LIMITS = {"hour": 23, "minute": 59, "second": 59, "microsecond": 999999}
_LENGTHS = {"hours": 2, "minutes": 5, "seconds": 8, "milliseconds": 12, "microseconds": 15}
_ISO_CLOCK = r"\d\d(?::\d\d(?::\d\d(?:[.,]\d+)?)?|\d\d(?:\d\d(?:[.,]\d+)?)?)?"
_ISO_TIME = rf"(?P<clock>{_ISO_CLOCK})(?:(?P<utc>Z)|(?P<sign>[-+])(?P<offset>{_ISO_CLOCK}))?"


def _to_microseconds(hour: int, minute: int, second: int, microsecond: int = 0) -> int:
    return ((hour * 60 + minute) * 60 + second) * SECOND + microsecond


def _from_microseconds(count: int) -> tuple:
    seconds = count // SECOND
    return seconds // 3600, seconds // 60 % 60, seconds % 60, count % SECOND


def _iso_clock(text: str) -> tuple:
    digits, _, fraction = text.replace(":", "").replace(",", ".").partition(".")
    return (*[int(digits[start:start + 2] or 0) for start in (0, 2, 4)],
            int(fraction[:6].ljust(6, "0")))


def _iso_time_fields(found: Any) -> tuple[tuple, bool]:
    """Return the fields with the zone last, and whether 24:00 was written for the next day."""
    clock, zone = _iso_clock(found["clock"] or ""), UTC if found["utc"] else None
    if found["offset"]:
        offset = _to_microseconds(*_iso_clock(found["offset"]))
        zone = timezone(duration(-offset if found["sign"] == "-" else offset))
    if clock[0] == 24 and any(clock[1:]):
        raise ValueError("minute, second, and microsecond must be 0 when hour is 24")
    return (0 if clock[0] == 24 else clock[0], *clock[1:], zone), clock[0] == 24


class _OnClock:
    """What `time` and `datetime` share. Both keep (fields, zone, fold) in `_clock`."""

    __slots__ = ()
    if TYPE_CHECKING:
        _clock: tuple

    def _set_clock(self: Any, fields: tuple, zone: Any, fold: Any) -> None:
        fields = tuple([in_range(name, value, 0, limit)
                        for value, (name, limit) in zip(fields, _FIELD_LIMITS.items())])
        if index(fold) not in (0, 1):
            raise ValueError(f"fold must be either 0 or 1, not {fold}")
        self._clock = fields, checked_zone(zone), index(fold)

    hour = property(lambda self: self._clock[0][0])
    minute = property(lambda self: self._clock[0][1])
    second = property(lambda self: self._clock[0][2])
    microsecond = property(lambda self: self._clock[0][3])
    tzinfo = property(lambda self: self._clock[1])
    fold = property(lambda self: self._clock[2])
    resolution = timedelta.resolution

    def _ask_zone(self, method: str) -> Any:
        zone = self._clock[1]
        return None if zone is None else getattr(zone, method)(
            self if isinstance(self, date) else None)

    def utcoffset(self) -> Any:
        return checked_offset(self._ask_zone("utcoffset"), "utcoffset")

    def dst(self) -> Any:
        return checked_offset(self._ask_zone("dst"), "dst")

    def tzname(self) -> Any:
        if not isinstance(name := self._ask_zone("tzname"), (str, type(None))):
            raise TypeError("tzinfo.tzname() must return None or a string, not "
                            f"{type(name).__name__!r}")
        return name

    def _instant(self) -> int:
        """Return the fields as one number, with no regard to the zone."""
        return _to_microseconds(*self._clock[0])

    def _instants(self, other: Any, noun: str) -> tuple[int, int]:
        """Return both as numbers on one scale."""
        if self._clock[1] is other._clock[1]:
            return self._instant(), other._instant()
        mine, theirs = self.utcoffset(), other.utcoffset()
        if (mine is None) != (theirs is None):
            raise TypeError(f"can't {noun} offset-naive and offset-aware "
                            + ("datetimes" if isinstance(self, date) else "times"))
        return (self._instant() - (mine._span if mine else 0),
                other._instant() - (theirs._span if theirs else 0))

    def _has_two_offsets(self: Any) -> bool:
        return self.replace(fold=1 - self.fold).utcoffset() != self.utcoffset()

    def _keys(self, other: Any, is_equality: bool) -> tuple | None:
        if not isinstance(other, _OnClock) or isinstance(other, date) != isinstance(self, date):
            return None
        if is_equality and self._clock[1] is not other._clock[1] and (
                (self.utcoffset() is None) != (other.utcoffset() is None)
                or self._has_two_offsets() or other._has_two_offsets()):
            return 0, 1
        return self._instants(other, "compare")

    __eq__, __lt__, __le__, __gt__, __ge__ = comparisons(_keys)

    def __hash__(self: Any) -> int:
        offset = (self.replace(fold=0) if self.fold else self).utcoffset()
        return hash(self._instant() - (offset._span if offset else 0))

    def _iso_clock(self, timespec: str) -> str:
        if not isinstance(timespec, str):
            raise TypeError(f"isoformat() argument must be str, not {type(timespec).__name__}")
        if timespec == "auto":
            timespec = "microseconds" if self.microsecond else "seconds"
        if timespec not in _LENGTHS:
            raise ValueError("Unknown timespec value")
        return "{:02}:{:02}:{:02}.{:06}".format(*self._clock[0])[:_LENGTHS[timespec]] \
            + spell_offset(self.utcoffset())

    def _spell(self, day: tuple) -> str:
        fields, zone, fold = self._clock
        shown = [*day, *fields[:4 if fields[3] else 3 if fields[2] else 2]]
        extras = [f"tzinfo={zone!r}"] * (zone is not None) + ["fold=1"] * fold
        return f"{class_name(self)}({', '.join([*map(str, shown), *extras])})"

    def _pickled(self, day: bytes, fold_place: int, protocol: Any) -> tuple:
        fields, zone, fold = self._clock
        packed = bytearray(day + bytes(fields[:3]) + fields[3].to_bytes(3))
        packed[fold_place] |= 128 * (fold and protocol > 3)
        return type(self), (bytes(packed), *[zone] * (zone is not None))

    def __reduce__(self) -> Any:
        return self.__reduce_ex__(2)


def _unpacked_clock(packed: bytes) -> tuple:
    return packed[0] & 127, packed[1], packed[2], int.from_bytes(packed[3:])


class time(_OnClock, Formattable):
    """A time of day, in a zone or in none."""

    __slots__ = ("_clock",)
    if TYPE_CHECKING:
        min: time
        max: time

    def __new__(cls, hour: Any = 0, minute: Any = 0, second: Any = 0, microsecond: Any = 0,
                tzinfo: Any = None, *, fold: int = 0) -> Any:
        made = object.__new__(cls)
        if isinstance(hour, bytes) and len(hour) == 6:  # As a pickle has it.
            made._set_clock(_unpacked_clock(hour), minute or None, hour[0] >> 7)
        else:
            made._set_clock((hour, minute, second, microsecond), tzinfo, fold)
        return made

    @classmethod
    def fromisoformat(cls, time_string: str) -> Any:
        return cls(*_iso_time_fields(match_iso("T?" + _ISO_TIME, time_string))[0])

    @classmethod
    def strptime(cls: Any, date_string: str, format: str) -> Any:
        fields, zone, _ = datetime.strptime(date_string, format)._clock
        return cls(*fields, zone)

    def isoformat(self, timespec: str = "auto") -> str:
        return self._iso_clock(timespec)

    def __str__(self) -> str:
        return self.isoformat()

    def __repr__(self) -> str:
        return self._spell(())

    def _time_fields(self) -> tuple:
        return 1900, 1, 1, *self._clock[0][:3], 0, 1, -1

    def replace(self, hour: Any = UNCHANGED, minute: Any = UNCHANGED, second: Any = UNCHANGED,
                microsecond: Any = UNCHANGED, tzinfo: Any = UNCHANGED, *,
                fold: Any = UNCHANGED) -> Any:
        *fields, fold = changed((*self._clock[0], *self._clock[1:]),
                                (hour, minute, second, microsecond, tzinfo, fold))
        return type(self)(*fields, **{"fold": fold} if fold != 0 else {})

    __replace__ = replace

    def __reduce_ex__(self, protocol: Any) -> tuple:
        return self._pickled(b"", 0, protocol)


def _local_offset(instant: int) -> int:
    """Return the offset that the computer's own zone has at an instant of UTC."""
    return _time.localtime((instant - _EPOCH) // SECOND).tm_gmtoff * SECOND


def _local_to_utc(instant: int, fold: int) -> int:
    """Near a change of the clocks, fold 0 takes the offset from before it and 1 that from after."""
    offsets = [_local_offset(instant + days * DAY) for days in ((1, -1) if fold else (-1, 1))]
    fitting = [offset for offset in offsets if _local_offset(instant - offset) == offset]
    return instant - (fitting or offsets)[0]


def _warn_of_naive_utc(method: str, instead: str) -> None:
    import warnings
    warnings.warn(f"datetime.datetime.{method}() is deprecated and scheduled for removal in a "
                  "future version. Use timezone-aware objects to represent datetimes in UTC: "
                  f"datetime.datetime.{instead}datetime.UTC).", DeprecationWarning, 3)


class datetime(_OnClock, date):
    """A date and a time of day, in a zone or in none."""

    __slots__ = ("_clock",)

    def __new__(cls, year: Any, month: Any = UNCHANGED, day: Any = UNCHANGED, hour: Any = 0,
                minute: Any = 0, second: Any = 0, microsecond: Any = 0, tzinfo: Any = None, *,
                fold: int = 0) -> Any:
        clock: tuple = hour, minute, second, microsecond
        if isinstance(year, bytes) and len(year) == 10:  # As a pickle has it.
            tzinfo, fold = None if month is UNCHANGED else month, year[2] >> 7
            year, month, day, clock = (int.from_bytes(year[:2]), year[2] & 127, year[3],
                                       _unpacked_clock(year[4:]))
        require_arguments(month, day)
        made = object.__new__(cls)
        made._day = checked_date(year, month, day)
        made._set_clock(clock, tzinfo, fold)
        return made

    @classmethod
    def _at(cls: Any, instant: int, zone: Any) -> Any:
        """Return an instant of UTC in a zone; with None, as naive local time."""
        offset = _local_offset(instant) if checked_zone(zone) is None else 0
        ordinal, clock = divmod(instant + offset, DAY)
        moment = cls(*from_ordinal(ordinal), *_from_microseconds(clock), zone)
        if zone is not None:
            return zone.fromutc(moment)
        return moment if _local_to_utc(instant + offset, 0) == instant else moment.replace(fold=1)

    @classmethod
    def fromtimestamp(cls, timestamp: Any, tz: Any = None) -> Any:
        is_float = isinstance(timestamp, float)
        fraction, seconds = modf(timestamp) if is_float else (0, index(timestamp))
        if abs(seconds) >= 1 << 63:
            raise OverflowError("timestamp out of range for platform time_t")
        return cls._at(_EPOCH + int(seconds) * SECOND + round(fraction * SECOND), tz)

    @classmethod
    def now(cls, tz: Any = None) -> Any:
        return cls._at(_EPOCH + _time.time_ns() // 1000, tz)

    @classmethod
    def utcnow(cls) -> Any:
        _warn_of_naive_utc("utcnow", "now(")
        return cls.now(UTC).replace(tzinfo=None)

    @classmethod
    def utcfromtimestamp(cls, timestamp: Any) -> Any:
        _warn_of_naive_utc("utcfromtimestamp", "fromtimestamp(timestamp, ")
        return cls.fromtimestamp(timestamp, UTC).replace(tzinfo=None)

    @classmethod
    def combine(cls: Any, date: Any, time: Any, tzinfo: Any = UNCHANGED) -> Any:
        _check_parts(date, time)
        fields, zone, fold = time._clock
        return cls(*date._day, *fields, zone if tzinfo is UNCHANGED else tzinfo,
                   **{"fold": 1} if fold else {})

    @classmethod
    def fromisoformat(cls, date_string: str) -> Any:
        found = match_iso(f"{ISO_DATE}(?:.{_ISO_TIME})?", date_string)
        clock, is_next_day = _iso_time_fields(found)
        moment = cls(*iso_date_fields(found), *clock)
        return moment + timedelta(1) if is_next_day else moment

    @classmethod
    def strptime(cls: Any, date_string: str, format: str) -> Any:
        """Read a datetime from text, by the directives of `strftime`."""
        from _strptime import _strptime
        (*fields, name, offset), microsecond, offset_fraction = _strptime(date_string, format)
        arguments = [*fields[:5], min(fields[5], 59), microsecond]
        if offset is not None:
            arguments.append(timezone(timedelta(0, offset, offset_fraction), name or ...))
        return cls(*arguments)

    def _instant(self) -> int:
        return self.toordinal() * DAY + _to_microseconds(*self._clock[0])

    def _utc_instant(self) -> int:
        if (offset := self.utcoffset()) is None:
            return _local_to_utc(self._instant(), self.fold)
        return self._instant() - offset._span

    def timestamp(self) -> float:
        return (self._utc_instant() - _EPOCH) / SECOND

    def astimezone(self, tz: Any = None) -> Any:
        """Return the same instant in another zone, by default the computer's own."""
        if checked_zone(tz) is self.tzinfo is not None:
            return self
        instant = self._utc_instant()
        shifted_day(instant // DAY)
        if tz is None:
            local = _time.localtime((instant - _EPOCH) // SECOND)
            tz = timezone(timedelta(seconds=local.tm_gmtoff), local.tm_zone)
        return self._at(instant, tz)

    def timetuple(self) -> Any:
        shift = self.dst()
        return self._struct(self._clock[0][:3], -1 if shift is None else int(bool(shift)))

    def utctimetuple(self) -> Any:
        moment = self - (self.utcoffset() or timedelta())
        return moment._struct(moment._clock[0][:3], 0)

    def isoformat(self, sep: str = "T", timespec: str = "auto") -> str:
        if not isinstance(sep, str) or len(sep) != 1:
            raise TypeError("isoformat() argument 1 must be a unicode character, not "
                            + type(sep).__name__)
        return date.isoformat(self) + sep + self._iso_clock(timespec)

    def __str__(self) -> str:
        return self.isoformat(" ")

    def __repr__(self) -> str:
        return self._spell(self._day)

    def replace(self, year: Any = UNCHANGED, month: Any = UNCHANGED, day: Any = UNCHANGED,
                hour: Any = UNCHANGED, minute: Any = UNCHANGED, second: Any = UNCHANGED,
                microsecond: Any = UNCHANGED, tzinfo: Any = UNCHANGED, *,
                fold: Any = UNCHANGED) -> Any:
        *fields, fold = changed((*self._day, *self._clock[0], *self._clock[1:]),
                                (year, month, day, hour, minute, second, microsecond, tzinfo, fold))
        return type(self)(*fields, **{"fold": fold} if fold != 0 else {})

    __replace__ = replace

    def __add__(self: Any, other: Any) -> Any:
        if not isinstance(other, timedelta):
            return NotImplemented
        ordinal, clock = divmod(self._instant() + other._span, DAY)
        return type(self)(*shifted_day(ordinal), *_from_microseconds(clock), self.tzinfo)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        if isinstance(other, datetime):
            mine, theirs = self._instants(other, "subtract")
            return duration(mine - theirs)
        return self + -other if isinstance(other, timedelta) else NotImplemented

    def __reduce_ex__(self, protocol: Any) -> tuple:
        return self._pickled(self._packed_day(), 2, protocol)

    def timetz(self) -> Any:
        return self.time().replace(tzinfo=self.tzinfo)

    def time(self) -> Any:
        return time(*self._clock[0], fold=self.fold)

    def date(self) -> Any:
        return date(*self._day)


def _check_parts(day: Any, clock: Any) -> None:
    for place, value, kind in ((1, day, date), (2, clock, time)):
        if not isinstance(value, kind):
            raise TypeError(f"combine() argument {place} must be datetime.{kind.__name__}, not "
                            + class_name(value))


time.min, time.max = time(), time(23, 59, 59, 999999)
datetime.min, datetime.max = datetime(MINYEAR, 1, 1), datetime(MAXYEAR, 12, 31, 23, 59, 59, 999999)
