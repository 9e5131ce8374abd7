"""Functions that make or adapt other functions."""

from __future__ import annotations

from _functools import Placeholder, _lru_cache_wrapper, cmp_to_key, partial, reduce

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = [
    "update_wrapper", "wraps", "WRAPPER_ASSIGNMENTS", "WRAPPER_UPDATES", "total_ordering", "cache",
    "cmp_to_key", "lru_cache", "reduce", "partial", "partialmethod", "singledispatch",
    "singledispatchmethod", "cached_property", "Placeholder",
]

WRAPPER_ASSIGNMENTS = ("__module__", "__name__", "__qualname__", "__doc__", "__annotate__",
                       "__type_params__")
WRAPPER_UPDATES = ("__dict__",)
_ABSENT = object()


def update_wrapper(wrapper: Any, wrapped: Any, assigned: Any = WRAPPER_ASSIGNMENTS,
                   updated: Any = WRAPPER_UPDATES) -> Any:
    """Make a wrapper look like the function that it wraps."""
    for name in assigned:
        if (value := getattr(wrapped, name, _ABSENT)) is not _ABSENT:
            setattr(wrapper, name, value)
    for name in updated:
        getattr(wrapper, name).update(getattr(wrapped, name, {}))
    wrapper.__wrapped__ = wrapped
    return wrapper


def wraps(wrapped: Any, assigned: Any = WRAPPER_ASSIGNMENTS,
          updated: Any = WRAPPER_UPDATES) -> Callable:
    """Return a decorator that applies `update_wrapper`."""
    return partial(update_wrapper, wrapped=wrapped, assigned=assigned, updated=updated)


def _derive_comparison(owner: str, name: str, root: str) -> Callable:
    """Write the comparison `name` in terms of `root` and equality."""
    is_opposed = name[2] != root[2]
    holds_if_equal = name[3] == "e"
    # The negation of a strict order already holds for equals, and that of a loose one does not.
    needs_equality = holds_if_equal != ((root[3] == "e") != is_opposed)

    def compare(self: Any, other: Any) -> Any:
        result = getattr(type(self), root)(self, other)
        if result is NotImplemented:
            return result
        if is_opposed:
            result = not result
        if not needs_equality:
            return result
        return (result or self == other) if holds_if_equal else (result and self != other)
    compare.__name__, compare.__qualname__ = name, f"{owner}.{name}"
    return compare


def total_ordering(cls: Any) -> Any:
    """Give a class that has one ordering method the other three."""
    names = ("__lt__", "__le__", "__gt__", "__ge__")
    defined = [name for name in names if getattr(cls, name, None) is not getattr(object, name)]
    if not defined:
        raise ValueError("must define at least one ordering operation: < > <= >=")
    for name in names:
        if name not in defined:
            method = _derive_comparison(cls.__qualname__, name, defined[0])
            method.__module__ = cls.__module__
            setattr(cls, name, method)
    return cls


def lru_cache(maxsize: Any = 128, typed: bool = False) -> Any:
    """Remember the results of the latest `maxsize` calls, or of all if that is None."""
    if callable(maxsize) and not isinstance(maxsize, int):
        return lru_cache(128, typed)(maxsize)
    if isinstance(maxsize, int):
        maxsize = max(maxsize, 0)
    elif maxsize is not None:
        raise TypeError("Expected first argument to be an integer, a callable, or None")

    def decorate(function: Any) -> Any:
        cached: Any = _lru_cache_wrapper(function, maxsize, typed, _cache_info)
        cached.cache_parameters = lambda: {"maxsize": maxsize, "typed": typed}
        return update_wrapper(cached, function)
    return decorate


def cache(user_function: Any, /) -> Any:
    """Remember the result of every call."""
    return lru_cache(None)(user_function)


def _subscript(cls: type, item: Any) -> Any:
    from _generic_alias import GenericAlias
    return GenericAlias(cls, item)


class cached_property:
    """A property that is worked out once and then kept in the instance's `__dict__`."""

    __class_getitem__: Any = classmethod(_subscript)

    def __init__(self, func: Any) -> None:
        self.func = func
        self.attrname: str | None = None
        self.__doc__ = func.__doc__
        self.__module__ = func.__module__

    def __set_name__(self, owner: type, name: str) -> None:
        if self.attrname not in (None, name):
            raise TypeError("Cannot assign the same cached_property to two different names "
                            f"({self.attrname!r} and {name!r}).")
        self.attrname = name

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        name = self.attrname
        if name is None:
            raise TypeError("Cannot use cached_property instance without calling __set_name__ "
                            "on it.")
        store = getattr(instance, "__dict__", None)
        if store is None:
            raise TypeError(f"No '__dict__' attribute on {type(instance).__name__!r} instance "
                            f"to cache {name!r} property.")
        if name in store:
            return store[name]
        value = self.func(instance)
        if not hasattr(store, "__setitem__"):
            raise TypeError(f"The '__dict__' attribute on {type(instance).__name__!r} instance "
                            f"does not support item assignment for caching {name!r} property.")
        store[name] = value
        return value


class partialmethod:
    """A method with some of its arguments already given."""

    __class_getitem__: Any = classmethod(_subscript)

    def __init__(self, func: Any, /, *args: Any, **keywords: Any) -> None:
        if not callable(func) and not hasattr(func, "__get__"):
            raise TypeError(f"the first argument {func!r} must be a callable or a descriptor")
        merged = partial(print, *args, **keywords)  # Only its handling of arguments is wanted.
        if isinstance(func, partialmethod):
            merged = partial(partial(print, *func.args, **func.keywords), *args, **keywords)
            func = func.func
        self.func: Any = func
        self.args: tuple = merged.args
        self.keywords: dict = merged.keywords

    @property
    def __isabstractmethod__(self) -> bool:
        return getattr(self.func, "__isabstractmethod__", False)

    def __repr__(self) -> str:
        shown = [*map(repr, (self.func, *self.args)),
                 *[f"{name}={value!r}" for name, value in self.keywords.items()]]
        return f"{type(self).__module__}.{type(self).__qualname__}({', '.join(shown)})"

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        bound = self.func.__get__(instance, owner) if hasattr(self.func, "__get__") else self.func
        if bound is not self.func:
            result: Any = partial(bound, *self.args, **self.keywords)
            if hasattr(bound, "__self__"):
                result.__self__ = bound.__self__
            return result

        def method(receiver: Any, /, *args: Any, **keywords: Any) -> Any:
            return partial(self.func, receiver, *self.args, **self.keywords)(*args, **keywords)
        vars(method).update(__isabstractmethod__=self.__isabstractmethod__, __partialmethod__=self)
        return method.__get__(instance, owner)


def __getattr__(name: str) -> Any:
    if name == "_CacheInfo":
        from collections import namedtuple
        value = namedtuple("CacheInfo", "hits misses maxsize currsize")  # type: ignore
    elif name in ("singledispatch", "singledispatchmethod"):
        value = getattr(__import__("functools._dispatch", fromlist=[name]), name)  # type: ignore
    else:
        raise AttributeError(f"module 'functools' has no attribute '{name}'")
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return list({*globals(), *__all__})


def _cache_info(*counts: Any) -> Any:
    """Stands in for the class of `cache_info()`, which few programs need."""
    return (globals().get("_CacheInfo") or __getattr__("_CacheInfo"))(*counts)
