"""What this program is running on."""

import os
import sys


def system() -> str:
    return os.uname()[0]


def node() -> str:
    return os.uname()[1]


def release() -> str:
    return os.uname()[2]


def version() -> str:
    return os.uname()[3]


def machine() -> str:
    return os.uname()[4]


def processor() -> str:
    return machine()


def platform(aliased: bool = False, terse: bool = False) -> str:
    return "-".join((system(), release(), machine()))


def architecture() -> tuple[str, str]:
    return f"{sys.maxsize.bit_length() + 1}bit", "ELF"


def python_implementation() -> str:
    return sys.implementation.name


def python_version_tuple() -> tuple[str, ...]:
    return tuple(map(str, sys.version_info[:3]))


def python_version() -> str:
    return ".".join(python_version_tuple())
