"""Objects as bytes, in the format that CPython reads and writes."""

from __future__ import annotations

from io import BytesIO

from ._format import (DEFAULT_PROTOCOL, HIGHEST_PROTOCOL, PickleError, PicklingError,
                      UnpicklingError)
from ._reader import Unpickler
from ._writer import Pickler

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["DEFAULT_PROTOCOL", "HIGHEST_PROTOCOL", "PickleError", "Pickler", "PicklingError",
           "Unpickler", "UnpicklingError", "dump", "dumps", "load", "loads"]


def dump(obj: Any, file: Any, protocol: int | None = None, *, fix_imports: bool = True) -> None:
    """Write an object to a binary file."""
    Pickler(file, protocol, fix_imports=fix_imports).dump(obj)


def dumps(obj: Any, protocol: int | None = None, *, fix_imports: bool = True) -> bytes:
    """Return an object as bytes."""
    dump(obj, file := BytesIO(), protocol, fix_imports=fix_imports)
    return file.getvalue()


def load(file: Any, **options: Any) -> Any:
    """Read an object from a binary file. Doing so can run any code that the file names."""
    return Unpickler(file, **options).load()


def loads(data: bytes, /, **options: Any) -> Any:
    """Return the object that some bytes stand for."""
    return load(BytesIO(data), **options)
