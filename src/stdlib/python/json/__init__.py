"""Reading and writing JSON."""

from __future__ import annotations

from _json import read_document, write_value

from .decoder import JSONDecodeError, JSONDecoder
from .encoder import JSONEncoder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["JSONDecodeError", "JSONDecoder", "JSONEncoder", "dump", "dumps", "load", "loads"]


def dumps(obj: Any, *, cls: Any = None, **options: Any) -> str:
    """Return a value as JSON text. The options are those of JSONEncoder."""
    if cls is None and not options:
        return write_value(obj, None)
    return _encoder(cls, options).encode(obj)


def dump(obj: Any, fp: Any, *, cls: Any = None, **options: Any) -> None:
    """Write a value to a text file as JSON. The options are those of JSONEncoder."""
    for piece in _encoder(cls, options).iterencode(obj):
        fp.write(piece)


def _encoder(cls: Any, options: dict[str, Any]) -> JSONEncoder:
    if cls is None:
        return JSONEncoder(**options)
    # A subclass is given every option, whether or not the caller named it.
    return cls(**(JSONEncoder.__init__.__kwdefaults__ or {}) | options)


def loads(s: Any, *, cls: Any = None, **options: Any) -> Any:
    """Return the value that JSON text stands for. The options are those of JSONDecoder."""
    if isinstance(s, str):
        if s.startswith("\ufeff"):
            raise JSONDecodeError("Unexpected UTF-8 BOM (decode using utf-8-sig)", s, 0)
    elif isinstance(s, (bytes, bytearray)):
        s = s.decode(detect_encoding(s), "surrogatepass")
    else:
        raise TypeError(f"the JSON object must be str, bytes or bytearray, not {type(s).__name__}")
    if cls is None and not options:
        return read_document(s)
    return (cls or JSONDecoder)(**options).decode(s)


def load(fp: Any, **options: Any) -> Any:
    """Return the value in a JSON file. The options are those of `loads`."""
    return loads(fp.read(), **options)


def detect_encoding(b: bytes | bytearray) -> str:
    """Tell the encoding from a byte order mark, or from the zeros around the first character."""
    for encoding in ("utf-32", "utf-16"):
        if b.startswith(("\ufeff".encode(encoding + "-le"), "\ufeff".encode(encoding + "-be"))):
            return encoding
    if len(b) < 2 or b[0] and b[1]:
        return "utf-8-sig" if b.startswith(b"\xef\xbb\xbf") else "utf-8"
    if b[0]:
        return "utf-32-le" if b[2:4] == b"\0\0" else "utf-16-le"
    return "utf-16-be" if b[1] else "utf-32-be"
