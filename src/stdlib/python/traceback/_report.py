"""The whole report of an exception: its chain of causes, and the members of a group."""

from __future__ import annotations

import sys
from _offside import suggestion_for

from ._stack import StackSummary, safe_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__name__ = "traceback"  # What is defined here belongs to the public module.

_CAUSE = "\nThe above exception was the direct cause of the following exception:\n\n"
_CONTEXT = "\nDuring handling of the above exception, another exception occurred:\n\n"
_SYNTAX_FIELDS = ("filename", "lineno", "end_lineno", "text", "offset", "end_offset", "msg")


def _indented(text: str, prefix: str) -> str:
    return "".join([prefix + line for line in text.splitlines(keepends=True)])


def _is_group(exception: Any) -> bool:
    return any(base.__name__ == "BaseExceptionGroup" and base.__module__ == "builtins"
               for base in type(exception).__mro__)


class TracebackException:
    """What is needed to print an exception later, without keeping its frames alive."""

    def __init__(self, exc_type: Any, exc_value: Any, exc_traceback: Any, *, limit: Any = None,
                 lookup_lines: bool = True, capture_locals: bool = False, compact: bool = False,
                 max_group_width: int = 15, max_group_depth: int = 10,
                 save_exc_type: bool = True) -> None:
        seen = {id(exc_value)}
        pending: list[tuple] = [(self, exc_type, exc_value, exc_traceback)]

        def adopt(exception: Any) -> Any:
            report = object.__new__(TracebackException)
            seen.add(id(exception))
            pending.append((report, type(exception), exception, exception.__traceback__))
            return report

        def adopt_unseen(exception: Any) -> Any:
            return None if exception is None or id(exception) in seen else adopt(exception)

        while pending:  # A loop, since chains can be longer than the recursion limit.
            report, kind, value, traceback = pending.pop()
            report.max_group_width, report.max_group_depth = max_group_width, max_group_depth
            report.stack = StackSummary.from_traceback(traceback, limit, lookup_lines,
                                                       capture_locals)
            report._describe(kind, value, traceback, save_exc_type)
            report.__cause__ = adopt_unseen(getattr(value, "__cause__", None))
            is_hidden = compact and (report.__cause__ or report.__suppress_context__)
            report.__context__ = None if is_hidden \
                else adopt_unseen(getattr(value, "__context__", None))
            report.exceptions = list(map(adopt, value.exceptions)) if _is_group(value) else None

    def _describe(self: Any, kind: Any, value: Any, traceback: Any, keeps_type: bool) -> None:
        self.exc_type = kind if keeps_type else None
        self.exc_type_str = None
        if kind is not None:
            module = kind.__module__ if isinstance(kind.__module__, str) else "<unknown>"
            prefix = "" if module in ("__main__", "builtins") else module + "."
            self.exc_type_str = prefix + kind.__qualname__
        self._message = safe_text(value, "exception")
        # The names that a NameError might have meant are those of the frame where it was raised.
        if isinstance(value, (AttributeError, ImportError)) \
                or isinstance(value, NameError) and traceback is not None:
            self._message += suggestion_for(value)
        self.__suppress_context__ = getattr(value, "__suppress_context__", False)
        try:
            self.__notes__ = getattr(value, "__notes__", None)
        except Exception as error:
            self.__notes__ = ["Ignored error getting __notes__: "
                              + safe_text(error, "__notes__", repr)]
        self._is_syntax_error = isinstance(value, SyntaxError)
        for name in _SYNTAX_FIELDS if self._is_syntax_error else ():
            field = getattr(value, name)
            setattr(self, name, str(field) if "lineno" in name and field is not None else field)

    @classmethod
    def from_exception(cls, exc: Any, *args: Any, **keywords: Any) -> Any:
        return cls(type(exc), exc, exc.__traceback__, *args, **keywords)

    def __eq__(self, other: Any) -> Any:
        return vars(self) == vars(other) if isinstance(other, TracebackException) \
            else NotImplemented

    def __str__(self: Any) -> str:
        return self._message

    def format_exception_only(self: Any, *, show_group: bool = False) -> Iterator:
        """Yield the lines that follow the traceback."""
        if self._is_syntax_error:
            yield from self._syntax_error_lines()
        else:
            yield f"{self.exc_type_str}{': ' * bool(self._message)}{self._message}\n"
        notes = self.__notes__
        if isinstance(notes, (list, tuple)):
            for note in notes:
                yield from [line + "\n" for line in safe_text(note, "note").split("\n")]
        elif notes is not None:
            yield safe_text(notes, "__notes__", repr) + "\n"
        for member in show_group and self.exceptions or ():
            for text in member.format_exception_only(show_group=True):
                yield from _indented(text, "   ").splitlines(keepends=True)

    def _syntax_error_lines(self: Any) -> Iterator:
        suffix = ""
        if self.lineno is not None:
            yield f'  File "{self.filename or "<string>"}", line {self.lineno}\n'
        elif self.filename is not None:
            suffix = f" ({self.filename})"
        if isinstance(self.text, str):
            line = self.text.rstrip("\n")
            shown = line.lstrip(" \n\f")
            yield f"    {shown}\n"
            if isinstance(self.offset, int):
                start, end = self._syntax_error_columns(line)
                start, end = start - len(line) + len(shown), end - len(line) + len(shown)
                if start >= 0:
                    padding = "".join([each if each.isspace() else " " for each in shown[:start]])
                    yield f"    {padding}{'^' * (end - start)}\n"
        yield f"{self.exc_type_str}: {self.msg or '<no detail available>'}{suffix}\n"

    def _syntax_error_columns(self: Any, line: str) -> tuple[int, int]:
        start, end = self.offset, len(line) + 1
        if self.lineno == self.end_lineno:
            end = self.end_offset if isinstance(self.end_offset, int) else 0
        if self.text:
            start, end = [len(line) + 1 if each > len(self.text) else each for each in (start, end)]
        return start - 1, max(end - 1, start)

    def format(self, *, chain: bool = True) -> Iterator:
        """Yield the pieces of the report, each of one or more whole lines."""
        return self._pieces(chain, 0)

    def print(self, *, file: Any = None, chain: bool = True) -> None:
        print("".join(self.format(chain=chain)), end="", file=sys.stderr if file is None else file)

    def _chain(self: Any, follows_links: bool) -> list[tuple]:
        """Return (sentence before it, report) for each exception, the earliest first."""
        links: list[tuple] = []
        report = self
        while report is not None:
            sentence, earlier = None, None
            if follows_links and report.__cause__ is not None:
                sentence, earlier = _CAUSE, report.__cause__
            elif follows_links and report.__context__ is not None \
                    and not report.__suppress_context__:
                sentence, earlier = _CONTEXT, report.__context__
            links.append((sentence, report))
            report = earlier
        return links[::-1]

    def _pieces(self: Any, chain: bool, depth: int) -> Iterator:
        margin = "  " * depth + "| " if depth else ""
        for sentence, report in self._chain(chain):
            if sentence:
                yield _indented(sentence, margin)
            if report.exceptions is None:
                texts = report._own_pieces("Traceback (most recent call last):\n")
                yield from [_indented(text, margin) for text in texts]
            elif depth > self.max_group_depth:
                yield f"{margin}... (max_group_depth is {self.max_group_depth})\n"
            else:
                yield from report._group_pieces(chain, depth)

    def _own_pieces(self: Any, heading: str) -> list[str]:
        stack = [heading, *self.stack.format()] if self.stack else []
        return [*stack, *self.format_exception_only()]

    def _group_pieces(self: Any, chain: bool, depth: int) -> Iterator:
        indent = "  " * max(depth, 1)
        texts = self._own_pieces("Exception Group Traceback (most recent call last):\n")
        for index, text in enumerate(texts):
            is_top = index == 0 and depth == 0 and self.stack
            yield _indented(text, indent + ("+ " if is_top else "| "))
        members = self.exceptions[:self.max_group_width]
        inner_depth = max(depth, 1) + 1
        rule = "-" * 16
        for number, member in enumerate(members, 1):
            yield f"{indent}{'+-' if number == 1 else '  '}+{rule} {number} {rule}\n"
            yield from member._pieces(chain, inner_depth)
        if more := len(self.exceptions) - len(members):
            yield f"{indent}{'  ' if members else '+-'}+{rule} ... {rule}\n"
            yield f"{indent}  | and {more} more exception{'s' * (more > 1)}\n"
        # A group in last place has already drawn the line that closes them both.
        if more or members[-1].exceptions is None or inner_depth > self.max_group_depth:
            yield f"{indent}  +{'-' * 36}\n"
