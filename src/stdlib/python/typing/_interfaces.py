"""The ready-made protocols, and the types of files."""

from __future__ import annotations

from _type_parameters import Generic, TypeVar
from abc import abstractmethod

from ._forms import AnyStr
from ._protocols import Protocol, _ProtocolMeta, runtime_checkable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "typing"  # What is defined here belongs to the public module.

_Result = TypeVar("T", covariant=True)


def _abstract(names: str) -> dict:
    return {name: abstractmethod(lambda self, *args, **keywords: None) for name in names.split()}


def _supports(operation: str, is_generic: bool = False) -> Any:
    method = f"__{operation.lower()}__"
    namespace = {"__slots__": (), "__doc__": f"Anything with {method}.", **_abstract(method)}
    if is_generic:
        namespace["__orig_bases__"] = (Protocol[_Result],)  # type: ignore[misc]
    namespace["__module__"] = __name__
    return runtime_checkable(_ProtocolMeta("Supports" + operation, (Protocol,), namespace))


SupportsInt, SupportsFloat, SupportsComplex, SupportsBytes, SupportsIndex = map(
    _supports, ("Int", "Float", "Complex", "Bytes", "Index"))
SupportsAbs, SupportsRound = _supports("Abs", True), _supports("Round", True)


class IO(Generic[AnyStr]):
    """What `open` returns."""

    __slots__ = ()
    vars().update(_abstract("close fileno flush isatty read readable readline readlines seek "
                            "seekable tell truncate writable write writelines __enter__ __exit__"))


class BinaryIO(IO[bytes]):  # type: ignore[type-arg]
    """What `open` returns in binary mode."""

    __slots__ = ()


class TextIO(IO[str]):  # type: ignore[type-arg]
    """What `open` returns in text mode."""

    __slots__ = ()
