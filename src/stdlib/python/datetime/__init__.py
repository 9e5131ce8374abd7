"""Dates, times of day, durations and time zones."""

from ._clock import datetime, time
from ._date import MAXYEAR, MINYEAR, date
from ._duration import timedelta
from ._zones import UTC, timezone, tzinfo

__all__ = ["date", "datetime", "time", "timedelta", "timezone", "tzinfo", "MINYEAR", "MAXYEAR",
           "UTC"]
