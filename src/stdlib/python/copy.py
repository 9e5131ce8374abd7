"""Shallow and deep copies of any object."""

from __future__ import annotations

from _weakref import ref
from copyreg import dispatch_table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Error", "copy", "deepcopy", "replace"]


class Error(Exception):
    """An object cannot be copied."""


error = Error

_ABSENT = object()
_function: Any = lambda: None  # noqa: E731
_ATOMS = frozenset({
    type(None), type(...), type(NotImplemented), int, float, bool, complex, bytes, str, type, range,
    property, ref, type(len), type(_function), type(_function.__code__),
})
_METHOD = type(_function.__get__(0))


def _reduction(original: Any) -> Any:
    if reducer := dispatch_table.get(type(original)):
        return reducer(original)
    if reducer := getattr(original, "__reduce_ex__", None):
        return reducer(4)
    if reducer := getattr(original, "__reduce__", None):
        return reducer()
    raise Error(f"uncopyable object of type {type(original)}")


def _restore_state(instance: Any, state: Any) -> None:
    """Give an object the state that `__getstate__` took from another."""
    if hasattr(instance, "__setstate__"):
        instance.__setstate__(state)
        return
    attributes, slots = state if isinstance(state, tuple) and len(state) == 2 else (state, None)
    if attributes:
        instance.__dict__.update(attributes)
    for name, value in (slots or {}).items():
        setattr(instance, name, value)


def _rebuild(original: Any, memo: dict | None) -> Any:
    """Copy by the pickle protocol; deeply if there is a memo."""
    def part(value: Any) -> Any:
        return value if memo is None else deepcopy(value, memo)

    recipe = _reduction(original)
    if isinstance(recipe, str):
        return original
    if not 2 <= len(recipe) <= 5:
        raise TypeError("a reduction to be copied must have 2 to 5 items")
    make, args, state, items, entries = (*recipe, None, None, None)[:5]
    twin = make(*[part(argument) for argument in args])
    if memo is not None:
        memo[id(original)] = twin
    if state is not None:
        _restore_state(twin, part(state))
    for item in items or ():
        twin.append(part(item))
    for key, value in entries or ():
        twin[part(key)] = part(value)
    return twin


def copy(x: Any) -> Any:
    """Return a new object that shares its contents with `x`."""
    kind = type(x)
    if kind in _ATOMS or kind in (tuple, frozenset, slice, super) or isinstance(x, type):
        return x
    if kind in (list, dict, set, bytearray):
        return x.copy()
    copier = getattr(kind, "__copy__", None)
    return _rebuild(x, None) if copier is None else copier(x)


def deepcopy(x: Any, memo: Any = None) -> Any:
    """Return a new object with copies of all that `x` contains."""
    kind = type(x)
    if kind in _ATOMS:
        return x
    if memo is None:
        memo = {}
    elif (twin := memo.get(id(x), _ABSENT)) is not _ABSENT:
        return twin
    if kind is list:
        twin = memo[id(x)] = []
        for item in x:
            twin.append(item if type(item) in _ATOMS else deepcopy(item, memo))
    elif kind is dict:
        twin = memo[id(x)] = {}
        for key, value in x.items():
            twin[deepcopy(key, memo)] = deepcopy(value, memo)
    else:
        twin = _deep_copy_other(x, memo)
    if twin is not x:
        memo[id(x)] = twin
        memo.setdefault(id(memo), []).append(x)  # Its id must not be reused while the memo lives.
    return twin


def _deep_copy_other(original: Any, memo: dict) -> Any:
    if type(original) is tuple:
        items = [deepcopy(item, memo) for item in original]
        if all(item is source for item, source in zip(items, original)):
            return original
        return memo.get(id(original)) or tuple(items)  # A cycle may have copied it already.
    if type(original) is _METHOD:
        return _METHOD(original.__func__, deepcopy(original.__self__, memo))
    if issubclass(type(original), type):
        return original
    copier = getattr(original, "__deepcopy__", None)
    return _rebuild(original, memo) if copier is None else copier(memo)


def replace(obj: Any, /, **changes: Any) -> Any:
    """Return a copy of a record, such as a dataclass, with new values for some fields."""
    if not hasattr(type(obj), "__replace__"):
        raise TypeError(f"replace() does not support {type(obj).__name__} objects")
    return type(obj).__replace__(obj, **changes)
