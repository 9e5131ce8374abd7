"""Finding modules, and making them from files."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def resolve_name(name: str, package: str | None) -> str:
    """Turn a relative module name into an absolute one."""
    rest = name.lstrip(".")
    level = len(name) - len(rest)
    if not level:
        return name
    if not package:
        raise ImportError(f"no package specified for {name!r} (required for relative module names)")
    parts = package.split(".")
    if level > len(parts):
        raise ImportError("attempted relative import beyond top-level package")
    return ".".join(parts[:len(parts) - level + 1] + [rest] * bool(rest))


def spec_from_loader(name: str, loader: Any, *, origin: Any = None, is_package: Any = None) -> Any:
    from .machinery import ModuleSpec
    return ModuleSpec(name, loader, origin=origin, is_package=is_package)


def spec_from_file_location(name: str, location: Any, *, loader: Any = None,
                            submodule_search_locations: Any = None) -> Any:
    """Describe the module in a file, or return None if it is no source file."""
    from os import path

    from .machinery import SourceFileLoader
    location = path.abspath(location)
    if loader is None and not location.endswith(".py"):
        return None
    spec = spec_from_loader(name, loader or SourceFileLoader(name, location), origin=location)
    spec.has_location = True
    if submodule_search_locations is not None or path.basename(location) == "__init__.py":
        spec.submodule_search_locations = submodule_search_locations or [path.dirname(location)]
    return spec


def module_from_spec(spec: Any) -> Any:
    """Make the module that a spec describes, without running it."""
    module = spec.loader.create_module(spec) if hasattr(spec.loader, "create_module") else None
    if module is None:
        module = type(sys)(spec.name)
    module.__spec__, module.__loader__, module.__package__ = spec, spec.loader, spec.parent
    if spec.has_location:
        module.__file__ = spec.origin
    if spec.submodule_search_locations is not None:
        module.__path__ = spec.submodule_search_locations
    return module


def find_spec(name: str, package: str | None = None) -> Any:
    """Describe the module that an import would find, or return None."""
    from os import path
    name = resolve_name(name, package)
    if getattr(sys.modules.get(name), "__spec__", None) is not None:
        return sys.modules[name].__spec__
    parent, _, last = name.rpartition(".")
    folders = getattr(__import__(parent, fromlist=["__name__"]), "__path__", []) if parent \
        else sys.path
    for folder in folders:
        for filename in (path.join(folder, last, "__init__.py"), path.join(folder, last + ".py")):
            if path.isfile(filename):
                return spec_from_file_location(name, filename)
    try:
        __import__(name)  # Only our own modules and namespace packages are left, and they are safe.
    except ImportError:
        return None
    return spec_from_loader(name, None, origin="built-in")
