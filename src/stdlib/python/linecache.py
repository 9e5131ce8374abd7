"""Lines of source files, by number."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["getline", "clearcache", "checkcache", "lazycache"]

# File name: (size, time of change, lines, path). Text that has no file has None as its time.
cache: dict[str, tuple] = {}


def _declared_encoding(content: bytes) -> str:
    for line in content.split(b"\n", 2)[:2]:
        if line.lstrip().startswith(b"#") and b"coding" in line:
            import re
            if declared := re.search(rb"coding[:=][ \t]*([-\w.]+)", line):
                return declared[1].decode()
    return "utf-8"


def split_lines(text: str) -> list[str]:
    """Split source text where the language does, and end every line with a newline."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return [line + "\n" for line in text.removesuffix("\n").split("\n")] if text else []


def updatecache(filename: str, module_globals: Any = None) -> list[str]:
    """Read a file again and return its lines, or none if it cannot be read."""
    cache.pop(filename, None)
    if not filename or filename.startswith("<") and filename.endswith(">"):
        return []
    import posix
    try:
        status = posix.stat(filename)
        with open(filename, "rb") as file:
            content = file.read().removeprefix(b"\xef\xbb\xbf")
        lines = split_lines(content.decode(_declared_encoding(content)))
    except (OSError, ValueError, LookupError):
        return []
    cache[filename] = status.st_size, status.st_mtime, lines, filename
    return lines


def getlines(filename: str, module_globals: Any = None) -> list[str]:
    """Return all the lines of a file."""
    return cache[filename][2] if filename in cache else updatecache(filename)


def getline(filename: str, lineno: int, module_globals: Any = None) -> str:
    """Return one line, or an empty string if there is no such line."""
    lines = getlines(filename, module_globals)
    return lines[lineno - 1] if 0 < lineno <= len(lines) else ""


def clearcache() -> None:
    cache.clear()


def checkcache(filename: str | None = None) -> None:
    """Forget files that have changed since they were read."""
    import posix
    for name in list(cache) if filename is None else [filename]:
        size, changed, _, path = cache.get(name, (None, None, None, None))
        if changed is None:
            continue
        try:
            status = posix.stat(path)
            if (status.st_size, status.st_mtime) == (size, changed):
                continue
        except (OSError, ValueError):
            pass
        del cache[name]


def lazycache(filename: str, module_globals: Any) -> bool:
    """No loader supplies source here, so there is never anything to defer."""
    return False
