"""Decimal arithmetic, by the General Decimal Arithmetic specification."""

from ._context import *  # noqa: F401, F403
from ._number import Decimal, DecimalTuple  # noqa: F401
from ._signals import *  # noqa: F401, F403

HAVE_THREADS = HAVE_CONTEXTVAR = True
__version__ = "1.70"  # Of the specification.
__all__ = [name for name in list(globals()) if not name.startswith("_")]
