"""The base classes of codecs."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable


class CodecInfo(tuple):
    """The functions and classes of one encoding."""

    __module__ = "codecs"

    _is_text_encoding = True
    name: Any
    encode: Any
    decode: Any
    streamreader: Any
    streamwriter: Any

    def __new__(cls, encode: Any, decode: Any, streamreader: Any = None, streamwriter: Any = None,
                incrementalencoder: Any = None, incrementaldecoder: Any = None,
                name: str | None = None, *, _is_text_encoding: bool | None = None) -> CodecInfo:
        codec = tuple.__new__(cls, (encode, decode, streamreader, streamwriter))
        vars(codec).update(name=name, encode=encode, decode=decode, streamreader=streamreader,
                           streamwriter=streamwriter, incrementalencoder=incrementalencoder,
                           incrementaldecoder=incrementaldecoder)
        if _is_text_encoding is not None:
            codec._is_text_encoding = _is_text_encoding
        return codec

    def __getnewargs__(self) -> tuple:
        return tuple(self)

    def __repr__(self) -> str:
        return f"<codecs.CodecInfo object for encoding {self.name} at {id(self):#x}>"


class Codec:
    """Each method returns its output, and how much of the input it used."""

    def encode(self, input: Any, errors: str = "strict") -> tuple[Any, int]:
        raise NotImplementedError

    def decode(self, input: Any, errors: str = "strict") -> tuple[Any, int]:
        raise NotImplementedError


class IncrementalEncoder:
    """Encodes a text that comes in pieces."""

    def __init__(self, errors: str = "strict") -> None:
        self.errors = errors
        self.buffer = ""

    def encode(self, input: Any, final: bool = False) -> Any:
        raise NotImplementedError

    def reset(self) -> None:
        self.setstate(0)

    def getstate(self) -> Any:
        return self.buffer or 0

    def setstate(self, state: Any) -> None:
        self.buffer = state or ""


class BufferedIncrementalEncoder(IncrementalEncoder):
    """Keeps whatever `_buffer_encode` leaves for the next call."""

    def _buffer_encode(self, input: Any, errors: str, final: bool) -> tuple[Any, int]:
        raise NotImplementedError

    def encode(self, input: Any, final: bool = False) -> Any:
        waiting = self.buffer + input
        output, used = self._buffer_encode(waiting, self.errors, final)
        self.buffer = waiting[used:]
        return output


class IncrementalDecoder:
    """Decodes bytes that come in pieces."""

    def __init__(self, errors: str = "strict") -> None:
        self.errors = errors
        self.buffer = b""

    def decode(self, input: Any, final: bool = False) -> Any:
        raise NotImplementedError

    def reset(self) -> None:
        self.buffer = b""

    def getstate(self) -> tuple[bytes, int]:
        return self.buffer, 0

    def setstate(self, state: tuple[bytes, int]) -> None:
        self.buffer = state[0]


class BufferedIncrementalDecoder(IncrementalDecoder):
    """Keeps whatever `_buffer_decode` leaves for the next call."""

    def _buffer_decode(self, input: Any, errors: str, final: bool) -> tuple[Any, int]:
        raise NotImplementedError

    def decode(self, input: Any, final: bool = False) -> Any:
        waiting = self.buffer + input
        output, used = self._buffer_decode(waiting, self.errors, final)
        self.buffer = waiting[used:]
        return output


class _Wrapper:
    """Passes on to a stream whatever it does not do itself."""

    stream: Any

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *details: object) -> None:
        self.stream.close()

    def __reduce_ex__(self, protocol: Any) -> Any:
        raise TypeError(f"can't serialize {type(self).__name__}")


class StreamWriter(Codec, _Wrapper):
    """Writes text to a binary stream."""

    def __init__(self, stream: Any, errors: str = "strict") -> None:
        self.stream = stream
        self.errors = errors

    def write(self, object: Any) -> None:
        self.stream.write(self.encode(object, self.errors)[0])

    def writelines(self, list: Iterable[str]) -> None:
        self.write("".join(list))

    def reset(self) -> None:
        """Go back to the state for the start of a stream."""

    def seek(self, offset: int, whence: int = 0) -> None:
        self.stream.seek(offset, whence)
        if offset == whence == 0:
            self.reset()


class StreamReader(Codec, _Wrapper):
    """Reads text from a binary stream."""

    charbuffertype: Any = str

    def __init__(self, stream: Any, errors: str = "strict") -> None:
        self.stream = stream
        self.errors = errors
        StreamReader.reset(self)

    def reset(self) -> None:
        """Forget what has been read ahead."""
        self._undecoded = b""
        self._unread = self.charbuffertype()

    def _read_more(self, size: int) -> bool:
        piece = self.stream.read() if size < 0 else self.stream.read(size)
        waiting = self._undecoded + piece
        text, used = self.decode(waiting, self.errors)
        self._undecoded = waiting[used:]
        self._unread += text
        return bool(piece)

    def _take(self, count: int) -> Any:
        text, self._unread = self._unread[:count], self._unread[count:]
        return text

    def read(self, size: int = -1, chars: int = -1, firstline: bool = False) -> Any:
        count = size if chars < 0 else chars
        while (count < 0 or len(self._unread) < count) and self._read_more(size):
            pass
        return self._take(len(self._unread) if count < 0 else count)

    def readline(self, size: int | None = None, keepends: bool = True) -> Any:
        def has_line() -> bool:
            lines = self._unread.splitlines(keepends=True)
            ends = ("\n" if isinstance(self._unread, str) else b"\n")
            is_long_enough = size is not None and 0 < size <= len(self._unread)
            if is_long_enough and not self._unread.endswith("\r" if ends == "\n" else b"\r"):
                return True
            return len(lines) > 1 or self._unread.endswith(ends)

        while not has_line() and self._read_more(size or max(len(self._unread), 72)):
            pass
        lines = self._unread.splitlines(keepends=True)
        line = self._take(len(lines[0]) if lines else 0)
        return line if keepends or not line else line.splitlines()[0]

    def readlines(self, sizehint: int | None = None, keepends: bool = True) -> list:
        return self.read().splitlines(keepends)

    def seek(self, offset: int, whence: int = 0) -> None:
        self.stream.seek(offset, whence)
        self.reset()

    def __iter__(self) -> StreamReader:
        return self

    def __next__(self) -> Any:
        if line := self.readline():
            return line
        raise StopIteration


class StreamReaderWriter(_Wrapper):
    """Reads and writes text on one binary stream."""

    encoding = "unknown"

    def __init__(self, stream: Any, Reader: Any, Writer: Any, errors: str = "strict") -> None:
        self.stream = stream
        self.errors = errors
        self.reader = reader = Reader(stream, errors)
        self.writer = writer = Writer(stream, errors)
        self.read, self.readline, self.readlines = reader.read, reader.readline, reader.readlines
        self.write, self.writelines = writer.write, writer.writelines

    def reset(self) -> None:
        self.reader.reset()
        self.writer.reset()

    def seek(self, offset: int, whence: int = 0) -> None:
        self.writer.seek(offset, whence)
        self.reader.reset()

    def __iter__(self) -> StreamReaderWriter:
        return self

    def __next__(self) -> Any:
        return next(self.reader)
