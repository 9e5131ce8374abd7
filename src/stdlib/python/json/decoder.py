"""From JSON text to values."""

from __future__ import annotations

from _json import read_value, scanstring  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["JSONDecoder", "JSONDecodeError"]


class JSONDecodeError(ValueError):
    """A mistake in JSON text, and where it is."""

    def __init__(self, msg: str, doc: str, pos: int) -> None:
        self.msg = msg
        self.doc = doc
        self.pos = pos
        self.lineno = doc.count("\n", 0, pos) + 1
        self.colno = pos - doc.rfind("\n", 0, pos)
        super().__init__(f"{msg}: line {self.lineno} column {self.colno} (char {pos})")

    def __reduce__(self) -> tuple:
        return type(self), (self.msg, self.doc, self.pos)


def _after_spaces(text: str, index: int) -> int:
    while text.startswith((" ", "\t", "\n", "\r"), index):
        index += 1
    return index


class JSONDecoder:
    """Reads JSON. Each hook is given a part that was read, and returns what takes its place."""

    def __init__(self, *, object_hook: Callable | None = None, parse_float: Callable | None = None,
                 parse_int: Callable | None = None, parse_constant: Callable | None = None,
                 strict: bool = True, object_pairs_hook: Callable | None = None) -> None:
        self.object_hook = object_hook
        self.object_pairs_hook = object_pairs_hook
        self.parse_float = parse_float or float
        self.parse_int = parse_int or int
        self.parse_constant = parse_constant or float
        self.strict = strict

    def decode(self, s: str) -> Any:
        """Return the value that the whole text stands for."""
        value, end = self.raw_decode(s, _after_spaces(s, 0))
        end = _after_spaces(s, end)
        if end < len(s):
            raise JSONDecodeError("Extra data", s, end)
        return value

    def raw_decode(self, s: str, idx: int = 0) -> tuple[Any, int]:
        """Return the value that starts at an index, and the index after it."""
        return read_value(s, idx, self)
