"""Streams of text and of bytes."""

from __future__ import annotations

from _io import (DEFAULT_BUFFER_SIZE, BlockingIOError, BufferedRandom, BufferedReader,
                 BufferedWriter, BytesIO, FileIO, StringIO, TextIOWrapper, UnsupportedOperation,
                 open)
from _io import _BufferedIOBase as BufferedIOBase
from _io import _IOBase as IOBase
from _io import _RawIOBase as RawIOBase
from _io import _TextIOBase as TextIOBase

__all__ = ["DEFAULT_BUFFER_SIZE", "SEEK_CUR", "SEEK_END", "SEEK_SET", "BlockingIOError",
           "BufferedIOBase", "BufferedRandom", "BufferedReader", "BufferedWriter", "BytesIO",
           "FileIO", "IOBase", "RawIOBase", "StringIO", "TextIOBase", "TextIOWrapper",
           "UnsupportedOperation", "open", "open_code", "text_encoding"]

SEEK_SET, SEEK_CUR, SEEK_END = range(3)


def open_code(path: str) -> BufferedReader:
    """Open a file of code, for reading its bytes."""
    return open(path, "rb")


def text_encoding(encoding: str | None, stacklevel: int = 2, /) -> str:
    """Return the encoding, or the name of the usual one in place of None."""
    return "locale" if encoding is None else encoding
