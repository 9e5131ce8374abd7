"""Names for the types that are not builtins, and ways to make a class without `class`."""

from __future__ import annotations

import sys
from _offside import MappingProxyType, SimpleNamespace  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable


async def _coroutine() -> None:
    pass


async def _async_generator() -> Any:
    yield


def _coroutine_type() -> type:
    sample = _coroutine()
    sample.close()
    return type(sample)


def _traceback_type() -> type:
    try:
        raise ValueError
    except ValueError as error:
        return type(error.__traceback__)


def _cell_type(captured: Any = None) -> type:
    captured = captured or []  # Bound twice, so that it is held in a cell.
    closure: Any = (lambda: captured).__closure__
    return type(closure[0])


FunctionType = LambdaType = type(_coroutine)
MethodType = type(_coroutine.__get__(0))
CodeType = type(_coroutine.__code__)
ModuleType = type(sys)
BuiltinFunctionType = BuiltinMethodType = type(len)
NoneType = type(None)
EllipsisType = type(...)
NotImplementedType = type(NotImplemented)

# These need a sample or another module, so they are found when first asked for.
_ON_DEMAND: dict[str, Callable] = {
    "GeneratorType": lambda: type(_ for _ in ()),
    "CoroutineType": _coroutine_type,
    "AsyncGeneratorType": lambda: type(_async_generator()),
    "CellType": _cell_type,
    "TracebackType": _traceback_type,
    "FrameType": lambda: type(sys._getframe()),
    "WrapperDescriptorType": lambda: type(object.__init__),
    "MethodWrapperType": lambda: type(object().__str__),
    "MethodDescriptorType": lambda: type(str.join),
    "ClassMethodDescriptorType": lambda: type(dict.__dict__["fromkeys"]),
    "GetSetDescriptorType": lambda: type(FunctionType.__dict__["__code__"]),
    "MemberDescriptorType": lambda: type(vars(type("Sample", (), {"__slots__": "x"}))["x"]),
    "GenericAlias": lambda: type(list[int]),
    "UnionType": lambda: type(int | str),
}

__all__ = [
    "FunctionType", "LambdaType", "MethodType", "CodeType", "ModuleType", "BuiltinFunctionType",
    "BuiltinMethodType", "NoneType", "EllipsisType", "NotImplementedType", "MappingProxyType",
    "SimpleNamespace", "DynamicClassAttribute", "coroutine", "get_original_bases", "new_class",
    "prepare_class", "resolve_bases",
]
__all__ += _ON_DEMAND


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module 'types' has no attribute '{name}'")
    return globals().setdefault(name, _ON_DEMAND[name]())


def __dir__() -> list[str]:
    return list({*globals(), *_ON_DEMAND})


def resolve_bases(bases: Any) -> Any:
    """Replace each base that has `__mro_entries__` by what that returns."""
    resolved: list = []
    is_changed = False
    for base in bases:
        if isinstance(base, type) or not hasattr(base, "__mro_entries__"):
            resolved.append(base)
            continue
        entries = base.__mro_entries__(bases)
        if not isinstance(entries, tuple):
            raise TypeError("__mro_entries__ must return a tuple")
        resolved += entries
        is_changed = True
    return tuple(resolved) if is_changed else bases


def _calculate_meta(metaclass: type, bases: Any) -> type:
    for candidate in map(type, bases):
        if issubclass(candidate, metaclass):
            metaclass = candidate
        elif not issubclass(metaclass, candidate):
            raise TypeError("metaclass conflict: the metaclass of a derived class must be a "
                            "(non-strict) subclass of the metaclasses of all its bases")
    return metaclass


def prepare_class(name: str, bases: Any = (), kwds: Any = None) -> tuple:
    """Return the metaclass, the namespace and the remaining keywords for a new class."""
    keywords = dict(kwds or {})
    metaclass = keywords.pop("metaclass", type(bases[0]) if bases else type)
    if isinstance(metaclass, type):
        metaclass = _calculate_meta(metaclass, bases)
    prepare = getattr(metaclass, "__prepare__", None)
    return metaclass, {} if prepare is None else prepare(name, bases, **keywords), keywords


def new_class(name: str, bases: Any = (), kwds: Any = None, exec_body: Any = None) -> Any:
    """Make a class as a `class` statement does; `exec_body` fills its namespace."""
    resolved = resolve_bases(bases)
    metaclass, namespace, keywords = prepare_class(name, resolved, kwds)
    if exec_body is not None:
        exec_body(namespace)
    if resolved is not bases:
        namespace["__orig_bases__"] = bases
    return metaclass(name, resolved, namespace, **keywords)


def get_original_bases(cls: type, /) -> tuple:
    """Return the bases of a class as they were written."""
    if not isinstance(cls, type):
        raise TypeError(f"Expected an instance of type, not {type(cls).__name__!r}")
    return cls.__dict__.get("__orig_bases__", cls.__bases__)


class DynamicClassAttribute:
    """A property that, when looked up on the class, defers to the metaclass's `__getattr__`."""

    def __init__(self, fget: Any = None, fset: Any = None, fdel: Any = None,
                 doc: Any = None) -> None:
        self.fget, self.fset, self.fdel = fget, fset, fdel
        self._given_doc = doc
        self.__doc__ = doc or fget.__doc__
        self.__isabstractmethod__ = bool(getattr(fget, "__isabstractmethod__", False))

    def __get__(self, instance: Any, ownerclass: Any = None) -> Any:
        if instance is None and self.__isabstractmethod__:
            return self
        if instance is None:
            raise AttributeError()
        if self.fget is None:
            raise AttributeError("unreadable attribute")
        return self.fget(instance)

    def __set__(self, instance: Any, value: Any) -> None:
        if self.fset is None:
            raise AttributeError("can't set attribute")
        self.fset(instance, value)

    def __delete__(self, instance: Any) -> None:
        if self.fdel is None:
            raise AttributeError("can't delete attribute")
        self.fdel(instance)

    def getter(self, fget: Any) -> Any:
        return type(self)(fget, self.fset, self.fdel, self._given_doc or fget.__doc__
                          or self.__doc__)

    def setter(self, fset: Any) -> Any:
        return type(self)(self.fget, fset, self.fdel, self._given_doc)

    def deleter(self, fdel: Any) -> Any:
        return type(self)(self.fget, self.fset, fdel, self._given_doc)


class _GeneratorWrapper:
    """Lets a generator from elsewhere be awaited."""

    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> Any:
        if name.startswith("cr_"):
            name = "gi_yieldfrom" if name == "cr_await" else "gi_" + name[3:]
        return getattr(self._generator, name)

    def __next__(self) -> Any:
        return next(self._generator)

    def __iter__(self) -> Any:
        return self._generator if type(self._generator) is __getattr__("GeneratorType") else self

    __await__ = __iter__

    def send(self, value: Any) -> Any:
        return self._generator.send(value)

    def throw(self, *exception: Any) -> Any:
        return self._generator.throw(*exception)

    def close(self) -> Any:
        return self._generator.close()


_GENERATOR, _COROUTINE, _ITERABLE_COROUTINE = 0x20, 0x80, 0x100


def coroutine(func: Any) -> Any:
    """Make what a generator function returns awaitable."""
    if not callable(func):
        raise TypeError("types.coroutine() expects a callable")
    if type(func) is FunctionType:
        flags = func.__code__.co_flags
        if flags & (_COROUTINE | _ITERABLE_COROUTINE):
            return func
        if flags & _GENERATOR:
            func.__code__ = func.__code__.replace(co_flags=flags | _ITERABLE_COROUTINE)
            return func
    from collections.abc import Coroutine, Generator
    from functools import wraps

    @wraps(func)
    def call(*args: Any, **keywords: Any) -> Any:
        result = func(*args, **keywords)
        if not isinstance(result, Generator) or isinstance(result, Coroutine):
            return result
        if type(result) is __getattr__("GeneratorType") \
                and result.gi_code.co_flags & _ITERABLE_COROUTINE:
            return result
        return _GeneratorWrapper(result)
    return call
