"""Enums whose members are also numbers or strings."""

from __future__ import annotations

from ._base import Enum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "enum"  # What is defined here belongs to the public module.


class ReprEnum(Enum):
    """An enum whose members `str` and `format` show as their values."""


class IntEnum(int, ReprEnum):
    """An enum whose members are also integers."""


class StrEnum(str, ReprEnum):  # type: ignore[misc]
    """An enum whose members are also strings."""

    def __new__(cls, *values: Any) -> Any:
        if len(values) > 3:
            raise TypeError(f"too many arguments for str(): {values!r}")
        if len(values) == 1 and not isinstance(values[0], str):
            raise TypeError(f"{values[0]!r} is not a string")
        for role, value in zip(("encoding", "errors"), values[1:]):
            if not isinstance(value, str):
                raise TypeError(f"{role} must be a string, not {value!r}")
        member: Any = str.__new__(cls, *values)
        member._value_ = str(*values)
        return member

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list) -> str:
        return name.lower()
