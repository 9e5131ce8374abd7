"""Writing the methods of a dataclass.

Those that programs spend time in are compiled from source, so they cost what hand-written ones do.
"""

from __future__ import annotations

import sys

from . import FrozenInstanceError, fields, replace
from ._fields import (_FIELD, _FIELD_CLASSVAR, _FIELD_INITVAR, MISSING, Marker, guarded_repr,
                      own_fields)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "dataclasses"  # What is defined here belongs to the public module.

_FACTORY = Marker("<factory>")
_ORDERINGS = {"__lt__": "<", "__le__": "<=", "__gt__": ">", "__ge__": ">="}


def _compile(cls: type, name: str, parameters: list[str], body: list[str], values: dict) -> Any:
    """Make a method, in the class's own module, that can see `values` by name."""
    source = (f"def make({', '.join(values)}):\n def {name}({', '.join(parameters)}):\n"
              + "".join([f"  {line}\n" for line in body or ["pass"]]) + f" return {name}")
    made: dict = {}
    scope = getattr(sys.modules.get(cls.__module__), "__dict__", {})
    exec(compile(source, "<string>", "exec", dont_inherit=True), scope, made)
    return made["make"](**values)


def _is_optional(field: Any) -> bool:
    return field.default is not MISSING or field.default_factory is not MISSING


def _check_default_order(positional: list) -> None:
    for previous, field in zip(positional, positional[1:]):
        if _is_optional(previous) and not _is_optional(field):
            raise TypeError(f"non-default argument {field.name!r} follows default argument "
                            f"{previous.name!r}")


def _arguments(declared: list, show: Callable) -> list[str]:
    positional = [field for field in declared if field.init and not field.kw_only]
    named = [field for field in declared if field.init and field.kw_only]
    _check_default_order(positional)
    return [*map(show, positional), *["*"] * bool(named), *map(show, named)]


def _initial_value(field: Any, has_slots: bool) -> str | None:
    fallback = f"__default_{field.name}__"
    if field.default_factory is not MISSING:
        return f"{fallback}() if {field.name} is __factory__ else {field.name}" if field.init \
            else fallback + "()"
    if field.init:
        return field.name
    return fallback if has_slots and field.default is not MISSING else None


def _make_init(cls: type, declared: list, options: Any) -> Any:
    receiver = "__dataclass_self__" if any(field.name == "self" for field in declared) else "self"
    values = {"__factory__": _FACTORY, "__store__": object.__setattr__}
    body = []
    for field in declared:
        if _is_optional(field):
            values[f"__default_{field.name}__"] = \
                field.default if field.default_factory is MISSING else field.default_factory
        if field._field_type is _FIELD and (value := _initial_value(field, options.slots)):
            body.append(f"__store__({receiver}, {field.name!r}, {value})" if options.frozen
                        else f"{receiver}.{field.name} = {value}")
    if hasattr(cls, "__post_init__"):
        passed = [field.name for field in declared if field._field_type is _FIELD_INITVAR]
        body.append(f"{receiver}.__post_init__({', '.join(passed)})")

    def parameter(field: Any) -> str:
        if field.default_factory is not MISSING:
            return f"{field.name}=__factory__"
        return field.name + f"=__default_{field.name}__" * (field.default is not MISSING)
    method = _compile(cls, "__init__", [receiver, *_arguments(declared, parameter)], body, values)
    method.__annotations__ = {field.name: field.type for field in declared if field.init} \
        | {"return": None}
    return method


def _make_repr(stored: tuple) -> Any:
    names = [field.name for field in stored if field.repr]

    def show(self: Any) -> str:
        shown = ", ".join([f"{name}={getattr(self, name)!r}" for name in names])
        return f"{self.__class__.__qualname__}({shown})"
    method = guarded_repr(show)
    method._lists_fields = True  # Tells pprint and enum that they may list the fields themselves.
    return method


def _as_tuple(owner: str, chosen: list) -> str:
    return f"({''.join([f'{owner}.{field.name},' for field in chosen])})"


def _make_comparison(cls: type, name: str, compared: list) -> Any:
    if name == "__eq__":
        terms = [f"self.{field.name} == other.{field.name}" for field in compared]
        verdict = f"self is other or {' and '.join(terms) or True}"
    else:
        verdict = f"{_as_tuple('self', compared)} {_ORDERINGS[name]} {_as_tuple('other', compared)}"
    body = [f"if other.__class__ is self.__class__: return {verdict}", "return NotImplemented"]
    return _compile(cls, name, ["self", "other"], body, {})


def _make_guards(cls: type, stored: tuple) -> dict:
    names = {field.name for field in stored}

    def is_frozen(instance: Any, name: str) -> bool:
        return name in names or vars(type(instance)).get("__setattr__") is __setattr__

    def parent(instance: Any) -> Any:
        # With slots the class is made anew, so find it by this method.
        return super(next(base for base in type(instance).__mro__
                          if vars(base).get("__setattr__") is __setattr__), instance)

    def __setattr__(self: Any, name: str, value: Any) -> None:
        if is_frozen(self, name):
            raise FrozenInstanceError(f"cannot assign to field {name!r}")
        parent(self).__setattr__(name, value)

    def __delattr__(self: Any, name: str) -> None:
        if is_frozen(self, name):
            raise FrozenInstanceError(f"cannot delete field {name!r}")
        parent(self).__delattr__(name)
    return {"__setattr__": __setattr__, "__delattr__": __delattr__}


def _install(cls: type, name: str, method: Any) -> None:
    method.__qualname__ = f"{cls.__qualname__}.{name}"
    setattr(cls, name, method)


def _install_new(cls: type, name: str, method: Any) -> None:
    if name in vars(cls):
        advice = ". Consider using functools.total_ordering" * (name in _ORDERINGS)
        raise TypeError(f"Cannot overwrite attribute {name} in class {cls.__name__}{advice}")
    _install(cls, name, method)


def _settle_hash(cls: Any, stored: tuple, options: Any) -> None:
    own = vars(cls)
    # Defining `__eq__` sets `__hash__` to None, which is not the author's choice of hash.
    is_chosen = "__hash__" in own and not (own["__hash__"] is None and "__eq__" in own)
    if is_chosen and options.unsafe_hash:
        raise TypeError(f"Cannot overwrite attribute __hash__ in class {cls.__name__}")
    if options.unsafe_hash or not is_chosen and options.eq and options.frozen:
        hashed = [each for each in stored if (each.compare if each.hash is None else each.hash)]
        body = [f"return hash({_as_tuple('self', hashed)})"]
        _install(cls, "__hash__", _compile(cls, "__hash__", ["self"], body, {"hash": hash}))
    elif options.eq and not is_chosen:
        cls.__hash__ = None


def _inherited_fields(cls: type, is_frozen: bool) -> dict:
    parents = [base for base in cls.__mro__[:0:-1] if hasattr(base, "__dataclass_fields__")]
    states = {bool(getattr(base, "__dataclass_params__").frozen) for base in parents}
    if states - {bool(is_frozen)}:
        mine, theirs = ("frozen", "non-frozen") if is_frozen else ("non-frozen", "frozen")
        raise TypeError(f"cannot inherit {mine} dataclass from a {theirs} one")
    return {name: field for base in parents
            for name, field in getattr(base, "__dataclass_fields__").items()}


class _Documentation:
    """The docstring of a dataclass that has none: its signature, spelled out when asked for."""

    def __get__(self, instance: Any, cls: Any) -> str:
        import inspect
        try:
            return cls.__name__ + str(inspect.signature(cls)).replace(" -> None", "")
        except (TypeError, ValueError):
            return cls.__name__


def _add_methods(cls: Any, options: Any) -> None:
    stored = fields(cls)
    declared = [field for field in cls.__dataclass_fields__.values()
                if field._field_type is not _FIELD_CLASSVAR]
    compared = [field for field in stored if field.compare]
    _settle_hash(cls, stored, options)
    if options.init:
        _install(cls, "__init__", vars(cls).get("__init__") or _make_init(cls, declared, options))
    if options.repr and "__repr__" not in vars(cls):
        _install(cls, "__repr__", _make_repr(stored))
    if options.eq and "__eq__" not in vars(cls):
        _install(cls, "__eq__", _make_comparison(cls, "__eq__", compared))
    for name in _ORDERINGS if options.order else ():
        _install_new(cls, name, _make_comparison(cls, name, compared))
    for name, guard in _make_guards(cls, stored).items() if options.frozen else ():
        _install_new(cls, name, guard)
    if "__replace__" not in vars(cls):
        cls.__replace__ = replace
    if options.match_args and "__match_args__" not in vars(cls):
        positional = [field.name for field in declared if field.init and not field.kw_only]
        setattr(cls, "__match_args__", tuple(positional))
    if not cls.__doc__:
        cls.__doc__ = _Documentation()


def _slots_of(cls: type) -> Any:
    slots = vars(cls).get("__slots__")
    if slots is None:
        return ["__weakref__"] * bool(getattr(cls, "__weakrefoffset__", 0))
    if hasattr(slots, "__next__"):
        raise TypeError(f"Slots of '{cls.__name__}' cannot be determined")
    return [slots] if isinstance(slots, str) else slots


def _get_state(self: Any) -> list:
    return [getattr(self, field.name) for field in fields(self)]


def _set_state(self: Any, state: list) -> None:
    for field, value in zip(fields(self), state):
        object.__setattr__(self, field.name, value)


def _repoint_super(member: Any, old: type, new: type) -> None:
    """Make `super()` and `__class__` in a method mean the class that replaces its own."""
    for name in ("fget", "fset", "fdel", "__func__", "__wrapped__"):
        if hasattr(type(member), "__get__") and (inner := getattr(member, name, None)) is not None:
            _repoint_super(inner, old, new)
    if type(member) is type(_get_state):
        for name, cell in zip(member.__code__.co_freevars, member.__closure__ or ()):
            if name == "__class__" and cell.cell_contents is old:
                cell.cell_contents = new


def _with_slots(cls: Any, options: Any) -> type:
    """Make the class again, since slots cannot be added to one that exists."""
    if "__slots__" in vars(cls):
        raise TypeError(f"{cls.__name__} already specifies __slots__")
    docs = {field.name: field.doc for field in fields(cls)}
    body = {name: value for name, value in vars(cls).items()
            if name not in docs and name not in ("__dict__", "__weakref__")}
    inherited = {name for base in cls.__mro__[1:-1] for name in _slots_of(base)}
    slots = {name: docs.get(name) for name in (*docs, *["__weakref__"] * options.weakref_slot)
             if name not in inherited}
    body["__slots__"] = slots if any(slots.values()) else tuple(slots)
    if options.frozen:
        body = {"__getstate__": _get_state, "__setstate__": _set_state} | body
    remade = type(cls)(cls.__name__, cls.__bases__, body)
    remade.__qualname__ = cls.__qualname__
    for member in body.values():
        _repoint_super(member, cls, remade)
    return remade


def build(cls: Any, options: Any) -> type:
    if options.order and not options.eq:
        raise ValueError("eq must be true if order is true")
    if options.weakref_slot and not options.slots:
        raise TypeError("weakref_slot is True but slots is False")
    declared = own_fields(cls, options.kw_only)
    cls.__dataclass_fields__ = _inherited_fields(cls, options.frozen) | declared
    cls.__dataclass_params__ = options
    _add_methods(cls, options)
    if options.slots:
        cls = _with_slots(cls, options)
    if getattr(cls, "__abstractmethods__", None):
        from abc import update_abstractmethods
        update_abstractmethods(cls)
    return cls
