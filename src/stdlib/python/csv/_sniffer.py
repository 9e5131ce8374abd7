"""Guessing a table's dialect from a sample."""

from __future__ import annotations

from _csv import Error, make_reader

from ._dialects import CheckedDialect, Dialect, excel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _rows(sample: str, dialect: Any) -> list[list[str]]:
    lines = sample.splitlines(keepends=True)
    return [row for row in make_reader(lines, CheckedDialect(dialect)) if row]


def _kind(field: str) -> int | None:
    """Return None for a number, and otherwise the length."""
    try:
        complex(field)
    except ValueError:
        return len(field)
    return None


class Sniffer:
    """Tries each likely delimiter, and takes the one that gives the most even rows."""

    def __init__(self) -> None:
        self.preferred = [",", "\t", ";", " ", ":"]

    def sniff(self, sample: str, delimiters: str | None = None) -> type[Dialect]:
        """Return the dialect that the sample seems to be in."""
        best: tuple[Any, Any] = ((), None)
        for delimiter in sorted(set(sample) - set("\r\n'\"")):
            if delimiters is not None and delimiter not in delimiters:
                continue
            dialect, quoted_count = self._dialect_for(sample, delimiter)
            widths = [len(row) for row in _rows(sample, dialect)]
            usual = max(widths, key=widths.count)
            evenness = widths.count(usual) / len(widths)
            if quoted_count or usual > 1 and evenness >= 0.9:
                rank = (self.preferred + [delimiter]).index(delimiter)
                score = (quoted_count, evenness, -rank, not delimiter.isalnum(), usual)
                best = max(best, (score, dialect), key=lambda pair: pair[0])
        if best[1] is None:
            raise Error("Could not determine delimiter")
        return best[1]

    def _dialect_for(self, sample: str, delimiter: str) -> tuple[type[Dialect], int]:
        """Return a dialect with this delimiter, and how many quoted fields bear it out."""
        import re
        mark = re.escape(delimiter)
        field = rf"""(?ms)(^|{mark} ?)(["'])(.*?)\2(?=({mark})|\r?$)"""
        quoted = [] if delimiter.isalnum() else re.findall(field, sample)
        quotes = [quote for before, quote, _, after in quoted if before or after]
        if not quotes and (lone := re.fullmatch(r"""(["'])(.*)\1\s*""", sample)):
            quotes = [lone[1]] if delimiter in self.preferred and delimiter in lone[2] else []
        quote = max("\"'", key=quotes.count)
        options = {"delimiter": delimiter, "quotechar": quote,
                   "doublequote": any(quote in text for _, _, text, _ in quoted),
                   "skipinitialspace": sample.count(delimiter) == sample.count(delimiter + " ")}
        return type("dialect", (excel,), options), quotes.count(quote)

    def has_header(self, sample: str) -> bool:
        """Tell whether the first row is unlike the rest, in its numbers and lengths."""
        first, *rows = _rows(sample, self.sniff(sample))[:22]
        votes = 0
        for title, *fields in zip(first, *(row for row in rows if len(row) == len(first))):
            kinds = {_kind(field) for field in fields}
            if len(kinds) <= 1:
                votes += -1 if _kind(title) in kinds else 1
        return votes > 0
