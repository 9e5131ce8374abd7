"""Bare values from text, and as text."""

from __future__ import annotations

from ._rounding import (INFINITE, QUIET, SIGNALLING, adjusted, from_digits, is_finite, rescale,
                        to_digits)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_NAMES = {INFINITE: "Infinity", QUIET: "NaN", SIGNALLING: "sNaN"}


def _without_sign(text: str) -> str:
    return text[1:] if text.startswith(("+", "-")) else text


def parse(text: str) -> tuple | None:
    sign, text = int(text.startswith("-")), _without_sign(text).lower()
    if text in ("inf", "infinity"):
        return sign, 0, INFINITE
    if text.startswith(("nan", "snan")):
        signals, _, payload = text.partition("nan")
        is_valid = payload.isdecimal() or not payload
        return (sign, from_digits(payload), SIGNALLING if signals else QUIET) if is_valid else None
    number, marker, exponent = text.partition("e")
    whole, _, fraction = number.partition(".")
    if not (whole + fraction).isdecimal() or marker and not _without_sign(exponent).isdecimal():
        return None
    return sign, from_digits(whole + fraction), int(exponent or 0) - len(fraction)


def _around_point(value: tuple, shown_exponent: int) -> tuple[str, str]:
    """Return the digits before and after the point, when that exponent is written after them."""
    places = shown_exponent - value[2]
    if places <= 0:
        return to_digits(value[1]) + "0" * -places * bool(value[1]), ""
    digits = to_digits(value[1]).zfill(places + 1)
    return digits[:-places], digits[-places:]


def _special(value: tuple) -> str:
    return _NAMES[value[2]] + (to_digits(value[1]) if value[1] else "")


def _is_plain(value: tuple) -> bool:
    return value[2] <= 0 and adjusted(value) >= -6


def spell(value: tuple, capitals: int, is_engineering: bool = False) -> str:
    if not is_finite(value):
        return "-" * value[0] + _special(value)
    shown = 0 if _is_plain(value) else adjusted(value)
    if is_engineering:
        shown += -(shown % 3) if value[1] else -shown % 3
    whole, fraction = _around_point(value, shown)
    suffix = f"{'eE'[capitals]}{shown:+d}" if shown else ""
    return f"{'-' * value[0]}{whole}{'.' * bool(fraction)}{fraction}{suffix}"


def _to_digit_count(value: tuple, count: int, rounding: str) -> tuple:
    for _ in range(2):  # Rounding up may have added a digit.
        value = rescale(value, adjusted(value) - count + 1, rounding)[0] if value[1] else value
    return value


def formatted(value: tuple, specification: str, context: Any) -> str:
    from _number_layout import Layout
    layout = Layout(specification)
    kind, places = layout.kind.replace("n", "g") or "gG"[context.capitals], layout.precision
    percent = "%" * (kind == "%")
    if not is_finite(value):
        if layout.pads_with_zeros:
            layout.fill, layout.align = " ", ">"
        return layout.arrange(value[0], _special(value), suffix=percent)
    value = value[0], value[1], value[2] + 2 * len(percent)
    shown = None
    if kind in "fF%":
        value = value if places is None else rescale(value, -places, context.rounding)[0]
    elif kind in "eE":
        value = value if places is None else _to_digit_count(value, places + 1, context.rounding)
        shown = adjusted(value) + (places or 0) * (not value[1])
    else:
        if places is not None and adjusted(value) - value[2] >= max(places, 1):
            value = _to_digit_count(value, max(places, 1), context.rounding)
        shown = None if _is_plain(value) else adjusted(value)
    whole, fraction = _around_point(value, shown or 0)
    suffix = percent if shown is None else f"{'E' if kind.isupper() else 'e'}{shown:+d}"
    is_negative = value[0] and bool(value[1] or not layout.drops_zero_sign)
    return layout.arrange(is_negative, whole, fraction,
                          "." * (bool(layout.is_alternate) and not fraction) + suffix)
