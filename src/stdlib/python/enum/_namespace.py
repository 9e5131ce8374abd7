"""The body of an enum class: which of its names become members, and with what values."""

from __future__ import annotations

from types import DynamicClassAttribute

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "enum"  # What is defined here belongs to the public module.

_RESERVED = {"_order_", "_generate_next_value_", "_numeric_repr_", "_missing_", "_ignore_",
             "_iter_member_", "_iter_member_by_value_", "_iter_member_by_def_", "_add_alias_",
             "_add_value_alias_", "_admit_", "_finish_", "_accepts_", "_combine_"}


class _Unset:
    def __repr__(self) -> str:
        return "_auto_null"


_UNSET = _Unset()


class auto:
    """Stands for the next value."""

    def __init__(self, value: Any = _UNSET) -> None:
        self.value = value

    def __repr__(self) -> str:
        return f"auto({self.value!r})"


class member:
    """Makes a member of something that would not be one, such as a function."""

    def __init__(self, value: Any) -> None:
        self.value = value


class nonmember:
    """Keeps a value from becoming a member."""

    def __init__(self, value: Any) -> None:
        self.value = value


class property(DynamicClassAttribute):
    """A property of the members that does not hide a member of the same name."""

    member: Any = None

    def __set_name__(self, owner: type, name: str) -> None:
        self.name, self.clsname = name, owner.__name__

    def __get__(self, instance: Any, ownerclass: Any = None) -> Any:
        if instance is not None and self.fget is not None:
            return self.fget(instance)
        if self.member is None:
            raise AttributeError(f"{ownerclass!r} has no attribute {self.name!r}")
        return self.member

    def __set__(self, instance: Any, value: Any) -> None:
        if self.fset is None:
            raise AttributeError(f"<enum {self.clsname!r}> cannot set attribute {self.name!r}")
        self.fset(instance, value)

    def __delete__(self, instance: Any) -> None:
        if self.fdel is None:
            raise AttributeError(f"<enum {self.clsname!r}> cannot delete attribute {self.name!r}")
        self.fdel(instance)


def is_descriptor(value: Any) -> bool:
    return hasattr(value, "__get__") or hasattr(value, "__set__") or hasattr(value, "__delete__")


def _is_fenced(name: str, count: int) -> bool:
    """Has the name exactly that many underscores at each end?"""
    core = name.strip("_")
    return len(name) == len(core) + 2 * count and name.find(core) == count


def as_names(names: Any) -> list:
    return names.replace(",", " ").split() if isinstance(names, str) else list(names)


class EnumDict(dict):
    """The namespace of an enum's body, which keeps track of the members."""

    def __init__(self, cls_name: str | None = None) -> None:
        self._cls_name = cls_name
        self._member_names: dict[str, None] = {}
        self._last_values: list = []
        self._ignore: list[str] = []
        self._has_generated = False
        self._generate_next_value: Any = None

    def __getattr__(self, name: str) -> list[str]:
        if name != "member_names":
            raise AttributeError(f"'{type(self).__name__}' object has no attribute '{name}'")
        return list(self._member_names)

    def __setitem__(self, name: str, value: Any) -> None:
        if _is_fenced(name, 2) and name != "__order__" \
                or name.startswith(f"_{self._cls_name}__") and not name.endswith("__"):
            pass
        elif name == "__order__" or _is_fenced(name, 1):
            name = f"_{name.strip('_')}_"
            value = self._setting(name, value)
        elif name in self._member_names:
            raise TypeError(f"{name!r} already defined as {self[name]!r}")
        elif isinstance(value, nonmember):
            value = value.value
        elif name not in self._ignore and not is_descriptor(value) and not self._is_nested(value):
            if name in self:
                raise TypeError(f"{name!r} already defined as {self[name]!r}")
            value = self._resolved(name, value.value if isinstance(value, member) else value)
            self._member_names[name] = None
        super().__setitem__(name, value)

    def _is_nested(self, value: Any) -> bool:
        return isinstance(value, type) \
            and f".{value.__qualname__}".endswith(f".{self._cls_name}.{value.__name__}")

    def _setting(self, name: str, value: Any) -> Any:
        if name not in _RESERVED and not name.startswith("_repr_"):
            raise ValueError(f"_sunder_ names, such as {name!r}, are reserved for future Enum use")
        if name == "_generate_next_value_":
            if self._has_generated:
                raise TypeError("_generate_next_value_ must be defined before members")
            self._generate_next_value = value.__func__ if isinstance(value, staticmethod) else value
        elif name == "_ignore_":
            value = self._ignore = as_names(value)
            if taken := set(value) & set(self._member_names):
                raise ValueError(f"_ignore_ cannot specify already set names: {taken!r}")
        return value

    def _generated(self, name: str, value: Any) -> Any:
        if not isinstance(value, auto):
            return value
        if value.value is _UNSET:
            value.value = self._generate_next_value(name, 1, len(self._member_names),
                                                    self._last_values[:])
            self._has_generated = True
        self._last_values.append(value.value)
        return value.value

    def _resolved(self, name: str, value: Any) -> Any:
        """Replace each `auto()` in a value."""
        if isinstance(value, auto):
            return self._generated(name, value)
        if not isinstance(value, tuple) or not any(isinstance(part, auto) for part in value):
            self._last_values.append(value)
            return value
        parts = [self._generated(name, part) for part in value]
        return getattr(type(value), "_make", type(value))(parts)

    def update(self, members: Any = (), **more_members: Any) -> None:  # type: ignore[override]
        for name, value in dict(members, **more_members).items():
            self[name] = value
