"""The CodecInfo of each codec that comes with offside."""

from __future__ import annotations

from _codecs import decode_piece

from ._classes import (BufferedIncrementalDecoder, CodecInfo, IncrementalEncoder, StreamReader,
                       StreamWriter)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

# For each encoding that starts with a byte order mark: the encodings of what may follow one.
_AFTER_MARK = {"utf-8-sig": ("utf-8",), "utf-16": ("utf-16-le", "utf-16-be"),
               "utf-32": ("utf-32-le", "utf-32-be")}


class _Encoder(IncrementalEncoder):
    name: str
    _has_begun = False

    def encode(self, input: Any, final: bool = False) -> bytes:
        name = _AFTER_MARK.get(self.name, [self.name])[0] if self._has_begun else self.name
        self._has_begun = True
        return str.encode(input, name, self.errors)

    def reset(self) -> None:
        self._has_begun = False

    def getstate(self) -> int:
        return int(self.name in _AFTER_MARK and not self._has_begun)

    def setstate(self, state: int) -> None:
        self._has_begun = not state


class _Decoder(BufferedIncrementalDecoder):
    name: str
    # Once the start has been read: which of the encodings after a mark is in use, from 1.
    _choice = 0

    def _buffer_decode(self, input: Any, errors: str, final: bool) -> tuple[str, int]:
        choices = _AFTER_MARK.get(self.name, ())
        name = choices[self._choice - 1] if self._choice else self.name
        text, used = decode_piece(name, input, errors, final)
        if choices and used and not self._choice:
            self._choice = len(choices) if input.startswith("\ufeff".encode(choices[-1])) else 1
        return text, used

    def reset(self) -> None:
        self.setstate((b"", 0))

    def getstate(self) -> tuple[bytes, int]:
        return self.buffer, self._choice

    def setstate(self, state: tuple[bytes, int]) -> None:
        self.buffer, self._choice = state


def text_codec(name: str) -> CodecInfo:
    """Return the codec of an encoding that the interpreter itself has."""
    encoder: Any = type("IncrementalEncoder", (_Encoder,), {"name": name})
    decoder: Any = type("IncrementalDecoder", (_Decoder,), {"name": name})

    def encode(input: str, errors: str | None = None) -> tuple[bytes, int]:
        return str.encode(input, name, errors or "strict"), len(input)

    def decode(input: Any, errors: str | None = None, final: bool = True) -> tuple[str, int]:
        if isinstance(input, str) and name.endswith("escape"):
            input = input.encode()
        return decode_piece(name, input, errors or "strict", final)

    class Writer(StreamWriter):
        def __init__(self, stream: Any, errors: str = "strict") -> None:
            super().__init__(stream, errors)
            self._encoder = encoder()

        def encode(self, input: Any, errors: str = "strict") -> tuple[bytes, int]:
            self._encoder.errors = errors
            return self._encoder.encode(input), len(input)

        def reset(self) -> None:
            self._encoder.reset()

    class Reader(StreamReader):
        def __init__(self, stream: Any, errors: str = "strict") -> None:
            super().__init__(stream, errors)
            self._decoder = decoder()

        def decode(self, input: Any, errors: str = "strict") -> tuple[str, int]:
            return self._decoder._buffer_decode(input, errors, False)

        def reset(self) -> None:
            super().reset()
            self._decoder.reset()

    return CodecInfo(encode, decode, Reader, Writer, encoder, decoder, name)


def _rotate(text: str) -> str:
    lower = "abcdefghijklmnopqrstuvwxyz"
    turned = lower[13:] + lower[:13]
    return str.translate(text, str.maketrans(lower + lower.upper(), turned + turned.upper()))


def _to_base64_lines(data: Any) -> bytes:
    import binascii
    return b"".join(binascii.b2a_base64(data[start:start + 57])
                    for start in range(0, memoryview(data).nbytes, 57))


def transform(name: str) -> CodecInfo | None:
    """Return the codec of this name that turns text into text, or bytes into bytes."""
    def codec(name: str, encode: Callable, decode: Callable) -> CodecInfo:
        return CodecInfo(lambda data, errors="strict": (encode(data), len(data)),
                         lambda data, errors="strict": (decode(data), len(data)),
                         name=name, _is_text_encoding=False)

    import binascii
    if name in ("rot13", "rot_13"):
        return codec("rot-13", _rotate, _rotate)
    if name in ("hex", "hex_codec"):
        return codec("hex", binascii.hexlify, binascii.unhexlify)
    if name in ("base64", "base_64", "base64_codec"):
        return codec("base64", _to_base64_lines, binascii.a2b_base64)
    return None
