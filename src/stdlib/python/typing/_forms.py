"""The special forms, which mean something to a type checker and little at run time."""

from __future__ import annotations

import sys
from _generic_alias import Union
from _type_parameters import ParamSpec, TypeVar

from ._aliases import (Joinable, _AnnotatedAlias, _ConcatenateGenericAlias, _GenericAlias,
                       _LiteralGenericAlias, _type_check, _UnpackGenericAlias, as_tuple, remembered)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any as Value

__name__ = "typing"  # What is defined here belongs to the public module.


class _AnyMeta(type):
    def __instancecheck__(cls, instance: object) -> bool:
        if cls is Any:
            raise TypeError("typing.Any cannot be used with isinstance()")
        return super().__instancecheck__(instance)

    def __repr__(cls) -> str:
        return "typing.Any" if cls is Any else super().__repr__()


class Any(metaclass=_AnyMeta):
    """The type that is compatible with every other."""

    def __new__(cls, *args: object, **keywords: object) -> Value:
        if cls is Any:
            raise TypeError("Any cannot be instantiated")
        return super().__new__(cls)


class _SpecialForm(Joinable):
    __slots__ = ("_name", "_subscript", "__weakref__")
    __iter__ = None

    def __init__(self, name: str, subscript: Value = None) -> None:
        self._name, self._subscript = name, subscript

    def __getattr__(self, name: str) -> str:
        if name in ("__name__", "__qualname__"):
            return self._name
        raise AttributeError(name)

    def __repr__(self) -> str:
        return "typing." + self._name

    def __reduce__(self) -> str:
        return self._name

    @remembered
    def __getitem__(self, item: Value) -> Value:
        if self._subscript is None:
            raise TypeError(f"{self} is not subscriptable")
        return self._subscript(self, item)

    def __call__(self, *args: object, **keywords: object) -> None:
        raise TypeError(f"Cannot instantiate {self!r}")

    def __mro_entries__(self, bases: tuple) -> None:
        raise TypeError(f"Cannot subclass {self!r}")

    def __instancecheck__(self, instance: object) -> bool:
        raise TypeError(f"{self} cannot be used with isinstance()")

    def __subclasscheck__(self, cls: type) -> bool:
        raise TypeError(f"{self} cannot be used with issubclass()")


def _one_type(form: _SpecialForm, item: Value) -> Value:
    is_qualifier = form._name in ("ClassVar", "Final")
    complaint = f"{form} accepts only single type." \
        if is_qualifier or form._name in ("TypeGuard", "TypeIs", "Unpack") \
        else f"{form._name} accepts only a single type."
    kind = _UnpackGenericAlias if form._name == "Unpack" else _GenericAlias
    return kind(form, (_type_check(item, complaint, allow_special_forms=is_qualifier),))


def _optional(form: _SpecialForm, item: Value) -> Value:
    return Union[_type_check(item, f"{form} requires a single type."), None]


def _literal(form: _SpecialForm, item: Value) -> Value:
    values: list = []
    for each in as_tuple(item):
        for value in each.__args__ if isinstance(each, _LiteralGenericAlias) else (each,):
            if not any(type(known) is type(value) and known == value for known in values):
                values.append(value)
    return _LiteralGenericAlias(form, tuple(values))


def _concatenate(form: _SpecialForm, item: Value) -> Value:
    if item == ():
        raise TypeError("Cannot take a Concatenate of no types.")
    *head, last = as_tuple(item)
    if last is not ... and not isinstance(last, ParamSpec):
        raise TypeError("The last parameter to Concatenate should be a ParamSpec variable or "
                        "ellipsis.")
    head = [_type_check(each, "Concatenate[arg, ...]: each arg must be a type.") for each in head]
    return _ConcatenateGenericAlias(form, (*head, last))


def _annotated(form: _SpecialForm, item: Value) -> Value:
    if not isinstance(item, tuple) or len(item) < 2:
        raise TypeError("Annotated[...] should be used with at least two arguments (a type and an "
                        "annotation).")
    if isinstance(item[0], _UnpackGenericAlias) and item[0].__typing_is_unpacked_typevartuple__:
        raise TypeError("Annotated[...] should not be used with an unpacked TypeVarTuple")
    origin = _type_check(item[0], "Annotated[t, ...]: t must be a type.", allow_special_forms=True)
    return _AnnotatedAlias(origin, item[1:])


NoReturn, Never, Self, LiteralString, TypeAlias = map(
    _SpecialForm, ("NoReturn", "Never", "Self", "LiteralString", "TypeAlias"))
ClassVar, Final, Required, NotRequired, ReadOnly, TypeGuard, TypeIs, Unpack = [
    _SpecialForm(name, _one_type) for name in
    ("ClassVar", "Final", "Required", "NotRequired", "ReadOnly", "TypeGuard", "TypeIs", "Unpack")]
Optional = _SpecialForm("Optional", _optional)
Literal = _SpecialForm("Literal", _literal)
Concatenate = _SpecialForm("Concatenate", _concatenate)
Annotated = _SpecialForm("Annotated", _annotated)
AnyStr = TypeVar("AnyStr", bytes, str)


class NewType(Joinable):
    """A type that checkers keep apart from its base. Calling it returns the argument."""

    def __init__(self, name: str, tp: Value) -> None:
        self.__qualname__, self.__name__, self.__supertype__ = name, name.rpartition(".")[2], tp
        self.__module__ = sys._getframe(1).f_globals.get("__name__", "__main__")

    def __call__(self, value: Value, /) -> Value:
        return value

    def __repr__(self) -> str:
        return f"{self.__module__}.{self.__qualname__}"

    def __reduce__(self) -> str:
        return self.__qualname__

    def __mro_entries__(self, bases: tuple) -> tuple:
        def refuse(cls: type) -> None:
            raise TypeError("Cannot subclass an instance of NewType. Perhaps you were looking "
                            f"for: `{cls.__name__} = NewType({cls.__name__!r}, {self.__name__})`")
        return (type("Refusal", (), {"__init_subclass__": classmethod(refuse)}),)
