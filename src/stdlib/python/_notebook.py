"""The parts of the notebook that are best said in Python."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

_LONGEST_VALUE = 200


class Inputs(Sequence):
    """The text of each cell, by its number."""

    def __init__(self, text_of: Callable, count: Callable) -> None:
        self._text_of, self._count = text_of, count

    def __len__(self) -> int:
        return self._count()

    def __getitem__(self, index: Any) -> Any:
        numbers = range(len(self))
        if isinstance(index, slice):
            return [self._text_of(number) for number in numbers[index]]
        if not -len(numbers) <= index < len(numbers):
            raise IndexError(f"there is no cell {index}")
        return self._text_of(numbers[index])

    def __eq__(self, other: object) -> bool:
        return self[:] == other

    def __repr__(self) -> str:
        return repr(self[:])


class Results(Mapping):
    """The result of each cell that had one, by its number."""

    def __init__(self, result_of: Callable, as_dict: Callable) -> None:
        self._result_of, self._as_dict = result_of, as_dict

    def __len__(self) -> int:
        return len(self._as_dict())

    def __iter__(self) -> Iterator:
        return iter(self._as_dict())

    def __getitem__(self, number: Any) -> Any:
        is_number = isinstance(number, int) and 0 < number <= sys.maxsize
        if not is_number or (result := self._result_of(number)) is None:
            raise KeyError(number)
        return result

    def __repr__(self) -> str:
        return repr({number: result for number, result in self._as_dict().items()
                     if result is not self})


def _source_of(value: Any) -> str | None:
    import inspect
    import linecache
    from _offside import source_of
    value = getattr(value, "__func__", value)
    # A cell is in no file, but the functions that it made know its text.
    for member in vars(value).values() if inspect.isclass(value) else [inspect.unwrap(value)]:
        if inspect.isfunction(member) and (text := source_of(member.__code__)):
            code = member.__code__
            first = getattr(value, "__firstlineno__", code.co_firstlineno)
            lines = linecache.split_lines(text)  # type: ignore[attr-defined]
            return "".join(inspect.getblock(lines[first - 1:])).rstrip()
    return None


def describe(name: str, value: Any, with_source: bool) -> str:
    """Return what `name?` shows."""
    import inspect
    fields = {"Type": type(value).__name__}
    if callable(value):
        try:
            fields["Signature"] = name + str(inspect.signature(value))
        except (TypeError, ValueError):
            pass
    else:
        shown = repr(value)
        fields["Value"] = shown[:_LONGEST_VALUE] + "..." * (len(shown) > _LONGEST_VALUE)
        if isinstance(value, (str, bytes, list, tuple, dict, set, frozenset)):
            fields["Length"] = str(len(value))
    if with_source and (source := _source_of(value)):
        fields["Source"] = "\n" + source
    elif doc := inspect.getdoc(value):
        fields["Docstring"] = "\n" * ("\n" in doc) + doc
    return "".join([f"{label}:{text}\n" if text.startswith("\n") else f"{label + ':':<11}{text}\n"
                    for label, text in fields.items()])


def run_file(code: Any, variables: dict, arguments: list[str]) -> None:
    """Run a program as `%run` does: it may end itself without ending the notebook."""
    import os
    folder = os.path.dirname(os.path.abspath(arguments[0]))
    outer_arguments, sys.argv = sys.argv, arguments
    sys.path.insert(0, folder)
    variables["__file__"] = arguments[0]
    try:
        exec(code, variables)
    except SystemExit as ending:
        if ending.code:
            print(f"{arguments[0]} exited with {ending.code!r}", file=sys.stderr)
    finally:
        sys.argv = outer_arguments
        variables.pop("__file__", None)
        if folder in sys.path:
            sys.path.remove(folder)


def time_repeatedly(text: str, variables: dict, show_duration: Callable) -> None:
    """Do what `%timeit` does."""
    import re
    import timeit
    counts = {"n": 0, "r": 7}
    while option := re.match(r"-([nr]) *([1-9]\d*)\s+", text):
        counts[option[1]], text = int(option[2]), text[option.end():]
    timer = timeit.Timer(text, globals=variables)
    loops, runs = counts["n"] or timer.autorange()[0], counts["r"]
    times = [seconds / loops for seconds in timer.repeat(runs, loops)]
    mean = sum(times) / runs
    deviation = (sum([(each - mean) ** 2 for each in times]) / runs) ** 0.5
    print(f"{show_duration(mean)} ± {show_duration(deviation)} per loop (mean ± std. dev. of "
          f"{runs} run{'s' * (runs != 1)}, {loops:,} loop{'s' * (loops != 1)} each)")
