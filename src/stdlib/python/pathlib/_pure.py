"""What can be said of a path without looking at the disk."""

from __future__ import annotations

import os
import posixpath

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "pathlib"  # What is defined here belongs to the public module.


def name_matcher(case_sensitive: Any) -> Callable:
    from fnmatch import fnmatchcase
    if case_sensitive is False:
        return lambda name, pattern: fnmatchcase(name.lower(), pattern.lower())
    return fnmatchcase


def _fits(parts: tuple, patterns: tuple, matches: Callable) -> bool:
    if not patterns:
        return not parts
    if patterns[0] == "**":
        least = 0 if patterns[1:] or not parts else 1
        return any(_fits(parts[count:], patterns[1:], matches)
                   for count in range(least, len(parts) + 1))
    return bool(parts) and (parts[0] != "/" or patterns[0] == "/") \
        and matches(parts[0], patterns[0]) and _fits(parts[1:], patterns[1:], matches)


def _ordering(name: str) -> Callable:
    def compare(self: PurePath, other: Any) -> Any:
        if not isinstance(other, PurePath):
            return NotImplemented
        return getattr(str(self).split("/"), name)(str(other).split("/"))
    return compare


class PurePath:
    """A path: a root, if it is absolute, and a sequence of names."""

    __slots__ = ("_root", "_names")
    parser = posixpath
    drive = ""

    def __new__(cls: Any, *args: Any, **keywords: Any) -> Any:
        return object.__new__(PurePosixPath if cls is PurePath else cls)

    def __init__(self, *segments: Any) -> None:
        texts = [os.fspath(each) if hasattr(each, "__fspath__") else each for each in segments]
        for text in texts:
            if not isinstance(text, str):
                raise TypeError("argument should be a str or an os.PathLike object where "
                                f"__fspath__ returns a str, not {type(text).__name__!r}")
        _, self._root, rest = getattr(posixpath, "splitroot")(posixpath.join("", *texts))
        self._names = tuple([name for name in rest.split("/") if name not in ("", ".")])

    def with_segments(self, *pathsegments: Any) -> Any:
        """Make each path that derives from this one. A subclass may pass on more state here."""
        return type(self)(*pathsegments)

    def _with_names(self, names: tuple) -> Any:
        return self.with_segments(self._root + "/".join(names))

    def __str__(self) -> str:
        return self._root + "/".join(self._names) or "."

    def __fspath__(self) -> str:
        return str(self)

    as_posix = __fspath__

    def __bytes__(self) -> bytes:
        return os.fsencode(self)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"

    def __reduce__(self) -> tuple:
        return type(self), self.parts

    def __hash__(self) -> int:
        return hash(str(self))

    __eq__, __lt__, __le__ = _ordering("__eq__"), _ordering("__lt__"), _ordering("__le__")
    __gt__, __ge__ = _ordering("__gt__"), _ordering("__ge__")

    def joinpath(self, *pathsegments: Any) -> Any:
        return self.with_segments(self, *pathsegments)

    def __truediv__(self, other: Any) -> Any:
        try:
            return self.with_segments(self, other)
        except TypeError:
            return NotImplemented

    def __rtruediv__(self, other: Any) -> Any:
        try:
            return self.with_segments(other, self)
        except TypeError:
            return NotImplemented

    root = anchor = property(lambda self: self._root)
    parts = property(lambda self: (self._root, *self._names) if self._root else self._names)
    name = property(lambda self: self._names[-1] if self._names else "")
    stem = property(lambda self: posixpath.splitext(self.name)[0])
    suffix = property(lambda self: posixpath.splitext(self.name)[1])
    suffixes = property(lambda self: ["." + each for each in self.name.lstrip(".").split(".")[1:]])
    parent = property(lambda self: self._with_names(self._names[:-1]) if self._names else self)

    @property
    def parents(self) -> tuple:
        return tuple([self._with_names(self._names[:count])
                      for count in reversed(range(len(self._names)))])

    def with_name(self, name: str) -> Any:
        if name in ("", ".") or "/" in name:
            raise ValueError(f"Invalid name {name!r}")
        if not self._names:
            raise ValueError(f"{self!r} has an empty name")
        return self._with_names((*self._names[:-1], name))

    def with_stem(self, stem: str) -> Any:
        if self.suffix and not stem:
            raise ValueError(f"{self!r} has a non-empty suffix")
        return self.with_name(stem + self.suffix)

    def with_suffix(self, suffix: str) -> Any:
        if not self._names:
            raise ValueError(f"{self!r} has an empty name")
        if suffix and not suffix.startswith("."):
            raise ValueError(f"Invalid suffix {suffix!r}")
        return self.with_name(self.stem + suffix)

    def is_absolute(self) -> bool:
        return bool(self._root)

    def is_relative_to(self, other: Any) -> bool:
        other = self.with_segments(other)
        return self._root == other._root and self._names[:len(other._names)] == other._names

    def relative_to(self, other: Any, *, walk_up: bool = False) -> Any:
        """Return the way here from another path, going up through `..` only if allowed."""
        other = self.with_segments(other)
        if not walk_up and not self.is_relative_to(other):
            raise ValueError(f"{str(self)!r} is not in the subpath of {str(other)!r}")
        if self._root != other._root:
            raise ValueError(f"{str(self)!r} and {str(other)!r} have different anchors")
        shared = len(posixpath.commonprefix([self._names, other._names]))
        if ".." in other._names[shared:]:
            raise ValueError(f"'..' segment in {str(other)!r} cannot be walked")
        return self.with_segments(*[".."] * (len(other._names) - shared), *self._names[shared:])

    def full_match(self, pattern: Any, *, case_sensitive: Any = None) -> bool:
        """Does the whole path match? `**` stands for any number of names."""
        return _fits(self.parts, self.with_segments(pattern).parts, name_matcher(case_sensitive))

    def match(self, path_pattern: Any, *, case_sensitive: Any = None) -> bool:
        """Does the end of the path match? An absolute pattern must match all of it."""
        patterns = tuple(["*" if part == "**" else part
                          for part in self.with_segments(path_pattern).parts])
        if not patterns:
            raise ValueError("empty pattern")
        return _fits(self.parts[-len(patterns):], patterns, name_matcher(case_sensitive))

    def as_uri(self) -> str:
        if not self._root:
            raise ValueError("relative path can't be expressed as a file URI")
        return "file://" + "".join([chr(byte) if byte in b"/_.-~" or bytes([byte]).isalnum()
                                    else f"%{byte:02X}" for byte in bytes(self)])


class PurePosixPath(PurePath):
    __slots__ = ()
