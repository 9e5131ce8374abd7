"""Tuples whose items have names."""

from __future__ import annotations

import sys
from _collections import _tuplegetter
from keyword import iskeyword

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "collections"  # What is defined here belongs to the public module.


def _repeats(fields: list[str]) -> list[bool]:
    """Say of each name whether it has come before."""
    first: dict[str, int] = {}
    return [first.setdefault(name, index) != index for index, name in enumerate(fields)]


def _renamed(fields: list[str]) -> list[str]:
    return [f"_{index}" if is_repeat or not name.isidentifier() or iskeyword(name) or name[0] == "_"
            else name for index, (name, is_repeat) in enumerate(zip(fields, _repeats(fields)))]


def _check_names(typename: str, fields: list[str], allows_underscore: bool) -> None:
    for name in (typename, *fields):
        if not name.isidentifier():
            raise ValueError(f"Type names and field names must be valid identifiers: {name!r}")
        if iskeyword(name):
            raise ValueError(f"Type names and field names cannot be a keyword: {name!r}")
    for name, is_repeat in zip(fields, _repeats(fields)):
        if name.startswith("_") and not allows_underscore:
            raise ValueError(f"Field names cannot start with an underscore: {name!r}")
        if is_repeat:
            raise ValueError(f"Encountered duplicate field name: {name!r}")


def _constructor(typename: str, fields: tuple, defaults: tuple | None) -> Any:
    """Compile `__new__`, so that wrong calls get the ordinary errors of a function."""
    listed = "".join([f"{name}, " for name in fields])
    scope = {"_build": tuple.__new__, "__builtins__": {}, "__name__": f"namedtuple_{typename}"}
    constructor = eval(f"lambda _cls, {listed}: _build(_cls, ({listed}))", scope)
    constructor.__name__ = "__new__"
    constructor.__doc__ = f"Create new instance of {typename}({listed[:-2]})"
    constructor.__defaults__ = defaults
    return constructor


def _methods(fields: tuple) -> dict[str, Any]:
    def _make(cls: Any, iterable: Any) -> Any:
        """Make an instance from an iterable."""
        made = tuple.__new__(cls, iterable)
        if len(made) != len(fields):
            raise TypeError(f"Expected {len(fields)} arguments, got {len(made)}")
        return made

    def _replace(self: Any, /, **changes: Any) -> Any:
        """Return a copy with new values for some fields."""
        values = [changes.pop(name, value) for name, value in zip(fields, self)]
        if changes:
            raise TypeError(f"Got unexpected field names: {list(changes)!r}")
        return self._make(values)

    def _asdict(self: Any) -> dict:
        """Return a dict of the fields."""
        return dict(zip(self._fields, self))

    def __repr__(self: Any) -> str:
        shown = ", ".join([f"{name}={value!r}" for name, value in zip(fields, self)])
        return f"{type(self).__name__}({shown})"

    def __getnewargs__(self: Any) -> tuple:
        return tuple(self)

    return {each.__name__: each for each in (_make, _replace, _asdict, __repr__, __getnewargs__)}


def namedtuple(typename: str, field_names: Any, *, rename: bool = False, defaults: Any = None,
               module: Any = None) -> Any:
    """Return a new subclass of tuple whose items can be read by those names."""
    if isinstance(field_names, str):
        field_names = field_names.replace(",", " ").split()
    typename, names = str(typename), list(map(str, field_names))
    if rename:
        names = _renamed(names)
    _check_names(typename, names, rename)
    fields = tuple(names)
    if defaults is not None:
        defaults = tuple(defaults)
        if len(defaults) > len(fields):
            raise TypeError("Got more default values than field names")

    members = {"__new__": _constructor(typename, fields, defaults), **_methods(fields)}
    for name, method in members.items():
        method.__qualname__ = f"{typename}.{name}"
    members.update(
        __doc__=f"{typename}({', '.join(fields)}{',' * (len(fields) == 1)})", __slots__=(),
        __module__=module or sys._getframe(1).f_globals.get("__name__", "__main__"),
        _fields=fields, __match_args__=fields, __replace__=members["_replace"],
        _field_defaults=dict(zip(fields[-len(defaults):], defaults)) if defaults else {},
        _make=classmethod(members["_make"]))
    for index, name in enumerate(fields):
        members[name] = _tuplegetter(index, f"Alias for field number {index}")
    return type(typename, (tuple,), members)
