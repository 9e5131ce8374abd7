"""Bytes as printable text, in bases 16, 32, 64 and 85."""

from __future__ import annotations

import binascii

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["encode", "decode", "encodebytes", "decodebytes", "b64encode", "b64decode", "b32encode",
           "b32decode", "b32hexencode", "b32hexdecode", "b16encode", "b16decode", "b85encode",
           "b85decode", "a85encode", "a85decode", "z85encode", "z85decode", "standard_b64encode",
           "standard_b64decode", "urlsafe_b64encode", "urlsafe_b64decode"]

_DIGITS, _UPPER = b"0123456789", bytes(range(65, 91))
_BASE32, _BASE32_HEX = _UPPER + b"234567", _DIGITS + _UPPER[:22]
_ASCII85 = bytes(range(33, 118))
_BASE85 = _DIGITS + _UPPER + _UPPER.lower() + b"!#$%&()*+-;<=>?@^_`{|}~"
_Z85 = _DIGITS + _UPPER.lower() + _UPPER + b".-:+=^!/*?&<>()[]{}@%$#"
_BYTES_PER_LINE = 57


def _encoded(text: Any) -> bytes:
    """Accept what is to be decoded as bytes or as ASCII text."""
    if isinstance(text, str):
        if not text.isascii():
            raise ValueError("string argument should contain only ASCII characters")
        return text.encode()
    try:
        return bytes(memoryview(text))
    except TypeError:
        raise TypeError("argument should be a bytes-like object or ASCII string, not "
                        f"{type(text).__name__!r}") from None


def _groups(data: bytes, size: int) -> list[bytes]:
    return [data[start:start + size] for start in range(0, len(data), size)]


def b64encode(s: Any, altchars: Any = None) -> bytes:
    """Encode in base 64, with `altchars` in place of `+/`."""
    text = binascii.b2a_base64(s, newline=False)
    return text if altchars is None else text.translate(bytes.maketrans(b"+/", altchars))


def b64decode(s: Any, altchars: Any = None, validate: bool = False) -> bytes:
    """Decode base 64. Foreign characters are skipped, unless `validate` is true."""
    text = _encoded(s)
    if altchars is not None:
        text = text.translate(bytes.maketrans(_encoded(altchars), b"+/"))
    return binascii.a2b_base64(text, strict_mode=validate)


standard_b64encode, standard_b64decode = b64encode, b64decode


def urlsafe_b64encode(s: Any) -> bytes:
    return b64encode(s, b"-_")


def urlsafe_b64decode(s: Any) -> bytes:
    return b64decode(s, b"-_")


def _checked_lines(data: Any) -> bytes:
    try:
        view = memoryview(data)
    except TypeError as error:
        raise TypeError(f"expected bytes-like object, not {type(data).__name__}") from error
    if view.itemsize != 1 or view.ndim != 1:
        raise TypeError(f"expected a flat run of single bytes, not {type(data).__name__}")
    return bytes(view)


def encodebytes(s: Any) -> bytes:
    """Encode in base 64, in lines as MIME has them."""
    return b"".join(map(binascii.b2a_base64, _groups(_checked_lines(s), _BYTES_PER_LINE)))


def decodebytes(s: Any) -> bytes:
    return binascii.a2b_base64(_checked_lines(s))


def encode(input: Any, output: Any) -> None:
    output.write(encodebytes(input.read()))


def decode(input: Any, output: Any) -> None:
    for line in input:
        output.write(binascii.a2b_base64(line))


def b16encode(s: Any) -> bytes:
    return binascii.hexlify(s).upper()


def b16decode(s: Any, casefold: bool = False) -> bytes:
    text = _encoded(s).upper() if casefold else _encoded(s)
    if text.translate(None, _BASE32_HEX[:16]):
        raise binascii.Error("Non-base16 digit found")
    return binascii.unhexlify(text)


def _spell(group: bytes, alphabet: bytes, width: int) -> bytes:
    number, base = int.from_bytes(group), len(alphabet)
    return bytes([alphabet[number // base ** place % base] for place in range(width - 1, -1, -1)])


def _value(digits: bytes, alphabet: bytes) -> int:
    number = 0
    for digit in digits:
        number = number * len(alphabet) + alphabet.index(digit)
    return number


def _encode32(data: Any, alphabet: bytes) -> bytes:
    return b"".join([_spell(group.ljust(5, b"\0"), alphabet, 8)[:-(-len(group) * 8 // 5)]
                     .ljust(8, b"=") for group in _groups(bytes(memoryview(data)), 5)])


def _decode32(text: bytes, alphabet: bytes, casefold: bool) -> bytes:
    digits = (text.upper() if casefold else text).rstrip(b"=")
    if len(text) % 8 == 0 and digits.translate(None, alphabet):
        raise binascii.Error("Non-base32 digit found")
    if len(text) % 8 or len(text) - len(digits) not in (0, 1, 3, 4, 6):
        raise binascii.Error("Incorrect padding")
    groups = _groups(digits.ljust(len(text), alphabet[:1]), 8)
    data = b"".join([_value(group, alphabet).to_bytes(5) for group in groups])
    return data[:len(digits) * 5 // 8]


def b32encode(s: Any) -> bytes:
    return _encode32(s, _BASE32)


def b32decode(s: Any, casefold: bool = False, map01: Any = None) -> bytes:
    """Decode base 32. With `map01`, a 0 is read as O and a 1 as that letter."""
    table = None if map01 is None else bytes.maketrans(b"01", b"O" + _encoded(map01))
    return _decode32(_encoded(s).translate(table), _BASE32, casefold)


def b32hexencode(s: Any) -> bytes:
    return _encode32(s, _BASE32_HEX)


def b32hexdecode(s: Any, casefold: bool = False) -> bytes:
    return _decode32(_encoded(s), _BASE32_HEX, casefold)


def _encode85(data: Any, alphabet: bytes, pad: bool, shorthands: dict) -> bytes:
    groups = [group.ljust(4 * pad, b"\0") for group in _groups(bytes(memoryview(data)), 4)]
    return b"".join([shorthands.get(group)
                     or _spell(group.ljust(4, b"\0"), alphabet, 5)[:len(group) + 1]
                     for group in groups])


def _decode85(text: bytes, alphabet: bytes, name: str) -> bytes:
    for position, digit in enumerate(text):
        if digit not in alphabet:
            raise ValueError(f"bad {name} character at position {position}")
    pieces = []
    for index, group in enumerate(_groups(text, 5)):
        if (number := _value(group.ljust(5, alphabet[-1:]), alphabet)) >> 32:
            raise ValueError(f"{name} overflow in hunk starting at byte {index * 5}")
        pieces.append(number.to_bytes(4)[:len(group) - 1])
    return b"".join(pieces)


def b85encode(b: Any, pad: bool = False) -> bytes:
    return _encode85(b, _BASE85, pad, {})


def b85decode(b: Any) -> bytes:
    return _decode85(_encoded(b), _BASE85, "base85")


def z85encode(s: Any) -> bytes:
    return _encode85(s, _Z85, False, {})


def z85decode(s: Any) -> bytes:
    return _decode85(_encoded(s), _Z85, "z85")


def a85encode(b: Any, *, foldspaces: bool = False, wrapcol: int = 0, pad: bool = False,
              adobe: bool = False) -> bytes:
    """Encode in Ascii85, where `z` stands for four zeros and `y` may for four spaces."""
    shorthands = {bytes(4): b"z", b"    ": b"y" * foldspaces}
    text = b"<~" * adobe + _encode85(b, _ASCII85, pad, shorthands)
    if wrapcol:
        lines = _groups(text, wrapcol := max(wrapcol, 1 + adobe))
        text = b"\n".join(lines) + b"\n" * (adobe and len(lines[-1]) + 2 > wrapcol)
    return text + b"~>" * adobe


def a85decode(b: Any, *, foldspaces: bool = False, adobe: bool = False,
              ignorechars: bytes = b" \t\n\r\v") -> bytes:
    text = _encoded(b)
    if adobe:
        if not text.endswith(b"~>"):
            raise ValueError("Ascii85 encoded byte sequences must end with b'~>'")
        text = text[:-2].removeprefix(b"<~")
    digits = bytearray()
    for digit in text:
        if digit in b"z" + b"y" * foldspaces:
            if len(digits) % 5:
                raise ValueError(f"{chr(digit)} inside Ascii85 5-tuple")
            digits += _spell(bytes(4) if digit in b"z" else b"    ", _ASCII85, 5)
        elif digit in _ASCII85:
            digits.append(digit)
        elif digit not in ignorechars:
            raise ValueError(f"Non-Ascii85 digit found: {chr(digit)}")
    return _decode85(bytes(digits), _ASCII85, "Ascii85")
