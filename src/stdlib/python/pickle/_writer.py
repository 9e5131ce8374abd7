"""Compiling an object into a program for the stack machine of `_reader`."""

from __future__ import annotations

import copyreg
import struct
import sys

from ._format import (DEFAULT_PROTOCOL, HIGHEST_PROTOCOL, OLD_BUILTINS, OLD_MODULES, PicklingError,
                      look_up)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__name__ = "pickle"  # What is defined here belongs to the public module.

_BATCH = 1000  # The most items that one instruction adds to a container.
_SINGLETONS = {type(None): None, type(...): ..., type(NotImplemented): NotImplemented}


def _batches(items: Any) -> Iterator:
    items = iter(items)
    while batch := [item for _, item in zip(range(_BATCH), items)]:
        yield batch


def _home_of(value: Any, name: str) -> str:
    if (module := getattr(value, "__module__", None)) is not None:
        return module
    return next((module for module, members in list(sys.modules.items())
                 if getattr(members, "__dict__", {}).get(name) is value), "__main__")


class Pickler:
    """Writes pickles to a binary file."""

    def __init__(self, file: Any, protocol: int | None = None, *, fix_imports: bool = True) -> None:
        protocol = DEFAULT_PROTOCOL if protocol is None else protocol
        if protocol > HIGHEST_PROTOCOL:
            raise ValueError(f"pickle protocol must be <= {HIGHEST_PROTOCOL}")
        if not hasattr(file, "write"):
            raise TypeError("file must have a 'write' attribute")
        self._file, self._protocol = file, HIGHEST_PROTOCOL if protocol < 0 else protocol
        self._uses_old_names = fix_imports and self._protocol < 3
        self.memo: dict[int, tuple] = {}  # id: (slot, the object, to keep its id from reuse).

    def clear_memo(self) -> None:
        self.memo.clear()

    def persistent_id(self, obj: Any) -> Any:
        """A subclass may return a name to be stored instead of the object."""

    def dump(self, obj: Any) -> None:
        self._pieces: list[bytes] = []
        self._emit = self._pieces.append
        self._save(obj)
        body = b"".join(self._pieces) + b"."
        if self._protocol >= 4 and len(body) >= 4:
            body = b"\x95" + struct.pack("<Q", len(body)) + body
        self._file.write(bytes([0x80, self._protocol]) * (self._protocol >= 2) + body)

    def _emit_slot(self, opcodes: bytes, slot: int) -> None:
        """The opcodes are those for a slot as text, as one byte and as four."""
        if not self._protocol:
            self._emit(b"%c%d\n" % (opcodes[0], slot))
        else:
            self._emit_sized(opcodes[1:], slot)

    def _emit_sized(self, opcodes: bytes, size: int, payload: bytes = b"") -> None:
        is_short = size < 256 and len(opcodes) == 2
        self._emit((struct.pack("<BB", opcodes[0], size) if is_short
                    else struct.pack("<BI", opcodes[-1], size)) + payload)

    def _remember(self, value: Any) -> None:
        """Put the top of the stack in the memo. If a cycle put it there already, use that one."""
        if id(value) in self.memo:
            self._emit(b"0")
            return self._emit_slot(b"ghj", self.memo[id(value)][0])
        if self._protocol >= 4:
            self._emit(b"\x94")
        else:
            self._emit_slot(b"pqr", len(self.memo))
        self.memo[id(value)] = len(self.memo), value

    def _save(self, value: Any) -> None:
        if (reference := self.persistent_id(value)) is not None:
            if not self._protocol:
                return self._emit(f"P{reference}\n".encode("ascii"))
            self._save_by_type(reference)
            return self._emit(b"Q")
        self._save_by_type(value)

    def _save_by_type(self, value: Any) -> None:
        if id(value) in self.memo:
            return self._emit_slot(b"ghj", self.memo[id(value)][0])
        kind = type(value)
        if kind in _WRITERS:
            return _WRITERS[kind](self, value)
        recipe = getattr(self, "reducer_override", lambda value: NotImplemented)(value)
        if recipe is NotImplemented:
            recipe = self._recipe(value)
        if isinstance(recipe, str):
            return self._save_global(value, recipe)
        if not isinstance(recipe, tuple) or not 2 <= len(recipe) <= 6:
            raise PicklingError("__reduce__ must return a string or a tuple of 2 to 6 items")
        self._save_recipe(value, *recipe)

    def _recipe(self, value: Any) -> Any:
        if reducer := getattr(self, "dispatch_table", copyreg.dispatch_table).get(type(value)):
            return reducer(value)
        if isinstance(value, type) and value in _SINGLETONS:
            return type, (_SINGLETONS[value],)
        if isinstance(value, (type, type(_batches))):
            return value.__qualname__
        return value.__reduce_ex__(self._protocol)

    def _save_recipe(self, value: Any, make: Any, args: Any, state: Any = None, items: Any = None,
                     entries: Any = None, set_state: Any = None) -> None:
        if not callable(make) or not isinstance(args, tuple):
            raise PicklingError("__reduce__ must return a callable and a tuple of arguments")
        name = getattr(make, "__name__", "")
        if name == "__newobj__" and self._protocol >= 2:
            self._save_all((args[0], args[1:]), b"\x81")
        elif name == "__newobj_ex__" and self._protocol >= 4:
            self._save_all(args, b"\x92")
        else:
            self._save_all((make, args), b"R")
        self._remember(value)
        self._append(items or ())
        self._assign(entries or ())
        if state is not None and set_state is not None:
            self._save_all((set_state, (value, state)), b"R0")
        elif state is not None:
            self._save_all((state,), b"b")

    def _save_all(self, values: Any, then: bytes, is_marked: bool = False) -> None:
        self._emit(b"(" * is_marked)
        for value in values:
            self._save(value)
        self._emit(then)

    def _save_global(self, value: Any, name: str) -> None:
        module = _home_of(value, name)
        if "<locals>" in name:
            raise PicklingError(f"Can't pickle local object {value!r}")
        try:
            is_same = look_up(module, name) is value
        except (ImportError, AttributeError):
            raise PicklingError(f"Can't pickle {value!r}: it's not found as {module}.{name}") \
                from None
        if not is_same:
            raise PicklingError(f"Can't pickle {value!r}: it's not the same object as "
                                f"{module}.{name}")
        outer, dot, last = name.rpartition(".")
        if self._protocol >= 4:
            self._save_all((module, name), b"\x93")
        elif dot:
            self._save_all((getattr, (look_up(module, outer), last)), b"R")
        else:
            if self._uses_old_names:
                name = OLD_BUILTINS.get(name, name) if module == "builtins" else name
                module = OLD_MODULES.get(module, module)
            self._emit(f"c{module}\n{name}\n".encode())
        self._remember(value)

    def _add_in_batches(self, items: Any, one: bytes, many: bytes, flatten: Callable) -> None:
        for batch in _batches(items):
            if len(batch) > 1 and self._protocol:
                self._save_all([part for item in batch for part in flatten(item)], many, True)
                continue
            for item in batch:
                self._save_all(flatten(item), one)

    def _append(self, items: Any) -> None:
        self._add_in_batches(items, b"a", b"e", lambda item: (item,))

    def _assign(self, entries: Any) -> None:
        self._add_in_batches(entries, b"s", b"u", tuple)

    def _save_bool(self, value: bool) -> None:
        self._emit(b"%c" % (0x89 - value) if self._protocol >= 2 else b"I0%d\n" % value)

    def _save_int(self, value: int) -> None:
        is_small = -1 << 31 <= value < 1 << 31
        if is_small and self._protocol:
            opcode, layout = (b"J", "<i") if value >> 16 else (b"M", "<H") if value >> 8 \
                else (b"K", "B")
            self._emit(opcode + struct.pack(layout, value))
        elif self._protocol >= 2:
            size = (value if value >= 0 else ~value).bit_length() // 8 + 1
            self._emit_sized(b"\x8a\x8b", size, value.to_bytes(size, "little", signed=True))
        else:
            self._emit((b"I%d\n" if is_small else b"L%dL\n") % value)

    def _save_float(self, value: float) -> None:
        self._emit(b"G" + struct.pack(">d", value) if self._protocol else b"F%r\n" % value)

    def _save_str(self, value: str) -> None:
        if self._protocol:
            data = value.encode("utf-8", "surrogatepass")
            self._emit_sized(b"\x8cX" if self._protocol >= 4 else b"X", len(data), data)
        else:
            escaped = value.translate({code: f"\\u{code:04x}" for code in b"\\\0\n\r\x1a"})
            self._emit(b"V" + escaped.encode("raw-unicode-escape") + b"\n")
        self._remember(value)

    def _save_bytes(self, value: bytes) -> None:
        if self._protocol < 3:
            return self._save_recipe(value, bytes, (value.decode("latin-1"), "latin-1"))
        self._emit_sized(b"CB", len(value), value)
        self._remember(value)

    def _save_bytearray(self, value: bytearray) -> None:
        if self._protocol < 5:
            return self._save_recipe(value, bytearray, (bytes(value),) if value else ())
        self._emit(b"\x96" + struct.pack("<Q", len(value)) + value)
        self._remember(value)

    def _save_tuple(self, value: tuple) -> None:
        if not value:
            return self._emit(b")" if self._protocol else b"(t")
        is_short = len(value) <= 3 and self._protocol >= 2
        self._save_all(value, b"%c" % (0x84 + len(value)) if is_short else b"t", not is_short)
        self._remember(value)

    def _save_list(self, value: list) -> None:
        self._emit(b"]" if self._protocol else b"(l")
        self._remember(value)
        self._append(value)

    def _save_dict(self, value: dict) -> None:
        self._emit(b"}" if self._protocol else b"(d")
        self._remember(value)
        self._assign(value.items())

    def _save_set(self, value: Any) -> None:
        if self._protocol < 4:
            return self._save_recipe(value, type(value), (list(value),))
        if isinstance(value, frozenset):
            self._save_all(value, b"\x91", True)
            return self._remember(value)
        self._emit(b"\x8f")
        self._remember(value)
        for batch in _batches(value):
            self._save_all(batch, b"\x90", True)


_WRITERS: dict[type, Callable] = {
    type(None): lambda pickler, value: pickler._emit(b"N"), bool: Pickler._save_bool,
    int: Pickler._save_int, float: Pickler._save_float, str: Pickler._save_str,
    bytes: Pickler._save_bytes, bytearray: Pickler._save_bytearray, tuple: Pickler._save_tuple,
    list: Pickler._save_list, dict: Pickler._save_dict, set: Pickler._save_set,
    frozenset: Pickler._save_set,
}
