"""Functions that choose an implementation by the type of their first argument."""

from __future__ import annotations

from _generic_alias import GenericAlias, Union
from _offside import MappingProxyType
from abc import ABCMeta, get_cache_token
from functools import update_wrapper
from weakref import WeakKeyDictionary

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "functools"  # What is defined here belongs to the public module.


def _classes_in(annotation: Any) -> tuple | None:
    """Return the classes that a class or a union of classes names, or else None."""
    classes = annotation.__args__ if isinstance(annotation, Union) else (annotation,)
    return classes if all(isinstance(each, type) for each in classes) else None


def _annotated_classes(function: Any) -> tuple:
    from typing import ForwardRef, get_type_hints
    if not getattr(function, "__annotate__", None) and not getattr(function, "__annotations__", 0):
        raise TypeError(f"Invalid first argument to `register()`: {function!r}. Use either "
                        "`@register(some_class)` or plain `@register` on an annotated function.")
    name, annotation = next(iter(get_type_hints(function, format=3).items()))  # type: ignore
    if classes := _classes_in(annotation):
        return classes
    if isinstance(annotation, Union):
        problem = "not all arguments are classes"
    elif isinstance(annotation, ForwardRef):
        problem = "is an unresolved forward reference"
    else:
        problem = "is not a class"
    raise TypeError(f"Invalid annotation for {name!r}. {annotation!r} {problem}.")


def _distance(cls: type, candidate: type) -> float:
    """How far up from `cls` is this ancestor? A virtual one comes just after the furthest real
    ancestor that has it too, which is the class that brought it in."""
    order = cls.__mro__
    if candidate in order:
        return len(order) + 1 if candidate is object else order.index(candidate)
    origin = max(index for index, base in enumerate(order) if issubclass(base, candidate))
    declared = [order.index(base) for base in order[origin].__bases__ if isinstance(base, ABCMeta)]
    return max([origin, *declared]) + 0.5


def _nearest(cls: type, registry: dict) -> Any:
    ancestors = [candidate for candidate in registry if issubclass(cls, candidate)]
    closest = [candidate for candidate in ancestors if candidate in cls.__mro__
               and candidate is not object
               or not any(other is not candidate and other is not object
                          and issubclass(other, candidate) for other in ancestors)]
    closest.sort(key=lambda candidate: _distance(cls, candidate))
    if len(closest) > 1 and _distance(cls, closest[0]) == _distance(cls, closest[1]):
        raise RuntimeError(f"Ambiguous dispatch: {closest[0]} or {closest[1]}")
    return registry[closest[0]]


class _Dispatcher:
    def __init__(self, fallback: Any) -> None:
        self.registry: dict = {object: fallback}
        self.chosen: Any = WeakKeyDictionary()
        self.token = get_cache_token()

    def dispatch(self, cls: type) -> Any:
        """Return the implementation for a class."""
        if cls in self.registry:
            return self.registry[cls]
        if self.token != get_cache_token():
            self.token = get_cache_token()
            self.chosen.clear()
        if cls not in self.chosen:
            self.chosen[cls] = _nearest(cls, self.registry)
        return self.chosen[cls]

    def register(self, cls: Any, func: Any = None) -> Any:
        """Add an implementation for a class, or for the first annotation of a function."""
        classes = _classes_in(cls)
        if classes and func is None:
            return lambda function: self.register(cls, function)
        if not classes and func is not None:
            raise TypeError(f"Invalid first argument to `register()`. {cls!r} is not a class or "
                            "union type.")
        if not classes:
            classes, func = _annotated_classes(cls), cls
        self.registry.update(dict.fromkeys(classes, func))
        self.chosen.clear()
        return func


def _first(args: tuple, function: Any, noun: str) -> Any:
    if not args:
        name = getattr(function, "__name__", noun)
        raise TypeError(f"{name} requires at least 1 positional argument")
    return args[0]


def singledispatch(func: Any) -> Any:
    """Turn a function into one to which implementations for other types can be added."""
    dispatcher = _Dispatcher(func)

    def call(*args: Any, **keywords: Any) -> Any:
        subject = _first(args, func, "singledispatch function")
        return dispatcher.dispatch(subject.__class__)(*args, **keywords)
    update_wrapper(call, func)
    vars(call).update(register=dispatcher.register, dispatch=dispatcher.dispatch,
                      registry=MappingProxyType(dispatcher.registry),
                      _clear_cache=dispatcher.chosen.clear)
    return call


class singledispatchmethod:
    """Like `singledispatch`, for the first argument after `self`."""

    __class_getitem__: Any = classmethod(GenericAlias)

    def __init__(self, func: Any) -> None:
        if not callable(func) and not hasattr(func, "__get__"):
            raise TypeError(f"{func!r} is not callable or a descriptor")
        self.dispatcher = singledispatch(func)
        self.func = func

    def register(self, cls: Any, method: Any = None) -> Any:
        return self.dispatcher.register(cls, func=method)

    @property
    def __isabstractmethod__(self) -> bool:
        return getattr(self.func, "__isabstractmethod__", False)

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        def call(*args: Any, **keywords: Any) -> Any:
            subject = _first(args, self.func, "singledispatchmethod method")
            chosen = self.dispatcher.dispatch(subject.__class__)
            return chosen.__get__(instance, owner)(*args, **keywords)
        update_wrapper(call, self.func)
        vars(call).update(register=self.register, __isabstractmethod__=self.__isabstractmethod__)
        return call
