"""The conditions that an operation can signal, and the ways of rounding."""

__name__ = "decimal"  # What is defined here belongs to the public module.

ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_UP = (
    "ROUND_CEILING", "ROUND_DOWN", "ROUND_FLOOR", "ROUND_UP")
ROUND_HALF_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_05UP = (
    "ROUND_HALF_DOWN", "ROUND_HALF_EVEN", "ROUND_HALF_UP", "ROUND_05UP")

MAX_PREC = MAX_EMAX = 10 ** 18 - 1
MIN_EMIN = -MAX_EMAX
MIN_ETINY = MIN_EMIN - (MAX_PREC - 1)


class DecimalException(ArithmeticError):
    pass


class Clamped(DecimalException):
    """An exponent was changed to fit the context."""


class InvalidOperation(DecimalException):
    """There is no sensible result."""


class ConversionSyntax(InvalidOperation):
    """Text is not a number."""


class DivisionImpossible(InvalidOperation):
    """A whole quotient has more digits than the precision."""


class DivisionUndefined(InvalidOperation, ZeroDivisionError):
    """Zero was divided by zero."""


class InvalidContext(InvalidOperation):
    pass


class DivisionByZero(DecimalException, ZeroDivisionError):
    pass


class Inexact(DecimalException):
    """Digits that were not zero were rounded away."""


class Rounded(DecimalException):
    """Digits were rounded away, even if they were zeros."""


class Subnormal(DecimalException):
    """A result's exponent is below Emin."""


class Overflow(Inexact, Rounded):
    """A result's exponent is above Emax."""


class Underflow(Inexact, Rounded, Subnormal):
    """A subnormal result is inexact."""


class FloatOperation(DecimalException, TypeError):
    """A float was mixed with decimals."""
