"""What `Callable[[int], str]` evaluates to."""

from __future__ import annotations

from _generic_alias import GenericAlias, show_type, substitute
from _type_parameters import is_parameter_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "collections.abc"  # What is defined here belongs to the public module.


class _CallableGenericAlias(GenericAlias):
    """Keeps the parameter types and the result type as one flat tuple."""

    __slots__ = ()

    def __new__(cls, origin: Any, args: Any) -> Any:
        if not isinstance(args, tuple) or len(args) != 2:
            raise TypeError("Callable must be used as Callable[[arg, ...], result].")
        parameters, result = args
        if not is_parameter_list(parameters):
            raise TypeError("Expected a list of types, an ellipsis, ParamSpec, or Concatenate. "
                            f"Got {parameters}")
        flat = (*parameters, result) if isinstance(parameters, (tuple, list)) else args
        return GenericAlias.__new__(cls, origin, flat)

    def __repr__(self) -> str:
        return f"collections.abc.Callable[{show_type(list(_nest(self.__args__)))[1:-1]}]"

    def __reduce__(self) -> tuple:
        return _CallableGenericAlias, (self.__origin__, _nest(self.__args__))

    def __getitem__(self, item: Any) -> Any:
        return _CallableGenericAlias(self.__origin__, _nest(substitute(self, item)))


def _nest(flat: tuple) -> tuple:
    if len(flat) == 2 and is_parameter_list(flat[0]):
        return flat
    return list(flat[:-1]), flat[-1]
