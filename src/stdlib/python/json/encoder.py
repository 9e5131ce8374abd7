"""From values to JSON text."""

from __future__ import annotations

from _json import encode_basestring, encode_basestring_ascii, write_value  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator


class JSONEncoder:
    """Writes JSON. Override `default` to write more kinds of value."""

    item_separator = ", "
    key_separator = ": "

    def __init__(self, *, skipkeys: bool = False, ensure_ascii: bool = True,
                 check_circular: bool = True, allow_nan: bool = True, sort_keys: bool = False,
                 indent: int | str | None = None, separators: tuple[str, str] | None = None,
                 default: Callable | None = None) -> None:
        self.skipkeys = skipkeys
        self.ensure_ascii = ensure_ascii
        self.check_circular = check_circular
        self.allow_nan = allow_nan
        self.sort_keys = sort_keys
        self.indent = indent
        if separators is not None:
            self.item_separator, self.key_separator = separators
        elif indent is not None:
            self.item_separator = ","
        if default is not None:
            setattr(self, "default", default)

    def default(self, o: Any) -> Any:
        """Return something to write in place of a value that JSON has no form for."""
        raise TypeError(f"Object of type {type(o).__name__} is not JSON serializable")

    def encode(self, o: Any) -> str:
        """Return a value as JSON text."""
        return "".join(self.iterencode(o, _one_shot=True))

    def iterencode(self, o: Any, _one_shot: bool = False) -> Iterator[str]:
        """Yield a value's JSON text, which comes in one piece."""
        return iter((write_value(o, self),))
