"""The base class of enums."""

from __future__ import annotations

from ._metaclass import EnumType
from ._namespace import property

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "enum"  # What is defined here belongs to the public module.


class Enum(metaclass=EnumType):
    """Inherit from this, and assign each member's value to its name."""

    def __new__(cls: Any, value: Any) -> Any:
        if type(value) is cls:
            return value
        if (found := cls._find_(value)) is not None:
            return found
        if not cls._member_map_:
            raise TypeError("do not use `super().__new__; call the appropriate __new__ directly"
                            if "_make_members_" in vars(cls) else f"{cls!r} has no members defined")
        invalid = ValueError(f"{value!r} is not a valid {cls.__qualname__}")
        try:
            found = cls._missing_(value)
            if isinstance(found, cls) or cls._boundary_ == "eject" and isinstance(found, int):
                return found
            if found is not None:
                raise TypeError(f"error in {cls.__name__}._missing_: returned {found!r} instead "
                                "of None or a valid member")
        except Exception as error:
            if not isinstance(error, ValueError):
                error.__context__ = invalid
            raise
        raise invalid

    def __init__(self, *args: Any, **keywords: Any) -> None:
        pass

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list) -> Any:
        try:
            greatest: Any = max(last_values, default=None)
        except TypeError:
            raise TypeError("unable to sort non-numeric values") from None
        try:
            return greatest + 1 if last_values else start
        except TypeError:
            raise TypeError(f"unable to increment {greatest!r}") from None

    @classmethod
    def _missing_(cls, value: Any) -> Any:
        return None

    # The metaclass calls these three, which flags override.

    @classmethod
    def _admit_(cls, member: Any) -> bool:
        """Take note of a new member, and say whether iteration is to yield it."""
        return True

    @classmethod
    def _finish_(cls, namespace: dict) -> None:
        """Complete the class, once it has all its members."""

    @classmethod
    def _accepts_(cls: Any, value: Any) -> bool:
        return cls._find_(value) is not None

    def _add_alias_(self: Any, name: str) -> None:
        type(self)._add_member_(name, self)

    def _add_value_alias_(self: Any, value: Any) -> None:
        owner = type(self)._find_(value)
        if owner is not None and owner is not self:
            raise ValueError(f"{value!r} is already bound: {owner!r}")
        type(self)._index_(value, self)

    def __repr__(self: Any) -> str:
        shown = (type(self)._value_repr_ or repr)(self._value_)
        return f"<{type(self).__name__}.{self._name_}: {shown}>"

    def __str__(self: Any) -> str:
        return f"{type(self).__name__}.{self._name_}"

    def __format__(self, format_spec: str) -> str:
        return format(str(self), format_spec)

    def __dir__(self: Any) -> list[str]:
        names = {name for owner in (self, *type(self).__mro__) for name, value
                 in vars(owner).items() if name[0] != "_" and (
                     value.fget is not None if isinstance(value, property)
                     else name not in self._member_map_)}
        names.update(("__class__", "__doc__", "__eq__", "__hash__", "__module__"))
        return sorted(names if self._member_type_ is object else {*names, *object.__dir__(self)})

    def __hash__(self: Any) -> int:
        return hash(self._name_)

    def __reduce_ex__(self: Any, protocol: Any) -> Any:
        return type(self), (self._value_,)

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: dict) -> Any:
        return self

    @property
    def name(self: Any) -> str:
        """The name of the member."""
        return self._name_

    @property
    def value(self: Any) -> Any:
        """The value of the member."""
        return self._value_


def unique(enumeration: Any) -> Any:
    """A class decorator that refuses aliases."""
    aliases = [f"{name} -> {member.name}" for name, member in enumeration.__members__.items()
               if name != member.name]
    if aliases:
        raise ValueError(f"duplicate values found in {enumeration!r}: {', '.join(aliases)}")
    return enumeration
