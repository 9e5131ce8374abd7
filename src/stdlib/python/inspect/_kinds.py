"""What kind of thing an object is, and what state it is in."""

from __future__ import annotations

import sys
import types
from functools import partial, partialmethod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "inspect"  # What is defined here belongs to the public module.

(CO_OPTIMIZED, CO_NEWLOCALS, CO_VARARGS, CO_VARKEYWORDS, CO_NESTED, CO_GENERATOR, CO_NOFREE,
 CO_COROUTINE, CO_ITERABLE_COROUTINE, CO_ASYNC_GENERATOR) = [1 << bit for bit in range(10)]
TPFLAGS_IS_ABSTRACT = 1 << 20
_STATES = ("CREATED", "RUNNING", "SUSPENDED", "CLOSED")
GEN_CREATED, GEN_RUNNING, GEN_SUSPENDED, GEN_CLOSED = ["GEN_" + state for state in _STATES]
CORO_CREATED, CORO_RUNNING, CORO_SUSPENDED, CORO_CLOSED = ["CORO_" + state for state in _STATES]
AGEN_CREATED, AGEN_RUNNING, AGEN_SUSPENDED, AGEN_CLOSED = ["AGEN_" + state for state in _STATES]


def _instance_of(type_name: str) -> Callable:
    return lambda object: isinstance(object, getattr(types, type_name))


ismodule, isfunction = _instance_of("ModuleType"), _instance_of("FunctionType")
ismethod, isbuiltin = _instance_of("MethodType"), _instance_of("BuiltinFunctionType")
isgenerator, iscoroutine = _instance_of("GeneratorType"), _instance_of("CoroutineType")
isasyncgen, iscode = _instance_of("AsyncGeneratorType"), _instance_of("CodeType")
isframe, istraceback = _instance_of("FrameType"), _instance_of("TracebackType")
ismethodwrapper = _instance_of("MethodWrapperType")
ismemberdescriptor = _instance_of("MemberDescriptorType")
isgetsetdescriptor = _instance_of("GetSetDescriptorType")


def isclass(object: Any) -> bool:
    return isinstance(object, type)


def ispackage(object: Any) -> bool:
    return ismodule(object) and hasattr(object, "__path__")


def isdatadescriptor(object: Any) -> bool:
    return not isclass(object) and (hasattr(type(object), "__set__")
                                    or hasattr(type(object), "__delete__"))


def ismethoddescriptor(object: Any) -> bool:
    if isinstance(object, (type, types.FunctionType, types.MethodType)):
        return False
    return hasattr(type(object), "__get__") and not isdatadescriptor(object)


def isroutine(object: Any) -> bool:
    """Is this any kind of function or method?"""
    return (isfunction(object) or ismethod(object) or isbuiltin(object)
            or ismethoddescriptor(object) or ismethodwrapper(object))


def isabstract(object: Any) -> bool:
    return isclass(object) and bool(getattr(object, "__abstractmethods__", None))


def _innermost(function: Any) -> Any:
    while True:
        if ismethod(function):
            function = function.__func__
        elif isinstance(function, (partial, partialmethod)):
            function = function.func
        elif isfunction(function) and "__partialmethod__" in vars(function):
            function = function.__partialmethod__
        else:
            return function


def _has_flag(function: Any, flag: int) -> bool:
    function = _innermost(function)
    code = None if isclass(function) else getattr(function, "__code__", None)
    return iscode(code) and bool(code.co_flags & flag)  # type: ignore[union-attr]


def isgeneratorfunction(obj: Any) -> bool:
    return _has_flag(obj, CO_GENERATOR)


def isasyncgenfunction(obj: Any) -> bool:
    return _has_flag(obj, CO_ASYNC_GENERATOR)


def iscoroutinefunction(obj: Any) -> bool:
    return _has_flag(obj, CO_COROUTINE) \
        or getattr(_innermost(obj), "_is_coroutine_marker", None) is markcoroutinefunction


def markcoroutinefunction(func: Any) -> Any:
    """Have `iscoroutinefunction` accept a plain function that returns a coroutine."""
    getattr(func, "__func__", func)._is_coroutine_marker = markcoroutinefunction
    return func


def isawaitable(object: Any) -> bool:
    if isgenerator(object):
        return bool(object.gi_code.co_flags & CO_ITERABLE_COROUTINE)
    return getattr(type(object), "__await__", None) is not None


def _state(resumable: Any, prefix: str) -> str:
    if getattr(resumable, prefix + "_running"):
        return "RUNNING"
    if getattr(resumable, prefix + "_suspended"):
        return "SUSPENDED"
    return "CLOSED" if getattr(resumable, prefix + "_frame") is None else "CREATED"


def getgeneratorstate(generator: Any) -> str:
    return "GEN_" + _state(generator, "gi")


def getcoroutinestate(coroutine: Any) -> str:
    return "CORO_" + _state(coroutine, "cr")


def getasyncgenstate(agen: Any) -> str:
    return "AGEN_" + _state(agen, "ag")


def getgeneratorlocals(generator: Any) -> Any:
    if not isgenerator(generator):
        raise TypeError(f"{generator!r} is not a Python generator")
    return getattr(generator.gi_frame, "f_locals", {})


def getcoroutinelocals(coroutine: Any) -> Any:
    return getattr(getattr(coroutine, "cr_frame", None), "f_locals", {})


def getasyncgenlocals(agen: Any) -> Any:
    if not isasyncgen(agen):
        raise TypeError(f"{agen!r} is not a Python async generator")
    return getattr(agen.ag_frame, "f_locals", {})


def unwrap(func: Any, *, stop: Any = None) -> Any:
    """Follow `__wrapped__` to the end, or to the first object that `stop` accepts."""
    inner = func
    for _ in range(sys.getrecursionlimit()):
        if isclass(inner) or not hasattr(inner, "__wrapped__") or stop is not None and stop(inner):
            return inner
        inner = inner.__wrapped__
    raise ValueError(f"wrapper loop when unwrapping {func!r}")


__all__ = [name for name in list(globals()) if name.startswith(
    ("is", "get", "mark", "unwrap", "CO", "GEN_", "AGEN_", "TPFLAGS"))]
