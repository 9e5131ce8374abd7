"""Descriptions of modules, and the loader of source files."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

SOURCE_SUFFIXES = [".py"]
BYTECODE_SUFFIXES: list[str] = []
EXTENSION_SUFFIXES: list[str] = []


class ModuleSpec:
    """Where a module comes from, and what loads it."""

    def __init__(self, name: str, loader: Any, *, origin: str | None = None,
                 loader_state: Any = None, is_package: bool | None = None) -> None:
        self.name, self.loader, self.origin, self.loader_state = name, loader, origin, loader_state
        self.submodule_search_locations: list | None = [] if is_package else None
        self.has_location = False
        self.cached = None

    @property
    def parent(self) -> str:
        is_package = self.submodule_search_locations is not None
        return self.name if is_package else self.name.rpartition(".")[0]

    def __repr__(self) -> str:
        origin = "" if self.origin is None else f", origin={self.origin!r}"
        return f"ModuleSpec(name={self.name!r}, loader={self.loader!r}{origin})"


class SourceFileLoader:
    """Runs a source file as a module."""

    def __init__(self, fullname: str, path: str) -> None:
        self.name, self.path = fullname, path

    def create_module(self, spec: ModuleSpec) -> None:
        """An ordinary module will do."""

    def get_data(self, path: str) -> bytes:
        with open(path, "rb") as file:
            return file.read()

    def get_code(self, fullname: str) -> Any:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)

    def exec_module(self, module: Any) -> None:
        exec(self.get_code(self.name), module.__dict__)
