"""The tower of abstract numbers."""

from __future__ import annotations

from abc import ABCMeta, abstractmethod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Number", "Complex", "Real", "Rational", "Integral"]


def _required(methods: str, properties: str = "") -> dict:
    """Return abstract members of those names, for the body of a class."""
    def make(name: str) -> Any:
        def member(self: Any, *args: Any) -> Any:
            raise NotImplementedError
        member.__name__ = member.__qualname__ = name
        return abstractmethod(member)
    return {f"__{name}__": make(f"__{name}__") for name in methods.split()} \
        | {name: property(make(name)) for name in properties.split()}


class Number(metaclass=ABCMeta):
    """Any number."""

    __slots__ = ()
    __hash__: Any = None


class Complex(Number):
    """A number with the arithmetic of `complex`."""

    __slots__ = ()
    vars().update(_required("complex add radd neg pos mul rmul truediv rtruediv pow rpow abs eq",
                            "real imag"))
    __hash__: Any = None

    @abstractmethod
    def conjugate(self) -> Any:
        raise NotImplementedError

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __sub__(self: Any, other: Any) -> Any:
        return self + -other

    def __rsub__(self: Any, other: Any) -> Any:
        return -self + other


class Real(Complex):
    """A number that also has an order, rounding and `divmod`."""

    __slots__ = ()
    vars().update(_required("float trunc floor ceil round floordiv rfloordiv mod rmod lt le"))
    real = property(lambda self: +self)
    imag = property(lambda self: 0)

    def conjugate(self: Any) -> Any:
        return +self

    def __complex__(self: Any) -> complex:
        return complex(float(self))

    def __divmod__(self: Any, other: Any) -> tuple:
        return self // other, self % other

    def __rdivmod__(self: Any, other: Any) -> tuple:
        return other // self, other % self


class Rational(Real):
    """A ratio of integers, in lowest terms."""

    __slots__ = ()
    vars().update(_required("", "numerator denominator"))

    def __float__(self: Any) -> float:
        return int(self.numerator) / int(self.denominator)


class Integral(Rational):
    """A whole number, with operations on its bits."""

    __slots__ = ()
    vars().update(_required("int pow lshift rlshift rshift rrshift and rand xor rxor or ror "
                            "invert"))
    numerator = property(lambda self: +self)
    denominator = property(lambda self: 1)

    def __index__(self: Any) -> int:
        return int(self)

    def __float__(self: Any) -> float:
        return float(int(self))


Complex.register(complex)
Real.register(float)
Integral.register(int)
