"""Finding the docstrings of a module and of all that it defines."""

from __future__ import annotations

import linecache
import sys
from types import FunctionType, ModuleType

from ._examples import DocTestParser

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__name__ = "doctest"  # What is defined here belongs to the public module.


def _unwrapped(value: Any) -> Any:
    """Look through properties and decorators for the function inside."""
    for _ in range(sys.getrecursionlimit()):
        if isinstance(value, property):
            value = value.fget
        elif type(value).__name__ == "cached_property":
            value = value.func
        elif not isinstance(value, type) and hasattr(type(value), "__get__") | callable(value) \
                and (inner := getattr(value, "__wrapped__", None)) is not None:
            value = inner
        else:
            break
    return value


def _is_defined_in(module: Any, value: Any) -> bool:
    """Is this a class, function or other descriptor that belongs to the module?"""
    inner = _unwrapped(value)
    if not isinstance(value, (type, property)) and not hasattr(type(inner), "__get__"):
        return False
    if module is None or isinstance(value, property):
        return True
    return getattr(value, "__module__", None) == module.__name__


def _opens_string(line: str) -> bool:
    """Does a string start the line, or follow a colon on it?"""
    return any(part.lstrip().lstrip("rRuUbBfF").startswith(('"', "'")) for part in line.split(":"))


def _docstring_line(value: Any, filename: str) -> int | None:
    """Return the line, from 0, on which an object's docstring starts."""
    value = _unwrapped(value)
    if isinstance(value, ModuleType):
        start: Any = 1
    elif isinstance(value, FunctionType):
        filename, start = value.__code__.co_filename, value.__code__.co_firstlineno
    else:
        start = getattr(value, "__dict__", {}).get("__firstlineno__")
    if start is None or value.__doc__ is None:
        return None
    lines = linecache.getlines(filename)
    return next((index for index in range(start - 1, len(lines)) if _opens_string(lines[index])),
                None)


class DocTestFinder:
    """Makes a test of each docstring."""

    def __init__(self, verbose: bool = False, parser: Any = None, recurse: bool = True,
                 exclude_empty: bool = True) -> None:
        self._verbose, self._recurse, self._exclude_empty = verbose, recurse, exclude_empty
        self._parser = parser or DocTestParser()

    def find(self, obj: Any, name: Any = None, module: Any = None, globs: Any = None,
             extraglobs: Any = None) -> list:
        """Return the tests of an object and its members, in order of name."""
        name = name or getattr(obj, "__name__", None)
        if name is None:
            raise ValueError("DocTestFinder.find: name must be given when obj.__name__ doesn't "
                             f"exist: {type(obj)!r}")
        if module is None:
            module = obj if isinstance(obj, ModuleType) \
                else sys.modules.get(getattr(obj, "__module__", ""))
        module = module or None
        if globs is None:
            globs = vars(module) if module else {}
        scope = {"__name__": "__main__", **globs, **(extraglobs or {})}
        filename = module and (getattr(module, "__file__", None) or module.__name__)
        tests = []
        for label, value in self._documented(name, obj, module, {}):
            text = value if isinstance(value, str) else str(getattr(value, "__doc__", None) or "")
            if text or not self._exclude_empty:
                lineno = _docstring_line(value, filename or "")
                tests.append(self._parser.get_doctest(text, scope, label, filename, lineno))
        return sorted(tests)

    def _documented(self, name: str, value: Any, module: Any, seen: dict) -> Iterator:
        if self._verbose:
            print(f"Finding tests in {name}")
        if id(value) in seen:
            return
        seen[id(value)] = value
        yield name, value
        if not self._recurse or not isinstance(value, (type, ModuleType)):
            return
        for key, member in list(vars(value).items()):
            if isinstance(member, (staticmethod, classmethod)):
                member = member.__func__
            if not key.startswith("__annotate") and _is_defined_in(module, member):
                yield from self._documented(f"{name}.{key}", member, module, seen)
        extras = vars(value).get("__test__", {}) if isinstance(value, ModuleType) else {}
        for key, member in extras.items():
            if not isinstance(key, str):
                raise ValueError(f"DocTestFinder.find: __test__ keys must be strings: {type(key)}")
            if not isinstance(member, (str, ModuleType)) and not callable(member):
                raise ValueError("DocTestFinder.find: __test__ values must be strings, functions, "
                                 f"methods, classes, or modules: {type(member)}")
            yield from self._documented(f"{name}.__test__.{key}", member, module, seen)
