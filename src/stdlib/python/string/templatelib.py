"""The types of t-strings."""

from __future__ import annotations

from _templates import Interpolation, Template  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def convert(obj: Any, /, conversion: str | None) -> Any:
    """Apply the `!a`, `!r` or `!s` of an interpolation."""
    if conversion is None:
        return obj
    converters: dict = {"a": ascii, "r": repr, "s": str}
    if conversion not in converters:
        raise ValueError(f"invalid conversion specifier: {conversion}")
    return converters[conversion](obj)
