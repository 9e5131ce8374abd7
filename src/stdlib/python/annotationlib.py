"""Reading annotations, even those that name things which do not exist yet."""

from __future__ import annotations

import builtins
import sys
from enum import IntEnum
from types import FunctionType, ModuleType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__all__ = ["Format", "ForwardRef", "call_annotate_function", "call_evaluate_function",
           "get_annotate_from_class_namespace", "get_annotations", "annotations_to_string",
           "type_repr"]


class Format(IntEnum):
    VALUE = 1
    VALUE_WITH_FAKE_GLOBALS = 2
    FORWARDREF = 3
    STRING = 4


class _Reference:
    __slots__ = ("_text", "_strength", "_scope", "_owner", "__forward_module__",
                 "__forward_is_class__", "__weakref__")


class ForwardRef(_Reference):
    """An annotation that is kept as text, to be evaluated later."""

    __slots__ = ()

    def __init__(self: Any, arg: str, *, module: Any = None, owner: Any = None,
                 is_class: bool = False) -> None:
        if not isinstance(arg, str):
            raise TypeError(f"Forward reference must be a string -- got {arg!r}")
        self._text, self._owner, self._scope = arg, owner, None
        self.__forward_module__, self.__forward_is_class__ = module, is_class

    def __init_subclass__(cls) -> None:
        raise TypeError("Cannot subclass ForwardRef")

    __forward_arg__ = property(lambda self: self._text)

    @property
    def __forward_code__(self: Any) -> Any:
        text = f"({self._text},)[0]" if self._text.startswith("*") else self._text
        try:
            return compile(text, "<string>", "eval")
        except SyntaxError:
            raise SyntaxError(f"Forward reference must be an expression -- got {self._text!r}")

    def evaluate(self: Any, *, globals: Any = None, locals: Any = None, type_params: Any = None,
                 owner: Any = None, format: int = Format.VALUE) -> Any:
        """Return the value of the text, looking its names up where it was written."""
        if format == Format.STRING:
            return self._text
        if format not in (Format.VALUE, Format.FORWARDREF):
            raise NotImplementedError(format)
        owner = self._owner if owner is None else owner
        owner_globals, owner_locals = _scopes_of(owner)
        if globals is None:
            module = sys.modules.get(self.__forward_module__)
            globals = vars(module) if module else self._scope or owner_globals or {}
        names = _by_name(getattr(owner, "__type_params__", ()) if type_params is None
                         else type_params)
        names.update(owner_locals or {} if locals is None else locals)
        if format == Format.VALUE:
            return eval(self.__forward_code__, globals, names)
        try:
            return _with_symbols(lambda symbols: eval(self.__forward_code__, globals,
                                                      names | symbols), owner, globals)
        except Exception:
            return self

    def _key(self: Any) -> tuple:
        return self._text, self.__forward_module__, self.__forward_is_class__, id(self._owner)

    def __eq__(self, other: Any) -> Any:
        return self._key() == other._key() if isinstance(other, ForwardRef) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __or__(self, other: Any) -> Any:
        return type(int | str)[self, other]  # type: ignore[index]

    def __ror__(self, other: Any) -> Any:
        return type(int | str)[other, self]  # type: ignore[index]

    def __repr__(self: Any) -> str:
        extras = {"module": self.__forward_module__, "is_class": self.__forward_is_class__ or None,
                  "owner": self._owner}
        shown = [f", {name}={value!r}" for name, value in extras.items() if value is not None]
        return f"ForwardRef({self._text!r}{''.join(shown)})"


_ATOM = 10  # How tightly a name, a call or a subscript binds; operators are below it.


class _Symbol(_Reference):
    """Stands for a name that has no value, and spells out whatever is done to it.

    When the evaluation is over, each symbol that it made turns into a ForwardRef.
    """

    __slots__ = ()

    def __init__(self: Any, text: str, made: list, strength: int = _ATOM) -> None:
        self._text, self._strength, self._scope = text, strength, made
        made.append(self)

    def __repr__(self: Any) -> str:
        return self._text

    def __getattr__(self: Any, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return _Symbol(f"{_spell(self, _ATOM)}.{name}", self._scope)

    def __getitem__(self: Any, item: Any) -> Any:
        inner = _spell(item)[1:-1] if isinstance(item, tuple) and item else _spell(item)
        return _Symbol(f"{_spell(self, _ATOM)}[{inner}]", self._scope)

    def __call__(self: Any, *args: Any, **keywords: Any) -> Any:
        inner = [*map(_spell, args), *[f"{key}={_spell(each)}" for key, each in keywords.items()]]
        return _Symbol(f"{_spell(self, _ATOM)}({', '.join(inner)})", self._scope)

    def __iter__(self: Any) -> Iterator:
        yield _Symbol("*" + _spell(self, 1), self._scope)


def _spell(value: Any, strength: int = 0) -> str:
    if isinstance(value, _Symbol):
        return f"({value!r})" if getattr(value, "_strength") < strength else repr(value)
    if isinstance(value, (list, tuple)):
        inner = ", ".join(map(_spell, value))
        return f"[{inner}]" if isinstance(value, list) else f"({inner}{',' * (len(value) == 1)})"
    if isinstance(value, slice):
        bounds = [value.start, value.stop] + [value.step] * (value.step is not None)
        return ":".join(["" if bound is None else _spell(bound) for bound in bounds])
    return type_repr(value)


def _give_operators() -> None:
    def binary(sign: str, strength: int, is_reflected: bool) -> Callable:
        def apply(self: Any, other: Any) -> Any:
            left, right = (other, self) if is_reflected else (self, other)
            return _Symbol(f"{_spell(left, strength)} {sign} {_spell(right, strength + 1)}",
                           self._scope, strength)
        return apply

    levels = ("or|", "xor^", "and&", "lshift<< rshift>>", "add+ sub-",
              "mul* matmul@ truediv/ floordiv// mod%", "pow**")
    for strength, level in enumerate(levels, 1):
        for entry in level.split():
            name = entry.rstrip("|^&<>+-*@/%")
            setattr(_Symbol, f"__{name}__", binary(entry[len(name):], strength, False))
            setattr(_Symbol, f"__r{name}__", binary(entry[len(name):], strength, True))
    for name, sign in (("neg", "-"), ("pos", "+"), ("invert", "~")):
        setattr(_Symbol, f"__{name}__",
                lambda self, sign=sign: _Symbol(sign + _spell(self, 7), self._scope, 7))


_give_operators()


def _with_symbols(evaluate: Callable, owner: Any, scope: dict) -> Any:
    """Call `evaluate` with a symbol for each name that it turns out to lack."""
    symbols: dict = {}
    made: list = []
    while True:
        try:
            result = evaluate(symbols)
            break
        except NameError as error:
            name = getattr(error, "name", None)
            if name is None or name in symbols:
                raise
            symbols[name] = _Symbol(name, made)
    for symbol in made:
        symbol.__class__ = ForwardRef
        symbol._scope, symbol._owner = scope, owner
        symbol.__forward_module__, symbol.__forward_is_class__ = None, isinstance(owner, type)
    return result


def _rerun(function: Any, owner: Any, hides_everything: bool) -> Any:
    """Run a compiled annotation with symbols for the names that are missing, or for all."""
    from types import CellType

    def evaluate(symbols: dict) -> Any:
        cells = []
        for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
            is_hidden = hides_everything and name.isidentifier() and not name.startswith("__")
            cells.append(CellType(symbols[name]) if name in symbols
                         else CellType() if is_hidden else cell)
        scope = {"__builtins__": {}} if hides_everything else function.__globals__
        copy = FunctionType(function.__code__, scope | symbols, None, function.__defaults__,
                            tuple(cells) or None)
        return copy(Format.VALUE_WITH_FAKE_GLOBALS)
    return _with_symbols(evaluate, owner, function.__globals__)


def _as_text(value: Any) -> str:
    if isinstance(value, ForwardRef):
        return value.__forward_arg__
    return value if isinstance(value, str) else _unwrapped_references(value)


def _unwrapped_references(value: Any) -> str:
    if isinstance(value, (list, tuple)):
        inner = ", ".join(map(_unwrapped_references, value))
        return f"[{inner}]" if isinstance(value, list) else f"({inner}{',' * (len(value) == 1)})"
    return value.__forward_arg__ if isinstance(value, ForwardRef) else type_repr(value)


def _call(function: Any, format: int, owner: Any, each: Callable) -> Any:
    """`each(result, convert)` converts the annotations within what the function returns."""
    if format == Format.VALUE_WITH_FAKE_GLOBALS:
        raise ValueError("The VALUE_WITH_FAKE_GLOBALS format is for internal use only")
    try:
        return function(format)
    except NotImplementedError:
        if format not in (Format.STRING, Format.FORWARDREF):
            raise
    if format == Format.STRING:
        return each(_rerun(function, owner, True), _as_text)
    try:
        return function(Format.VALUE)
    except Exception:
        pass
    try:
        return _rerun(function, owner, False)
    except Exception:
        return _rerun(function, owner, True)


def call_annotate_function(annotate: Any, format: int, *, owner: Any = None) -> Any:
    """Return the annotations in any format, though compiled functions know only VALUE."""
    return _call(annotate, format, owner,
                 lambda found, convert: {name: convert(value) for name, value in found.items()})


def call_evaluate_function(evaluate: Any, format: int, *, owner: Any = None) -> Any:
    """Like `call_annotate_function`, for a bound, a default or the value of an alias."""
    return evaluate and _call(evaluate, format, owner, lambda found, convert: convert(found))


def get_annotate_from_class_namespace(namespace: Any) -> Any:
    """Return the function that gives the annotations of a class under construction, or None."""
    return namespace.get("__annotate__", namespace.get("__annotate_func__"))


def _by_name(parameters: Any) -> dict:
    return {parameter.__name__: parameter for parameter in parameters or ()}


def _scopes_of(owner: Any) -> tuple:
    """Return the globals and locals in which an object's annotations were written."""
    if isinstance(owner, type):
        return getattr(sys.modules.get(owner.__module__), "__dict__", None), dict(vars(owner))
    if isinstance(owner, ModuleType):
        return vars(owner), None
    for _ in range(sys.getrecursionlimit()):
        is_partial = type(owner).__name__ == "partial"
        if not is_partial and not hasattr(owner, "__wrapped__"):
            break
        owner = owner.func if is_partial else owner.__wrapped__
    return getattr(owner, "__globals__", None), None


def _stored(owner: Any) -> dict | None:
    found = getattr(owner, "__annotations__", None)
    if found is not None and not isinstance(found, dict):
        raise ValueError(f"{owner!r}.__annotations__ is neither a dict nor None")
    return found


def _annotations_in(owner: Any, format: int) -> dict | None:
    annotate = getattr(owner, "__annotate__", None)
    if annotate is None:
        found = _stored(owner)
        return annotations_to_string(found) if found and format == Format.STRING else found
    try:
        if format != Format.STRING and (found := _stored(owner)) is not None:
            return found
    except Exception:
        if format == Format.VALUE:
            raise
    return call_annotate_function(annotate, format, owner=owner)


def get_annotations(obj: Any, *, globals: Any = None, locals: Any = None, eval_str: bool = False,
                    format: int = Format.VALUE) -> dict:
    """Return a new dict of the annotations of a function, a class or a module."""
    if eval_str and format != Format.VALUE:
        raise ValueError("eval_str=True is only supported with format=Format.VALUE")
    if format == Format.VALUE_WITH_FAKE_GLOBALS:
        raise ValueError("The VALUE_WITH_FAKE_GLOBALS format is for internal use only")
    if format not in Format:
        raise ValueError(f"Unsupported format {format!r}")
    found = _annotations_in(obj, format)
    if found is None and not callable(obj) and not isinstance(obj, ModuleType):
        raise TypeError(f"{obj!r} does not have annotations")
    if not found or not eval_str:
        return dict(found or {})
    own_globals, own_locals = _scopes_of(obj)
    names = _by_name(getattr(obj, "__type_params__", ()))
    names.update(own_locals or {} if locals is None else locals)
    scope = own_globals or {"__builtins__": builtins} if globals is None else globals
    return {name: eval(ForwardRef(value).__forward_code__, scope, names)
            if isinstance(value, str) else value for name, value in found.items()}


def type_repr(value: Any) -> str:
    """Spell a value as it would be written in an annotation."""
    if not isinstance(value, (type, FunctionType, type(len))):
        return "..." if value is ... else repr(value)
    return f"{value.__module__}.{value.__qualname__}".removeprefix("builtins.")


def annotations_to_string(annotations: dict) -> dict:
    return {name: value if isinstance(value, str) else type_repr(value)
            for name, value in annotations.items()}
