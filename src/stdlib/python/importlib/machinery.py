"""Descriptions of modules, and the loader of source files."""

from _module_specs import ModuleSpec, SourceFileLoader  # noqa: F401

SOURCE_SUFFIXES = [".py"]
BYTECODE_SUFFIXES: list[str] = []
EXTENSION_SUFFIXES: list[str] = []
