"""Classes whose `__init__`, `__repr__` and comparisons are written from their annotations."""

from __future__ import annotations

import sys

from ._fields import KW_ONLY, MISSING, Field, InitVar, field
from ._fields import _FIELD, _FIELD_CLASSVAR, _FIELD_INITVAR, _KW_ONLY_TYPE, _MISSING_TYPE  # noqa

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["dataclass", "field", "Field", "FrozenInstanceError", "InitVar", "KW_ONLY", "MISSING",
           "fields", "asdict", "astuple", "make_dataclass", "replace", "is_dataclass"]


class FrozenInstanceError(AttributeError):
    """An assignment to a field of a frozen dataclass."""


class _DataclassParams:
    def __init__(self, **options: bool) -> None:
        vars(self).update(options)

    def __repr__(self) -> str:
        shown = ",".join([f"{name}={value!r}" for name, value in vars(self).items()])
        return f"_DataclassParams({shown})"


def dataclass(cls: Any = None, /, *, init: bool = True, repr: bool = True, eq: bool = True,
              order: bool = False, unsafe_hash: bool = False, frozen: bool = False,
              match_args: bool = True, kw_only: bool = False, slots: bool = False,
              weakref_slot: bool = False) -> Any:
    """Give a class the methods that its annotated fields imply."""
    from ._building import build

    def decorate(target: type) -> type:
        return build(target, _DataclassParams(
            init=init, repr=repr, eq=eq, order=order, unsafe_hash=unsafe_hash, frozen=frozen,
            match_args=match_args, kw_only=kw_only, slots=slots, weakref_slot=weakref_slot))
    return decorate if cls is None else decorate(cls)


def fields(class_or_instance: Any) -> tuple:
    """Return the fields of a dataclass, in order."""
    declared = getattr(class_or_instance, "__dataclass_fields__", None)
    if declared is None:
        raise TypeError("must be called with a dataclass type or instance")
    return tuple([each for each in declared.values() if each._field_type is _FIELD])


def is_dataclass(obj: Any) -> bool:
    """Is this a dataclass, or an instance of one?"""
    return hasattr(obj if isinstance(obj, type) else type(obj), "__dataclass_fields__")


def _require_instance(value: Any, function: str) -> None:
    if not hasattr(type(value), "__dataclass_fields__"):
        raise TypeError(f"{function}() should be called on dataclass instances")


def _flattened(value: Any, convert: Callable) -> Any:
    """Copy deeply, turning each dataclass into `convert` of its (name, value) pairs."""
    kind: Any = type(value)
    if kind in (int, str, float, bool) or value is None:
        return value
    if hasattr(kind, "__dataclass_fields__"):
        return convert([(each.name, _flattened(getattr(value, each.name), convert))
                        for each in fields(value)])
    if isinstance(value, (list, tuple)):
        items = [_flattened(item, convert) for item in value]
        return kind(*items) if hasattr(value, "_fields") else kind(items)
    if isinstance(value, dict):
        pairs = [(_flattened(key, convert), _flattened(item, convert))
                 for key, item in value.items()]
        return kind(getattr(value, "default_factory"), pairs) if hasattr(kind, "default_factory") \
            else kind(pairs)
    from copy import deepcopy
    return deepcopy(value)


def asdict(obj: Any, *, dict_factory: Callable = dict) -> Any:
    """Return the fields as a dict, and likewise those of the dataclasses inside."""
    _require_instance(obj, "asdict")
    return _flattened(obj, dict_factory)


def astuple(obj: Any, *, tuple_factory: Callable = tuple) -> Any:
    """Return the fields as a tuple, and likewise those of the dataclasses inside."""
    _require_instance(obj, "astuple")
    return _flattened(obj, lambda pairs: tuple_factory([value for _, value in pairs]))


def replace(obj: Any, /, **changes: Any) -> Any:
    """Return a new instance with those fields changed."""
    _require_instance(obj, "replace")
    for name, each in obj.__dataclass_fields__.items():
        if each._field_type is _FIELD_CLASSVAR:
            continue
        if not each.init and name in changes:
            raise TypeError(f"field {name} is declared with init=False, it cannot be specified "
                            "with replace()")
        if each.init and name not in changes:
            if each._field_type is _FIELD_INITVAR and each.default is MISSING:
                raise TypeError(f"InitVar {name!r} must be specified with replace()")
            changes[name] = getattr(obj, name)
    return obj.__class__(**changes)


def make_dataclass(cls_name: str, fields: Any, *, bases: tuple = (), namespace: Any = None,
                   module: Any = None, decorator: Callable = dataclass, **options: Any) -> Any:
    """Make a dataclass. Each field is a name, (name, type) or (name, type, default)."""
    import typing
    from keyword import iskeyword
    from types import new_class
    hints: dict = {}
    body = {"__module__": module or sys._getframe(1).f_globals.get("__name__", "__main__"),
            **(namespace or {}), "__annotations__": hints}
    for entry in fields:
        if not isinstance(entry, str) and len(entry) not in (2, 3):
            raise TypeError(f"Invalid field: {entry!r}")
        name, hint, *default = (entry, typing.Any) if isinstance(entry, str) else entry
        if not isinstance(name, str) or not name.isidentifier():
            raise TypeError(f"Field names must be valid identifiers: {name!r}")
        if iskeyword(name):
            raise TypeError(f"Field names must not be keywords: {name!r}")
        if name in hints:
            raise TypeError(f"Field name duplicated: {name!r}")
        hints[name] = hint
        body.update(zip([name], default))
    return decorator(new_class(cls_name, bases, {}, lambda scope: scope.update(body)), **options)
