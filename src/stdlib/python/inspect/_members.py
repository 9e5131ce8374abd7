"""The members and the documentation of objects."""

from __future__ import annotations

import sys
from collections import namedtuple

from ._kinds import isbuiltin, isclass, isfunction, ismethod, isroutine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "inspect"  # What is defined here belongs to the public module.

__all__ = ["Attribute", "classify_class_attrs", "cleandoc", "getattr_static", "getdoc",
           "getmembers", "getmembers_static", "getmro"]

_ABSENT: Any = object()
Attribute = namedtuple("Attribute", "name kind defining_class object")


def getmro(cls: type) -> tuple:
    return cls.__mro__


def _in_classes(cls: Any, name: str) -> Any:
    for base in vars(type)["__mro__"].__get__(cls):
        if name in (members := vars(type)["__dict__"].__get__(base)):
            return members[name]
    return _ABSENT


def getattr_static(obj: Any, attr: str, default: Any = _ABSENT) -> Any:
    """Find an attribute without running descriptors, `__getattr__` or `__getattribute__`."""
    on_class = _in_classes(type(obj), attr)
    own = _ABSENT
    if type in type(obj).__mro__:
        own = _in_classes(obj, attr)
    elif type(_in_classes(type(obj), "__dict__")).__name__.endswith("_descriptor"):
        own = dict.get(object.__getattribute__(obj, "__dict__"), attr, _ABSENT)
        get, store, delete = [_in_classes(type(on_class), name) is not _ABSENT
                              for name in ("__get__", "__set__", "__delete__")]
        if get and (store or delete):
            return on_class
    for found in (own, on_class, default):
        if found is not _ABSENT:
            return found
    raise AttributeError(attr)


def _members(owner: Any, predicate: Any, read: Callable) -> list[tuple]:
    members: list[tuple] = []
    for name in sorted(set(dir(owner))):
        value = read(owner, name, _ABSENT)
        if value is _ABSENT and isclass(owner):
            value = _in_classes(owner, name)
        if value is not _ABSENT and (predicate is None or predicate(value)):
            members.append((name, value))
    return members


def getmembers(object: Any, predicate: Any = None) -> list[tuple]:
    """Return (name, value) for each member that the predicate accepts, in order of name."""
    return _members(object, predicate, getattr)


def getmembers_static(object: Any, predicate: Any = None) -> list[tuple]:
    return _members(object, predicate, getattr_static)


def _kind_of(member: Any) -> str:
    if isinstance(member, staticmethod) or isbuiltin(member):
        return "static method"
    if isinstance(member, classmethod) or type(member).__name__ == "classmethod_descriptor":
        return "class method"
    return "property" if isinstance(member, property) else "method" if isroutine(member) else "data"


def classify_class_attrs(cls: Any) -> list:
    """Return (name, kind, the class that defines it, value) for each member of a class."""
    found = []
    for name in dir(cls):
        for home in (*cls.__mro__, *type(cls).__mro__):
            if name in vars(home):
                found.append(Attribute(name, _kind_of(vars(home)[name]), home, vars(home)[name]))
                break
    return found


def cleandoc(doc: str) -> str:
    """Remove the indentation of a docstring, and the blank lines at its ends."""
    first, *rest = doc.expandtabs().split("\n")
    margin = min([len(line) - len(line.lstrip(" ")) for line in rest if line.strip(" ")], default=0)
    return "\n".join([first.lstrip(" "), *[line[margin:] for line in rest]]).strip("\n")


def _class_of(function: Any) -> Any:
    owner: Any = sys.modules.get(function.__module__)
    for name in function.__qualname__.split(".")[:-1]:
        owner = getattr(owner, name, None)
    return owner


def _overridden(value: Any) -> list:
    """Return what a class, method or property overrides, nearest first."""
    if isclass(value):
        return list(value.__mro__[1:-1])
    function = value.fget if isinstance(value, property) else getattr(value, "__func__", value)
    if not isfunction(function):
        return []
    owner = value.__self__ if ismethod(value) else _class_of(function)
    bases = (owner if isclass(owner) else type(owner)).__mro__
    return [getattr(base, function.__name__) for base in bases if hasattr(base, function.__name__)]


def getdoc(object: Any) -> str | None:
    """Return the cleaned docstring of an object, or else of what it overrides."""
    doc = getattr(object, "__doc__", None)
    if doc is None:
        doc = next((each.__doc__ for each in _overridden(object) if each.__doc__ is not None), None)
    return cleandoc(doc) if isinstance(doc, str) else None
