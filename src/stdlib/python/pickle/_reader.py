"""The stack machine that runs a pickle."""

from __future__ import annotations

import struct
from copy import _restore_state  # type: ignore[attr-defined]

from ._format import HIGHEST_PROTOCOL, OLD_BUILTINS, OLD_MODULES, UnpicklingError, look_up

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "pickle"  # What is defined here belongs to the public module.


def _current_name(old_names: dict, name: str) -> str:
    return next((current for current, old in old_names.items() if old == name), name)


class Unpickler:
    """Reads pickles from a binary file."""

    def __init__(self, file: Any, *, fix_imports: bool = True, encoding: str = "ASCII",
                 errors: str = "strict") -> None:
        if not hasattr(file, "read") or not hasattr(file, "readline"):
            raise TypeError("file must have 'read' and 'readline' attributes")
        self._file, self._fixes_imports = file, fix_imports
        self._encoding, self._errors = encoding, errors
        self._protocol = 0
        self.memo: dict[int, Any] = {}

    def find_class(self, module: str, name: str) -> Any:
        """Return a global that the pickle names. A subclass may refuse some."""
        if self._fixes_imports and self._protocol < 3 and module in OLD_MODULES.values():
            module, name = _current_name(OLD_MODULES, module), _current_name(OLD_BUILTINS, name)
        return look_up("builtins" if module == "exceptions" else module, name)

    def persistent_load(self, pid: Any) -> Any:
        raise UnpicklingError("A load persistent id instruction was encountered, but no "
                              "persistent_load function was specified.")

    def load(self) -> Any:
        self._stack: list = []
        self._marks: list[int] = []
        while (opcode := self._file.read(1)) != b".":
            if not opcode:
                raise EOFError("Ran out of input")
            if opcode[0] in _VALUES:
                value = _VALUES[opcode[0]](self)
                self._stack.append(value)
            elif opcode[0] in _EFFECTS:
                _EFFECTS[opcode[0]](self)
            else:
                raise UnpicklingError(f"invalid load key, {ascii(chr(opcode[0]))}.")
        return self._pop(1)[0]

    def _bytes(self, count: int) -> bytes:
        if count < 0 or len(data := self._file.read(count)) < count:
            raise UnpicklingError("pickle data was truncated")
        return data

    def _number(self, layout: str) -> Any:
        return struct.unpack(layout, self._bytes(struct.calcsize(layout)))[0]

    def _sized(self, layout: str) -> bytes:
        return self._bytes(self._number(layout))

    def _line(self) -> bytes:
        if not (line := self._file.readline()).endswith(b"\n"):
            raise UnpicklingError("pickle data was truncated")
        return line[:-1]

    def _pop(self, count: int) -> list:
        start = len(self._stack) - count
        if start < 0:
            raise UnpicklingError("unpickling stack underflow")
        values = self._stack[start:]
        del self._stack[start:]
        return values

    def _top(self) -> Any:
        self._stack += self._pop(1)
        return self._stack[-1]

    def _pop_marked(self) -> list:
        if not self._marks:
            raise UnpicklingError("could not find MARK")
        return self._pop(len(self._stack) - self._marks.pop())

    def _discard(self) -> None:
        self._pop_marked() if self._marks[-1:] == [len(self._stack)] else self._pop(1)

    def _recall(self, slot: int) -> Any:
        if slot not in self.memo:
            raise UnpicklingError(f"Memo value not found at index {slot}")
        return self.memo[slot]

    def _remember(self, slot: int) -> None:
        self.memo[slot] = self._top()

    def _set_protocol(self) -> None:
        self._protocol = self._number("B")
        if self._protocol > HIGHEST_PROTOCOL:
            raise ValueError(f"unsupported pickle protocol: {self._protocol}")

    def _old_string(self, data: bytes) -> Any:
        return data if self._encoding == "bytes" else data.decode(self._encoding, self._errors)

    def _decimal(self) -> int:
        text = self._line()
        return text == b"01" if text in (b"00", b"01") else int(text.rstrip(b"L"))

    def _append(self, items: list) -> None:
        target = self._top()
        if hasattr(target, "extend"):
            return target.extend(items)
        for item in items:
            target.append(item)

    def _assign(self, flat: list) -> None:
        target = self._top()
        for key, value in zip(flat[::2], flat[1::2]):
            target[key] = value

    def _add(self, members: list) -> None:
        target = self._top()
        for member in members:
            target.add(member)

    def _restore(self) -> None:
        state, = self._pop(1)
        _restore_state(self._top(), state)


def _call(function: Any, args: tuple) -> Any:
    return function(*args)


def _create(cls: Any, args: tuple, keywords: Any = None) -> Any:
    return cls.__new__(cls, *args, **keywords or {})


def _text(data: bytes) -> str:
    return data.decode("utf-8", "surrogatepass")


def _by_opcode(table: dict) -> dict[int, Callable]:
    return {ord(opcode): action for opcode, action in table.items()}


# The instructions that push a value.
_VALUES = _by_opcode({
    "N": lambda reader: None, "\x88": lambda reader: True, "\x89": lambda reader: False,
    "I": Unpickler._decimal, "L": Unpickler._decimal, "F": lambda reader: float(reader._line()),
    "K": lambda reader: reader._number("B"), "M": lambda reader: reader._number("<H"),
    "J": lambda reader: reader._number("<i"), "G": lambda reader: reader._number(">d"),
    "\x8a": lambda reader: int.from_bytes(reader._sized("B"), "little", signed=True),
    "\x8b": lambda reader: int.from_bytes(reader._sized("<i"), "little", signed=True),
    "V": lambda reader: reader._line().decode("raw-unicode-escape"),
    "\x8c": lambda reader: _text(reader._sized("B")),
    "X": lambda reader: _text(reader._sized("<I")),
    "\x8d": lambda reader: _text(reader._sized("<Q")),
    "S": lambda reader: reader._old_string(
        reader._line()[1:-1].decode("unicode-escape").encode("latin-1")),
    "U": lambda reader: reader._old_string(reader._sized("B")),
    "T": lambda reader: reader._old_string(reader._sized("<i")),
    "C": lambda reader: reader._sized("B"), "B": lambda reader: reader._sized("<I"),
    "\x8e": lambda reader: reader._sized("<Q"),
    "\x96": lambda reader: bytearray(reader._sized("<Q")),
    ")": lambda reader: (), "]": lambda reader: [], "}": lambda reader: {},
    "\x8f": lambda reader: set(), "\x91": lambda reader: frozenset(reader._pop_marked()),
    "\x85": lambda reader: tuple(reader._pop(1)), "\x86": lambda reader: tuple(reader._pop(2)),
    "\x87": lambda reader: tuple(reader._pop(3)), "t": lambda reader: tuple(reader._pop_marked()),
    "l": Unpickler._pop_marked, "d": lambda reader: dict(zip(*[iter(reader._pop_marked())] * 2)),
    "c": lambda reader: reader.find_class(_text(reader._line()), _text(reader._line())),
    "\x93": lambda reader: reader.find_class(*reader._pop(2)),
    "R": lambda reader: _call(*reader._pop(2)), "\x81": lambda reader: _create(*reader._pop(2)),
    "\x92": lambda reader: _create(*reader._pop(3)), "2": Unpickler._top,
    "g": lambda reader: reader._recall(int(reader._line())),
    "h": lambda reader: reader._recall(reader._number("B")),
    "j": lambda reader: reader._recall(reader._number("<I")),
    "P": lambda reader: reader.persistent_load(reader._line().decode("ascii")),
    "Q": lambda reader: reader.persistent_load(*reader._pop(1)),
})

# The instructions that change what is there.
_EFFECTS = _by_opcode({
    "\x80": Unpickler._set_protocol, "\x95": lambda reader: reader._number("<Q"),
    "(": lambda reader: reader._marks.append(len(reader._stack)),
    "0": Unpickler._discard, "1": Unpickler._pop_marked, "b": Unpickler._restore,
    "p": lambda reader: reader._remember(int(reader._line())),
    "q": lambda reader: reader._remember(reader._number("B")),
    "r": lambda reader: reader._remember(reader._number("<I")),
    "\x94": lambda reader: reader._remember(len(reader.memo)),
    "a": lambda reader: reader._append(reader._pop(1)),
    "e": lambda reader: reader._append(reader._pop_marked()),
    "s": lambda reader: reader._assign(reader._pop(2)),
    "u": lambda reader: reader._assign(reader._pop_marked()),
    "\x90": lambda reader: reader._add(reader._pop_marked()),
})
