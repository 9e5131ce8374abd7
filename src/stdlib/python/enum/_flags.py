"""Enums whose members combine as bits."""

from __future__ import annotations

from ._base import Enum
from ._mixed import ReprEnum, StrEnum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__name__ = "enum"  # What is defined here belongs to the public module.

_OPERATORS = ("__or__", "__and__", "__xor__", "__ror__", "__rand__", "__rxor__", "__invert__")


class FlagBoundary(StrEnum):  # type: ignore[misc]
    """What becomes of bits that no member has: an error, dropped, a plain int, or kept."""

    STRICT = "strict"
    CONFORM = "conform"
    EJECT = "eject"
    KEEP = "keep"


STRICT, CONFORM, EJECT, KEEP = map(FlagBoundary, ("strict", "conform", "eject", "keep"))


def show_flag_values(value: Any) -> list[int]:
    """Return the powers of two that make up a value."""
    number = getattr(value, "_value_", value)
    if number < 0:
        raise ValueError(f"{value!r} is not a positive integer")
    return [1 << shift for shift in range(number.bit_length()) if number >> shift & 1]


def bin(num: int, max_bits: int | None = None) -> str:
    """Spell a number in two's complement, with the sign bit set apart."""
    width = max(num.bit_length(), max_bits or 0)
    digits = f"{num & (1 << width) - 1:0{width}b}" if width else ""
    return f"0b{int(num < 0)} {digits}"


class Flag(Enum, boundary=STRICT):
    """An enum whose members can be combined with `|`, `&`, `^` and `~`."""

    _numeric_repr_ = repr

    @staticmethod
    def _generate_next_value_(name: str, start: Any, count: int, last_values: list) -> int:
        if not count:
            return 1 if start is None else start
        greatest = max(last_values)
        if not isinstance(greatest, int):
            raise TypeError(f"invalid flag value {greatest!r}")
        return 1 << greatest.bit_length()

    @classmethod
    def _admit_(cls, member: Any) -> bool:
        return isinstance(member._value_, int) and member._value_ > 0 \
            and member._value_.bit_count() == 1

    @classmethod
    def _finish_(cls: Any, namespace: dict) -> None:
        cls._flag_mask_ = cls._singles_mask_ = 0
        for member in cls._member_map_.values():
            if isinstance(member._value_, int):
                cls._flag_mask_ |= member._value_
                cls._singles_mask_ |= member._value_ * cls._admit_(member)
        cls._all_bits_ = (1 << cls._flag_mask_.bit_length()) - 1
        for name in _OPERATORS:  # Those of a data type such as int would come first.
            if getattr(cls, name) is getattr(cls._member_type_, name, None):
                setattr(cls, name, getattr(Flag, name))

    @classmethod
    def _accepts_(cls: Any, value: Any) -> bool:
        try:
            return isinstance(cls(value), cls)
        except ValueError:
            return False

    @classmethod
    def _iter_member_(cls: Any, value: int) -> Iterator:
        return (member for member in cls if member._value_ & value)

    @classmethod
    def _missing_(cls: Any, value: Any) -> Any:
        """Make the member that stands for a combination of bits."""
        if not isinstance(value, int):
            raise ValueError(f"{value!r} is not a valid {cls.__qualname__}")
        bits, known, span = value, cls._flag_mask_, cls._all_bits_
        if not ~span <= value <= span or value & span & ~known:
            if cls._boundary_ is STRICT:
                width = max(value.bit_length(), known.bit_length())
                raise ValueError(f"{cls!r} invalid value {value!r}\n    given {bin(value, width)}"
                                 f"\n  allowed {bin(known, width)}")
            if cls._boundary_ is EJECT:
                return value
            if cls._boundary_ is CONFORM:
                bits &= known
        if bits < 0:
            bits += span + 1 if bits >= ~span else 1 << bits.bit_length()
        found = cls._value2member_map_.get(bits)
        return cls._value2member_map_.setdefault(
            value, cls._value2member_map_.setdefault(
                bits, _combination(cls, bits) if found is None else found))

    def __contains__(self: Any, other: Any) -> bool:
        if not isinstance(other, type(self)):
            raise TypeError("unsupported operand type(s) for 'in': "
                            f"{type(other).__qualname__!r} and {type(self).__qualname__!r}")
        return not other._value_ & ~self._value_

    def __iter__(self: Any) -> Iterator:
        return self._iter_member_(self._value_)

    def __len__(self: Any) -> int:
        return self._value_.bit_count()

    def __bool__(self: Any) -> bool:
        return bool(self._value_)

    def __repr__(self: Any) -> str:
        name = "" if self._name_ is None else "." + self._name_
        return f"<{type(self).__name__}{name}: {(type(self)._value_repr_ or repr)(self._value_)}>"

    def __str__(self: Any) -> str:
        name = f"({self._value_!r})" if self._name_ is None else "." + self._name_
        return type(self).__name__ + name

    def _combine_(self: Any, other: Any, sign: str) -> Any:
        cls = type(self)
        if not isinstance(other, cls) and (cls._member_type_ is object
                                           or not isinstance(other, cls._member_type_)):
            return NotImplemented
        mine, theirs = self._value_, other._value_ if isinstance(other, cls) else other
        if mine is None or theirs is None:
            raise TypeError(f"'{self if mine is None else other}' cannot be combined with other "
                            f"flags with {sign}")
        return cls(mine | theirs if sign == "|" else mine & theirs if sign == "&"
                   else mine ^ theirs)

    def __or__(self, other: Any) -> Any:
        return self._combine_(other, "|")

    def __and__(self, other: Any) -> Any:
        return self._combine_(other, "&")

    def __xor__(self, other: Any) -> Any:
        return self._combine_(other, "^")

    __ror__, __rand__, __rxor__ = __or__, __and__, __xor__

    def __invert__(self: Any) -> Any:
        if self._value_ is None:
            raise TypeError(f"'{self}' cannot be inverted")
        is_open = self._boundary_ in (EJECT, KEEP)
        return type(self)(~self._value_ if is_open else ~self._value_ & self._singles_mask_)


def _combination(cls: Any, bits: int) -> Any:
    member = object.__new__(cls) if cls._member_type_ is object \
        else cls._member_type_.__new__(cls, bits)
    if not hasattr(member, "_value_"):
        member._value_ = bits
    parts = list(cls._iter_member_(bits))
    if bits & ~cls._singles_mask_:  # Some bits have a name only as part of a wider member.
        parts += [other for other in dict.fromkeys(cls._member_map_.values())
                  if other._value_ and not other._value_ & ~bits and other not in parts]
    unnamed = bits
    for part in parts:
        unnamed &= ~part._value_
    if parts and unnamed and cls._boundary_ is STRICT:
        raise ValueError(f"{cls!r}: no members with value {unnamed!r}")
    names = [part._name_ for part in parts] + [cls._numeric_repr_(unnamed)] * bool(unnamed)
    member._name_ = "|".join(names) if parts else None
    return member


class IntFlag(int, ReprEnum, Flag, boundary=KEEP):  # type: ignore[misc]
    """A flag whose members are also integers."""
