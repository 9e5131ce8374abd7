"""The abstract base classes of containers, iterators and callables."""

from __future__ import annotations

import sys
from _offside import MappingProxyType, set_match_kind
from abc import ABCMeta, abstractmethod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = [
    "AsyncGenerator", "AsyncIterable", "AsyncIterator", "Awaitable", "Buffer", "Callable",
    "Collection", "Container", "Coroutine", "Generator", "Hashable", "ItemsView", "Iterable",
    "Iterator", "KeysView", "Mapping", "MappingView", "MutableMapping", "MutableSequence",
    "MutableSet", "Reversible", "Sequence", "Set", "Sized", "ValuesView",
]

_ABSENT: Any = object()


def _defines(candidate: type, name: str) -> bool:
    """Has the class this method? Setting one to None opts out of the protocol."""
    for base in candidate.__mro__:
        if name in base.__dict__:
            return base.__dict__[name] is not None
    return False


def _recognised_by(*methods: str) -> Any:
    """Decorate an ABC so that any class with these methods counts as its subclass."""
    def decorate(protocol: Any) -> Any:
        def __subclasshook__(cls: type, candidate: type) -> Any:
            if cls is protocol and all(_defines(candidate, name) for name in methods):
                return True
            return NotImplemented
        protocol.__subclasshook__ = classmethod(__subclasshook__)
        return protocol
    return decorate


def _subscript(cls: type, item: Any) -> Any:
    from _generic_alias import GenericAlias
    return GenericAlias(cls, item)


def _exception_to_throw(kind: Any, value: Any, traceback: Any) -> Any:
    if value is None and traceback is None:
        return kind
    return (kind() if value is None else value).with_traceback(traceback)


def _close(resumable: Any, noun: str) -> None:
    try:
        resumable.throw(GeneratorExit)
    except (GeneratorExit, StopIteration):
        return
    raise RuntimeError(f"{noun} ignored GeneratorExit")


@_recognised_by("__hash__")
class Hashable(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __hash__(self) -> int:
        return 0


@_recognised_by("__await__")
class Awaitable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__: Any = classmethod(_subscript)

    @abstractmethod
    def __await__(self) -> Any:
        yield


@_recognised_by("__await__", "send", "throw", "close")
class Coroutine(Awaitable):
    __slots__ = ()

    @abstractmethod
    def send(self, value: Any) -> Any:
        raise StopIteration

    @abstractmethod
    def throw(self, typ: Any, val: Any = None, tb: Any = None) -> Any:
        raise _exception_to_throw(typ, val, tb)

    def close(self) -> None:
        _close(self, "coroutine")


@_recognised_by("__aiter__")
class AsyncIterable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__: Any = classmethod(_subscript)

    @abstractmethod
    def __aiter__(self) -> Any:
        raise NotImplementedError


@_recognised_by("__aiter__", "__anext__")
class AsyncIterator(AsyncIterable):
    __slots__ = ()

    @abstractmethod
    async def __anext__(self) -> Any:
        raise StopAsyncIteration

    def __aiter__(self) -> Any:
        return self


@_recognised_by("__aiter__", "__anext__", "asend", "athrow", "aclose")
class AsyncGenerator(AsyncIterator):
    __slots__ = ()

    async def __anext__(self) -> Any:
        return await self.asend(None)

    @abstractmethod
    async def asend(self, value: Any) -> Any:
        raise StopAsyncIteration

    @abstractmethod
    async def athrow(self, typ: Any, val: Any = None, tb: Any = None) -> Any:
        raise _exception_to_throw(typ, val, tb)

    async def aclose(self) -> None:
        try:
            await self.athrow(GeneratorExit)
        except (GeneratorExit, StopAsyncIteration):
            return
        raise RuntimeError("asynchronous generator ignored GeneratorExit")


@_recognised_by("__iter__")
class Iterable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__: Any = classmethod(_subscript)

    @abstractmethod
    def __iter__(self) -> Any:
        yield from ()


@_recognised_by("__iter__", "__next__")
class Iterator(Iterable):
    __slots__ = ()

    @abstractmethod
    def __next__(self) -> Any:
        raise StopIteration

    def __iter__(self) -> Any:
        return self


@_recognised_by("__iter__", "__reversed__")
class Reversible(Iterable):
    __slots__ = ()

    @abstractmethod
    def __reversed__(self) -> Any:
        yield from ()


@_recognised_by("__iter__", "__next__", "send", "throw", "close")
class Generator(Iterator):
    __slots__ = ()

    def __next__(self) -> Any:
        return self.send(None)

    @abstractmethod
    def send(self, value: Any) -> Any:
        raise StopIteration

    @abstractmethod
    def throw(self, typ: Any, val: Any = None, tb: Any = None) -> Any:
        raise _exception_to_throw(typ, val, tb)

    def close(self) -> None:
        _close(self, "generator")


@_recognised_by("__len__")
class Sized(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __len__(self) -> int:
        return 0


@_recognised_by("__contains__")
class Container(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__: Any = classmethod(_subscript)

    @abstractmethod
    def __contains__(self, value: Any) -> bool:
        return False


@_recognised_by("__len__", "__iter__", "__contains__")
class Collection(Sized, Iterable, Container):
    __slots__ = ()


@_recognised_by("__buffer__")
class Buffer(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __buffer__(self, flags: int, /) -> memoryview:
        raise NotImplementedError


@_recognised_by("__call__")
class Callable(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __call__(self, *args: Any, **kwds: Any) -> Any:
        return False

    def __class_getitem__(cls, item: Any) -> Any:
        from ._callable_alias import _CallableGenericAlias
        return _CallableGenericAlias(cls, item)


class Set(Collection):
    """A finite set. Subclasses supply `__contains__`, `__iter__` and `__len__`."""

    __slots__ = ()

    @classmethod
    def _from_iterable(cls: Any, it: Any) -> Any:
        return cls(it)

    def _as_set(self, other: Any) -> Any:
        return other if isinstance(other, Set) else self._from_iterable(other)

    def __le__(self, other: Any) -> Any:
        if not isinstance(other, Set):
            return NotImplemented
        return len(self) <= len(other) and all(member in other for member in self)

    def __ge__(self, other: Any) -> Any:
        if not isinstance(other, Set):
            return NotImplemented
        return len(self) >= len(other) and all(member in self for member in other)

    def __lt__(self, other: Any) -> Any:
        if not isinstance(other, Set):
            return NotImplemented
        return len(self) < len(other) and self.__le__(other)

    def __gt__(self, other: Any) -> Any:
        if not isinstance(other, Set):
            return NotImplemented
        return len(self) > len(other) and self.__ge__(other)

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, Set):
            return NotImplemented
        return len(self) == len(other) and self.__le__(other)

    def __and__(self, other: Any) -> Any:
        if not isinstance(other, Iterable):
            return NotImplemented
        return self._from_iterable(member for member in other if member in self)

    def __or__(self, other: Any) -> Any:
        if not isinstance(other, Iterable):
            return NotImplemented
        return self._from_iterable(iter([*self, *other]))

    def __sub__(self, other: Any) -> Any:
        if not isinstance(other, Iterable):
            return NotImplemented
        excluded = self._as_set(other)
        return self._from_iterable(member for member in self if member not in excluded)

    def __rsub__(self, other: Any) -> Any:
        if not isinstance(other, Iterable):
            return NotImplemented
        return self._from_iterable(member for member in self._as_set(other) if member not in self)

    def __xor__(self, other: Any) -> Any:
        if not isinstance(other, Iterable):
            return NotImplemented
        other = self._as_set(other)
        return (self - other) | (other - self)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def isdisjoint(self, other: Any) -> bool:
        return not any(member in self for member in other)

    def _hash(self) -> int:
        """Return the hash that an equal frozenset has."""
        return hash(frozenset(self))


class MutableSet(Set):
    """A set that can change. Subclasses also supply `add` and `discard`."""

    __slots__ = ()

    @abstractmethod
    def add(self, value: Any) -> None:
        raise NotImplementedError

    @abstractmethod
    def discard(self, value: Any) -> None:
        raise NotImplementedError

    def remove(self, value: Any) -> None:
        if value not in self:
            raise KeyError(value)
        self.discard(value)

    def pop(self) -> Any:
        for member in self:
            self.discard(member)
            return member
        raise KeyError

    def clear(self) -> None:
        for _ in range(len(self)):
            self.pop()

    def __ior__(self, values: Any) -> Any:
        for value in values:
            self.add(value)
        return self

    def __iand__(self, values: Any) -> Any:
        return MutableSet.__isub__(self, self - values)

    def __isub__(self, values: Any) -> Any:
        for value in list(values):
            self.discard(value)
        return self

    def __ixor__(self, values: Any) -> Any:
        for value in list(self._as_set(values)):
            (self.discard if value in self else self.add)(value)
        return self


class Mapping(Collection):
    """A mapping. Subclasses supply `__getitem__`, `__iter__` and `__len__`."""

    __slots__ = ()
    __reversed__ = None

    @abstractmethod
    def __getitem__(self, key: Any) -> Any:
        raise KeyError

    def get(self, key: Any, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default

    def __contains__(self, key: Any) -> bool:
        return Mapping.get(self, key, _ABSENT) is not _ABSENT

    def keys(self) -> Any:
        return KeysView(self)

    def items(self) -> Any:
        return ItemsView(self)

    def values(self) -> Any:
        return ValuesView(self)

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, Mapping):
            return NotImplemented
        return dict(self.items()) == dict(other.items())


set_match_kind(Mapping, 64)


class MappingView(Sized):
    __slots__ = ("_mapping",)
    __class_getitem__: Any = classmethod(_subscript)

    def __init__(self, mapping: Any) -> None:
        self._mapping = mapping

    def __len__(self) -> int:
        return len(self._mapping)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._mapping!r})"


class KeysView(MappingView, Set):
    __slots__ = ()
    _from_iterable: Any = staticmethod(set)

    def __contains__(self, key: Any) -> bool:
        return key in self._mapping

    def __iter__(self) -> Any:
        yield from self._mapping


class ItemsView(MappingView, Set):
    __slots__ = ()
    _from_iterable: Any = staticmethod(set)

    def __contains__(self, item: Any) -> bool:
        key, value = item
        found = Mapping.get(self._mapping, key, _ABSENT)
        return found is not _ABSENT and (found is value or found == value)

    def __iter__(self) -> Any:
        return ((key, self._mapping[key]) for key in self._mapping)


class ValuesView(MappingView, Collection):
    __slots__ = ()

    def __contains__(self, value: Any) -> bool:
        return value in iter(self)

    def __iter__(self) -> Any:
        return (self._mapping[key] for key in self._mapping)


class MutableMapping(Mapping):
    """A mapping that can change. Subclasses also supply `__setitem__` and `__delitem__`."""

    __slots__ = ()

    @abstractmethod
    def __setitem__(self, key: Any, value: Any) -> None:
        raise KeyError

    @abstractmethod
    def __delitem__(self, key: Any) -> None:
        raise KeyError

    def pop(self, key: Any, default: Any = _ABSENT) -> Any:
        value = self[key] if default is _ABSENT else Mapping.get(self, key, _ABSENT)
        if value is _ABSENT:
            return default
        del self[key]
        return value

    def popitem(self) -> tuple:
        for key in self:
            return key, MutableMapping.pop(self, key)
        raise KeyError

    def clear(self) -> None:
        for _ in range(len(self)):
            self.popitem()

    def update(self, other: Any = (), /, **entries: Any) -> None:
        if hasattr(other, "keys"):
            source = other
            keys = source if isinstance(source, Mapping) else source.keys()
            other = ((key, source[key]) for key in keys)
        for pairs in (other, entries.items()):
            for key, value in pairs:
                self[key] = value

    def setdefault(self, key: Any, default: Any = None) -> Any:
        value = Mapping.get(self, key, _ABSENT)
        if value is _ABSENT:
            self[key] = value = default
        return value


def _items_from(sequence: Any, index: int) -> Any:
    try:
        while True:
            yield sequence[index]
            index += 1
    except IndexError:
        return


class Sequence(Reversible, Collection):
    """A sequence. Subclasses supply `__getitem__` and `__len__`."""

    __slots__ = ()

    @abstractmethod
    def __getitem__(self, index: Any) -> Any:
        raise IndexError

    def __iter__(self) -> Any:
        return _items_from(self, 0)

    def __contains__(self, value: Any) -> bool:
        return value in iter(self)

    def __reversed__(self) -> Any:
        return (self[index] for index in range(len(self) - 1, -1, -1))

    def index(self, value: Any, start: Any = 0, stop: Any = None) -> int:
        if start < 0 or stop is not None and stop < 0:
            start, stop, _ = slice(start, stop).indices(len(self))
        positions = range(start, sys.maxsize if stop is None else stop)
        for position, item in zip(positions, _items_from(self, start)):
            if item is value or item == value:
                return position
        raise ValueError

    def count(self, value: Any) -> int:
        return list(iter(self)).count(value)


set_match_kind(Sequence, 32)


class MutableSequence(Sequence):
    """A sequence that can change. Subclasses add `__setitem__`, `__delitem__` and `insert`."""

    __slots__ = ()

    @abstractmethod
    def __setitem__(self, index: Any, value: Any) -> None:
        raise IndexError

    @abstractmethod
    def __delitem__(self, index: Any) -> None:
        raise IndexError

    @abstractmethod
    def insert(self, index: int, value: Any) -> None:
        raise IndexError

    def append(self, value: Any) -> None:
        self.insert(len(self), value)

    def extend(self, values: Any) -> None:
        for value in list(values) if values is self else values:
            self.append(value)

    def pop(self, index: int = -1) -> Any:
        item = self[index]
        del self[index]
        return item

    def remove(self, value: Any) -> None:
        del self[self.index(value)]

    def clear(self) -> None:
        for _ in range(len(self)):
            self.pop()

    def reverse(self) -> None:
        low, high = 0, len(self) - 1
        while low < high:
            self[low], self[high] = self[high], self[low]
            low, high = low + 1, high - 1

    def __iadd__(self, values: Any) -> Any:
        self.extend(values)
        return self


def __getattr__(name: str) -> Any:
    if name == "_CallableGenericAlias":  # Pickles name it as being here.
        from ._callable_alias import _CallableGenericAlias
        return _CallableGenericAlias
    if name != "ByteString":
        raise AttributeError(f"module 'collections.abc' has no attribute '{name}'")
    protocol = ABCMeta(name, (Sequence,), {"__slots__": (), "__module__": __name__})
    protocol.register(bytes)
    protocol.register(bytearray)
    return globals().setdefault(name, protocol)


def _register_built_in_types() -> None:
    from _collections import deque
    from _weakref import ref
    from array import array
    members: dict[Any, tuple] = {
        Set: (frozenset,), MutableSet: (set,), Mapping: (MappingProxyType,),
        MutableMapping: (dict,), KeysView: (type({}.keys()),), ItemsView: (type({}.items()),),
        ValuesView: (type({}.values()),), Sequence: (tuple, str, bytes, range, memoryview),
        MutableSequence: (list, bytearray, deque, array),
    }
    for protocol, classes in members.items():
        # None of the checks that `register` makes can fail here, and they would slow the import.
        protocol._abc_impl[1].extend(map(ref, classes))


_register_built_in_types()
