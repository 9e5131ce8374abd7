"""The capitalised names of containers, such as `List` and `Callable`."""

from __future__ import annotations

from _generic_alias import as_type

from ._aliases import (_BaseGenericAlias, _CallableGenericAlias, _GenericAlias, _type_check,
                       as_tuple, remembered)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "typing"  # What is defined here belongs to the public module.

# Where these come from. Any other is the class of the same name in collections.abc.
_ORIGINS = {
    "List": "builtins.list", "Dict": "builtins.dict", "Set": "builtins.set",
    "FrozenSet": "builtins.frozenset", "Tuple": "builtins.tuple", "Type": "builtins.type",
    "Deque": "collections.deque", "DefaultDict": "collections.defaultdict",
    "OrderedDict": "collections.OrderedDict", "Counter": "collections.Counter",
    "ChainMap": "collections.ChainMap", "AbstractSet": "collections.abc.Set",
    "ContextManager": "contextlib.AbstractContextManager",
    "AsyncContextManager": "contextlib.AbstractAsyncContextManager",
    "Pattern": "re.Pattern", "Match": "re.Match",
}
# How many arguments these take. Any other takes one.
_ARITIES = {
    "Hashable": 0, "Sized": 0, "ByteString": 0, "Dict": 2, "DefaultDict": 2, "OrderedDict": 2,
    "ChainMap": 2, "Mapping": 2, "MutableMapping": 2, "ItemsView": 2, "AsyncGenerator": 2,
    "ContextManager": 2, "AsyncContextManager": 2, "Generator": 3, "Coroutine": 3,
}


class _SpecialGenericAlias(_BaseGenericAlias):
    __iter__: Any = None

    def __repr__(self) -> str:
        return "typing." + self._name

    def __reduce__(self) -> str:
        return self._name

    def __subclasscheck__(self, cls: Any) -> bool:
        if isinstance(cls, _GenericAlias):
            return super().__subclasscheck__(cls)
        return issubclass(cls.__origin__ if isinstance(cls, _SpecialGenericAlias) else cls,
                          self.__origin__)

    def copy_with(self, args: tuple) -> Any:
        kind = _CallableGenericAlias if self._name == "Callable" else _GenericAlias
        return kind(self.__origin__, args, name=self._name)

    def __getitem__(self, item: Any) -> Any:
        if self._name != "Callable":
            return self._subscript(item)
        if not isinstance(item, tuple) or len(item) != 2:
            raise TypeError("Callable must be used as Callable[[arg, ...], result].")
        parameters = item[0] if isinstance(item[0], (list, tuple)) else item[:1]
        return self._subscript((*parameters, item[1]))

    @remembered
    def _subscript(self, item: Any) -> Any:
        args = as_tuple(item)
        if self._name == "Callable":
            result = _type_check(args[-1], "Callable[args, result]: result must be a type.")
            return self.copy_with((*map(as_type, args[:-1]), result))
        complaint = "Tuple[t0, t1, ...]: each t must be a type." if self._name == "Tuple" \
            else "Parameters to generic types must be types."
        args = tuple([_type_check(each, complaint) for each in args])
        return self.copy_with(args if self._name == "Tuple" else self._completed(args))

    def _completed(self, args: tuple) -> tuple:
        arity = _ARITIES.get(self._name, 1)
        default = type(None) if "Generator" in self._name \
            else bool | None if "ContextManager" in self._name else None
        if not arity:
            raise TypeError(f"{self} is not a generic class")
        if default is not None and args:
            args += (default,) * (arity - len(args))
        if len(args) != arity:
            expected = "at least 1" if default is not None else arity
            raise TypeError(f"Too {'many' if len(args) > arity else 'few'} arguments for {self}; "
                            f"actual {len(args)}, expected {expected}")
        return args


def make_alias(name: str) -> _SpecialGenericAlias:
    module, _, origin = _ORIGINS.get(name, "collections.abc." + name).rpartition(".")
    return _SpecialGenericAlias(getattr(__import__(module, fromlist=[origin]), origin), name)
