"""Fields, and how they are read from a class."""

from __future__ import annotations

import sys
from _offside import MappingProxyType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "dataclasses"  # What is defined here belongs to the public module.


class _MISSING_TYPE:
    pass


class _KW_ONLY_TYPE:
    pass


class Marker:
    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name


MISSING: Any = _MISSING_TYPE()
KW_ONLY = _KW_ONLY_TYPE()
_FIELD, _FIELD_CLASSVAR = Marker("_FIELD"), Marker("_FIELD_CLASSVAR")
_FIELD_INITVAR = Marker("_FIELD_INITVAR")


class InitVar:
    """Marks an argument of `__init__` that goes to `__post_init__` and is not stored."""

    __slots__ = ("type",)

    def __init__(self, type: Any) -> None:
        self.type = type

    def __class_getitem__(cls, type: Any) -> InitVar:
        return InitVar(type)

    def __repr__(self) -> str:
        shown = self.type.__name__ if isinstance(self.type, type) else repr(self.type)
        return f"dataclasses.InitVar[{shown}]"


def guarded_repr(show: Callable) -> Any:
    """Make a `__repr__` that prints `...` for an object inside itself."""
    in_progress = set()

    def __repr__(self: Any) -> str:
        if id(self) in in_progress:
            return "..."
        in_progress.add(id(self))
        try:
            return show(self)
        finally:
            in_progress.remove(id(self))
    return __repr__


class Field:
    """Describes one field. `field` makes these, and `fields` returns them."""

    __slots__ = ("name", "type", "default", "default_factory", "init", "repr", "hash", "compare",
                 "metadata", "kw_only", "doc", "_field_type")

    def __init__(self, default: Any, default_factory: Any, init: bool, repr: bool, hash: Any,
                 compare: bool, metadata: Any, kw_only: Any, doc: Any = None) -> None:
        self.name: Any = None
        self.type: Any = None
        self._field_type: Any = None
        self.default, self.default_factory = default, default_factory
        self.init, self.repr, self.hash, self.compare = init, repr, hash, compare
        self.metadata = MappingProxyType({} if metadata is None else metadata)
        self.kw_only, self.doc = kw_only, doc

    @guarded_repr
    def __repr__(self) -> str:
        shown = ",".join([f"{name}={getattr(self, name)!r}" for name in Field.__slots__])
        return f"Field({shown})"

    def __set_name__(self, owner: Any, name: str) -> None:
        if hasattr(type(self.default), "__set_name__"):
            type(self.default).__set_name__(self.default, owner, name)

    def __class_getitem__(cls, item: Any) -> Any:
        from _generic_alias import GenericAlias
        return GenericAlias(cls, item)


def field(*, default: Any = MISSING, default_factory: Any = MISSING, init: bool = True,
          repr: bool = True, hash: Any = None, compare: bool = True, metadata: Any = None,
          kw_only: Any = MISSING, doc: Any = None) -> Any:
    """Describe a field more fully than a default value can."""
    if default is not MISSING and default_factory is not MISSING:
        raise ValueError("cannot specify both default and default_factory")
    return Field(default, default_factory, init, repr, hash, compare, metadata, kw_only, doc)


def _leading_object(hint: Any, cls: type) -> Any:
    """Return what an annotation starts with: ClassVar for `ClassVar[int]`, even as a string."""
    text = getattr(hint, "__forward_arg__", hint) if type(hint).__name__ == "ForwardRef" else hint
    if not isinstance(text, str):
        return hint.__origin__ if type(hint).__name__ == "_GenericAlias" else hint
    found: Any = sys.modules.get(cls.__module__)
    end = next((index for index, character in enumerate(text)
                if not character.isalnum() and character not in "_. "), len(text))
    for name in text[:end].rstrip(". ").split("."):
        found = getattr(found, name.strip(), None)
    return None if isinstance(found, str) else _leading_object(found, cls)


def _role(hint: Any, cls: type) -> Any:
    leader = _leading_object(hint, cls)
    if type(leader).__name__ == "_SpecialForm" and leader._name == "ClassVar":
        return _FIELD_CLASSVAR
    if leader is InitVar or type(leader) is InitVar:
        return _FIELD_INITVAR
    return KW_ONLY if leader is KW_ONLY else _FIELD


def _annotations(cls: type) -> dict:
    try:
        return cls.__annotations__
    except Exception:
        from annotationlib import Format, get_annotations
        return get_annotations(cls, format=Format.FORWARDREF)


def _describe(cls: type, name: str, hint: Any, role: Marker, is_kw_only: bool) -> Field:
    default = getattr(cls, name, MISSING)
    is_slot = type(default).__name__ == "member_descriptor"
    made = default if isinstance(default, Field) else field(default=MISSING if is_slot else default)
    made.name, made.type, made._field_type = name, hint, role
    if role is not _FIELD and made.default_factory is not MISSING:
        raise TypeError(f"field {name} cannot have a default factory")
    if role is _FIELD_CLASSVAR and made.kw_only is not MISSING:
        raise TypeError(f"field {name} is a ClassVar but specifies kw_only")
    if role is not _FIELD_CLASSVAR and made.kw_only is MISSING:
        made.kw_only = is_kw_only
    if role is _FIELD and made.default.__class__.__hash__ is None:
        raise ValueError(f"mutable default {type(made.default)} for field {name} is not allowed: "
                         "use default_factory")
    return made


def own_fields(cls: type, is_kw_only: bool) -> dict[str, Field]:
    """Return the fields that a class declares, and leave their defaults as its attributes."""
    found = {}
    has_marker = False
    for name, hint in _annotations(cls).items():
        if (role := _role(hint, cls)) is not KW_ONLY:
            found[name] = _describe(cls, name, hint, role, is_kw_only or has_marker)
        elif has_marker:
            raise TypeError(f"{name!r} is KW_ONLY, but KW_ONLY has already been specified")
        else:
            has_marker = True
    for name, value in list(vars(cls).items()):
        if not isinstance(value, Field):
            continue
        if name not in found:
            raise TypeError(f"{name!r} is a field but has no type annotation")
        if value.default is MISSING:
            delattr(cls, name)
        else:
            setattr(cls, name, value.default)
    return found
