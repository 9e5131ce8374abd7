"""Records of calls, and the special values that they are compared with."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "unittest.mock"  # What is defined here belongs to the public module.


class _SentinelObject:
    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return f"sentinel.{self.name}"

    __reduce__ = __repr__


class _Sentinel:
    """Each attribute is a unique object."""

    def __getattr__(self, name: str) -> Any:
        if name == "__bases__":
            raise AttributeError(name)
        return vars(self).setdefault(name, _SentinelObject(name))

    def __reduce__(self) -> str:
        return "sentinel"


class _ANY:
    """Equal to everything."""

    def __eq__(self, other: Any) -> bool:
        return True

    def __repr__(self) -> str:
        return "<ANY>"


sentinel, ANY = _Sentinel(), _ANY()
DEFAULT = sentinel.DEFAULT


def spell_call(name: str, args: tuple, keywords: dict) -> str:
    shown = [*map(repr, args), *[f"{key}={value!r}" for key, value in keywords.items()]]
    return f"{name}({', '.join(shown)})"


def joined(path: str, step: str) -> str:
    """Extend a path such as `a.b()` by an attribute, or by what starts with `()`."""
    return f"{path}.{step}" if path and step and not step.startswith("(") else path + step


def parts_of(record: Any) -> tuple:
    """Return (name or None, args, keywords) from a tuple that may leave out any of them."""
    by_type = {kind: part for part in record for kind in (str, tuple, dict)
               if isinstance(part, kind)}
    return by_type.get(str), by_type.get(tuple, ()), by_type.get(dict, {})


class _Call(tuple):
    """A call: (args, keywords), or (name, args, keywords)."""

    _previous: Any = None

    args = property(lambda self: self[-2])
    kwargs = property(lambda self: self[-1])

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, (tuple, list)):
            return NotImplemented
        (name, *mine), (other_name, *theirs) = parts_of(self), parts_of(other)
        is_named_alike = name is None or (other_name or "") == name
        return len(other) <= 3 and is_named_alike and (theirs == mine or mine == theirs)

    def __ne__(self, other: Any) -> Any:
        return not self == other

    def __repr__(self) -> str:
        name, args, keywords = parts_of(self)
        return spell_call(joined("call", name or ""), args, keywords)

    def _continuation(self) -> _CallMaker:
        return _CallMaker((parts_of(self)[0] or "") + "()", self)

    def __call__(self, /, *args: Any, **keywords: Any) -> Any:
        return self._continuation()(*args, **keywords)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._continuation(), name)

    def call_list(self) -> list:
        """Return each call of a chain such as `call(1).method(2)`."""
        return _CallList([*(self._previous.call_list() if self._previous else ()), self])


class _CallMaker:
    """`call`, or a path of attributes from it. Calling it makes the record of such a call."""

    def __init__(self, path: str = "", previous: Any = None) -> None:
        self._mock_path, self._mock_previous = path, previous

    def __getattr__(self, name: str) -> Any:
        if name in ("_fields", "__wrapped__", "__deepcopy__", "__setstate__", "_mock_path"):
            raise AttributeError(name)
        return _CallMaker(joined(self._mock_path, name), self._mock_previous)

    def __call__(self, /, *args: Any, **keywords: Any) -> _Call:
        record = _Call((self._mock_path, args, keywords))
        record._previous = self._mock_previous
        return record

    def __repr__(self) -> str:
        return joined("call", self._mock_path)


call = _CallMaker()


class _CallList(list):
    """A list of calls, which also contains each run of its items."""

    def __contains__(self, wanted: Any) -> bool:
        if not isinstance(wanted, list):
            return super().__contains__(wanted)
        return any(self[start:start + len(wanted)] == wanted
                   for start in range(len(self) - len(wanted) + 1))

    def __repr__(self) -> str:
        from pprint import pformat
        return pformat(list(self))
