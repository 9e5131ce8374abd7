"""Representations of limited size."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["Repr", "repr", "recursive_repr"]

_full_repr = "{!r}".format


def recursive_repr(fillvalue: str = "...") -> Callable:
    """Decorate a `__repr__` so that it gives `fillvalue` when it meets its own object again."""
    def decorate(show: Any) -> Any:
        in_progress = set()

        def guarded(self: Any) -> str:
            if id(self) in in_progress:
                return fillvalue
            in_progress.add(id(self))
            try:
                return show(self)
            finally:
                in_progress.remove(id(self))
        for name in ("__module__", "__doc__", "__name__", "__qualname__", "__annotate__",
                     "__type_params__"):
            if hasattr(show, name):
                setattr(guarded, name, getattr(show, name))
        vars(guarded)["__wrapped__"] = show
        return guarded
    return decorate


def _in_order(items: Any) -> list:
    try:
        return sorted(items)
    except Exception:
        return list(items)


_HOMES = {"array": "array", "deque": "collections"} | dict.fromkeys(
    ("tuple", "list", "set", "frozenset", "dict", "str", "int"), "builtins")


class Repr:
    """Holds the limits. A method `repr_NAME` shows the type of that name."""

    def __init__(self, *, maxlevel: int = 6, maxtuple: int = 6, maxlist: int = 6,
                 maxarray: int = 5, maxdict: int = 4, maxset: int = 6, maxfrozenset: int = 6,
                 maxdeque: int = 6, maxstring: int = 30, maxlong: int = 40, maxother: int = 30,
                 fillvalue: str = "...", indent: Any = None) -> None:
        self.maxlevel, self.maxtuple, self.maxlist = maxlevel, maxtuple, maxlist
        self.maxarray, self.maxdict, self.maxset = maxarray, maxdict, maxset
        self.maxfrozenset, self.maxdeque, self.maxstring = maxfrozenset, maxdeque, maxstring
        self.maxlong, self.maxother = maxlong, maxother
        self.fillvalue, self.indent = fillvalue, indent

    def repr(self, x: Any) -> str:
        return self.repr1(x, self.maxlevel)

    def repr1(self, x: Any, level: int) -> str:
        name, module = "_".join(type(x).__name__.split()), type(x).__module__
        if _HOMES.get(name, module) != module:
            return self.repr_instance(x, level)
        return getattr(self, "repr_" + name, self.repr_instance)(x, level)

    def _shorten(self, text: str, limit: int) -> str:
        if len(text) <= limit:
            return text
        kept = max(0, limit - 3)
        return text[:kept // 2] + self.fillvalue + text[len(text) - (kept - kept // 2):]

    def _items(self, items: Any, level: int, limit: int, show: Any = None) -> str:
        if not items:
            return ""
        if level <= 0:
            return self.fillvalue
        pieces = [(show or self.repr1)(item, level - 1) for _, item in zip(range(limit), items)]
        pieces += [self.fillvalue] * (len(items) > limit)
        if self.indent is None:
            return ", ".join(pieces)
        if not isinstance(self.indent, (int, str)):
            raise TypeError(f"Repr.indent must be a str, int or None, not {type(self.indent)}")
        if isinstance(self.indent, int) and self.indent < 0:
            raise ValueError(f"Repr.indent cannot be negative int (was {self.indent!r})")
        step = " " * self.indent if isinstance(self.indent, int) else self.indent
        margin = "\n" + step * (self.maxlevel - level)
        return "".join([f"{margin}{step}{piece}," for piece in pieces]) + margin

    def repr_tuple(self, x: tuple, level: int) -> str:
        needs_comma = len(x) == 1 and level > 0 and self.indent is None
        return f"({self._items(x, level, self.maxtuple)}{',' * needs_comma})"

    def repr_list(self, x: list, level: int) -> str:
        return f"[{self._items(x, level, self.maxlist)}]"

    def repr_array(self, x: Any, level: int) -> str:
        items = f", [{self._items(x, level, self.maxarray)}]" if x else ""
        return f"array('{x.typecode}'{items})"

    def repr_set(self, x: set, level: int) -> str:
        return f"{{{self._items(_in_order(x), level, self.maxset)}}}" if x else "set()"

    def repr_frozenset(self, x: frozenset, level: int) -> str:
        items = f"{{{self._items(_in_order(x), level, self.maxfrozenset)}}}" if x else ""
        return f"frozenset({items})"

    def repr_deque(self, x: Any, level: int) -> str:
        return f"deque([{self._items(x, level, self.maxdeque)}])"

    def repr_dict(self, x: dict, level: int) -> str:
        def entry(key: Any, depth: int) -> str:
            return f"{self.repr1(key, depth)}: {self.repr1(x[key], depth)}"
        return f"{{{self._items(_in_order(x), level, self.maxdict, entry)}}}"

    def repr_str(self, x: str, level: int) -> str:
        if len(x) > 2 * self.maxstring:
            x = x[:self.maxstring] + x[len(x) - self.maxstring:]
        return self._shorten(_full_repr(x), self.maxstring)

    def repr_int(self, x: int, level: int) -> str:
        return self._shorten(_full_repr(x), self.maxlong)

    def repr_instance(self, x: Any, level: int) -> str:
        try:
            return self._shorten(_full_repr(x), self.maxother)
        except Exception:
            return f"<{type(x).__name__} instance at {id(x):#x}>"


aRepr = Repr()
repr = aRepr.repr
