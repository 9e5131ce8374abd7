"""Abstract base classes: classes with methods to be supplied, and with virtual subclasses."""

from __future__ import annotations

from _offside import set_match_kind
from _weakref import ref

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MATCH_KINDS = 32 | 64  # The flags of a class that `match` takes as a sequence or a mapping.

# Counts registrations. A cached "no" holds only until the next one.
_registrations = 0


def abstractmethod(funcobj: Any) -> Any:
    """Mark a method that a subclass must override before it can be instantiated."""
    funcobj.__isabstractmethod__ = True
    return funcobj


class abstractclassmethod(classmethod):
    __isabstractmethod__ = True

    def __init__(self, callable: Any) -> None:
        super().__init__(abstractmethod(callable))


class abstractstaticmethod(staticmethod):
    __isabstractmethod__ = True

    def __init__(self, callable: Any) -> None:
        super().__init__(abstractmethod(callable))


class abstractproperty(property):
    __isabstractmethod__ = True


def _abstract_names(cls: type) -> frozenset:
    names = [name for name, value in cls.__dict__.items()
             if getattr(value, "__isabstractmethod__", False)]
    for base in cls.__bases__:
        for name in getattr(base, "__abstractmethods__", ()):
            if getattr(getattr(cls, name, None), "__isabstractmethod__", False):
                names.append(name)
    return frozenset(names)


def _spread_match_kind(cls: type, kind: int) -> None:
    if cls.__flags__ & 512 and not cls.__flags__ & 256:  # Made by a program, and mutable.
        set_match_kind(cls, kind)
        for subclass in type.__subclasses__(cls):
            _spread_match_kind(subclass, kind)


class ABCMeta(type):
    """The metaclass of abstract base classes."""

    def __new__(mcls, name: str, bases: tuple, namespace: Any, /, **keywords: Any) -> Any:
        cls: Any = super().__new__(mcls, name, bases, namespace, **keywords)
        cls.__abstractmethods__ = _abstract_names(cls)
        # The answers so far, as id(class): (weak reference, answer, registrations then), and
        # weak references to the registered classes. Neither keeps a class alive.
        cls._abc_impl = ({}, [])
        return cls

    def register(cls: Any, subclass: Any) -> Any:
        """Make a class a virtual subclass of this one, and return it."""
        global _registrations
        if not isinstance(subclass, type):
            raise TypeError("Can only register classes")
        if issubclass(subclass, cls):
            return subclass
        if issubclass(cls, subclass):
            raise RuntimeError("Refusing to create an inheritance cycle")
        cls._abc_impl[1].append(ref(subclass))
        _registrations += 1
        if kind := cls.__flags__ & _MATCH_KINDS:
            _spread_match_kind(subclass, kind)
        return subclass

    def __instancecheck__(cls: Any, instance: Any) -> bool:
        claimed = instance.__class__
        known = cls._abc_impl[0].get(id(claimed))
        if known is not None and known[0]() is claimed:
            if known[1]:
                return True
            if known[2] == _registrations and claimed is type(instance):
                return False
        check: Any = type(cls).__subclasscheck__
        return check(cls, claimed) or claimed is not type(instance) and check(cls, type(instance))

    def __subclasscheck__(cls: Any, subclass: Any) -> bool:
        if not isinstance(subclass, type):
            raise TypeError("issubclass() arg 1 must be a class")
        answers = cls._abc_impl[0]
        known = answers.get(id(subclass))
        if known is None or known[0]() is not subclass \
                or not known[1] and known[2] != _registrations:
            known = answers[id(subclass)] = ref(subclass), _decide(cls, subclass), _registrations
        return known[1]

    def _abc_registry_clear(cls: Any) -> None:
        cls._abc_impl[1].clear()

    def _abc_caches_clear(cls: Any) -> None:
        cls._abc_impl[0].clear()


def _decide(cls: Any, subclass: type) -> bool:
    verdict = cls.__subclasshook__(subclass)
    if verdict is not NotImplemented:
        if not isinstance(verdict, bool):
            raise AssertionError("__subclasshook__ must return either False, True, "
                                 "or NotImplemented")
        return verdict
    if cls in getattr(subclass, "__mro__", ()):
        return True
    for reference in cls._abc_impl[1][:]:
        if (registered := reference()) is not None and issubclass(subclass, registered):
            return True
    children = cls.__subclasses__()
    if not isinstance(children, list):
        raise TypeError("__subclasses__() must return a list")
    return any(issubclass(subclass, child) for child in children)


def get_cache_token() -> int:
    """Return a value that changes with each registration."""
    return _registrations


def update_abstractmethods(cls: Any) -> Any:
    """Work out the abstract methods of a class again, after it has been changed."""
    if hasattr(cls, "__abstractmethods__"):
        cls.__abstractmethods__ = _abstract_names(cls)
    return cls


class ABC(metaclass=ABCMeta):
    """Inherit from this to make an abstract base class."""

    __slots__ = ()
