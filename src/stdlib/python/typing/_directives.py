"""Functions and decorators that speak to a type checker."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, NoReturn

__name__ = "typing"  # What is defined here belongs to the public module.

_overloads: dict[tuple, dict] = {}  # (module, qualified name): {first line: function}


def cast(typ: Any, val: Any) -> Any:
    """Return the value unchanged."""
    return val


def assert_type(val: Any, typ: Any, /) -> Any:
    """Return the value unchanged."""
    return val


def assert_never(arg: Any, /) -> NoReturn:
    """Mark code that cannot be reached."""
    shown = repr(arg)
    shown = shown[:100] + "..." * (len(shown) > 100)
    raise AssertionError(f"Expected code to be unreachable, but got: {shown}")


def reveal_type(obj: Any, /) -> Any:
    print(f"Runtime type is {type(obj).__name__!r}", file=sys.stderr)
    return obj


def _marked(target: Any, name: str, value: Any = True) -> Any:
    try:
        setattr(target, name, value)
    except (AttributeError, TypeError):
        pass
    return target


def final(f: Any) -> Any:
    """Mark a class or a method that is not to be overridden."""
    return _marked(f, "__final__")


def override(method: Any, /) -> Any:
    """Mark a method that overrides one of a base."""
    return _marked(method, "__override__")


def no_type_check(arg: Any) -> Any:
    """Mark a function, or a class and all that it defines, as having no type hints."""
    for member in list(vars(arg).values()) if isinstance(arg, type) else ():
        member = getattr(member, "__func__", member)
        if getattr(member, "__qualname__", "").rpartition(".")[0] == arg.__qualname__ \
                and getattr(member, "__module__", None) == arg.__module__:
            no_type_check(member)
    return _marked(arg, "__no_type_check__")


def no_type_check_decorator(decorator: Any) -> Any:
    import warnings
    from functools import wraps
    warnings.warn("'typing.no_type_check_decorator' is deprecated and slated for removal in "
                  "Python 3.15", DeprecationWarning, 2)
    return wraps(decorator)(lambda *args, **keywords: no_type_check(decorator(*args, **keywords)))


def _overload_dummy(*args: Any, **keywords: Any) -> NoReturn:
    raise NotImplementedError(
        "You should not call an overloaded function. A series of @overload-decorated functions "
        "outside a stub module should always be followed by an implementation that is not "
        "@overload-ed.")


def _key(function: Any) -> tuple:
    function = getattr(function, "__func__", function)
    return function.__module__, function.__qualname__


def overload(func: Any) -> Any:
    """Declare one signature of a function whose implementation follows."""
    if code := getattr(getattr(func, "__func__", func), "__code__", None):
        _overloads.setdefault(_key(func), {})[code.co_firstlineno] = func
    return _overload_dummy


def get_overloads(func: Any) -> list:
    return list(_overloads.get(_key(func), {}).values())


def clear_overloads() -> None:
    _overloads.clear()


def dataclass_transform(*, eq_default: bool = True, order_default: bool = False,
                        kw_only_default: bool = False, frozen_default: bool = False,
                        field_specifiers: tuple = (), **kwargs: Any) -> Callable:
    """Mark something that makes classes behave like dataclasses."""
    settings = dict(eq_default=eq_default, order_default=order_default,
                    kw_only_default=kw_only_default, frozen_default=frozen_default,
                    field_specifiers=field_specifiers, kwargs=kwargs)
    return lambda target: _marked(target, "__dataclass_transform__", settings)
