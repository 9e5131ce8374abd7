"""References and containers that do not keep their objects alive."""

from __future__ import annotations

from _weakref import CallableProxyType, ProxyType, getweakrefcount, getweakrefs, proxy, ref
from collections.abc import Mapping, MutableMapping, MutableSet

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__all__ = [
    "ref", "proxy", "getweakrefcount", "getweakrefs", "WeakKeyDictionary", "ReferenceType",
    "ProxyType", "CallableProxyType", "ProxyTypes", "WeakValueDictionary", "WeakSet", "WeakMethod",
    "finalize",
]

ReferenceType = ref
ProxyTypes = (ProxyType, CallableProxyType)


def _remover(container: Any) -> Callable:
    """Return the callback by which a dead reference leaves a container, if that still lives."""
    owner = ref(container)

    def remove(dead: Any) -> None:
        if (alive := owner()) is not None:
            alive._forget(dead)
    return remove


class WeakMethod(ref):
    """A weak reference to a bound method, which lives as long as its object and function."""

    __slots__ = ("_function", "_bind", "_is_alive", "__weakref__")

    def __new__(cls, meth: Any, callback: Any = None) -> Any:
        if not hasattr(meth, "__self__") or not hasattr(meth, "__func__"):
            raise TypeError(f"argument should be a bound method, not {type(meth)}")

        def expire(dead: Any) -> None:
            reference = itself()
            if reference is not None and reference._is_alive:
                reference._is_alive = False
                if callback is not None:
                    callback(reference)
        self: Any = ref.__new__(cls, meth.__self__, expire)
        self._function, self._bind, self._is_alive = ref(meth.__func__, expire), type(meth), True
        itself = ref(self)
        return self

    def __call__(self: Any) -> Any:
        receiver, function = super().__call__(), self._function()
        return None if receiver is None or function is None else self._bind(function, receiver)

    def __eq__(self: Any, other: Any) -> Any:
        if not isinstance(other, WeakMethod):
            return NotImplemented
        if self() is None or other() is None:
            return self is other
        return ref.__eq__(self, other) and self._function == getattr(other, "_function")

    def __ne__(self, other: Any) -> Any:
        return not self == other if isinstance(other, WeakMethod) else NotImplemented

    __hash__ = ref.__hash__


class KeyedRef(ref):
    """A weak reference that knows its key in a mapping."""

    __slots__ = ("key",)

    def __new__(cls, target: Any, callback: Any, key: Any) -> Any:
        return ref.__new__(cls, target, callback)

    def __init__(self, target: Any, callback: Any, key: Any) -> None:
        self.key = key


class _WeakMapping(MutableMapping):
    """Iteration goes over a snapshot, since entries may die at any moment."""

    def __init__(self, other: Any = None, /, **entries: Any) -> None:
        self.data: dict = {}
        self._remove = _remover(self)
        self.update(other, **entries)

    def update(self, other: Any = None, /, **entries: Any) -> None:
        pairs = other.items() if hasattr(other, "items") else dict(() if other is None else other)
        super().update(pairs, **entries)

    def __len__(self) -> int:
        return len(self.data)

    def __iter__(self) -> Iterator:
        return (key for key, _ in self.items())

    keys: Any = __iter__

    def values(self) -> Any:
        return (value for _, value in self.items())

    def popitem(self) -> Any:
        while True:
            if entry := self._revive(*self.data.popitem()):  # type: ignore[attr-defined]
                return entry

    def items(self: Any) -> Any:
        for key in list(self.data):
            if key in self.data and (entry := self._revive(key, self.data[key])):
                yield entry

    def clear(self) -> None:
        self.data.clear()

    def copy(self) -> Any:
        return type(self)(self)

    __copy__ = copy

    def __repr__(self) -> str:
        return f"<{type(self).__name__} at {id(self):#x}>"

    def __ior__(self, other: Any) -> Any:
        self.update(other)
        return self

    def __or__(self, other: Any) -> Any:
        return self.copy().__ior__(other) if isinstance(other, Mapping) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        return type(self)(other).__ior__(self) if isinstance(other, Mapping) else NotImplemented


class WeakValueDictionary(_WeakMapping):
    """A mapping whose entries go when nothing else refers to their values."""

    def _forget(self, dead: KeyedRef) -> None:
        if self.data.get(dead.key) is dead:
            del self.data[dead.key]

    def _revive(self, key: Any, reference: Any) -> tuple | None:
        return None if (value := reference()) is None else (key, value)

    def __getitem__(self, key: Any) -> Any:
        if (value := self.data[key]()) is None:
            raise KeyError(key)
        return value

    def __setitem__(self, key: Any, value: Any) -> None:
        self.data[key] = KeyedRef(value, self._remove, key)

    def __delitem__(self, key: Any) -> None:
        del self.data[key]

    def valuerefs(self) -> list:
        return list(self.data.values())

    def itervaluerefs(self) -> Iterator:
        return iter(self.valuerefs())

    def __deepcopy__(self, memo: dict) -> Any:
        from copy import deepcopy
        return type(self)((deepcopy(key, memo), value) for key, value in self.items())


class WeakKeyDictionary(_WeakMapping):
    """A mapping whose entries go when nothing else refers to their keys."""

    def __init__(self, dict: Any = None) -> None:
        super().__init__(dict)

    def _forget(self, dead: ref) -> None:
        self.data.pop(dead, None)

    def _revive(self, reference: Any, value: Any) -> tuple | None:
        return None if (key := reference()) is None else (key, value)

    def __getitem__(self, key: Any) -> Any:
        return self.data[ref(key)]

    def __setitem__(self, key: Any, value: Any) -> None:
        self.data[ref(key, self._remove)] = value

    def __delitem__(self, key: Any) -> None:
        del self.data[ref(key)]

    def __contains__(self, key: Any) -> bool:
        return _holds(self.data, key)

    def keyrefs(self) -> list:
        return list(self.data)

    def __deepcopy__(self, memo: dict) -> Any:
        from copy import deepcopy
        return type(self)((key, deepcopy(value, memo)) for key, value in self.items())


def _holds(references: Any, target: Any) -> bool:
    try:
        reference = ref(target)
    except TypeError:
        return False
    return reference in references


class WeakSet(MutableSet):
    """A set whose members go when nothing else refers to them."""

    def __init__(self, data: Any = None) -> None:
        self.data: set = set()
        self._remove = _remover(self)
        if data is not None:
            self.update(data)

    def _forget(self, dead: ref) -> None:
        self.data.discard(dead)

    def __iter__(self) -> Iterator:
        for reference in list(self.data):
            if (member := reference()) is not None:
                yield member

    def __len__(self) -> int:
        return len(self.data)

    def __contains__(self, item: Any) -> bool:
        return _holds(self.data, item)

    def __eq__(self, other: Any) -> Any:
        return self.data == other.data if isinstance(other, type(self)) else NotImplemented

    def __repr__(self) -> str:
        return repr(self.data)

    def __reduce__(self) -> tuple:
        state = getattr(self, "__getstate__")()
        attributes, slots = state if isinstance(state, tuple) else (state, None)
        attributes = {key: attributes[key] for key in attributes if key not in ("data", "_remove")}
        return type(self), (list(self),), (attributes, slots)

    def add(self, item: Any) -> None:
        self.data.add(ref(item, self._remove))

    def discard(self, item: Any) -> None:
        self.data.discard(ref(item))

    def remove(self, item: Any) -> None:
        self.data.remove(ref(item))

    def copy(self) -> Any:
        return type(self)(self)

    def update(self, other: Any) -> None:
        self.__ior__(other)

    def difference_update(self, other: Any) -> None:
        self.__isub__(other)

    def intersection_update(self, other: Any) -> None:
        self.__iand__(other)

    def symmetric_difference_update(self, other: Any) -> None:
        self.__ixor__(other)

    def issubset(self, other: Any) -> bool:
        return self.data <= set(map(ref, other))

    def issuperset(self, other: Any) -> bool:
        return self.data >= set(map(ref, other))

    union, intersection = MutableSet.__or__, MutableSet.__and__
    difference, symmetric_difference = MutableSet.__sub__, MutableSet.__xor__


class finalize:
    """Makes a call once: when an object dies, when the program ends, or when called itself."""

    _pending: dict[finalize, tuple] = {}
    _is_hooked = False

    def __init__(self, obj: Any, func: Any, /, *args: Any, **keywords: Any) -> None:
        if not finalize._is_hooked:
            import atexit
            atexit.register(finalize._run_at_exit)
            finalize._is_hooked = True
        self._pending[self] = ref(obj, self), func, args, keywords
        self._runs_at_exit = True

    def __call__(self, dead: Any = None) -> Any:
        if (entry := self._pending.pop(self, None)) is not None:
            return entry[1](*entry[2], **entry[3])

    def peek(self) -> tuple | None:
        """Return (object, function, arguments, keywords) if the call is still to come."""
        entry = self._pending.get(self)
        target = entry and entry[0]()
        return None if entry is None or target is None else (target, *entry[1:])

    def detach(self) -> tuple | None:
        """Cancel the call, and return what `peek` would have."""
        if (entry := self.peek()) is not None:
            del self._pending[self]
        return entry

    @property
    def alive(self) -> bool:
        return self in self._pending

    @property
    def atexit(self) -> bool:
        return self.alive and self._runs_at_exit

    @atexit.setter
    def atexit(self, value: Any) -> None:
        self._runs_at_exit = bool(value)

    def __repr__(self) -> str:
        entry = self.peek()
        state = f"for {type(entry[0]).__name__!r} at {id(entry[0]):#x}" if entry else "dead"
        return f"<{type(self).__name__} object at {id(self):#x}; {state}>"

    @classmethod
    def _run_at_exit(cls) -> None:
        while due := [finalizer for finalizer in cls._pending if finalizer.atexit]:
            try:
                due[-1]()
            except Exception:
                import traceback
                traceback.print_exc()
