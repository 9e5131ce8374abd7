"""How values and classes are spelled in the reports of tests."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAX_LENGTH = 80
_MARK_LENGTH = 12  # About what "[123 chars]" takes, so that cutting less would gain nothing.
_EDGE = 5


def strclass(cls: type) -> str:
    return f"{cls.__module__}.{cls.__qualname__}"


def safe_repr(obj: Any, short: bool = False) -> str:
    try:
        text = repr(obj)
    except Exception:
        text = object.__repr__(obj)
    return text[:_MAX_LENGTH] + " [truncated]..." if short and len(text) >= _MAX_LENGTH else text


def _cut_middle(text: str, head: int, tail: int) -> str:
    omitted = len(text) - head - tail
    if omitted <= _MARK_LENGTH:
        return text
    return f"{text[:head]}[{omitted} chars]{text[len(text) - tail:]}"


def unequal(first: Any, second: Any) -> str:
    """Return `first != second`, cut down so that the place where they part stays in view."""
    texts = safe_repr(first), safe_repr(second)
    longest = max(map(len, texts))
    if longest <= _MAX_LENGTH:
        return " != ".join(texts)
    shared = next((index for index, (one, other) in enumerate(zip(*texts)) if one != other),
                  min(map(len, texts)))
    rests = [text[shared:] for text in texts]
    context = _MAX_LENGTH - (longest - shared) - _EDGE - _MARK_LENGTH
    if context <= _EDGE:
        context = _EDGE
        rests = [_cut_middle(rest, _MAX_LENGTH - 3 * _EDGE - 2 * _MARK_LENGTH, _EDGE)
                 for rest in rests]
    start = _cut_middle(texts[0][:shared], _EDGE, context)
    return " != ".join([start + rest for rest in rests])
