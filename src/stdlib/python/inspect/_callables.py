"""Working out the signature of each kind of callable."""

from __future__ import annotations

from collections import namedtuple
from functools import Placeholder, partial  # type: ignore[attr-defined]

from ._kinds import (CO_VARARGS, CO_VARKEYWORDS, isbuiltin, isclass, iscode, isfunction, ismethod,
                     unwrap)
from ._members import getattr_static
from ._signature import (KEYWORD_ONLY, POSITIONAL_ONLY, POSITIONAL_OR_KEYWORD, VAR_KEYWORD,
                         VAR_POSITIONAL, Parameter, Signature, _empty)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "inspect"  # What is defined here belongs to the public module.

FullArgSpec = namedtuple(
    "FullArgSpec", "args varargs varkw defaults kwonlyargs kwonlydefaults annotations")


def _of_function(function: Any, hints: dict) -> Signature:
    code = function.__code__
    names = list(code.co_varnames)
    positional, named = code.co_argcount, code.co_kwonlyargcount
    defaults = dict(zip(names[:positional][::-1], (function.__defaults__ or ())[::-1]))
    defaults.update(function.__kwdefaults__ or {})
    kinds = [POSITIONAL_ONLY] * code.co_posonlyargcount
    kinds += [POSITIONAL_OR_KEYWORD] * (positional - len(kinds)) + [KEYWORD_ONLY] * named
    kinds += [kind for kind, flag in ((VAR_POSITIONAL, CO_VARARGS), (VAR_KEYWORD, CO_VARKEYWORDS))
              if code.co_flags & flag]
    parameters = [Parameter(name, kind, default=defaults.get(name, _empty),
                            annotation=hints.get(name, _empty)) for name, kind in zip(names, kinds)]
    return Signature(sorted(parameters, key=lambda parameter: parameter.kind),
                     return_annotation=hints.get("return", _empty))


def _of_native(native: Any) -> Signature:
    """Read a signature such as `($self, x, /, base=10)`, by compiling it."""
    text: Any = getattr(native, "__text_signature__", None)
    try:
        found = _of_function(eval(f"lambda {text[1:-1].replace('$', '')}: 0", {}), {})
    except (TypeError, SyntaxError, NameError):
        noun = "builtin type" if isclass(native) else "builtin"
        raise ValueError(f"no signature found for {noun} {native!r}") from None
    is_bound = text.startswith("($") and getattr(native, "__self__", None) is not None
    return _without_receiver(found) if is_bound else found


def _without_receiver(found: Signature) -> Signature:
    parameters = list(found.parameters.values())
    if not parameters or parameters[0].kind >= KEYWORD_ONLY:
        raise ValueError("invalid method signature")
    return found.replace(parameters=parameters[parameters[0].kind is not VAR_POSITIONAL:])


def _after_partial(found: Signature, args: tuple, keywords: dict) -> Signature:
    try:
        bound = found.bind_partial(*args, **keywords).arguments
    except TypeError as error:
        raise ValueError("partial object has incorrect arguments") from error
    parameters = []
    is_by_name = False  # Once one is given by keyword, those after it can be given no other way.
    for name, parameter in found.parameters.items():
        if parameter.kind in (VAR_POSITIONAL, VAR_KEYWORD):
            if parameter.kind is VAR_POSITIONAL and is_by_name:
                continue
        elif bound.get(name) is Placeholder:
            parameter = parameter.replace(kind=POSITIONAL_ONLY, default=_empty)
        elif name in bound and (name not in keywords or parameter.kind is POSITIONAL_ONLY):
            continue
        elif name in bound or is_by_name:
            is_by_name = True
            parameter = parameter.replace(kind=KEYWORD_ONLY,
                                          default=bound.get(name, parameter.default))
        parameters.append(parameter)
    return found.replace(parameters=parameters)


def _is_native(value: Any) -> bool:
    return isbuiltin(value) or type(value).__name__ in (
        "method_descriptor", "wrapper_descriptor", "method-wrapper", "classmethod_descriptor")


class _Reader:
    def __init__(self, follows_wrapped: bool, hint_options: dict) -> None:
        self.follows_wrapped, self.hint_options = follows_wrapped, hint_options

    def read(self, target: Any) -> Signature:
        if not callable(target):
            raise TypeError(f"{target!r} is not a callable object")
        if self.follows_wrapped:
            target = unwrap(target, stop=lambda each: hasattr(each, "__signature__")
                            or ismethod(each))
        if ismethod(target):
            return _without_receiver(self.read(target.__func__))
        if (declared := getattr(target, "__signature__", None)) is not None:
            if not isinstance(declared, Signature):
                raise TypeError(f"unexpected object {declared!r} in __signature__ attribute")
            return declared
        if isfunction(target) and (method := vars(target).get("__partialmethod__")):
            whole = self.read(method.func)
            rest = _after_partial(whole, (None, *method.args), method.keywords)
            receiver = next(iter(whole.parameters.values()))
            return rest.replace(parameters=({receiver.name: receiver} | rest.parameters).values())
        if isinstance(target, partial):
            return _after_partial(self.read(target.func), target.args, target.keywords)
        if isclass(target):
            return self._of_class(target)
        if iscode(getattr(target, "__code__", None)):
            from annotationlib import get_annotations
            return _of_function(target, get_annotations(target, **self.hint_options))
        if _is_native(target):
            return _of_native(target)
        return self._of_special(target, "__call__") or _of_native(target)

    def _of_special(self, receiver: Any, name: str, owner: Any = None) -> Signature | None:
        """Read a method that a class defines in Python, as bound to an instance."""
        method = getattr_static(owner or type(receiver), name, None)
        if method is None or _is_native(method):
            return None
        if hasattr(type(method), "__get__"):
            method = type(method).__get__(method, receiver, owner or type(receiver))
        return self.read(method)

    def _of_class(self, cls: Any) -> Signature:
        if found := self._of_special(cls, "__call__"):
            return found
        for base in cls.__mro__:
            if "__new__" in vars(base) and not _is_native(cls.__new__):
                return _without_receiver(self.read(cls.__new__))
            if "__init__" in vars(base) and (found := self._of_special(cls, "__init__", cls)):
                return found
        native = next(base for base in cls.__mro__ if not base.__flags__ & 512)
        return Signature() if native is object else _of_native(native)


def signature(obj: Any, *, follow_wrapped: bool = True, globals: Any = None, locals: Any = None,
              eval_str: bool = False, annotation_format: int = 1) -> Signature:
    """Return the signature of any callable."""
    options = dict(globals=globals, locals=locals, eval_str=eval_str, format=annotation_format)
    return _Reader(follow_wrapped, options).read(obj)


def getfullargspec(func: Any) -> FullArgSpec:
    """Return a function's parameters as lists of names. A bound method keeps its `self`."""
    try:
        found = signature(func.__func__ if ismethod(func) else func, follow_wrapped=False)
    except Exception as error:
        raise TypeError("unsupported callable") from error
    parameters = found.parameters.values()

    def defaults(*kinds: Any) -> dict:
        return {each.name: each.default for each in parameters
                if each.kind in kinds and each.default is not _empty}

    def names(*kinds: Any) -> list:
        return [each.name for each in parameters if each.kind in kinds]
    hints = {"return": found.return_annotation}
    hints.update({each.name: each.annotation for each in parameters})
    return FullArgSpec(
        names(POSITIONAL_ONLY, POSITIONAL_OR_KEYWORD), (names(VAR_POSITIONAL) or [None])[0],
        (names(VAR_KEYWORD) or [None])[0],
        tuple(defaults(POSITIONAL_ONLY, POSITIONAL_OR_KEYWORD).values()) or None,
        names(KEYWORD_ONLY), defaults(KEYWORD_ONLY) or None,
        {name: hint for name, hint in hints.items() if hint is not _empty})


def getcallargs(func: Any, /, *positional: Any, **named: Any) -> dict:
    """Return the value that each parameter would have in a call."""
    if ismethod(func):
        func, positional = func.__func__, (func.__self__, *positional)
    bound = signature(func, follow_wrapped=False).bind(*positional, **named)
    bound.apply_defaults()
    return bound.arguments
