"""The differences between two texts, as unittest and doctest show them.

Two sequences are aligned on their longest common run, and then again on each side of it.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

_SIMILAR = 0.74999  # Lines more alike than this are shown as one line that changed.
_WINDOW = 10  # How far from its own place a changed line is looked for.


class _Alignment:
    def __init__(self, old: Any, new: Any, junk: Any = ()) -> None:
        self.old, self.new, self.junk = old, new, junk
        places: dict = {}
        for index, item in enumerate(new):
            places.setdefault(item, []).append(index)
        # Runs are not started from junk, nor from what is very common in a long sequence.
        most = len(new) // 100 + 1 if len(new) >= 200 else len(new)
        self.places = {item: found for item, found in places.items()
                       if item not in junk and len(found) <= most}

    def _longest_run(self, olds: range, news: range) -> tuple[int, int, int]:
        left, right, size = olds.start, news.start, 0
        lengths: dict[int, int] = {}
        for row in olds:
            lengths = {column: lengths.get(column - 1, 0) + 1
                       for column in self.places.get(self.old[row], ()) if column in news}
            for column, length in lengths.items():
                if length > size:
                    left, right, size = row - length + 1, column - length + 1, length

        def joins(row: int, column: int, as_junk: bool) -> bool:
            return row in olds and column in news and self.old[row] == self.new[column] \
                and (self.new[column] in self.junk) == as_junk
        for as_junk in (False, True):
            while joins(left - 1, right - 1, as_junk):
                left, right, size = left - 1, right - 1, size + 1
            while joins(left + size, right + size, as_junk):
                size += 1
        return left, right, size

    def edits(self) -> list[tuple[str, range, range]]:
        """Return (mark, old indices, new indices) in order; the marks are " ", "-", "+", "^"."""
        edits: list = []
        pending: list[tuple] = [("?", range(len(self.old)), range(len(self.new)))]
        while pending:
            mark, olds, news = pending.pop()
            left, right, size = self._longest_run(olds, news) if mark == "?" else (0, 0, 0)
            if size:
                pending += (("?", range(left + size, olds.stop), range(right + size, news.stop)),
                            (" ", range(left, left + size), range(right, right + size)),
                            ("?", range(olds.start, left), range(news.start, right)))
            elif mark == " " and edits and edits[-1][0] == " ":
                _, old_start, new_start = edits.pop()
                edits.append((" ", range(old_start[0], olds.stop), range(new_start[0], news.stop)))
            elif olds or news:
                change = "^" if olds and news else "-" if olds else "+"
                edits.append((change if mark == "?" else mark, olds, news))
        return edits


def closest(word: str, candidates: Any) -> str | None:
    """Return the candidate that is most like a word, if any is much like it."""
    scored = [(_similarity(candidate, word, 0.6), candidate) for candidate in candidates]
    score, best = max(scored, default=(0, ""))
    return best if score >= 0.6 else None


def _similarity(old: str, new: str, least: float = _SIMILAR) -> float:
    """Return the share of characters in common, or zero if it cannot reach `least`."""
    if 2 * min(len(old), len(new)) < least * (len(old) + len(new)):
        return 0.0
    shared = sum(len(olds) for mark, olds, _ in _Alignment(old, new, " \t").edits() if mark == " ")
    return 2 * shared / (len(old) + len(new)) if old or new else 1.0


def _marked(mark: str, lines: Any) -> list[str]:
    return [mark + line for line in lines]


def _swapped(old: list[str], new: list[str]) -> list[str]:
    if len(new) < len(old):
        return _marked("+ ", new) + _marked("- ", old)
    return _marked("- ", old) + _marked("+ ", new)


def _changed_line(old: str, new: str) -> Iterator:
    if old == new:
        yield "  " + old
        return
    edits = _Alignment(old, new, " \t").edits()
    for sign, line, side in (("- ", old, 1), ("+ ", new, 2)):
        marks = "".join([edit[0] * len(edit[side]) for edit in edits])
        guide = "".join([character if mark == " " and character.isspace() else mark
                         for character, mark in zip(line, marks)]).rstrip()
        yield sign + line
        if guide:
            yield f"? {guide}\n"


def _changed_block(old: list[str], new: list[str]) -> Iterator:
    old_shown = new_shown = 0
    for index, line in enumerate(new):
        nearby = range(max(index - _WINDOW, old_shown), min(index + _WINDOW + 1, len(old)))
        score, partner = max([(_similarity(old[each], line), -each) for each in nearby],
                             default=(0, 0))
        if score > _SIMILAR:
            yield from _swapped(old[old_shown:-partner], new[new_shown:index])
            yield from _changed_line(old[-partner], line)
            old_shown, new_shown = -partner + 1, index + 1
    yield from _swapped(old[old_shown:], new[new_shown:])


def _at(lines: list[str], indices: range) -> list[str]:
    return lines[indices.start:indices.stop]


def ndiff(old: list[str], new: list[str]) -> Iterator:
    """Yield every line, marked, with guides to the characters that changed."""
    for mark, olds, news in _Alignment(old, new).edits():
        if mark == " ":
            yield from _marked("  ", _at(old, olds))
        else:
            yield from _changed_block(_at(old, olds), _at(new, news))


def _hunks(old: list[str], new: list[str], context: int) -> Iterator:
    """Yield (edits, old indices, new indices) for each stretch of changes with its context."""
    edits = _Alignment(old, new).edits()
    hunks: list[list] = [[]]
    for index, (mark, olds, news) in enumerate(edits):
        if mark != " " or 0 < index < len(edits) - 1 and len(olds) <= 2 * context:
            hunks[-1].append((mark, olds, news))
            continue
        if index > 0:
            hunks[-1].append((mark, olds[:context], news[:context]))
        hunks.append([(mark, olds[-context:], news[-context:])])
    for hunk in hunks:
        if any(mark != " " for mark, _, _ in hunk):
            yield hunk, *[range(hunk[0][side].start, hunk[-1][side].stop) for side in (1, 2)]


def unified_diff(old: list[str], new: list[str], context: int) -> Iterator:
    def place(lines: range) -> str:
        return f"{lines.start + bool(lines)}" + f",{len(lines)}" * (len(lines) != 1)
    for hunk, all_olds, all_news in _hunks(old, new, context):
        yield f"@@ -{place(all_olds)} +{place(all_news)} @@\n"
        for mark, olds, news in hunk:
            yield from _marked(" " if mark == " " else "-", _at(old, olds))
            yield from _marked("+", _at(new, news) if mark != " " else ())


def context_diff(old: list[str], new: list[str], context: int) -> Iterator:
    def place(lines: range) -> str:
        return f"{lines.start + bool(lines)}" + f",{lines.stop}" * (len(lines) > 1)
    for hunk, all_olds, all_news in _hunks(old, new, context):
        yield "***************\n"
        for side, lines, heading in ((1, old, f"*** {place(all_olds)} ****\n"),
                                     (2, new, f"--- {place(all_news)} ----\n")):
            yield heading
            if any(edit[0] != " " and edit[side] for edit in hunk):
                for edit in hunk:
                    yield from _marked(edit[0].replace("^", "!") + " ", _at(lines, edit[side]))
