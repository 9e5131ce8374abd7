"""Finding files by wildcards."""

from __future__ import annotations

import os
from fnmatch import fnmatchcase
from os import path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__all__ = ["escape", "glob", "iglob"]


def has_magic(s: Any) -> bool:
    return any(character in os.fsdecode(s) for character in "*?[")


def escape(pathname: Any) -> Any:
    """Return the pattern that matches only this name."""
    pattern = "".join([f"[{each}]" if each in "*?[" else each for each in os.fsdecode(pathname)])
    return os.fsencode(pattern) if isinstance(pathname, bytes) else pattern


class Search:
    """Matches the parts of a pattern against a tree. Results are relative to `root`."""

    def __init__(self, root: str, is_recursive: bool, shows_hidden: bool,
                 follows_links: bool = True, matches: Callable = fnmatchcase) -> None:
        self.root, self.is_recursive, self.shows_hidden = root, is_recursive, shows_hidden
        self.follows_links, self.matches = follows_links, matches

    def _is_folder(self, place: str) -> bool:
        return path.isdir(path.join(self.root, place) or ".")

    def _is_link(self, place: str) -> bool:
        return bool(place) and path.islink(path.join(self.root, place))

    def _entries(self, folder: str, pattern: str) -> list[str]:
        try:
            names = os.listdir(path.join(self.root, folder) or ".")
        except OSError:
            return []
        return [path.join(folder, name) for name in names if self.matches(name, pattern)
                and (self.shows_hidden or pattern.startswith(".") or not name.startswith("."))]

    def _descendants(self, folder: str) -> Iterator:
        for entry in self._entries(folder, "*"):
            yield entry
            if self.follows_links or not self._is_link(entry):
                yield from self._descendants(entry)

    def _step(self, place: str, part: str) -> Iterator:
        if part == "**" and self.is_recursive:
            yield path.join(place, "")
            yield from self._descendants(place)
        elif has_magic(part) or self.matches is not fnmatchcase and part not in ("", ".."):
            yield from self._entries(place, part)
        elif path.lexists(path.join(self.root, place, part) or "."):
            yield path.join(place, part)

    def find(self, place: str, parts: list[str]) -> Iterator:
        if self._is_folder(place):
            for found in self._step(place, parts[0]):
                if not parts[1:]:
                    yield found
                elif parts[0] != "**" or self.follows_links or not self._is_link(found):
                    yield from self.find(found, parts[1:])


def iglob(pathname: Any, *, root_dir: Any = None, recursive: bool = False,
          include_hidden: bool = False) -> Iterator:
    """Yield the paths that match. If `recursive`, `**` stands for any depth of folders."""
    pattern = os.fsdecode(pathname)
    search = Search(os.fsdecode(root_dir or ""), recursive, include_hidden)
    parts = pattern.lstrip("/").split("/")
    found: Iterator = filter(None, search.find("/" * path.isabs(pattern), parts))
    return map(os.fsencode, found) if isinstance(os.fspath(pathname), bytes) else found


def glob(pathname: Any, **options: Any) -> list:
    """Return the paths that match, in no particular order."""
    return list(iglob(pathname, **options))
