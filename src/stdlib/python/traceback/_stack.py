"""Summaries of frames, which outlive the frames themselves."""

from __future__ import annotations

import linecache
import sys
from _offside import is_library_code, source_of

from ._excerpt import excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__name__ = "traceback"  # What is defined here belongs to the public module.

_REPEATS_SHOWN = 3


def safe_text(value: Any, noun: str, convert: Callable = str) -> str:
    try:
        return convert(value)
    except BaseException:
        return f"<{noun} {convert.__name__}() failed>"


class FrameSummary:
    """One frame of a traceback. It unpacks as (filename, lineno, name, line)."""

    def __init__(self, filename: str, lineno: Any, name: str, *, lookup_line: bool = True,
                 locals: Any = None, line: Any = None, end_lineno: Any = None, colno: Any = None,
                 end_colno: Any = None, _source: Any = None) -> None:
        self.filename, self.lineno, self.name = filename, lineno, name
        self.end_lineno = lineno if end_lineno is None else end_lineno
        self.colno, self.end_colno = colno, end_colno
        self.locals = {key: safe_text(value, "local", repr)
                       for key, value in locals.items()} if locals else None
        self._text = line
        self._source = _source
        if lookup_line:
            self._read()

    def _read(self) -> Any:
        """Return all the lines that the frame's position spans."""
        if self._text is None and self.lineno is not None:
            lines = linecache.getlines(self.filename)
            if not lines and self._source:
                lines = linecache.split_lines(self._source)  # type: ignore[attr-defined]
            spanned = lines[self.lineno - 1:self.end_lineno] if self.lineno > 0 else []
            self._text = "\n".join([line.rstrip() for line in spanned])
        return self._text

    @property
    def line(self) -> Any:
        text = self._read()
        return text and text.partition("\n")[0].strip()

    def __iter__(self) -> Iterator:
        return iter((self.filename, self.lineno, self.name, self.line))

    def __len__(self) -> int:
        return 4

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]

    def __eq__(self, other: Any) -> Any:
        if isinstance(other, FrameSummary):
            return self[:3] == other[:3] and self.locals == other.locals
        return tuple(self) == other if isinstance(other, tuple) else NotImplemented

    def __repr__(self) -> str:
        return f"<FrameSummary file {self.filename}, line {self.lineno} in {self.name}>"


def walk_stack(f: Any) -> Iterator:
    """Yield (frame, line) from a frame outwards; by default from the caller."""
    frame, found = f or sys._getframe(1), []
    while frame is not None:
        found.append((frame, frame.f_lineno))
        frame = frame.f_back
    return iter(found)


def _entries(traceback: Any) -> Iterator:
    while traceback is not None:
        yield traceback
        traceback = traceback.tb_next


def walk_tb(tb: Any) -> Iterator:
    """Yield (frame, line) for each entry of a traceback."""
    return ((entry.tb_frame, entry.tb_lineno) for entry in _entries(tb))


def _position(entry: Any) -> tuple:
    """Return the line, end line, column and end column of a traceback's entry."""
    if entry.tb_lasti >= 0:
        for index, position in enumerate(entry.tb_frame.f_code.co_positions()):
            if index == entry.tb_lasti // 2 and position[0] is not None:
                return position
    return entry.tb_lineno, None, None, None


class StackSummary(list):
    """A list of frame summaries. Frames inside offside's own modules are left out."""

    @classmethod
    def extract(cls, frame_gen: Any, *, limit: Any = None, lookup_lines: bool = True,
                capture_locals: bool = False) -> Any:
        """Summarise (frame, line) pairs."""
        places = [(frame, (lineno, None, None, None)) for frame, lineno in frame_gen]
        return cls._summarise(places, limit, lookup_lines, capture_locals)

    @classmethod
    def from_traceback(cls, traceback: Any, limit: Any = None, lookup_lines: bool = True,
                       capture_locals: bool = False) -> Any:
        known: dict = {}  # Deep recursion asks for the same position many times.
        places = []
        for entry in _entries(traceback):
            key = id(entry.tb_frame.f_code), entry.tb_lasti, entry.tb_lineno
            places.append((entry.tb_frame, known.get(key)
                           or known.setdefault(key, _position(entry))))
        return cls._summarise(places, limit, lookup_lines, capture_locals)

    @classmethod
    def _summarise(cls, places: list, limit: Any, lookup_lines: bool, capture_locals: bool) -> Any:
        places = [place for place in places if not is_library_code(place[0].f_code)]
        if limit is None and (limit := getattr(sys, "tracebacklimit", None)) is not None:
            limit = max(limit, 0)
        if limit is not None:
            places = places[:limit] if limit >= 0 else places[limit:]
        for filename in {frame.f_code.co_filename for frame, _ in places}:
            linecache.checkcache(filename)
        summary = cls()
        for frame, (lineno, end_lineno, colno, end_colno) in places:
            code = frame.f_code
            summary.append(FrameSummary(
                code.co_filename, lineno, code.co_name, lookup_line=lookup_lines,
                locals=frame.f_locals if capture_locals else None, end_lineno=end_lineno,
                colno=colno, end_colno=end_colno,
                _source=None if linecache.getlines(code.co_filename) else source_of(code)))
        return summary

    @classmethod
    def from_list(cls, a_list: Any) -> Any:
        """Accept frame summaries and (filename, lineno, name, line) tuples."""
        return cls([entry if isinstance(entry, FrameSummary)
                    else FrameSummary(*entry[:3], line=entry[3]) for entry in a_list])

    def format_frame_summary(self, frame_summary: FrameSummary) -> str | None:
        """Return the text for one frame. A subclass may return None to leave it out."""
        frame = frame_summary
        rows = [f'  File "{frame.filename}", line {frame.lineno}, in {frame.name}']
        if (frame._read() or "").strip():
            shown = [frame.line] if frame.colno is None or frame.end_colno is None \
                else excerpt(frame._read().split("\n"), frame.colno, frame.end_colno)
            rows += ["    " + row for row in shown]
        rows += [f"    {name} = {value}" for name, value in sorted((frame.locals or {}).items())]
        return "\n".join(rows) + "\n"

    def format(self) -> list[str]:
        """Return the text of each frame, with long runs of the same frame cut short."""
        runs: list[tuple[tuple, list[str]]] = []
        for frame in self:
            if (text := self.format_frame_summary(frame)) is None:
                continue
            place = frame.filename, frame.lineno, frame.name
            if not runs or runs[-1][0] != place:
                runs.append((place, []))
            runs[-1][1].append(text)
        pieces = []
        for _, texts in runs:
            pieces += texts[:_REPEATS_SHOWN]
            if (more := len(texts) - _REPEATS_SHOWN) > 0:
                pieces.append(f"  [Previous line repeated {more} more time{'s' * (more > 1)}]\n")
        return pieces
