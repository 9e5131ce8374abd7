"""Matching names against the wildcards of a shell."""

from __future__ import annotations

import re
from functools import lru_cache
from posix import fspath

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["filter", "filterfalse", "fnmatch", "fnmatchcase", "translate"]

_TOKEN = r"(?s)\*+|\[(?:!\]|!(?!\])|\]|(?![!\]]))[^\]]*\]|."


def _character_class(token: str) -> str:
    is_negated = token.startswith("[!")
    members = ""
    for low, high, single in re.findall(r"(?s)(.)-(.)|(.)", token[1 + is_negated:-1]):
        if single:
            members += re.escape(single)
        elif low <= high:
            members += f"{re.escape(low)}-{re.escape(high)}"
    if not members:
        return "." if is_negated else "(?!)"
    return f"[{'^' * is_negated}{members}]"


def translate(pat: str) -> str:
    """Return the regular expression that a pattern stands for."""
    stretches = [""]  # What lies between the stars.
    for token in re.findall(_TOKEN, pat):
        if token[0] == "*":
            stretches.append("")
        elif len(token) > 1:
            stretches[-1] += _character_class(token)
        else:
            stretches[-1] += "." if token == "?" else re.escape(token)
    # An inner stretch takes its first match and keeps it, so that time stays linear in the stars.
    inner = "".join([f"(?>.*?{stretch})" for stretch in stretches[1:-1]])
    last = ".*" + stretches[-1] if len(stretches) > 1 else ""
    return rf"(?s:{stretches[0]}{inner}{last})\z"


@lru_cache(maxsize=4096, typed=True)
def _matcher(pattern: Any) -> Callable:
    if isinstance(pattern, bytes):
        return re.compile(translate(pattern.decode("latin-1")).encode("latin-1")).match
    return re.compile(translate(pattern)).match


def fnmatchcase(name: Any, pat: Any) -> bool:
    """Does the name match? `*` is any text, `?` any character, `[abc]` and `[!abc]` a choice."""
    return _matcher(pat)(name) is not None


def fnmatch(name: Any, pat: Any) -> bool:
    return fnmatchcase(fspath(name), fspath(pat))


def filter(names: Any, pat: Any) -> list:
    return [name for name in names if fnmatch(name, pat)]


def filterfalse(names: Any, pat: Any) -> list:
    return [name for name in names if not fnmatch(name, pat)]
