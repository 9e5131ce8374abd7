"""Classes with a fixed set of named values."""

from __future__ import annotations

from ._flags import CONFORM, EJECT, KEEP, STRICT, Flag, FlagBoundary, IntFlag
from ._flags import bin, show_flag_values  # noqa: F401
from ._kinds import Enum, IntEnum, ReprEnum, StrEnum, unique
from ._metaclass import EnumType
from ._namespace import EnumDict, auto, member, nonmember, property

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

EnumMeta = EnumType

_RARE = ["CONTINUOUS", "EnumCheck", "NAMED_FLAGS", "UNIQUE", "global_enum", "global_enum_repr",
         "global_flag_repr", "global_str", "pickle_by_enum_name", "pickle_by_global_name", "verify"]
__all__ = ["CONFORM", "EJECT", "Enum", "EnumDict", "EnumMeta", "EnumType", "Flag", "FlagBoundary",
           "IntEnum", "IntFlag", "KEEP", "ReprEnum", "STRICT", "StrEnum", "auto", "member",
           "nonmember", "property", "unique"]
__all__ += _RARE


def __getattr__(name: str) -> Any:
    if name not in _RARE:
        raise AttributeError(f"module 'enum' has no attribute '{name}'")
    return getattr(__import__("enum._decorators", fromlist=[name]), name)


def __dir__() -> list[str]:
    return [*globals(), *_RARE]
