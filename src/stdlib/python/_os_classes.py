"""`os.environ` and `os.PathLike`."""

from __future__ import annotations

import posix
from abc import ABC, abstractmethod
from collections.abc import Mapping, MutableMapping
from os import fsdecode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__name__ = "os"  # What is defined here belongs to the public module.


class PathLike(ABC):
    """Anything that stands for a path."""

    __slots__ = ()

    @abstractmethod
    def __fspath__(self) -> Any:
        raise NotImplementedError

    @classmethod
    def __subclasshook__(cls, candidate: type) -> Any:
        is_path = cls is PathLike and getattr(candidate, "__fspath__", None) is not None
        return is_path or NotImplemented

    def __class_getitem__(cls, item: Any) -> Any:
        from _generic_alias import GenericAlias
        return GenericAlias(cls, item)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"str expected, not {type(value).__name__}")
    return value


class _Environ(MutableMapping):
    def __init__(self) -> None:
        self._data = {fsdecode(key): fsdecode(value) for key, value in posix.environ.items()}

    def __getitem__(self, key: str) -> str:
        return self._data[_text(key)]

    def __setitem__(self, key: str, value: str) -> None:
        posix.putenv(_text(key), _text(value))
        self._data[key] = value

    def __delitem__(self, key: str) -> None:
        del self._data[_text(key)]
        posix.unsetenv(key)

    def __iter__(self) -> Iterator:
        return iter(list(self._data))

    def __len__(self) -> int:
        return len(self._data)

    def __repr__(self) -> str:
        return f"environ({self._data!r})"

    def copy(self) -> dict:
        return dict(self._data)

    def __ior__(self, other: Any) -> Any:
        self.update(other)
        return self

    def __or__(self, other: Any) -> Any:
        return {**self, **other} if isinstance(other, Mapping) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        return {**other, **self} if isinstance(other, Mapping) else NotImplemented


environ = _Environ()
