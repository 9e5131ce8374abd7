"""Time zones, and offsets from UTC as text."""

from __future__ import annotations

from ._duration import DAY, SECOND, timedelta

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "datetime"  # What is defined here belongs to the public module.


def checked_offset(offset: Any, method: str) -> Any:
    if offset is not None and not isinstance(offset, timedelta):
        raise TypeError(f"tzinfo.{method}() must return None or timedelta, not "
                        f"{type(offset).__name__!r}")
    if offset is not None and abs(offset._span) >= DAY:
        raise ValueError("offset must be a timedelta strictly between -timedelta(hours=24) and "
                         f"timedelta(hours=24), not {offset!r}")
    return offset


def checked_zone(zone: Any) -> Any:
    if zone is not None and not isinstance(zone, tzinfo):
        raise TypeError("tzinfo argument must be None or of a tzinfo subclass, not type "
                        f"{type(zone).__name__!r}")
    return zone


def spell_offset(offset: Any, separator: str = ":") -> str:
    if offset is None:
        return ""
    seconds, fraction = divmod(abs(offset._span), SECOND)
    parts = [seconds // 3600, seconds // 60 % 60] + [seconds % 60] * bool(seconds % 60 or fraction)
    return "+-"[offset._span < 0] + separator.join([f"{part:02}" for part in parts]) \
        + f".{fraction:06}" * bool(fraction)


def _check_moment(moment: Any, method: str, zone: Any = None) -> None:
    from ._clock import datetime
    if method == "fromutc" and not isinstance(moment, datetime):
        raise TypeError("fromutc: argument must be a datetime")
    if moment is not None and not isinstance(moment, datetime):
        raise TypeError(f"{method}(dt) argument must be a datetime instance or None, not "
                        + type(moment).__name__)
    if method == "fromutc" and getattr(moment, "tzinfo") is not zone:
        raise ValueError("fromutc: dt.tzinfo is not self")


def _required(offset: Any, method: str) -> timedelta:
    if offset is None:
        raise ValueError(f"fromutc: non-None {method}() result required")
    return offset


class tzinfo:
    """The base of time zones. A subclass supplies `utcoffset`, `dst` and `tzname`."""

    __slots__ = ()

    def tzname(self, dt: Any) -> Any:
        raise NotImplementedError("a tzinfo subclass must implement tzname()")

    def utcoffset(self, dt: Any) -> Any:
        raise NotImplementedError("a tzinfo subclass must implement utcoffset()")

    def dst(self, dt: Any) -> Any:
        raise NotImplementedError("a tzinfo subclass must implement dst()")

    def fromutc(self, dt: Any) -> Any:
        """Turn a time whose fields are those of UTC into local time."""
        _check_moment(dt, "fromutc", self)
        standard = dt + (_required(dt.utcoffset(), "utcoffset") - _required(dt.dst(), "dst"))
        return standard + _required(standard.dst(), "dst")

    def __reduce__(self: Any) -> tuple:
        return type(self), getattr(self, "__getinitargs__", tuple)(), self.__getstate__()


class timezone(tzinfo):
    """A fixed offset from UTC."""

    __slots__ = ("_arguments",)
    if TYPE_CHECKING:
        _arguments: tuple
        utc: timezone
        min: timezone
        max: timezone

    def __new__(cls, offset: timedelta, name: Any = ...) -> Any:
        for place, value, kind in ((1, offset, timedelta), (2, "" if name is ... else name, str)):
            if not isinstance(value, kind):
                wanted = "str" if kind is str else "datetime.timedelta"
                raise TypeError(f"timezone() argument {place} must be {wanted}, not "
                                + type(value).__name__)
        if name is ... and not offset and hasattr(cls, "utc"):
            return cls.utc
        zone = object.__new__(cls)
        zone._arguments = (checked_offset(offset, ""), *[name] * (name is not ...))
        return zone

    def __init_subclass__(cls) -> None:
        raise TypeError("type 'datetime.timezone' is not an acceptable base type")

    def __getinitargs__(self) -> tuple:
        return self._arguments

    def __reduce__(self) -> tuple:
        return timezone, self._arguments

    def utcoffset(self, dt: Any) -> timedelta:
        _check_moment(dt, "utcoffset")
        return self._arguments[0]

    def dst(self, dt: Any) -> None:
        _check_moment(dt, "dst")

    def tzname(self, dt: Any) -> str:
        _check_moment(dt, "tzname")
        offset, *name = self._arguments
        return name[0] if name else "UTC" + spell_offset(offset or None)

    def fromutc(self, dt: Any) -> Any:
        _check_moment(dt, "fromutc", self)
        return dt + self._arguments[0]

    def __eq__(self, other: Any) -> Any:
        return self._arguments[0] == other._arguments[0] if isinstance(other, timezone) \
            else NotImplemented

    def __hash__(self) -> int:
        return hash(self._arguments[0])

    def __str__(self) -> str:
        return self.tzname(None)

    def __repr__(self) -> str:
        return "datetime.timezone.utc" if self is UTC \
            else f"datetime.timezone({', '.join(map(repr, self._arguments))})"


UTC = timezone.utc = timezone(timedelta(0))
timezone.min, timezone.max = timezone(timedelta(minutes=-1439)), timezone(timedelta(minutes=1439))
