"""Files and folders with fresh names, which go away by themselves."""

from __future__ import annotations

import os
import weakref

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__all__ = ["NamedTemporaryFile", "TemporaryDirectory", "TemporaryFile", "gettempdir",
           "gettempprefix", "mkdtemp", "mkstemp", "mktemp", "tempdir"]

tempdir: Any = None


def gettempdir() -> str:
    """Return the folder in which temporary files are made."""
    global tempdir
    if tempdir is None:
        places = [*map(os.getenv, ("TMPDIR", "TEMP", "TMP")), "/tmp", "/var/tmp", os.getcwd()]
        usable = [place for place in places
                  if place and os.path.isdir(place) and os.access(place, os.W_OK)]
        if not usable:
            raise FileNotFoundError(2, "No usable temporary directory found")
        tempdir = os.path.abspath(usable[0])
    return os.fsdecode(tempdir)


def gettempprefix() -> str:
    return "tmp"


def mktemp(suffix: Any = "", prefix: Any = "tmp", dir: Any = None) -> Any:
    """Return a fresh name, without making anything. Another program could take it first."""
    parts = [os.fspath(part) for part in (suffix, prefix, dir) if part]
    name = os.fsdecode("tmp" if prefix is None else prefix) + os.urandom(4).hex()
    place = os.path.join(gettempdir() if dir is None else os.fsdecode(dir),
                         name + os.fsdecode(suffix or ""))
    return os.fsencode(place) if any(isinstance(part, bytes) for part in parts) else place


def _create(make: Callable, *naming: Any) -> tuple:
    while True:
        name = os.path.abspath(mktemp(*naming))
        try:
            return make(name), name
        except FileExistsError:
            continue


def mkstemp(suffix: Any = None, prefix: Any = None, dir: Any = None, text: bool = False) -> tuple:
    """Make a file that only this user can read, and return its descriptor and its name."""
    flags = os.O_RDWR | os.O_CREAT | os.O_EXCL
    return _create(lambda name: os.open(name, flags, 0o600), suffix, prefix, dir)


def mkdtemp(suffix: Any = None, prefix: Any = None, dir: Any = None) -> Any:
    """Make a folder that only this user can enter, and return its name."""
    return _create(lambda name: os.mkdir(name, 0o700), suffix, prefix, dir)[1]


def _discard(file: Any, name: Any) -> None:
    file.close()
    if os.path.lexists(name):
        os.unlink(name)


class _TemporaryFileWrapper:
    def __init__(self, file: Any, name: Any, delete: bool, delete_on_close: bool) -> None:
        self.file, self.name, self._deletes_on_close = file, name, delete_on_close
        self._finish: Any = weakref.finalize(self, _discard, file, name) if delete else file.close

    def __getattr__(self, name: str) -> Any:
        member = getattr(vars(self)["file"], name)
        if not callable(member):
            return member
        # The wrapper must outlive the call, or the file would be removed under it.
        return lambda *args, **keywords: getattr(self.file, name)(*args, **keywords)

    def __iter__(self) -> Iterator:
        while line := self.file.readline():
            yield line

    def close(self) -> None:
        self._finish() if self._deletes_on_close else self.file.close()

    def __enter__(self) -> Any:
        self.file.__enter__()
        return self

    def __exit__(self, *exception: Any) -> None:
        self._finish()


def NamedTemporaryFile(mode: str = "w+b", buffering: int = -1, encoding: Any = None,
                       newline: Any = None, suffix: Any = None, prefix: Any = None, dir: Any = None,
                       delete: bool = True, *, errors: Any = None,
                       delete_on_close: bool = True) -> Any:
    """Return an open file with a `name`. It is removed when closed, unless `delete` is false."""
    descriptor, name = mkstemp(suffix, prefix, dir)
    try:
        file = open(descriptor, mode, buffering, encoding, errors, newline)
    except BaseException:
        os.unlink(name)
        raise
    return _TemporaryFileWrapper(file, name, delete, delete_on_close)


def TemporaryFile(*args: Any, **options: Any) -> Any:
    """Return an open file that has no name on the disk."""
    wrapper = NamedTemporaryFile(*args, delete=False, **options)  # type: ignore[misc]
    os.unlink(wrapper.name)
    return wrapper.file


def _remove_tree(name: Any, ignores_errors: bool) -> None:
    from shutil import rmtree
    if os.path.lexists(name):
        rmtree(name, ignores_errors)


class TemporaryDirectory:
    """A folder that is removed, with all in it, at the end of a `with` block."""

    def __class_getitem__(cls, item: Any) -> Any:
        from types import GenericAlias
        return GenericAlias(cls, item)

    def __init__(self, suffix: Any = None, prefix: Any = None, dir: Any = None,
                 ignore_cleanup_errors: bool = False, *, delete: bool = True) -> None:
        self.name, self._deletes = mkdtemp(suffix, prefix, dir), delete
        self._ignores_errors = ignore_cleanup_errors
        self._finalizer = weakref.finalize(self, _remove_tree, self.name, ignore_cleanup_errors)
        if not delete:
            self._finalizer.detach()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r}>"

    def __enter__(self) -> Any:
        return self.name

    def __exit__(self, *exception: Any) -> None:
        if self._deletes:
            self.cleanup()

    def cleanup(self) -> None:
        self._finalizer.detach()
        _remove_tree(self.name, self._ignores_errors)
