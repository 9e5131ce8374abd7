"""Levels, the record of one event, and its formatting."""

from __future__ import annotations

import os
import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "logging"  # What is defined here belongs to the public module.

__all__ = ["BASIC_FORMAT", "CRITICAL", "DEBUG", "ERROR", "FATAL", "Formatter", "INFO", "LogRecord",
           "NOTSET", "WARN", "WARNING", "addLevelName", "getLevelName", "getLevelNamesMapping",
           "getLogRecordFactory", "makeLogRecord", "setLogRecordFactory"]

NOTSET, DEBUG, INFO, WARNING, ERROR, CRITICAL = range(0, 60, 10)
WARN, FATAL = WARNING, CRITICAL
BASIC_FORMAT = "%(levelname)s:%(name)s:%(message)s"
# For each style: the bare message, the format of `basicConfig`, and a pattern for any field.
STYLES = {"%": ("%(message)s", BASIC_FORMAT, "%("),
          "{": ("{message}", "{levelname}:{name}:{message}", "{"),
          "$": ("${message}", "${levelname}:${name}:${message}", "$")}

_levels = {"CRITICAL": CRITICAL, "FATAL": FATAL, "ERROR": ERROR, "WARN": WARN, "WARNING": WARNING,
           "INFO": INFO, "DEBUG": DEBUG, "NOTSET": NOTSET}
_names = {level: name for name, level in _levels.items() if name not in ("FATAL", "WARN")}
_started = time.time()


def addLevelName(level: int, levelName: str) -> None:
    _names[level], _levels[levelName] = levelName, level


def getLevelName(level: Any) -> Any:
    """Return the name of a level, or the level of a name."""
    return _names.get(level, _levels.get(level, f"Level {level}"))


def getLevelNamesMapping() -> dict[str, int]:
    return dict(_levels)


def as_level(level: Any) -> int:
    if not isinstance(level, (int, str)):
        raise TypeError(f"Level not an integer or a valid string: {level!r}")
    if isinstance(level, str) and level not in _levels:
        raise ValueError(f"Unknown level: {level!r}")
    return _levels[level] if isinstance(level, str) else level


class LogRecord:
    """One event. Its attributes are the fields that a format may name."""

    def __init__(self, name: Any, level: Any, pathname: str, lineno: int, msg: Any, args: Any,
                 exc_info: Any, func: Any = None, sinfo: Any = None, **unused: Any) -> None:
        is_mapping = args and len(args) == 1 and hasattr(args[0], "keys") and args[0]
        self.name, self.msg, self.args = name, msg, args[0] if is_mapping else args
        self.levelname, self.levelno = getLevelName(level), level
        self.pathname, self.filename = pathname, os.path.basename(pathname or "")
        self.module = os.path.splitext(self.filename)[0]
        self.exc_info, self.exc_text, self.stack_info = exc_info, None, sinfo
        self.lineno, self.funcName = lineno, func
        now = time.time_ns()
        self.created, self.msecs = now / 1e9, float(now // 1_000_000 % 1000)
        self.relativeCreated = (self.created - _started) * 1000
        self.thread, self.threadName, self.processName = 1, "MainThread", "MainProcess"
        self.process, self.taskName = os.getpid(), None

    def getMessage(self) -> str:
        return str(self.msg) % self.args if self.args else str(self.msg)

    def __repr__(self) -> str:
        return (f"<LogRecord: {self.name}, {self.levelno}, {self.pathname}, {self.lineno}, "
                f'"{self.msg}">')


_factory: Any = LogRecord


def getLogRecordFactory() -> Any:
    return _factory


def setLogRecordFactory(factory: Any) -> None:
    global _factory
    _factory = factory


def makeLogRecord(dict: dict) -> Any:
    record = _factory(None, None, "", 0, "", (), None, None)
    vars(record).update(dict)
    return record


class Formatter:
    """Turns a record into text, by a format in the `%`, `{` or `$` style."""

    converter: Any = staticmethod(time.localtime)
    default_time_format = "%Y-%m-%d %H:%M:%S"
    default_msec_format = "%s,%03d"

    def __init__(self, fmt: Any = None, datefmt: Any = None, style: str = "%",
                 validate: bool = True, *, defaults: Any = None) -> None:
        if style not in STYLES:
            raise ValueError("Style must be one of: " + ",".join(STYLES))
        self._fmt, self._sign = fmt or STYLES[style][0], style
        self.datefmt, self._defaults = datefmt, defaults or {}
        if validate and STYLES[style][2] not in self._fmt:
            raise ValueError(f"Invalid format '{fmt}' for '%' style" if style == "%"
                             else "invalid format: no fields")

    def usesTime(self) -> bool:
        return "asctime" in self._fmt

    def formatTime(self, record: Any, datefmt: Any = None) -> str:
        text = time.strftime(datefmt or self.default_time_format, self.converter(record.created))
        if datefmt or not self.default_msec_format:
            return text
        return self.default_msec_format % (text, record.msecs)

    def formatException(self, ei: tuple) -> str:
        import traceback
        return "".join(traceback.format_exception(*ei)).removesuffix("\n")

    def formatStack(self, stack_info: str) -> str:
        return stack_info

    def formatMessage(self, record: Any) -> str:
        values = self._defaults | vars(record)
        try:
            if self._sign == "$":
                from string import Template
                return Template(self._fmt).substitute(values)
            return self._fmt % values if self._sign == "%" else self._fmt.format_map(values)
        except KeyError as error:
            raise ValueError(f"Formatting field not found in record: {error}")

    def format(self, record: Any) -> str:
        record.message = record.getMessage()
        if self.usesTime():
            record.asctime = self.formatTime(record, self.datefmt)
        if record.exc_info and not record.exc_text:
            record.exc_text = self.formatException(record.exc_info)
        text = self.formatMessage(record)
        for extra in (record.exc_text, record.stack_info and self.formatStack(record.stack_info)):
            if extra:
                text += "\n" * (not text.endswith("\n")) + extra
        return text


def exception_details(wanted: Any) -> Any:
    if isinstance(wanted, BaseException):
        return type(wanted), wanted, wanted.__traceback__
    return sys.exc_info() if wanted and not isinstance(wanted, tuple) else wanted
