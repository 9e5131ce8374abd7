"""Signatures, their parameters, and the binding of arguments to them."""

from __future__ import annotations

from _offside import MappingProxyType
from collections import OrderedDict
from enum import IntEnum
from keyword import iskeyword

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "inspect"  # What is defined here belongs to the public module.

_UNCHANGED: Any = object()


class _empty:
    """Stands for a default or an annotation that is not there."""


class _ParameterKind(IntEnum):
    POSITIONAL_ONLY = 0
    POSITIONAL_OR_KEYWORD = 1
    VAR_POSITIONAL = 2
    KEYWORD_ONLY = 3
    VAR_KEYWORD = 4

    def __str__(self) -> str:
        return self.name

    @property
    def description(self) -> str:
        return ("positional-only", "positional or keyword", "variadic positional", "keyword-only",
                "variadic keyword")[self]


POSITIONAL_ONLY, POSITIONAL_OR_KEYWORD, VAR_POSITIONAL, KEYWORD_ONLY, VAR_KEYWORD = iter(
    _ParameterKind)
_STARS = {VAR_POSITIONAL: "*", VAR_KEYWORD: "**"}


def formatannotation(annotation: Any, base_module: Any = None, *,
                     quote_annotation_strings: bool = True) -> str:
    if isinstance(annotation, str) and not quote_annotation_strings:
        return annotation
    if type(annotation).__name__ == "ForwardRef":
        return annotation.__forward_arg__
    if getattr(annotation, "__module__", None) == "typing":
        first, *others = repr(annotation).split("typing.")
        for piece in others:
            first += "typing." * (first[-1:].isalnum() or first[-1:] in (".", "_")) + piece
        return first
    if not isinstance(annotation, type):
        return repr(annotation)
    is_local = annotation.__module__ in ("builtins", base_module)
    return f"{annotation.__module__}." * (not is_local) + annotation.__qualname__


class Parameter:
    """One parameter: its name, kind, default and annotation."""

    __slots__ = ("_parts",)
    empty = _empty
    POSITIONAL_ONLY, POSITIONAL_OR_KEYWORD, VAR_POSITIONAL, KEYWORD_ONLY, VAR_KEYWORD = iter(
        _ParameterKind)

    def __init__(self, name: str, kind: Any, *, default: Any = _empty,
                 annotation: Any = _empty) -> None:
        if kind not in _ParameterKind:
            raise ValueError(f"value {kind!r} is not a valid Parameter.kind")
        kind = _ParameterKind(kind)
        if default is not _empty and kind in _STARS:
            raise ValueError(f"{kind.description} parameters cannot have default values")
        if not isinstance(name, str):
            raise TypeError(f"name must be a str, not a {type(name).__name__}")
        if not name.isidentifier() or iskeyword(name) and kind is not POSITIONAL_ONLY:
            raise ValueError(f"{name!r} is not a valid parameter name")
        self._parts = name, kind, default, annotation

    name = property(lambda self: self._parts[0])
    kind = property(lambda self: self._parts[1])
    default = property(lambda self: self._parts[2])
    annotation = property(lambda self: self._parts[3])

    def replace(self, **changes: Any) -> Any:
        return type(self)(**dict(zip(("name", "kind", "default", "annotation"), self._parts))
                          | changes)

    __replace__ = replace

    def _format(self, quotes_strings: bool = True) -> str:
        text, equals = _STARS.get(self.kind, "") + self.name, "="
        if self.annotation is not _empty:
            shown = formatannotation(self.annotation, quote_annotation_strings=quotes_strings)
            text, equals = f"{text}: {shown}", " = "
        return text if self.default is _empty else f"{text}{equals}{self.default!r}"

    def __str__(self) -> str:
        return self._format()

    def __repr__(self) -> str:
        return f'<{type(self).__name__} "{self}">'

    def __eq__(self, other: Any) -> Any:
        return self._parts == other._parts if isinstance(other, Parameter) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._parts)


class BoundArguments:
    """The arguments of a call, by the names of the parameters that take them."""

    def __init__(self, signature: Signature, arguments: dict) -> None:
        self.signature, self.arguments = signature, arguments

    def _split(self) -> tuple[tuple, dict]:
        args: list = []
        keywords: dict = {}
        is_positional = True
        for name, parameter in self.signature.parameters.items():
            is_positional &= name in self.arguments and parameter.kind < KEYWORD_ONLY
            if name not in self.arguments:
                continue
            value = self.arguments[name]
            if is_positional:
                args += value if parameter.kind is VAR_POSITIONAL else (value,)
            else:
                keywords.update(value if parameter.kind is VAR_KEYWORD else {name: value})
        return tuple(args), keywords

    args = property(lambda self: self._split()[0])
    kwargs = property(lambda self: self._split()[1])

    def apply_defaults(self) -> None:
        """Add the default of each parameter that got no argument."""
        empties: dict = {VAR_POSITIONAL: (), VAR_KEYWORD: {}}
        defaults = {name: empties.get(each.kind, each.default)
                    for name, each in self.signature.parameters.items()}
        self.arguments = {name: self.arguments.get(name, default) for name, default
                          in defaults.items() if name in self.arguments or default is not _empty}

    def __eq__(self, other: Any) -> Any:
        return vars(self) == vars(other) if isinstance(other, BoundArguments) else NotImplemented

    def __repr__(self) -> str:
        shown = ", ".join([f"{name}={value!r}" for name, value in self.arguments.items()])
        return f"<{type(self).__name__} ({shown})>"


def _check_order(parameters: list) -> None:
    for previous, parameter in zip(parameters, parameters[1:]):
        if parameter.kind < previous.kind:
            raise ValueError(f"wrong parameter order: {previous.kind.description} parameter "
                             f"before {parameter.kind.description} parameter")
        if parameter.kind is previous.kind and parameter.kind in _STARS:
            raise ValueError(f"more than one {parameter.kind.description} parameter")
        if parameter.kind < VAR_POSITIONAL and parameter.default is _empty \
                and previous.default is not _empty:
            raise ValueError("non-default argument follows default argument")


class Signature:
    """The parameters of a callable, and the annotation of its result."""

    __slots__ = ("_parameters", "_result")
    empty = _empty

    def __init__(self, parameters: Any = None, *, return_annotation: Any = _empty,
                 __validate_parameters__: bool = True) -> None:
        parameters = list(parameters or ())
        if __validate_parameters__:
            _check_order(parameters)
        self._parameters: Any = OrderedDict()
        self._result = return_annotation
        for parameter in parameters:
            if parameter.name in self._parameters:
                raise ValueError(f"duplicate parameter name: {parameter.name!r}")
            self._parameters[parameter.name] = parameter

    parameters = property(lambda self: MappingProxyType(self._parameters))
    return_annotation = property(lambda self: self._result)

    @classmethod
    def from_callable(cls, obj: Any, **options: Any) -> Any:
        from ._callables import signature
        found = signature(obj, **options)
        return found if isinstance(found, cls) else cls(
            found.parameters.values(), return_annotation=found.return_annotation)

    def replace(self, *, parameters: Any = _UNCHANGED, return_annotation: Any = _UNCHANGED) -> Any:
        return type(self)(
            self._parameters.values() if parameters is _UNCHANGED else parameters,
            return_annotation=self._result if return_annotation is _UNCHANGED
            else return_annotation)

    __replace__ = replace

    def _key(self) -> tuple:
        """The order of keyword-only parameters does not matter."""
        ordered = sorted(self._parameters.values(),
                         key=lambda each: (each.kind, each.name * (each.kind is KEYWORD_ONLY)))
        return (*ordered, self._result)

    def __eq__(self, other: Any) -> Any:
        return self._key() == other._key() if isinstance(other, Signature) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def _bind_positional(self, args: tuple, keywords: dict) -> dict:
        bound: dict = {}
        for index, (name, parameter) in enumerate(list(self._parameters.items())[:len(args)]):
            if parameter.kind is VAR_POSITIONAL:
                return bound | {name: args[index:]}
            if parameter.kind >= KEYWORD_ONLY:
                break
            if name in keywords and parameter.kind is not POSITIONAL_ONLY:
                raise TypeError(f"multiple values for argument {name!r}")
            bound[name] = args[index]
        if len(bound) < len(args):
            raise TypeError("too many positional arguments")
        return bound

    def _bind(self, args: tuple, keywords: dict, is_partial: bool) -> BoundArguments:
        bound = self._bind_positional(args, keywords)
        rest = None
        for name, parameter in self._parameters.items():
            kind = parameter.kind
            rest = name if kind is VAR_KEYWORD else rest
            if name in bound or kind in _STARS:
                continue
            if name in keywords and kind is not POSITIONAL_ONLY:
                bound[name] = keywords.pop(name)
            elif parameter.default is _empty and not is_partial:
                noun = kind.description + " " if kind is KEYWORD_ONLY or name in keywords else ""
                raise TypeError(f"missing a required {noun}argument: {name!r}")
        if keywords and rest is None:
            if misplaced := ", ".join([name for name in keywords if name in self._parameters
                                       and self._parameters[name].kind is POSITIONAL_ONLY]):
                raise TypeError("got some positional-only arguments passed as keyword arguments: "
                                + repr(misplaced))
            raise TypeError(f"got an unexpected keyword argument {next(iter(keywords))!r}")
        return BoundArguments(self, bound | {rest: keywords} if keywords else bound)

    def bind(self, /, *args: Any, **keywords: Any) -> BoundArguments:
        """Match arguments to parameters, or raise TypeError as the call would."""
        return self._bind(args, keywords, False)

    def bind_partial(self, /, *args: Any, **keywords: Any) -> BoundArguments:
        """Like `bind`, but required arguments may be left out."""
        return self._bind(args, keywords, True)

    def format(self, *, max_width: int | None = None, quote_annotation_strings: bool = True) -> str:
        """Spell the signature, with a line to a parameter if it is wider than `max_width`."""
        kinds = [parameter.kind for parameter in self._parameters.values()]
        pieces = [each._format(quote_annotation_strings) for each in self._parameters.values()]
        if KEYWORD_ONLY in kinds and VAR_POSITIONAL not in kinds:
            pieces.insert(kinds.index(KEYWORD_ONLY), "*")
        if POSITIONAL_ONLY in kinds:
            pieces.insert(kinds.count(POSITIONAL_ONLY), "/")
        text = f"({', '.join(pieces)})"
        if max_width is not None and len(text) > max_width:
            text = "(\n    " + ",\n    ".join(pieces) + "\n)"
        if self._result is _empty:
            return text
        result = formatannotation(self._result, quote_annotation_strings=quote_annotation_strings)
        return f"{text} -> {result}"

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"
