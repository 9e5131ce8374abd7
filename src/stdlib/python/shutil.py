"""Copying, moving and removing files and whole trees."""

from __future__ import annotations

import os
import stat
import sys
from os import path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, NoReturn

__all__ = ["Error", "SameFileError", "copy", "copy2", "copyfile", "copyfileobj", "copymode",
           "copystat", "copytree", "get_terminal_size", "ignore_patterns", "move", "rmtree",
           "which"]


class Error(OSError):
    pass


class SameFileError(Error):
    """A file was to be copied onto itself."""


def copyfileobj(fsrc: Any, fdst: Any, length: int = 0) -> None:
    while block := fsrc.read(length or 1 << 18):
        fdst.write(block)


def copyfile(src: Any, dst: Any, *, follow_symlinks: bool = True) -> Any:
    """Copy the contents of a file."""
    if path.exists(dst) and path.exists(src) and path.samefile(src, dst):
        raise SameFileError(f"{src!r} and {dst!r} are the same file")
    if path.islink(src) and not follow_symlinks:
        os.symlink(os.readlink(src), dst)
        return dst
    with open(src, "rb") as source, open(dst, "wb") as target:
        copyfileobj(source, target)
    return dst


def copymode(src: Any, dst: Any, *, follow_symlinks: bool = True) -> None:
    """Copy the permissions."""
    if follow_symlinks or not (path.islink(src) and path.islink(dst)):
        os.chmod(dst, stat.S_IMODE(os.stat(src).st_mode))


def copystat(src: Any, dst: Any, *, follow_symlinks: bool = True) -> None:
    """Copy the permissions and the times."""
    if follow_symlinks or not (path.islink(src) and path.islink(dst)):
        status = os.stat(src)
        os.utime(dst, (status.st_atime, status.st_mtime))
        copymode(src, dst)


def _destination(source: Any, target: Any) -> Any:
    return path.join(target, path.basename(path.normpath(source))) if path.isdir(target) else target


def copy(src: Any, dst: Any, *, follow_symlinks: bool = True) -> Any:
    """Copy a file with its permissions, to a name or into a folder."""
    dst = copyfile(src, _destination(src, dst), follow_symlinks=follow_symlinks)
    copymode(src, dst, follow_symlinks=follow_symlinks)
    return dst


def copy2(src: Any, dst: Any, *, follow_symlinks: bool = True) -> Any:
    """Like `copy`, and keep the times too."""
    dst = copyfile(src, _destination(src, dst), follow_symlinks=follow_symlinks)
    copystat(src, dst, follow_symlinks=follow_symlinks)
    return dst


def ignore_patterns(*patterns: str) -> Callable:
    """Return an `ignore` function for `copytree`."""
    from fnmatch import filter
    return lambda folder, names: {name for each in patterns for name in filter(names, each)}


def copytree(src: Any, dst: Any, symlinks: bool = False, ignore: Any = None,
             copy_function: Callable = copy2, ignore_dangling_symlinks: bool = False,
             dirs_exist_ok: bool = False) -> Any:
    """Copy a folder and all in it. What cannot be copied is reported at the end."""
    names = os.listdir(src)
    ignored = ignore(os.fspath(src), names) if ignore else ()
    os.makedirs(dst, exist_ok=dirs_exist_ok)
    failures = []
    for name in [name for name in names if name not in ignored]:
        source, target = path.join(src, name), path.join(dst, name)
        try:
            if symlinks and path.islink(source):
                os.symlink(os.readlink(source), target)
            elif path.isdir(source):
                copytree(source, target, symlinks, ignore, copy_function, ignore_dangling_symlinks,
                         dirs_exist_ok)
            elif path.exists(source) or not ignore_dangling_symlinks:
                copy_function(source, target)
        except OSError as error:
            failures += error.args[0] if type(error) is Error else [(source, target, str(error))]
    copystat(src, dst)
    if failures:
        raise Error(failures)
    return dst


def rmtree(path: Any, ignore_errors: bool = False, onerror: Any = None, *,
           onexc: Any = None) -> None:
    """Remove a folder and all in it. Symbolic links are removed, never followed."""
    def attempt(action: Callable, place: Any) -> Any:
        try:
            return action(place)
        except OSError as error:
            if ignore_errors:
                return None
            if not onexc and not onerror:
                raise
            onexc(action, place, error) if onexc else onerror(action, place, sys.exc_info())

    def refuse_link(place: Any) -> NoReturn:
        raise OSError("Cannot call rmtree on a symbolic link")

    def remove(folder: Any) -> None:
        for name in attempt(os.listdir, folder) or ():
            entry = os.path.join(folder, name)
            is_folder = os.path.isdir(entry) and not os.path.islink(entry)
            remove(entry) if is_folder else attempt(os.unlink, entry)
        attempt(os.rmdir, folder)
    attempt(refuse_link, path) if os.path.islink(os.path.normpath(path)) else remove(path)


def move(src: Any, dst: Any, copy_function: Callable = copy2) -> Any:
    """Move a file or a folder, to a name or into a folder, on any file system."""
    import errno
    target = _destination(src, dst)
    if target is not dst and path.exists(target):
        raise Error(f"Destination path '{target}' already exists")
    if path.isdir(src) and path.abspath(target).startswith(path.abspath(src) + "/"):
        raise Error(f"Cannot move a directory '{src}' into itself '{dst}'.")
    try:
        os.rename(src, target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        if path.isdir(src) and not path.islink(src):
            copytree(src, target, True, copy_function=copy_function)
            rmtree(src)
        else:
            copyfile(src, target, follow_symlinks=False) if path.islink(src) \
                else copy_function(src, target)
            os.unlink(src)
    return target


def which(cmd: str, mode: int = os.F_OK | os.X_OK, path: Any = None) -> str | None:
    """Return the file that a shell would run for a command, or None."""
    folders = [""] if "/" in os.fspath(cmd) else os.get_exec_path(path and {"PATH": path})
    places = [os.path.join(folder, cmd) for folder in folders]
    return next((place for place in places if os.path.isfile(place) and os.access(place, mode)),
                None)


def get_terminal_size(fallback: tuple = (80, 24)) -> Any:
    """Return (columns, lines): from the environment, or else from the terminal."""
    try:
        measured: Any = os.get_terminal_size(1)
    except OSError:
        measured = fallback
    settings = [os.environ.get(name, "") for name in ("COLUMNS", "LINES")]
    return os.terminal_size([setting.isdecimal() and int(setting) or size or default
                             for setting, size, default in zip(settings, measured, fallback)])
