"""Tuples and dicts with typed fields."""

from __future__ import annotations

import sys
from _generic_alias import as_type
from _type_parameters import Generic

from ._aliases import _AnnotatedAlias, _GenericAlias, _type_check, form_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__name__ = "typing"  # What is defined here belongs to the public module.

_ANNOTATION_KEYS = ("__annotations__", "__annotate__", "__annotate_func__", "__classdictcell__")
_FIXED_IN_TUPLES = ("__new__", "__init__", "__slots__", "__getnewargs__", "_fields",
                    "_field_defaults", "_field_types", "_make", "_replace", "_asdict", "_source")


def _declared(namespace: dict) -> dict:
    """Return the annotations of a class body, with references for names not yet defined."""
    annotate = namespace.get("__annotate__", namespace.get("__annotate_func__"))
    if annotate is None or "__annotations__" in namespace:
        return namespace.get("__annotations__", {})
    try:
        return annotate(1)
    except Exception:
        from annotationlib import Format, call_annotate_function
        return call_annotate_function(annotate, Format.FORWARDREF)


def _caller_module() -> str:
    return sys._getframe(2).f_globals.get("__name__", "__main__")


def _warn_of_old_form(message: str) -> None:
    import warnings
    warnings.warn(f"{message} is deprecated and will be disallowed in Python 3.15.",
                  DeprecationWarning, 3)


def _make_tuple_class(name: str, fields: dict, module: str, defaults: Any = ()) -> Any:
    from collections import namedtuple
    cls: Any = namedtuple(name, fields, defaults=defaults, module=module)  # type: ignore[misc]
    cls.__annotations__ = cls.__new__.__annotations__ = {
        field: _type_check(hint, f"field {field} annotation must be a type")
        for field, hint in fields.items()}
    return cls


class NamedTupleMeta(type):
    def __new__(mcls, name: str, bases: tuple, namespace: dict) -> Any:
        if any(base is not _NamedTuple and base is not Generic for base in bases):
            raise TypeError("can only inherit from a NamedTuple type and Generic")
        if "__classcell__" in namespace:
            raise TypeError("uses of super() and __class__ are unsupported in methods of "
                            "NamedTuple subclasses")
        fields = _declared(namespace)
        optional: list[str] = []
        for field in fields:
            if field in namespace:
                optional.append(field)
            elif optional:
                raise TypeError(f"Non-default namedtuple field {field} cannot follow default "
                                f"field{'s' * (len(optional) > 1)} {', '.join(optional)}")
        cls = _make_tuple_class(name, fields, namespace["__module__"],
                                [namespace[field] for field in optional])
        if Generic in bases:
            cls.__bases__ = tuple([tuple if base is _NamedTuple else base for base in bases])
            cls.__class_getitem__ = vars(Generic)["__class_getitem__"]
        for key, value in namespace.items():
            if key in _FIXED_IN_TUPLES:
                raise AttributeError(f"Cannot overwrite NamedTuple attribute {key}")
            if key not in fields and key not in _ANNOTATION_KEYS:
                setattr(cls, key, value)
            if hasattr(type(value), "__set_name__"):
                type(value).__set_name__(value, cls, key)
        if Generic in bases:
            cls.__init_subclass__()
        return cls


def NamedTuple(typename: str, fields: Any = None, /, **keywords: Any) -> Any:
    """Inherit from this to make a named tuple of a class's annotations, or call it with pairs."""
    if fields is not None and keywords:
        raise TypeError("Either list of fields or keywords can be provided to NamedTuple, not both")
    if fields is None:
        _warn_of_old_form("Creating NamedTuple classes using keyword arguments" if keywords
                          else "Failing to pass a value for the 'fields' parameter")
    cls = _make_tuple_class(typename, dict(fields or keywords), _caller_module())
    cls.__orig_bases__ = (NamedTuple,)
    return cls


_NamedTuple = type.__new__(NamedTupleMeta, "NamedTuple", (), {})
vars(NamedTuple)["__mro_entries__"] = lambda bases: (_NamedTuple,)


def _qualifiers(hint: Any) -> Iterator:
    while isinstance(hint, _GenericAlias):
        if not isinstance(hint, _AnnotatedAlias):
            if form_name(hint.__origin__) not in ("Required", "NotRequired", "ReadOnly"):
                return
            yield form_name(hint.__origin__)
        hint = hint.__args__[0]


def _field_type(hint: Any, module: str) -> Any:
    if not isinstance(hint, str):
        return _type_check(as_type(hint), "TypedDict('Name', {f0: t0, f1: t1, ...}); each t must "
                           "be a type")
    from annotationlib import ForwardRef
    return ForwardRef(hint, module=module)


class _TypedDictMeta(type):
    def __new__(mcls, name: str, bases: tuple, namespace: dict, total: bool = True) -> Any:
        if any(type(base) is not _TypedDictMeta and base is not Generic for base in bases):
            raise TypeError("cannot inherit from both a TypedDict type and a non-TypedDict base "
                            "class")
        body = {key: value for key, value in namespace.items() if key not in _ANNOTATION_KEYS}
        is_generic = any(Generic in base.__mro__ for base in bases)
        cls: Any = type.__new__(mcls, name, (Generic, dict) if is_generic else (dict,), body)
        fields: dict[str, tuple] = {}  # Name: (type, is required, is read-only).
        for base in bases:
            for key, hint in getattr(base, "__annotations__", {}).items():
                fields[key] = hint, key in base.__required_keys__, key in base.__readonly_keys__
        for key, hint in _declared(namespace).items():
            marks = list(_qualifiers(hint))
            if "ReadOnly" in marks and key in fields and not fields[key][2]:
                raise TypeError(f"Cannot override mutable key {key!r} with read-only key")
            fields[key] = (_field_type(hint, cls.__module__),
                           "Required" in marks or total and "NotRequired" not in marks,
                           "ReadOnly" in marks)
        cls.__annotations__ = {key: field[0] for key, field in fields.items()}
        cls.__required_keys__ = frozenset([key for key, field in fields.items() if field[1]])
        cls.__optional_keys__ = frozenset(fields) - cls.__required_keys__
        cls.__readonly_keys__ = frozenset([key for key, field in fields.items() if field[2]])
        cls.__mutable_keys__ = frozenset(fields) - cls.__readonly_keys__
        cls.__total__ = total
        cls.__orig_bases__ = namespace.get("__orig_bases__", bases)
        return cls

    def __call__(cls, /, *args: Any, **keywords: Any) -> dict:
        return dict(*args, **keywords)

    def __subclasscheck__(cls, other: Any) -> bool:
        raise TypeError("TypedDict does not support instance and class checks")

    __instancecheck__ = __subclasscheck__


def TypedDict(typename: str, fields: Any = None, /, *, total: bool = True) -> Any:
    """Inherit from this to describe the keys of a dict, or call it with a dict of them."""
    if fields is None:
        _warn_of_old_form("Failing to pass a value for the 'fields' parameter")
    namespace = {"__annotations__": dict(fields or {}), "__module__": _caller_module()}
    cls: Any = _TypedDictMeta(typename, (), namespace, total=total)
    cls.__orig_bases__ = (TypedDict,)
    return cls


_TypedDict = type.__new__(_TypedDictMeta, "TypedDict", (), {})
vars(TypedDict)["__mro_entries__"] = lambda bases: (_TypedDict,)


def is_typeddict(tp: Any) -> bool:
    return isinstance(tp, _TypedDictMeta)
