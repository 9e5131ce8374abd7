"""Extracting, formatting and printing tracebacks."""

from __future__ import annotations

import sys

from ._report import TracebackException
from ._stack import FrameSummary, StackSummary, walk_stack, walk_tb

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = [
    "extract_stack", "extract_tb", "format_exception", "format_exception_only", "format_list",
    "format_stack", "format_tb", "print_exc", "format_exc", "print_exception", "print_last",
    "print_stack", "print_tb", "clear_frames", "FrameSummary", "StackSummary",
    "TracebackException", "walk_stack", "walk_tb", "print_list",
]

_OMITTED: Any = object()


def _write(pieces: list[str], file: Any) -> None:
    print("".join(pieces), end="", file=sys.stderr if file is None else file)


def _report(exception: Any, value: Any, traceback: Any, limit: Any = None) -> TracebackException:
    """Accept an exception alone, or the (type, value, traceback) of `sys.exc_info`."""
    if (value is _OMITTED) != (traceback is _OMITTED):
        raise ValueError("Both or neither of value and tb must be given")
    if value is _OMITTED:
        if exception is not None and not isinstance(exception, BaseException):
            raise TypeError(f"Exception expected for value, {type(exception).__name__} found")
        value, traceback = exception, getattr(exception, "__traceback__", None)
    return TracebackException(type(value), value, traceback, limit=limit, compact=True)


def format_exception(exc: Any, /, value: Any = _OMITTED, tb: Any = _OMITTED, limit: Any = None,
                     chain: bool = True) -> list[str]:
    """Return the pieces of an exception's report, with its traceback and its causes."""
    return list(_report(exc, value, tb, limit).format(chain=chain))


def print_exception(exc: Any, /, value: Any = _OMITTED, tb: Any = _OMITTED, limit: Any = None,
                    file: Any = None, chain: bool = True) -> None:
    _write(format_exception(exc, value, tb, limit, chain), file)


def format_exception_only(exc: Any, /, value: Any = _OMITTED, *,
                          show_group: bool = False) -> list[str]:
    """Return the last lines of an exception's report: its type, message and notes."""
    report = _report(None, exc if value is _OMITTED else value, None)
    return list(report.format_exception_only(show_group=show_group))


def format_exc(limit: Any = None, chain: bool = True) -> str:
    """Return the report of the exception that is being handled."""
    return "".join(format_exception(sys.exc_info()[1], limit=limit, chain=chain))


def print_exc(limit: Any = None, file: Any = None, chain: bool = True) -> None:
    _write([format_exc(limit, chain)], file)


def print_last(limit: Any = None, file: Any = None, chain: bool = True) -> None:
    if not hasattr(sys, "last_exc"):
        raise ValueError("no last exception")
    print_exception(getattr(sys, "last_exc"), limit=limit, file=file, chain=chain)


def extract_tb(tb: Any, limit: Any = None) -> StackSummary:
    """Summarise the frames of a traceback, outermost first."""
    return StackSummary.from_traceback(tb, limit)


def format_tb(tb: Any, limit: Any = None) -> list[str]:
    return extract_tb(tb, limit).format()


def print_tb(tb: Any, limit: Any = None, file: Any = None) -> None:
    _write(format_tb(tb, limit), file)


def extract_stack(f: Any = None, limit: Any = None) -> StackSummary:
    """Summarise the frames that lead to this one, outermost first."""
    return StackSummary(StackSummary.extract(walk_stack(f or sys._getframe(1)), limit=limit)[::-1])


def format_stack(f: Any = None, limit: Any = None) -> list[str]:
    return extract_stack(f or sys._getframe(1), limit).format()


def print_stack(f: Any = None, limit: Any = None, file: Any = None) -> None:
    _write(format_stack(f or sys._getframe(1), limit), file)


def format_list(extracted_list: Any) -> list[str]:
    return StackSummary.from_list(extracted_list).format()


def print_list(extracted_list: Any, file: Any = None) -> None:
    _write(format_list(extracted_list), file)


def clear_frames(tb: Any) -> None:
    """Drop the local variables of the frames that have finished."""
    for frame, _ in walk_tb(tb):
        try:
            frame.clear()
        except RuntimeError:
            continue
