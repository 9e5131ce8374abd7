from annotationlib import Format, get_annotations
from collections.abc import Sequence
from typing import (Annotated, Callable, Dict, Generic, List, Literal, NamedTuple, NotRequired,
                    Optional, Protocol, TypedDict, TypeVar, Union, get_args, get_origin,
                    get_type_hints, runtime_checkable)

T = TypeVar("T")
print(Dict[str, List[T]][int], Optional[int], Union[int, str, int], Callable[[int], T][str])
print(get_origin(List[int]), get_args(Literal[1, "a"]), Annotated[int, "metres"])


class Stack(Generic[T], Sequence):
    top: "Optional[T]"


class Point(NamedTuple):
    x: int
    y: int = 0


class Film(TypedDict):
    title: str
    year: NotRequired[int]


@runtime_checkable
class Closable(Protocol):
    def close(self): ...


def link(node: Node, weight: float = 1) -> list[Node]: ...


print(Stack[int], get_type_hints(Stack), Point(1), Film(title="x"), Film.__optional_keys__)
print(isinstance((n for n in ()), Closable), isinstance(1, Closable))
print(get_annotations(link, format=Format.STRING))
print(get_annotations(link, format=Format.FORWARDREF)["node"].__forward_arg__)
