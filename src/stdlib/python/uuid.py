"""Universally unique identifiers, as RFC 9562 defines them."""

from __future__ import annotations

import os
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

RESERVED_NCS, RFC_4122 = "reserved for NCS compatibility", "specified in RFC 4122"
RESERVED_MICROSOFT = "reserved for Microsoft compatibility"
RESERVED_FUTURE = "reserved for future definition"

_FIELD_BITS = (32, 16, 16, 8, 8, 48)
_TICKS_BEFORE_1970 = 0x01B21DD213814000  # Tenths of a microsecond since 15 October 1582.
_last_stamps: dict[int, int] = {}


def _swapped(data: bytes) -> bytes:
    return data[3::-1] + data[5:3:-1] + data[7:5:-1] + data[8:]


def _number_of(form: str, value: Any) -> int:
    if form == "hex":
        digits = value.replace("urn:", "").replace("uuid:", "").strip("{}").replace("-", "")
        if len(digits) != 32:
            raise ValueError("badly formed hexadecimal UUID string")
        return int(digits, 16)
    if form.startswith("bytes"):
        if len(value) != 16:
            raise ValueError(f"{form} is not a 16-char string")
        return int.from_bytes(value if form == "bytes" else _swapped(value))
    if form == "int":
        return value
    if len(value) != 6:
        raise ValueError("fields is not a 6-tuple")
    number = 0
    for place, (field, bits) in enumerate(zip(value, _FIELD_BITS), 1):
        if not 0 <= field < 1 << bits:
            raise ValueError(f"field {place} out of range (need a {bits}-bit value)")
        number = number << bits | field
    return number


def _bits(shift: int, width: int) -> Any:
    return property(lambda self: self.int >> shift & (1 << width) - 1)


def _ordering(name: str) -> Callable:
    return lambda self, other: getattr(int(self), name)(int(other)) if isinstance(other, UUID) \
        else NotImplemented


class UUID:
    """A number of 128 bits, given in any one of five forms."""

    __slots__ = ("int", "__weakref__")

    def __init__(self, hex: Any = None, bytes: Any = None, bytes_le: Any = None, fields: Any = None,
                 int: Any = None, version: Any = None) -> None:
        forms = {"hex": hex, "bytes": bytes, "bytes_le": bytes_le, "fields": fields, "int": int}
        given = [entry for entry in forms.items() if entry[1] is not None]
        if len(given) != 1:
            raise TypeError("one of the hex, bytes, bytes_le, fields, or int arguments must be "
                            "given")
        number = _number_of(*given[0])
        if not 0 <= number < 1 << 128:
            raise ValueError("int is out of range (need a 128-bit value)")
        if version is not None:
            if not 1 <= version <= 8:
                raise ValueError("illegal version number")
            number = number & ~(0xF << 76 | 3 << 62) | version << 76 | 2 << 62
        self.__setstate__({"int": number})

    def __getstate__(self: Any) -> dict:
        return {"int": self.int}

    def __setstate__(self, state: dict) -> None:
        object.__setattr__(self, "int", state["int"])

    def __setattr__(self, name: str, value: Any) -> None:
        raise TypeError("UUID objects are immutable")

    __eq__, __lt__, __le__ = _ordering("__eq__"), _ordering("__lt__"), _ordering("__le__")
    __gt__, __ge__ = _ordering("__gt__"), _ordering("__ge__")

    def __hash__(self: Any) -> Any:
        return hash(self.int)

    def __int__(self: Any) -> Any:
        return self.int

    def __str__(self) -> str:
        digits = self.hex
        return "-".join((digits[:8], digits[8:12], digits[12:16], digits[16:20], digits[20:]))

    def __repr__(self) -> str:
        return f"{type(self).__name__}('{self}')"

    time_low, time_mid, time_hi_version = _bits(96, 32), _bits(80, 16), _bits(64, 16)
    clock_seq_hi_variant, clock_seq_low, node = _bits(56, 8), _bits(48, 8), _bits(0, 48)
    clock_seq = _bits(48, 14)
    hex = property(lambda self: f"{self.int:032x}")
    urn = property(lambda self: f"urn:uuid:{self}")
    bytes = property(lambda self: self.int.to_bytes(16))
    bytes_le = property(lambda self: _swapped(self.bytes))
    fields = property(lambda self: (self.time_low, self.time_mid, self.time_hi_version,
                                    self.clock_seq_hi_variant, self.clock_seq_low, self.node))
    version = property(lambda self: self.int >> 76 & 15 if self.variant == RFC_4122 else None)

    @property
    def variant(self) -> str:
        variants = [RESERVED_NCS] * 4 + [RFC_4122] * 2 + [RESERVED_MICROSOFT, RESERVED_FUTURE]
        return variants[self.clock_seq_hi_variant >> 5]

    @property
    def time(self: Any) -> Any:
        if self.version == 7:
            return self.int >> 80
        if self.version == 6:
            return self.int >> 80 << 12 | self.time_hi_version & 0xFFF
        return (self.time_hi_version & 0xFFF) << 48 | self.time_mid << 32 | self.time_low


def _random(bits: int) -> int:
    return int.from_bytes(os.urandom(16)) >> 128 - bits


_NODE = _random(48) | 1 << 40  # The multicast bit says that this is no real hardware address.


def getnode() -> int:
    return _NODE


def _later(version: int, stamp: int) -> int:
    """Keep the time stamps of one kind strictly rising."""
    _last_stamps[version] = max(stamp, _last_stamps.get(version, 0) + 1)
    return _last_stamps[version]


def _timed(version: int, node: Any, clock_seq: Any) -> UUID:
    ticks = _later(version, time.time_ns() // 100 + _TICKS_BEFORE_1970)
    high = ticks >> 12 << 16 | ticks & 0xFFF if version == 6 \
        else (ticks & 0xFFFFFFFF) << 32 | (ticks >> 32 & 0xFFFF) << 16 | ticks >> 48
    sequence = _random(14) if clock_seq is None else clock_seq & 0x3FFF
    low = sequence << 48 | (_NODE if node is None else node)
    return UUID(int=high << 64 | low, version=version)


def uuid1(node: Any = None, clock_seq: Any = None) -> UUID:
    """Return an identifier from the time and a node."""
    return _timed(1, node, clock_seq)


def uuid6(node: Any = None, clock_seq: Any = None) -> UUID:
    """Like `uuid1`, arranged so that later ones sort later."""
    return _timed(6, node, clock_seq)


def _hashed(algorithm: str, version: int, namespace: UUID, name: Any) -> UUID:
    import hashlib
    data = namespace.bytes + (name.encode() if isinstance(name, str) else name)
    return UUID(bytes=getattr(hashlib, algorithm)(data).digest()[:16], version=version)


def uuid3(namespace: UUID, name: Any) -> UUID:
    """Return the identifier of a name, by MD5."""
    return _hashed("md5", 3, namespace, name)


def uuid5(namespace: UUID, name: Any) -> UUID:
    """Return the identifier of a name, by SHA-1."""
    return _hashed("sha1", 5, namespace, name)


def uuid4() -> UUID:
    """Return a random identifier."""
    return UUID(int=_random(128), version=4)


def uuid7() -> UUID:
    """Return a random identifier that starts with the time in milliseconds."""
    stamp = _later(7, time.time_ns() * 4096 // 1_000_000)
    return UUID(int=stamp >> 12 << 80 | (stamp & 0xFFF) << 64 | _random(62), version=7)


def uuid8(a: Any = None, b: Any = None, c: Any = None) -> UUID:
    """Return an identifier of three blocks of 48, 12 and 62 bits, random where not given."""
    blocks = [(_random(bits) if block is None else block & (1 << bits) - 1) << shift
              for block, bits, shift in ((a, 48, 80), (b, 12, 64), (c, 62, 0))]
    return UUID(int=sum(blocks), version=8)


NAMESPACE_DNS, NAMESPACE_URL, NAMESPACE_OID, NAMESPACE_X500 = [
    UUID(f"6ba7b81{digit}-9dad-11d1-80b4-00c04fd430c8") for digit in "0124"]
NIL, MAX = UUID(int=0), UUID(int=(1 << 128) - 1)
