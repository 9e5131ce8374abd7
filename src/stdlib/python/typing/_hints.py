"""Evaluating annotations down to the last forward reference."""

from __future__ import annotations

import sys
from _generic_alias import GenericAlias, Union
from annotationlib import Format, ForwardRef, _scopes_of, get_annotations

from ._aliases import (_AnnotatedAlias, _CallableGenericAlias, _GenericAlias, _LiteralGenericAlias,
                       _type_check, form_name, is_callable_alias)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "typing"  # What is defined here belongs to the public module.


def _with_arguments(hint: Any, convert: Callable) -> Any:
    """Return a subscripted type with `convert` applied to its arguments."""
    if not isinstance(hint, (_GenericAlias, GenericAlias, Union)) \
            or isinstance(hint, _LiteralGenericAlias):
        return hint
    args = tuple(map(convert, hint.__args__))
    if all(new is old for new, old in zip(args, hint.__args__)):
        return hint
    if isinstance(hint, _GenericAlias):
        return hint.copy_with(args)
    if isinstance(hint, Union):
        return Union[args]
    if is_callable_alias(hint):
        return hint.__origin__[_CallableGenericAlias(hint.__origin__, args)._written()]
    alias = GenericAlias(hint.__origin__, args)
    return next(iter(alias)) if hint.__unpacked__ else alias


def _resolve(hint: Any, scopes: dict, open_names: tuple = ()) -> Any:
    """`open_names` are the references being evaluated, which a recursive alias meets again."""
    if isinstance(hint, str):
        hint = ForwardRef(hint)
    if isinstance(hint, ForwardRef):
        text = hint.__forward_arg__
        if text in open_names:
            return hint
        own = {"globals": None} if hint.__forward_module__ else {}
        value = hint.evaluate(**scopes | own)
        if isinstance(value, ForwardRef) and scopes["format"] == Format.FORWARDREF:
            return value
        return _resolve(type(None) if value is None else value, scopes, (*open_names, text))
    if isinstance(hint, (list, tuple)):
        return type(hint)([_resolve(each, scopes, open_names) for each in hint])
    if isinstance(hint, GenericAlias) and hint.__unpacked__:
        from ._forms import Unpack
        hint = Unpack[GenericAlias(hint.__origin__, hint.__args__)]
    return _with_arguments(hint, lambda each: _resolve(each, scopes, open_names))


def _eval_type(hint: Any, globalns: Any, localns: Any, type_params: Any = ()) -> Any:
    return _resolve(hint, dict(globals=globalns, locals=localns, type_params=type_params,
                               format=Format.VALUE))


def evaluate_forward_ref(forward_ref: ForwardRef, *, owner: Any = None, globals: Any = None,
                         locals: Any = None, type_params: Any = None, format: Any = None) -> Any:
    """Evaluate a forward reference, and any others inside its value."""
    if format == Format.STRING:
        return forward_ref.__forward_arg__
    return _resolve(forward_ref, dict(globals=globals, locals=locals, type_params=type_params,
                                      owner=owner, format=format or Format.VALUE))


def _without_extras(hint: Any) -> Any:
    is_qualified = isinstance(hint, _GenericAlias) \
        and form_name(hint.__origin__) in ("Required", "NotRequired", "ReadOnly")
    if is_qualified or isinstance(hint, _AnnotatedAlias):
        return _without_extras(hint.__args__[0])
    return _with_arguments(hint, _without_extras)


def _own_hints(owner: Any, globalns: Any, localns: Any, format: int) -> dict:
    hints = get_annotations(owner, format=format)
    if format == Format.STRING:
        return hints
    own_globals, own_locals = _scopes_of(owner)
    if localns is None and globalns is None and own_locals:
        # A field's default must not hide the global that its type is named after.
        localns = {name: value for name, value in own_locals.items()
                   if name not in (own_globals or ())}
    scopes = dict(globals=own_globals or {} if globalns is None else globalns,
                  locals=own_locals or {} if localns is None else localns,
                  type_params=getattr(owner, "__type_params__", ()), format=format)
    for name, written in hints.items():
        hints[name] = _resolve(type(None) if written is None else written, scopes)
        if isinstance(written, str):
            _type_check(hints[name], "Forward references must evaluate to types.",
                        not isinstance(owner, type(sys)),
                        allow_special_forms=isinstance(owner, type))
    return hints


def get_type_hints(obj: Any, globalns: Any = None, localns: Any = None,
                   include_extras: bool = False, *, format: int = Format.VALUE) -> dict:
    """Return the evaluated annotations of a function, a module, or a class and its bases."""
    if getattr(obj, "__no_type_check__", False):
        return {}
    hints = {}
    for owner in reversed(obj.__mro__) if isinstance(obj, type) else (obj,):
        hints.update(_own_hints(owner, globalns, localns, format))
    if include_extras:
        return hints
    return {name: _without_extras(hint) for name, hint in hints.items()}
