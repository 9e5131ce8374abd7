"""Contexts: the precision, rounding and traps under which operations run."""

from __future__ import annotations

from contextvars import ContextVar

from ._rounding import ROUNDS_AWAY, digit_count, fit, invalid, is_nan
from ._signals import (MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_EVEN, ROUND_HALF_UP, Clamped,
                       ConversionSyntax, DivisionByZero, FloatOperation, Inexact, InvalidOperation,
                       Overflow, Rounded, Subnormal, Underflow)
from ._text import parse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "decimal"  # What is defined here belongs to the public module.

__all__ = ["BasicContext", "Context", "DefaultContext", "ExtendedContext", "getcontext",
           "localcontext", "setcontext"]

# Of several that are trapped at once, the first here is the one that is raised.
_SIGNALS = (InvalidOperation, FloatOperation, DivisionByZero, Overflow, Underflow, Subnormal,
            Inexact, Rounded, Clamped)
_LISTING_ORDER = (Clamped, InvalidOperation, DivisionByZero, Inexact, FloatOperation, Overflow,
                  Rounded, Subnormal, Underflow)
_RANGES = {"prec": (1, MAX_PREC, "range for prec is [1, MAX_PREC]"),
           "Emin": (MIN_EMIN, 0, "range for Emin is [MIN_EMIN, 0]"),
           "Emax": (0, MAX_EMAX, "range for Emax is [0, MAX_EMAX]"),
           "capitals": (0, 1, "values for capitals are 0 or 1"),
           "clamp": (0, 1, "values for clamp are 0 or 1")}
_SETTINGS = ("prec", "rounding", "Emin", "Emax", "capitals", "clamp", "flags", "traps")
_defaults = dict(zip(_SETTINGS, (28, ROUND_HALF_EVEN, -999999, 999999, 1, 0, (),
                                 (InvalidOperation, DivisionByZero, Overflow))))


def checked_rounding(rounding: Any) -> str:
    if not isinstance(rounding, str) or rounding not in ROUNDS_AWAY:
        raise TypeError("valid values for rounding are:\n"
                        "  [ROUND_CEILING, ROUND_FLOOR, ROUND_UP, ROUND_DOWN,\n"
                        "   ROUND_HALF_UP, ROUND_HALF_DOWN, ROUND_HALF_EVEN,\n   ROUND_05UP]")
    return rounding


def _signal_table(chosen: Any) -> dict:
    if not isinstance(chosen, (dict, list, tuple)):
        raise TypeError("argument must be a signal dict or a list of signals")
    if not set(chosen) <= set(_SIGNALS) or isinstance(chosen, dict) and len(chosen) < len(_SIGNALS):
        raise KeyError("valid values for signals are: "
                       + ", ".join([signal.__name__ for signal in _SIGNALS]))
    return {signal: bool(chosen[signal]) if isinstance(chosen, dict) else signal in chosen
            for signal in _SIGNALS}


class Context:
    """The settings of arithmetic. It also has each operation of Decimal as a method."""

    if TYPE_CHECKING:
        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, prec: Any = None, rounding: Any = None, Emin: Any = None, Emax: Any = None,
                 capitals: Any = None, clamp: Any = None, flags: Any = None,
                 traps: Any = None) -> None:
        given = prec, rounding, Emin, Emax, capitals, clamp, flags or (), traps
        for name, value in zip(_SETTINGS, given):
            setattr(self, name, _defaults[name] if value is None else value)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in _RANGES:
            if not isinstance(value, int):
                raise TypeError(f"'{type(value).__name__}' object cannot be interpreted as an "
                                "integer")
            if not _RANGES[name][0] <= value <= _RANGES[name][1]:
                raise ValueError("valid " + _RANGES[name][2])
        elif name in _SETTINGS:
            value = checked_rounding(value) if name == "rounding" else _signal_table(value)
        elif type(self) is Context:
            raise AttributeError(f"'decimal.Context' object has no attribute '{name}'")
        object.__setattr__(self, name, value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError("context attributes cannot be deleted")

    def _arguments(self) -> list:
        values = [getattr(self, name) for name in _SETTINGS]
        return values[:6] + [[signal for signal in table if table[signal]] for table in values[6:]]

    def __repr__(self) -> str:
        shown = [f"[{', '.join([each.__name__ for each in _LISTING_ORDER if each in value])}]"
                 if isinstance(value, list) else value for value in self._arguments()]
        return f"Context({', '.join([f'{name}={text}' for name, text in zip(_SETTINGS, shown)])})"

    def __reduce__(self) -> tuple:
        return type(self), tuple(self._arguments())

    def copy(self) -> Context:
        return Context(*self._arguments())

    __copy__ = copy

    def _quiet(self, rounding: str) -> Context:
        """Return a copy that traps nothing and rounds in that way."""
        twin = self.copy()
        twin.rounding, twin.traps = rounding, []
        return twin

    def clear_flags(self) -> None:
        self.flags.update(dict.fromkeys(_SIGNALS, False))

    def clear_traps(self) -> None:
        self.traps.update(dict.fromkeys(_SIGNALS, False))

    def Etiny(self) -> int:
        return self.Emin - self.prec + 1

    def Etop(self) -> int:
        return self.Emax - self.prec + 1

    def _signal(self, *conditions: Any) -> None:
        trapped = {}
        for condition in conditions:
            signal = condition if condition in self.flags else InvalidOperation
            self.flags[signal] = True
            if self.traps[signal]:
                trapped[signal] = condition
        if trapped:
            ranked = [signal for signal in _SIGNALS if signal in trapped]
            raise ranked[0]([trapped[signal] for signal in ranked])

    def create_decimal(self, num: Any = "0", /) -> Any:
        """Make a Decimal that is rounded to this context."""
        from ._number import Decimal, wrap
        value = parse(num) if isinstance(num, str) else Decimal(num, self)._value
        if value is None or is_nan(value) and value[1] \
                and digit_count(value[1]) > self.prec - self.clamp:
            return wrap(invalid(self, ConversionSyntax))
        return wrap(fit(value, self))

    def create_decimal_from_float(self, f: Any, /) -> Any:
        from ._number import Decimal
        return self.create_decimal(Decimal.from_float(f))


DefaultContext = Context()
_defaults = vars(DefaultContext)
BasicContext = Context(9, ROUND_HALF_UP,
                       traps=[Clamped, InvalidOperation, DivisionByZero, Overflow, Underflow])
ExtendedContext = Context(9, traps=[])

_current: Any = ContextVar("decimal_context", default=None)


def getcontext() -> Context:
    if (context := _current.get()) is None:
        _current.set(context := Context())
    return context


def chosen(context: Any) -> Context:
    if context is not None and not isinstance(context, Context):
        raise TypeError("optional argument must be a context")
    return getcontext() if context is None else context


def setcontext(context: Context, /) -> None:
    if not isinstance(context, Context):
        raise TypeError("argument must be a context")
    if context in (DefaultContext, BasicContext, ExtendedContext):  # These are only templates.
        context = context.copy()
        context.clear_flags()
    _current.set(context)


class localcontext:
    """A `with` block that runs under a copy of a context, with some settings changed."""

    def __init__(self, ctx: Any = None, **settings: Any) -> None:
        self._inner = chosen(ctx).copy()
        for name, value in settings.items():
            if name not in _SETTINGS:
                raise TypeError(f"localcontext() got an unexpected keyword argument '{name}'")
            if value is not None:
                setattr(self._inner, name, value)

    def __enter__(self) -> Context:
        self._outer = getcontext()
        setcontext(self._inner)
        return self._inner

    def __exit__(self, *exception: Any) -> None:
        setcontext(self._outer)
