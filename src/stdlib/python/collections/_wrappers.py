"""Classes to inherit from that keep a dict, a list or a str in their `data`."""

from __future__ import annotations

import operator
from collections.abc import MutableMapping, MutableSequence, Sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__name__ = "collections"  # What is defined here belongs to the public module.


def _shallow_copy(wrapper: Any) -> Any:
    kind: Any = type(wrapper)
    twin = kind.__new__(kind)
    twin.__dict__.update(wrapper.__dict__, data=wrapper.__dict__["data"].copy())
    return twin


class UserDict(MutableMapping):
    def __init__(self, dict: Any = None, /, **entries: Any) -> None:
        self.data: Any = {}
        for source in (dict, entries or None):
            if source is not None:
                self.update(source)

    def __getitem__(self, key: Any) -> Any:
        if key not in self.data and hasattr(type(self), "__missing__"):
            return self.__missing__(key)  # type: ignore[attr-defined]
        return self.data[key]

    def __setitem__(self, key: Any, item: Any) -> None:
        self.data[key] = item

    def __delitem__(self, key: Any) -> None:
        del self.data[key]

    def __iter__(self) -> Iterator:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)

    def __contains__(self, key: Any) -> bool:
        return key in self.data

    def __repr__(self) -> str:
        return repr(self.data)

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default

    def __or__(self, other: Any) -> Any:
        other = _unwrap(other, UserDict)
        return type(self)(self.data | other) if isinstance(other, dict) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        other = _unwrap(other, UserDict)
        return type(self)(other | self.data) if isinstance(other, dict) else NotImplemented

    def __ior__(self, other: Any) -> Any:
        self.data |= _unwrap(other, UserDict)
        return self

    __copy__ = _shallow_copy

    def copy(self) -> Any:
        twin = _shallow_copy(self)
        twin.data.clear()
        twin.update(self)
        return twin

    @classmethod
    def fromkeys(cls, iterable: Any, value: Any = None) -> Any:
        made = cls()
        made.update((key, value) for key in iterable)
        return made


def _unwrap(value: Any, wrapper: Any) -> Any:
    return value.data if isinstance(value, wrapper) else value


def _delegate(cls: Any, names: str, make: Callable) -> None:
    """Give a class one method for each name, made by `make(name)`."""
    for name in names.split():
        method = make(name)
        method.__name__, method.__qualname__ = name, f"{cls.__name__}.{name}"
        setattr(cls, name, method)
    cls.__abstractmethods__ -= set(names.split())


def _comparison(wrapper: type) -> Callable:
    def make(name: str) -> Callable:
        apply = getattr(operator, name)
        return lambda self, other: apply(self.data, _unwrap(other, wrapper))
    return make


def _plain_method(name: str) -> Callable:
    return lambda self, /, *args, **keywords: getattr(self.data, name)(*args, **keywords)


_COMPARISONS = "__eq__ __lt__ __le__ __gt__ __ge__ __contains__"


class UserList(MutableSequence):
    def __init__(self, initlist: Any = None) -> None:
        self.data = [] if initlist is None else list(_unwrap(initlist, UserList))

    __hash__: Any = None
    __copy__ = _shallow_copy

    def __getitem__(self, index: Any) -> Any:
        return type(self)(self.data[index]) if isinstance(index, slice) else self.data[index]

    def __add__(self, other: Any) -> Any:
        return type(self)([*self.data, *_unwrap(other, UserList)])

    def __radd__(self, other: Any) -> Any:
        return type(self)([*_unwrap(other, UserList), *self.data])

    def __iadd__(self, other: Any) -> Any:
        self.data += _unwrap(other, UserList)
        return self

    def __mul__(self, count: int) -> Any:
        return type(self)(self.data * count)

    __rmul__ = __mul__

    def __imul__(self, count: int) -> Any:
        self.data *= count
        return self

    def copy(self) -> Any:
        return type(self)(self)

    def extend(self, other: Any) -> None:
        self.data.extend(_unwrap(other, UserList))


_delegate(UserList, "__eq__ __lt__ __le__ __gt__ __ge__", _comparison(UserList))
_delegate(UserList, "__repr__ __len__ __contains__ __setitem__ __delitem__ append insert pop "
          "remove clear count index reverse sort", _plain_method)


class UserString(Sequence):
    def __init__(self, seq: Any) -> None:
        self.data = seq if isinstance(seq, str) else str(_unwrap(seq, UserString))

    def __int__(self) -> int:
        return int(self.data)

    def __float__(self) -> float:
        return float(self.data)

    def __complex__(self) -> complex:
        return complex(self.data)

    def __add__(self, other: Any) -> Any:
        return type(self)(self.data + str(other))

    def __radd__(self, other: Any) -> Any:
        return type(self)(str(other) + self.data)

    def __mod__(self, args: Any) -> Any:
        return type(self)(self.data % args)

    def __rmod__(self, template: Any) -> Any:
        return type(self)(str(template) % self)

    def encode(self, encoding: Any = "utf-8", errors: Any = "strict") -> bytes:
        return self.data.encode(encoding or "utf-8", errors or "strict")

    maketrans = str.maketrans


def _text_query(name: str) -> Callable:
    def method(self: Any, /, *args: Any, **keywords: Any) -> Any:
        return getattr(self.data, name)(*[_unwrap(each, UserString) for each in args], **keywords)
    return method


def _text_transform(name: str) -> Callable:
    query = _text_query(name)
    return lambda self, /, *args, **keywords: type(self)(query(self, *args, **keywords))


_delegate(UserString, _COMPARISONS, _comparison(UserString))
_delegate(UserString, "__str__ __repr__ __hash__ __len__ __getnewargs__ count endswith find "
          "format format_map index isalnum isalpha isascii isdecimal isdigit isidentifier islower "
          "isnumeric isprintable isspace istitle isupper join partition rfind rindex rpartition "
          "rsplit split splitlines startswith", _text_query)
_delegate(UserString, "__getitem__ __mul__ __rmul__ capitalize casefold center expandtabs ljust "
          "lower lstrip removeprefix removesuffix replace rjust rstrip strip swapcase title "
          "translate upper zfill", _text_transform)
