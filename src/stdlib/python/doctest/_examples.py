"""Examples, and how they are read out of text."""

from __future__ import annotations

from ._flags import OPTIONFLAGS_BY_NAME

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, NoReturn

__name__ = "doctest"  # What is defined here belongs to the public module.

_TRACEBACK_HEADINGS = ("Traceback (most recent call last):", "Traceback (innermost last):")


def _ended(text: str) -> str:
    return text if text.endswith("\n") else text + "\n"


class Example:
    """One statement, and the output that is wanted from it."""

    def __init__(self, source: str, want: str, exc_msg: str | None = None, lineno: int = 0,
                 indent: int = 0, options: Any = None) -> None:
        self.source, self.want = _ended(source), want and _ended(want)
        self.exc_msg = None if exc_msg is None else _ended(exc_msg)
        self.lineno, self.indent, self.options = lineno, indent, options or {}

    def __eq__(self, other: Any) -> Any:
        return vars(self) == vars(other) if type(self) is type(other) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.source, self.want, self.lineno))


class DocTest:
    """The examples of one docstring, and the namespace in which they run."""

    def __init__(self, examples: list, globs: dict, name: str, filename: Any, lineno: Any,
                 docstring: str) -> None:
        self.examples, self.globs, self.name = examples, globs.copy(), name
        self.filename, self.lineno, self.docstring = filename, lineno, docstring

    def __repr__(self) -> str:
        count = len(self.examples)
        return (f"<{type(self).__name__} {self.name} from {self.filename}:{self.lineno} "
                f"({count or 'no'} example{'s' * (count != 1)})>")

    def __eq__(self, other: Any) -> Any:
        return vars(self) == vars(other) if type(self) is type(other) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.name, self.filename, self.lineno))

    def _place(self) -> tuple:
        return self.name, self.filename or "", -1 if self.lineno is None else self.lineno

    def __lt__(self, other: Any) -> Any:
        return self._place() < other._place() if isinstance(other, DocTest) else NotImplemented


def _indentation(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _expected_exception(want: list[str]) -> str | None:
    """After a traceback's heading, the message starts at the first line that begins a word."""
    if want and want[0].rstrip() in _TRACEBACK_HEADINGS:
        for index, line in enumerate(want[1:], 1):
            if line[:1].isalnum() or line.startswith("_"):
                return "\n".join(want[index:])
    return None


class _Reader:
    """Reads the example that starts on a line."""

    def __init__(self, lines: list[str], start: int, name: str) -> None:
        self.lines, self.start, self.end, self.name = lines, start, start, name
        self.indent = _indentation(lines[start])

    def _refuse(self, index: int, problem: str) -> NoReturn:
        raise ValueError(f"line {index + 1} of the docstring for {self.name} {problem}: "
                         f"{self.lines[index]!r}")

    def _take(self, belongs: Callable, margin: str) -> list[str]:
        taken = []
        while self.end < len(self.lines) and belongs(line := self.lines[self.end]):
            if not line.startswith(margin):
                self._refuse(self.end, "has inconsistent leading whitespace")
            taken.append(line[self.indent:])
            self.end += 1
        return taken

    def _options(self, source: list[str]) -> dict:
        options = {}
        for line in source:
            before, _, directive = line.rpartition("doctest:")
            if not before.rstrip().endswith("#") or "'" in directive or '"' in directive:
                continue
            for word in directive.replace(",", " ").split():
                if word[0] not in "+-" or word[1:] not in OPTIONFLAGS_BY_NAME:
                    raise ValueError(f"line {self.start + 1} of the doctest for {self.name} has "
                                     f"an invalid option: {word!r}")
                options[OPTIONFLAGS_BY_NAME[word[1:]]] = word[0] == "+"
        return options

    def read(self, margin: int) -> Example | None:
        """Return the example, or None if it is only a comment."""
        spaces = " " * self.indent
        self.end += 1
        prompted = [self.lines[self.start][self.indent:],
                    *self._take(lambda line: line.lstrip(" ").startswith("..."), spaces + ".")]
        for index, line in enumerate(prompted, self.start):
            if line[3:4].strip(" "):
                self._refuse(index, f"lacks blank after {line[:3]}")
        source = [line[4:] for line in prompted]
        want = self._take(lambda line: line.strip(" ") and line.lstrip(" ")[:3] != ">>>", spaces)
        options, text = self._options(source), "\n".join(source)
        if len(source) > 1 or text.lstrip(" ")[:1] not in ("", "#"):
            return Example(text, "\n".join(want), _expected_exception(want), self.start,
                           margin + self.indent, options)
        if options:
            raise ValueError(f"line {self.start} of the doctest for {self.name} has an option "
                             f"directive on a line with no example: {text!r}")
        return None


class DocTestParser:
    """Finds the examples in text."""

    def parse(self, string: str, name: str = "<string>") -> list:
        """Return the examples and the text between them, in turn."""
        lines = string.expandtabs().split("\n")
        margin = min([_indentation(line) for line in lines if line.strip()], default=0)
        lines = [line[margin:] for line in lines]
        pieces: list = []
        prose_start = 0
        for index, line in enumerate(lines):
            if line.lstrip(" ").startswith(">>>"):
                pieces.append("".join([prose + "\n" for prose in lines[prose_start:index]]))
                reader = _Reader(lines, index, name)
                if example := reader.read(margin):
                    pieces.append(example)
                prose_start = reader.end
        return [*pieces, "\n".join(lines[prose_start:])]

    def get_examples(self, string: str, name: str = "<string>") -> list[Example]:
        return [piece for piece in self.parse(string, name) if isinstance(piece, Example)]

    def get_doctest(self, string: str, globs: dict, name: str, filename: Any,
                    lineno: Any) -> DocTest:
        return DocTest(self.get_examples(string, name), globs, name, filename, lineno, string)
