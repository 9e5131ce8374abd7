"""Classes that describe what an object must have, whatever it inherits from."""

from __future__ import annotations

import sys
from _type_parameters import Generic
from abc import ABCMeta

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "typing"  # What is defined here belongs to the public module.

_NOT_MEMBERS = frozenset("""
    __abstractmethods__ __annotate__ __annotate_func__ __annotations__ __annotations_cache__
    __class_getitem__ __dict__ __doc__ __final__ __firstlineno__ __init__ __match_args__ __module__
    __new__ __non_callable_proto_members__ __orig_bases__ __orig_class__ __parameters__
    __protocol_attrs__ __slots__ __static_attributes__ __subclasshook__ __type_params__ __weakref__
    _abc_impl _is_protocol _is_runtime_protocol""".split())
_ALLOWED_BASES = frozenset("""
    AbstractAsyncContextManager AbstractContextManager AsyncIterable AsyncIterator Awaitable Buffer
    Callable Collection Container Hashable Iterable Iterator PathLike Reversible Sized""".split())


def _annotated_names(cls: type) -> Any:
    try:
        return getattr(cls, "__annotations__", {})
    except Exception:
        from annotationlib import Format, get_annotations
        return get_annotations(cls, format=Format.FORWARDREF)


def _is_protocol(cls: Any) -> bool:
    return vars(cls).get("_is_protocol", False)


def _is_asked_by_library() -> bool:
    """The ABC machinery and `singledispatch` try every class, and must not meet an error."""
    return sys._getframe(2).f_globals.get("__name__") in ("abc", "functools")


def _require_checkable(cls: Any) -> None:
    if not getattr(cls, "_is_runtime_protocol", False):
        raise TypeError("Instance and class checks can only be used with @runtime_checkable "
                        "protocols")


def _has_statically(instance: Any, name: str, wants_method: bool) -> bool:
    """Look for a member without running properties or `__getattr__`."""
    try:
        scopes = [object.__getattribute__(instance, "__dict__")]
    except AttributeError:
        scopes = []
    owners = type(instance).__mro__
    if isinstance(instance, type):
        owners = instance.__mro__ + owners
    for scope in (*scopes, *map(vars, owners)):
        if name in scope:
            return scope[name] is not None or not wants_method
    return False


class _ProtocolMeta(ABCMeta):
    def __new__(mcls, name: str, bases: tuple, namespace: Any, /, **keywords: Any) -> Any:
        if globals().get("Protocol") in bases:
            for base in bases:
                is_allowed = base.__name__ in _ALLOWED_BASES \
                    and base.__module__ in ("collections.abc", "contextlib", "os")
                if base not in (object, Generic) and not is_allowed and not _is_protocol(base):
                    raise TypeError("Protocols can only inherit from other protocols, "
                                    f"got {base!r}")
        cls: Any = super().__new__(mcls, name, bases, namespace, **keywords)
        if _is_protocol(cls):
            cls.__protocol_attrs__ = {
                member for base in cls.__mro__[:-1] if base.__module__ != "typing"
                or base.__name__ not in ("Protocol", "Generic")
                for member in (*vars(base), *_annotated_names(base))} - _NOT_MEMBERS
        return cls

    def __subclasscheck__(cls: Any, other: Any) -> bool:
        if cls is Protocol:
            return type.__subclasscheck__(cls, other)
        if _is_protocol(cls) and not _is_asked_by_library():
            if not isinstance(other, type):
                raise TypeError("issubclass() arg 1 must be a class")
            _require_checkable(cls)
            data = sorted(cls.__non_callable_proto_members__)
            if data and getattr(vars(cls)["__subclasshook__"], "__func__", None) is _has_members:
                raise TypeError("Protocols with non-method members don't support issubclass(). "
                                f"Non-method members: {str(data)[1:-1]}.")
        return super().__subclasscheck__(other)

    def __instancecheck__(cls: Any, instance: Any) -> bool:
        if cls is Protocol:
            return type.__instancecheck__(cls, instance)
        if not _is_protocol(cls):
            return super().__instancecheck__(instance)
        _require_checkable(cls)
        return super().__instancecheck__(instance) or all(
            _has_statically(instance, name, name not in cls.__non_callable_proto_members__)
            for name in cls.__protocol_attrs__)


def _class_has(candidate: type, name: str) -> bool:
    for base in candidate.__mro__:
        if name in vars(base):
            return vars(base)[name] is not None
        if _is_protocol(base) and name in _annotated_names(base):
            return True
    return False


def _has_members(cls: Any, candidate: type) -> Any:
    return _is_protocol(cls) and all(_class_has(candidate, name)
                                     for name in cls.__protocol_attrs__) or NotImplemented


def _refuse_instances(self: Any, *args: Any, **keywords: Any) -> None:
    """The `__init__` of a protocol. For a class that implements one, it steps aside."""
    if _is_protocol(type(self)):
        raise TypeError("Protocols cannot be instantiated")
    if type(self).__init__ is _refuse_instances:
        initialisers = [vars(base).get("__init__", _refuse_instances)
                        for base in type(self).__mro__]
        type(self).__init__ = next(each for each in initialisers if each is not _refuse_instances)
        type(self).__init__(self, *args, **keywords)


class Protocol(Generic, metaclass=_ProtocolMeta):
    """Inherit from this directly to define a protocol."""

    __slots__ = ()
    _is_protocol = True
    _is_runtime_protocol = False

    def __init_subclass__(cls: Any, *args: Any, **keywords: Any) -> None:
        super().__init_subclass__(*args, **keywords)
        cls._is_protocol = _is_protocol(cls) or Protocol in cls.__bases__
        if "__subclasshook__" not in vars(cls):
            cls.__subclasshook__ = classmethod(_has_members)
        if cls._is_protocol and cls.__init__ is object.__init__:
            cls.__init__ = _refuse_instances
        if cls._is_protocol and cls._is_runtime_protocol:
            cls.__non_callable_proto_members__ = {
                name for name in _annotated_names(cls) if not callable(getattr(cls, name, None))
            } | cls.__non_callable_proto_members__


def runtime_checkable(cls: Any) -> Any:
    """Let `isinstance` and `issubclass` check for the members of a protocol."""
    if not isinstance(cls, _ProtocolMeta) or not _is_protocol(cls):
        raise TypeError(f"@runtime_checkable can be only applied to protocol classes, got {cls!r}")
    protocol: Any = cls
    protocol._is_runtime_protocol = True
    protocol.__non_callable_proto_members__ = {
        name for name in protocol.__protocol_attrs__ if not callable(getattr(cls, name, None))}
    return cls


def is_protocol(tp: Any, /) -> bool:
    return isinstance(tp, type) and _is_protocol(tp) and tp is not Protocol


def get_protocol_members(tp: Any, /) -> frozenset:
    if not is_protocol(tp):
        raise TypeError(f"{tp!r} is not a Protocol")
    return frozenset(tp.__protocol_attrs__)
