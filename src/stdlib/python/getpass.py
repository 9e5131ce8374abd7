"""Asking for a password, and for the user's name."""

from __future__ import annotations

import os
import sys
import warnings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["getpass", "getuser", "GetPassWarning"]


class GetPassWarning(UserWarning):
    """What is typed will be visible."""


def getpass(prompt: str = "Password: ", stream: Any = None) -> str:
    """Read a line. offside cannot turn a terminal's echo off, and warns of that."""
    warnings.warn("Can not control echo on the terminal.", GetPassWarning, stacklevel=2)
    print("Warning: Password input may be echoed.", prompt, sep="\n", end="",
          file=stream or sys.stderr, flush=True)
    if not (line := sys.stdin.readline()):
        raise EOFError
    return line.removesuffix("\n")


def getuser() -> str:
    for variable in ("LOGNAME", "USER", "LNAME", "USERNAME"):
        if name := os.environ.get(variable):
            return name
    raise OSError("No username set in the environment")
