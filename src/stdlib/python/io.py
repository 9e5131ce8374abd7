"""Streams of text and of bytes."""

from __future__ import annotations

from _io import (DEFAULT_BUFFER_SIZE, BlockingIOError, BufferedRandom, BufferedReader,
                 BufferedWriter, BytesIO, FileIO, StringIO, TextIOWrapper, UnsupportedOperation,
                 open)
from _io import _BufferedIOBase as BufferedIOBase
from _io import _IOBase as IOBase
from _io import _RawIOBase as RawIOBase
from _io import _TextIOBase as TextIOBase

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["DEFAULT_BUFFER_SIZE", "SEEK_CUR", "SEEK_END", "SEEK_SET", "BlockingIOError",
           "BufferedIOBase", "BufferedRWPair", "BufferedRandom", "BufferedReader",
           "BufferedWriter", "BytesIO", "FileIO", "IOBase", "IncrementalNewlineDecoder",
           "RawIOBase", "StringIO", "TextIOBase", "TextIOWrapper", "UnsupportedOperation", "open",
           "open_code", "text_encoding"]

SEEK_SET, SEEK_CUR, SEEK_END = range(3)


def open_code(path: str) -> BufferedReader:
    """Open a file of code, for reading its bytes."""
    return open(path, "rb")


def text_encoding(encoding: str | None, stacklevel: int = 2, /) -> str:
    """Return the encoding, or the name of the usual one in place of None."""
    return "locale" if encoding is None else encoding


def _passed_on(side: str, name: str) -> Any:
    def method(self: BufferedRWPair, *args: Any) -> Any:
        if not hasattr(self, side):
            raise ValueError("I/O operation on uninitialized object")
        return getattr(getattr(self, side), name)(*args)
    return method


class BufferedRWPair(BufferedIOBase):
    """One stream that reads from one raw stream and writes to another."""

    def __init__(self, reader: Any, writer: Any, buffer_size: int = DEFAULT_BUFFER_SIZE, /) -> None:
        self._reader = BufferedReader(reader, buffer_size)
        self._writer = BufferedWriter(writer, buffer_size)

    peek, read, read1, readable, readinto, readinto1 = (
        _passed_on("_reader", name)
        for name in ("peek", "read", "read1", "readable", "readinto", "readinto1"))
    flush, writable, write = (
        _passed_on("_writer", name) for name in ("flush", "writable", "write"))

    @property
    def closed(self) -> bool:
        return self._writer.closed

    def isatty(self) -> bool:
        return self._writer.isatty() or self._reader.isatty()

    def close(self) -> None:
        try:
            self._writer.close()
        finally:
            self._reader.close()


class IncrementalNewlineDecoder:
    """Wraps a decoder, or None for text, so that no line end is cut in two."""

    def __init__(self, decoder: Any, translate: bool, errors: str = "strict") -> None:
        self._decoder = decoder
        self._translates = translate
        self._held = ""
        self._seen: set[str] = set()

    def decode(self, input: Any, final: bool = False) -> str:
        text = self._held + (input if self._decoder is None else self._decoder.decode(input, final))
        self._held = "\r" if text.endswith("\r") and not final else ""
        text = text.removesuffix(self._held)
        singles = text.replace("\r\n", "")
        self._seen.update(end for end in "\r\n" if end in singles)
        if singles != text:
            self._seen.add("\r\n")
        return text.replace("\r\n", "\n").replace("\r", "\n") if self._translates else text

    @property
    def newlines(self) -> str | tuple[str, ...] | None:
        ends = tuple(end for end in ("\r", "\n", "\r\n") if end in self._seen)
        return ends[0] if len(ends) == 1 else ends or None

    def getstate(self) -> tuple[bytes, int]:
        waiting, flags = (b"", 0) if self._decoder is None else self._decoder.getstate()
        return waiting, flags * 2 + len(self._held)

    def setstate(self, state: tuple[bytes, int], /) -> None:
        if not isinstance(state, tuple):
            raise TypeError("state argument must be a tuple")
        self._held = "\r" * (state[1] % 2)
        if self._decoder is not None:
            self._decoder.setstate((state[0], state[1] // 2))

    def reset(self) -> None:
        self._held = ""
        self._seen.clear()
        if self._decoder is not None:
            self._decoder.reset()
