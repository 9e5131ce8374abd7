"""What `list[int]` and `int | None` evaluate to, and the substitution of type parameters."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator, NoReturn

_NoneType = type(None)


def show_type(argument: Any) -> str:
    """Spell a type argument as it would be written."""
    if argument is ...:
        return "..."
    if argument is _NoneType:
        return "None"
    if type(argument) is list:
        return f"[{', '.join(map(show_type, argument))}]"
    if hasattr(argument, "__origin__") and hasattr(argument, "__args__"):
        return repr(argument)
    name = getattr(argument, "__qualname__", None)
    module = getattr(argument, "__module__", None)
    if name is None or module is None:
        return repr(argument)
    return name if module == "builtins" else f"{module}.{name}"


def collect_parameters(arguments: Any) -> tuple:
    """Return the type parameters that occur in the arguments, in order of first appearance."""
    found: list = []
    for argument in arguments:
        if isinstance(argument, type):
            continue
        if hasattr(argument, "__typing_subst__"):
            inner: Any = (argument,)
        elif isinstance(argument, (tuple, list)):
            inner = collect_parameters(argument)
        else:
            inner = getattr(argument, "__parameters__", ())
        if isinstance(inner, tuple):
            found += [parameter for parameter in inner if parameter not in found]
    return tuple(found)


def bind_parameters(owner: Any, parameters: tuple, item: Any) -> tuple:
    """Return one value for each parameter, from the subscript `item`."""
    values: Any = ()
    for value in item if isinstance(item, tuple) else (item,):
        spread = None
        if not isinstance(value, type):
            spread = getattr(value, "__typing_unpacked_tuple_args__", None)
        values += (value,) if spread is None or spread[-1:] == (...,) else spread
    return fit_parameters(owner, parameters, values)


def fit_parameters(owner: Any, parameters: tuple, values: tuple) -> tuple:
    """Let each parameter add its default or gather its share, then check the count."""
    for parameter in parameters:
        prepare = getattr(parameter, "__typing_prepare_subst__", None)
        if prepare is not None:
            values = prepare(owner, values)
    if len(values) != len(parameters):
        amount = "many" if len(values) > len(parameters) else "few"
        raise TypeError(f"Too {amount} arguments for {owner!r}; "
                        f"actual {len(values)}, expected {len(parameters)}")
    return values


def _is_variadic(parameter: Any) -> bool:
    return hasattr(type(parameter), "__iter__")


def replace_parameters(arguments: Any, bindings: dict) -> tuple:
    """Return the arguments with each type parameter replaced by what it is bound to."""
    result: list = []
    for argument in arguments:
        if isinstance(argument, type):
            result.append(argument)
        elif isinstance(argument, (tuple, list)):
            result.append(type(argument)(replace_parameters(argument, bindings)))
        elif getattr(argument, "__typing_is_unpacked_typevartuple__", False):
            result += bindings[argument.__parameters__[0]]
        elif hasattr(argument, "__typing_subst__"):
            result.append(argument.__typing_subst__(bindings[argument]))
        elif (inner := getattr(argument, "__parameters__", None)) and isinstance(inner, tuple):
            values: list = []
            for parameter in inner:
                value = bindings.get(parameter, parameter)
                values += value if _is_variadic(parameter) else (value,)
            result.append(argument[tuple(values)])
        else:
            result.append(argument)
    return tuple(result)


def substitute(alias: Any, item: Any) -> tuple:
    """Return the arguments of `alias[item]`."""
    parameters = alias.__parameters__
    if not parameters:
        raise TypeError(f"{alias!r} is not a generic class")
    values = bind_parameters(alias, parameters, item)
    return replace_parameters(alias.__args__, dict(zip(parameters, values)))


_OWN_ATTRIBUTES = frozenset({
    "__class__", "__origin__", "__args__", "__unpacked__", "__parameters__", "__mro_entries__",
    "__typing_unpacked_tuple_args__", "__reduce_ex__", "__reduce__",
    "__bases__", "__copy__", "__deepcopy__", "_alias_state",
})


class GenericAlias:
    """A class with type arguments, such as list[int]."""

    __module__ = "types"
    __slots__ = ("_alias_state", "__weakref__")

    def __new__(cls, origin: Any, args: Any, /) -> Any:
        alias: Any = object.__new__(cls)
        alias._alias_state = (origin, args if isinstance(args, tuple) else (args,), False)
        return alias

    __origin__: Any = property(lambda self: self._alias_state[0])
    __args__: Any = property(lambda self: self._alias_state[1])
    __unpacked__: Any = property(lambda self: self._alias_state[2])
    __parameters__: Any = property(lambda self: collect_parameters(self.__args__))

    @property
    def __typing_unpacked_tuple_args__(self) -> Any:
        return self.__args__ if self.__unpacked__ and self.__origin__ is tuple else None

    def __getattribute__(self, name: str) -> Any:
        if name not in _OWN_ATTRIBUTES:
            try:
                return getattr(self.__origin__, name)
            except AttributeError:
                if type(self) is GenericAlias:
                    raise
        return object.__getattribute__(self, name)

    def __repr__(self) -> str:
        arguments = ", ".join(map(show_type, self.__args__)) or "()"
        return f"{'*' * self.__unpacked__}{show_type(self.__origin__)}[{arguments}]"

    def __getitem__(self, item: Any) -> Any:
        return (_starred if self.__unpacked__ else GenericAlias)(self.__origin__,
                                                                 substitute(self, item))

    def __iter__(self) -> Iterator:
        return iter((_starred(self.__origin__, self.__args__),))

    def __call__(self, /, *args: Any, **keywords: Any) -> Any:
        instance = self.__origin__(*args, **keywords)
        try:
            instance.__orig_class__ = self
        except Exception:
            pass
        return instance

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, GenericAlias):
            return NotImplemented
        return self._alias_state == other._alias_state

    def __hash__(self) -> int:
        return hash(self.__origin__) ^ hash(self.__args__)

    def __or__(self, other: Any) -> Any:
        return make_union(self, other)

    def __ror__(self, other: Any) -> Any:
        return make_union(other, self)

    def __mro_entries__(self, bases: tuple) -> tuple:
        return (self.__origin__,)

    def __instancecheck__(self, instance: Any) -> NoReturn:
        raise TypeError("isinstance() argument 2 cannot be a parameterized generic")

    def __subclasscheck__(self, subclass: Any) -> NoReturn:
        raise TypeError("issubclass() argument 2 cannot be a parameterized generic")

    def __reduce__(self) -> tuple:
        if self.__unpacked__:
            return _starred, (self.__origin__, self.__args__)
        return type(self), (self.__origin__, self.__args__)

    def __dir__(self) -> list:
        hidden = {"__bases__", "__copy__", "__deepcopy__", "_alias_state"}
        return list({*dir(self.__origin__), *_OWN_ATTRIBUTES} - hidden)


def _starred(origin: Any, args: tuple) -> GenericAlias:
    alias: Any = object.__new__(GenericAlias)
    alias._alias_state = (origin, args, True)
    return alias


def as_type(argument: Any) -> Any:
    """Turn None into its class and a string into a forward reference."""
    if argument is None:
        return _NoneType
    if isinstance(argument, str):
        from annotationlib import ForwardRef
        reference = ForwardRef(argument)
        reference.__forward_code__  # Malformed text is refused at once.
        return reference
    return argument


def checked_type(argument: Any, complaint: str) -> Any:
    """Convert as `as_type` does, and refuse what can never stand for a type."""
    if argument is None or isinstance(argument, (type, GenericAlias, Union)) \
            and argument.__module__ != "typing":
        return as_type(argument)
    from typing import _type_check  # type: ignore[attr-defined]
    return _type_check(argument, complaint)


class Union:
    """Any one of several types, such as int | str."""

    __module__ = "typing"
    __slots__ = ("_members", "__weakref__")

    def __new__(cls, *args: Any, **keywords: Any) -> Any:
        raise TypeError("cannot create 'typing.Union' instances")

    def __init_subclass__(cls) -> None:
        raise TypeError("type 'typing.Union' is not an acceptable base type")

    def __class_getitem__(cls, members: Any) -> Any:
        members = members if type(members) is tuple else (members,)
        if not members:
            raise TypeError("Cannot take a Union of no types.")
        complaint = "Union[arg, ...]: each arg must be a type."
        return _join([checked_type(member, complaint) for member in members])

    __args__: Any = property(lambda self: self._members)
    __origin__: Any = property(lambda self: Union)
    __parameters__: Any = property(lambda self: collect_parameters(self._members))

    def __getattr__(self, name: str) -> str:
        if name in ("__name__", "__qualname__"):
            return "Union"
        raise AttributeError(f"'typing.Union' object has no attribute '{name}'")

    def __repr__(self) -> str:
        return " | ".join(map(show_type, self.__args__))

    def __getitem__(self, item: Any) -> Any:
        return Union.__class_getitem__(substitute(self, item))

    __iter__ = None

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, Union):
            return NotImplemented
        mine, theirs = self.__args__, other.__args__
        return len(mine) == len(theirs) and all(member in theirs for member in mine)

    def __hash__(self) -> int:
        return hash(frozenset(self.__args__))

    def __or__(self, other: Any) -> Any:
        return Union.__class_getitem__((self, other))

    def __ror__(self, other: Any) -> Any:
        return Union.__class_getitem__((other, self))

    def __mro_entries__(self, bases: tuple) -> NoReturn:
        raise TypeError(f"Cannot subclass {self!r}")

    def __instancecheck__(self, instance: Any) -> bool:
        return isinstance(instance, self.__args__)

    def __subclasscheck__(self, subclass: Any) -> bool:
        return issubclass(subclass, self.__args__)

    def __reduce__(self) -> tuple:
        from operator import getitem
        return getitem, (Union, self.__args__)


def _join(types: Any) -> Any:
    members: list = []
    for each in types:
        for member in each.__args__ if isinstance(each, Union) else (as_type(each),):
            if member not in members:
                members.append(member)
    if len(members) == 1:
        return members[0]
    union: Any = object.__new__(Union)
    union._members = tuple(members)
    return union


def _can_be_joined(operand: Any) -> bool:
    if operand is None or isinstance(operand, (type, GenericAlias, Union)):
        return True
    return type(operand).__name__ == "TypeAliasType" and type(operand).__module__ == "typing"


def make_union(left: Any, right: Any) -> Any:
    """Evaluate `left | right` for types."""
    if _can_be_joined(left) and _can_be_joined(right):
        return _join((left, right))
    return NotImplemented
