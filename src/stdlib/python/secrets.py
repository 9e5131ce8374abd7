"""Random values that are fit for passwords and tokens."""

from __future__ import annotations

from os import urandom
from random import SystemRandom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["choice", "randbelow", "randbits", "SystemRandom", "token_bytes", "token_hex",
           "token_urlsafe", "compare_digest"]

DEFAULT_ENTROPY = 32

_source = SystemRandom()
choice, randbits = _source.choice, _source.getrandbits


def randbelow(exclusive_upper_bound: int) -> int:
    if exclusive_upper_bound <= 0:
        raise ValueError("Upper bound must be positive.")
    return _source.randrange(exclusive_upper_bound)


def token_bytes(nbytes: int | None = None) -> bytes:
    return urandom(DEFAULT_ENTROPY if nbytes is None else nbytes)


def token_hex(nbytes: int | None = None) -> str:
    return token_bytes(nbytes).hex()


def token_urlsafe(nbytes: int | None = None) -> str:
    from base64 import urlsafe_b64encode
    return urlsafe_b64encode(token_bytes(nbytes)).decode().rstrip("=")


def compare_digest(a: Any, b: Any, /) -> bool:
    """Are they equal? Every byte is looked at, wherever the first difference is."""
    if isinstance(a, str) and isinstance(b, str):
        if not (a + b).isascii():
            raise TypeError("comparing strings with non-ASCII characters is not supported")
        a, b = a.encode(), b.encode()
    a, b = bytes(memoryview(a)), bytes(memoryview(b))
    difference = len(a) ^ len(b)
    for mine, theirs in zip(a, b):
        difference |= mine ^ theirs
    return not difference
