"""Replacing something for the length of a test."""

from __future__ import annotations

import builtins
import inspect
from contextlib import ExitStack
from copy import copy
from functools import wraps

from ._calls import DEFAULT
from ._mocks import AsyncMock, MagicMock, NonCallableMagicMock, is_async
from ._recipes import create_autospec

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "unittest.mock"  # What is defined here belongs to the public module.

_ABSENT: Any = object()
_started: list = []


def _resolve(target: Any) -> Any:
    if not isinstance(target, str):
        return target
    first, *rest = target.split(".")
    found = __import__(first)
    for name in rest:
        if not hasattr(found, name) and hasattr(found, "__path__"):
            __import__(f"{found.__name__}.{name}")
        found = getattr(found, name)
    return found


def _patched(function: Any, patchers: list) -> Any:
    """Return a function that runs with the patches in place, and gets the mocks that they make."""
    def enter_all(stack: ExitStack, args: tuple, keywords: dict) -> tuple:
        for patcher in patchers:
            entered = stack.enter_context(copy(patcher))
            args += patcher.contribute(entered, keywords)
        return args

    async def await_patched(*args: Any, **keywords: Any) -> Any:
        with ExitStack() as stack:
            return await function(*enter_all(stack, args, keywords), **keywords)

    def call_patched(*args: Any, **keywords: Any) -> Any:
        with ExitStack() as stack:
            return function(*enter_all(stack, args, keywords), **keywords)
    wrapper = wraps(function)(await_patched if inspect.iscoroutinefunction(function)
                              else call_patched)
    vars(wrapper)["_patching"] = wrapper, function, patchers
    return wrapper


class _Patcher:
    """A patch can be a `with` block, a decorator, or started and stopped by hand."""

    def contribute(self, entered: Any, keywords: dict) -> tuple:
        """Return the arguments that a decorated function gets, and add to its keywords."""
        return ()

    def __call__(self, target: Any) -> Any:
        if isinstance(target, type):
            prefix = getattr(patch, "TEST_PREFIX")
            for name in dir(target):
                if name.startswith(prefix) and callable(getattr(target, name)):
                    setattr(target, name, self(getattr(target, name)))
            return target
        # Stacked patches share one wrapper, so that the lowest gives the first argument.
        wrapper, function, patchers = getattr(target, "_patching", (None, None, []))
        return _patched(function, [*patchers, self]) if wrapper is target \
            else _patched(target, [self])

    def start(self: Any) -> Any:
        entered = self.__enter__()
        _started.append(self)
        return entered

    def stop(self: Any) -> None:
        if self in _started:
            _started.remove(self)
            self.__exit__(None, None, None)


class _patch(_Patcher):
    def __init__(self, target: Any, attribute: str, new: Any = DEFAULT, spec: Any = None,
                 create: bool = False, spec_set: Any = None, autospec: Any = None,
                 new_callable: Any = None, *, unsafe: bool = False, **options: Any) -> None:
        if new_callable is not None and (new is not DEFAULT or autospec):
            rival = "autospec" if autospec else "new"
            raise ValueError(f"Cannot use '{rival}' and 'new_callable' together")
        if new is not DEFAULT and autospec:
            raise TypeError("autospec creates the mock for you. Can't specify autospec and new.")
        if new is not DEFAULT and options:
            raise TypeError("Can't pass kwargs to a mock we aren't creating")
        self.target, self.attribute, self.new, self.create = target, attribute, new, create
        self.spec, self.spec_set, self.autospec = [None if each is False else each
                                                   for each in (spec, spec_set, autospec)]
        self.new_callable, self.options = new_callable, options

    def contribute(self, entered: Any, keywords: dict) -> tuple:
        return (entered,) if self.new is DEFAULT else ()

    def _make_mock(self, original: Any) -> Any:
        options = dict(self.options)
        if self.autospec is not None:
            options.setdefault("name", self.attribute)
            return create_autospec(original if self.autospec is True else self.autospec,
                                   bool(self.spec_set), **options)
        spec = self.spec_set if self.spec is None else self.spec
        spec = original if spec is True else spec
        shape = {} if spec is None else {"spec_set" if self.spec_set else "spec": spec}
        can_call = spec is None or callable(spec) or isinstance(spec, list) and "__call__" in spec
        kind = self.new_callable or (
            NonCallableMagicMock if not can_call else
            AsyncMock if is_async(spec or original) else MagicMock)
        if hasattr(kind, "configure_mock"):
            options.setdefault("name", self.attribute)
            if isinstance(spec, type):
                options.setdefault("return_value", NonCallableMagicMock(**shape))
        return kind(**shape, **options)

    def __enter__(self) -> Any:
        owner = self._owner = _resolve(self.target)
        own = getattr(owner, "__dict__", {}).get(self.attribute, _ABSENT)
        self._original = getattr(owner, self.attribute, _ABSENT) if own is _ABSENT else own
        self._was_own = own is not _ABSENT
        is_builtin = inspect.ismodule(owner) and hasattr(builtins, self.attribute)
        if self._original is _ABSENT and not self.create and not is_builtin:
            raise AttributeError(f"{owner} does not have the attribute {self.attribute!r}")
        replacement = self._make_mock(self._original) if self.new is DEFAULT else self.new
        setattr(owner, self.attribute, replacement)
        return replacement

    def __exit__(self, *exception: Any) -> None:
        if not self._was_own:
            delattr(self._owner, self.attribute)
        if self._was_own or self._original is not _ABSENT \
                and not hasattr(self._owner, self.attribute):
            setattr(self._owner, self.attribute, self._original)


class _patch_multiple(_Patcher):
    """Patches several attributes. Those given as DEFAULT get mocks, passed by keyword."""

    def __init__(self, target: Any, spec: Any = None, create: bool = False, spec_set: Any = None,
                 autospec: Any = None, new_callable: Any = None, **replacements: Any) -> None:
        if not replacements:
            raise ValueError("Must supply at least one keyword argument with patch.multiple")
        self.patchers = [_patch(target, name, new, spec, create, spec_set, autospec, new_callable)
                         for name, new in replacements.items()]

    def contribute(self, entered: Any, keywords: dict) -> tuple:
        keywords.update(entered)
        return ()

    def __enter__(self) -> dict:
        with ExitStack() as stack:
            entered = [(each, stack.enter_context(copy(each))) for each in self.patchers]
            self._undo = stack.pop_all()
        return {each.attribute: mock for each, mock in entered if each.new is DEFAULT}

    def __exit__(self, *exception: Any) -> None:
        self._undo.close()


class _patch_dict(_Patcher):
    """Changes the entries of a mapping."""

    def __init__(self, in_dict: Any, values: Any = (), clear: bool = False, **entries: Any) -> None:
        self.in_dict, self.values, self.clear = in_dict, dict(values, **entries), clear

    def _fill(self, entries: dict, removes_others: bool) -> None:
        for key in list(self._mapping) if removes_others else ():
            del self._mapping[key]
        for key, value in entries.items():
            self._mapping[key] = value

    def __enter__(self) -> Any:
        self._mapping = _resolve(self.in_dict)
        self._original = {key: self._mapping[key] for key in self._mapping}
        self._fill(self.values, self.clear)
        return self._mapping

    def __exit__(self, *exception: Any) -> None:
        self._fill(self._original, True)


def patch(target: str, *args: Any, **options: Any) -> _patch:
    """Replace what a dotted name refers to: with `new`, or else with a MagicMock."""
    if not isinstance(target, str) or "." not in target:
        raise TypeError(f"Need a valid target to patch. You supplied: {target!r}")
    owner, _, attribute = target.rpartition(".")
    return _patch(owner, attribute, *args, **options)


def _patch_object(target: Any, attribute: str, *args: Any, **options: Any) -> _patch:
    """Replace an attribute of an object."""
    if type(target) is str:
        raise TypeError(f"{target!r} must be the actual object to be patched, not a str")
    return _patch(target, attribute, *args, **options)


def _stop_all() -> None:
    while _started:
        _started[-1].stop()


vars(patch).update(object=_patch_object, dict=_patch_dict, multiple=_patch_multiple,
                   stopall=_stop_all, TEST_PREFIX="test")
