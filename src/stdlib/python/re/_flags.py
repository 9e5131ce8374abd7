"""The flags of regular expressions."""

import enum


class RegexFlag(enum.IntFlag):
    __module__ = "re"

    NOFLAG = 0
    ASCII = A = 256
    IGNORECASE = I = 2  # noqa: E741
    LOCALE = L = 4
    UNICODE = U = 32
    MULTILINE = M = 8
    DOTALL = S = 16
    VERBOSE = X = 64
    DEBUG = 128

    def __repr__(self) -> str:
        known = [flag for flag in RegexFlag if flag & self]
        parts = [f"re.{flag.name}" for flag in known]
        if unknown := self.value - sum(known):
            parts.append(hex(unknown))
        return "|".join(parts) or "re.NOFLAG"

    __str__ = __repr__

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)
