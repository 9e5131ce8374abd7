"""Timing small pieces of code."""

from __future__ import annotations

import gc
import sys
import time
from itertools import count
from itertools import repeat as _turns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["Timer", "timeit", "repeat", "default_timer"]

default_number = 1000000
default_repeat = 5
default_timer = time.perf_counter
_FILENAME = "<timeit-src>"
_UNITS = {"sec": 1.0, "msec": 1e-3, "usec": 1e-6, "nsec": 1e-9}


def _as_block(part: Any, role: str, margin: str, before: Any = "") -> str:
    if callable(part):
        return f"{margin}_{role}()\n"
    if not isinstance(part, str):
        raise ValueError(f"{role} is neither a string nor callable")
    # Alone, so that a `return` or a `break` is refused and does not reach our own loop.
    compile(f"{before if isinstance(before, str) else ''}\n{part}", _FILENAME, "exec",
            dont_inherit=True)
    return margin + part.replace("\n", "\n" + margin) + "\n"


class Timer:
    """Times a statement or a function, after a set-up that is not timed."""

    def __init__(self, stmt: Any = "pass", setup: Any = "pass", timer: Callable = default_timer,
                 globals: Any = None) -> None:
        self.timer, self._parts = timer, (setup, stmt)
        self.src = ("def inner(_turns, _clock, _setup, _stmt):\n"
                    + _as_block(setup, "setup", " " * 4)
                    + "    _started = _clock()\n    for _turn in _turns:\n"
                    + _as_block(stmt, "stmt", " " * 8, setup)
                    + "        pass\n    return _clock() - _started\n")
        made: dict = {}
        scope = {"__name__": "timeit", "gc": gc, "sys": sys, "time": time}
        exec(compile(self.src, _FILENAME, "exec", dont_inherit=True),
             scope if globals is None else globals, made)
        self.inner = made["inner"]

    def timeit(self, number: int = default_number) -> float:
        """Return the seconds that so many runs take, with the collector off."""
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return self.inner(_turns(None, number), self.timer, *self._parts)
        finally:
            if was_collecting:
                gc.enable()

    def repeat(self, repeat: int = default_repeat, number: int = default_number) -> list[float]:
        return [self.timeit(number) for _ in range(repeat)]

    def autorange(self, callback: Any = None) -> tuple[int, float]:
        """Return the first of 1, 2, 5, 10, 20... runs to take 0.2 seconds, and the time."""
        numbers = (digit * 10 ** power for power in count() for digit in (1, 2, 5))
        while True:
            seconds = self.timeit(number := next(numbers))
            if callback is not None:
                callback(number, seconds)
            if seconds >= 0.2:
                return number, seconds

    def print_exc(self, file: Any = None) -> None:
        """Print the traceback of what the timed code raised."""
        import traceback
        traceback.print_exc(file=file)


def timeit(stmt: Any = "pass", setup: Any = "pass", timer: Callable = default_timer,
           number: int = default_number, globals: Any = None) -> float:
    """Return the seconds that `number` runs of a statement or a function take."""
    return Timer(stmt, setup, timer, globals).timeit(number)


def repeat(stmt: Any = "pass", setup: Any = "pass", timer: Callable = default_timer,
           repeat: int = default_repeat, number: int = default_number,
           globals: Any = None) -> list[float]:
    """Return the results of `timeit`, several times over."""
    return Timer(stmt, setup, timer, globals).repeat(repeat, number)


def _options(args: Any) -> Any:
    import argparse
    parser = argparse.ArgumentParser(description="Time a statement.")
    add = parser.add_argument
    add("-n", "--number", type=int, default=0, help="how many runs to time together")
    add("-r", "--repeat", type=int, default=default_repeat, help="how often to do that")
    add("-s", "--setup", action="append", default=[], help="a statement to run first")
    add("-p", "--process", action="store_true", help="measure processor time")
    add("-u", "--unit", choices=list(_UNITS), help="the unit of the result")
    add("statement", nargs="*")
    return parser.parse_args(args)


def main(args: Any = None, *, _wrap_timer: Callable = lambda timer: timer) -> int | None:
    options = _options(args)
    timer = Timer("\n".join(options.statement), "\n".join(options.setup),
                  _wrap_timer(time.process_time if options.process else default_timer))
    try:
        number, rounds = options.number or timer.autorange()[0], max(options.repeat, 1)
        best = min(timer.repeat(rounds, number)) / number
    except Exception:
        timer.print_exc()
        return 1
    unit = options.unit or next((name for name, size in _UNITS.items() if best >= size), "nsec")
    print(f"{number} loop{'s' * (number != 1)}, best of {rounds}: "
          f"{best / _UNITS[unit]:.3g} {unit} per loop")
    return None


if __name__ == "__main__":
    sys.exit(main())
