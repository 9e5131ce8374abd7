"""Containers beyond the built-in ones. Those written in Python load when first named."""

from __future__ import annotations

from _collections import OrderedDict, defaultdict, deque  # noqa: F401
from _collections import _count_elements, _deque_iterator  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_HOMES = {
    "ChainMap": "_chain_map", "Counter": "_counter", "namedtuple": "_named_tuple",
    "UserDict": "_wrappers", "UserList": "_wrappers", "UserString": "_wrappers",
}
__all__ = ["OrderedDict", "defaultdict", "deque"]
__all__ += _HOMES


def __getattr__(name: str) -> Any:
    if name == "abc":
        return __import__("collections.abc", fromlist=["Sized"])
    if name not in _HOMES:
        raise AttributeError(f"module 'collections' has no attribute '{name}'")
    home = __import__(f"collections.{_HOMES[name]}", fromlist=[name])
    return globals().setdefault(name, getattr(home, name))


def __dir__() -> list[str]:
    return list({*globals(), *_HOMES})
