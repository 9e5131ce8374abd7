"""Laying out the usage line and the help."""

from __future__ import annotations

import re

from ._actions import ONE_OR_MORE, OPTIONAL, PARSER, REMAINDER, SUPPRESS, ZERO_OR_MORE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "argparse"  # What is defined here belongs to the public module.

_VALUE_SHAPES = {None: "%s", OPTIONAL: "[%s]", ZERO_OR_MORE: "[%s ...]", ONE_OR_MORE: "%s [%s ...]",
                 PARSER: "%s ..."}


def _terminal_width() -> int:
    from shutil import get_terminal_size
    return get_terminal_size().columns


def _rows(parts: list[str], column: int, width: int) -> list[str]:
    """Fill rows that start at a column."""
    rows: list[str] = []
    for part in parts:
        if rows and column + len(rows[-1]) + 1 + len(part) <= width:
            rows[-1] += " " + part
        else:
            rows.append(part)
    return rows


class HelpFormatter:
    """Collects the pieces of a message, and lays them out once the widest is known."""

    def __init__(self, prog: str, indent_increment: int = 2, max_help_position: int = 24,
                 width: int | None = None, color: bool = True) -> None:
        self._prog, self._indent_increment = prog, indent_increment
        self._width = _terminal_width() - 2 if width is None else width
        self._max_help_position = min(max_help_position,
                                      max(self._width - 20, indent_increment * 2))
        self._action_max_length = self._current_indent = 0
        self._open: list[tuple] = [(None, [])]  # The heading and pieces of each open section.

    def _add(self, function: Callable, *args: Any) -> None:
        self._open[-1][1].append((self._current_indent, function, args))

    def _join(self, pieces: list) -> str:
        texts = []
        for self._current_indent, function, args in pieces:
            texts.append(function(*args))
        return "".join(texts)

    def start_section(self, heading: Any) -> None:
        self._open.append((heading, []))
        self._current_indent += self._indent_increment

    def end_section(self) -> None:
        self._current_indent -= self._indent_increment
        self._add(self._format_section, *self._open.pop())

    def add_text(self, text: Any) -> None:
        if text not in (None, SUPPRESS):
            self._add(self._format_text, text)

    def add_usage(self, usage: Any, actions: list, groups: list, prefix: Any = None) -> None:
        if usage is not SUPPRESS:
            self._add(self._format_usage, usage, actions, groups, prefix)

    def add_argument(self, action: Any) -> None:
        if action.help is SUPPRESS:
            return
        for each in (action, *getattr(action, "_choices_actions", ())):
            indent = self._current_indent + self._indent_increment * (each is not action)
            self._action_max_length = max(self._action_max_length,
                                          indent + len(self._format_action_invocation(each)))
        self._add(self._format_action, action)

    def add_arguments(self, actions: list) -> None:
        for action in actions:
            self.add_argument(action)

    def format_help(self) -> str:
        text = self._join(self._open[0][1])
        return text and re.sub(r"\n{3,}", "\n\n", text).strip("\n") + "\n"

    def _format_section(self, heading: Any, pieces: list) -> str:
        title = "" if heading in (None, SUPPRESS) else f"{' ' * self._current_indent}{heading}:\n"
        body = self._join(pieces)
        return body and f"\n{title}{body}\n"

    def _format_text(self, text: str) -> str:
        if "%(prog)" in text:
            text %= {"prog": self._prog}
        indent = self._current_indent
        return self._fill_text(text, max(self._width - indent, 11), " " * indent) + "\n\n"

    def _format_usage(self, usage: Any, actions: list, groups: list, prefix: Any) -> str:
        prefix = "usage: " if prefix is None else prefix
        if usage is not None:
            return f"{prefix}{usage % {'prog': self._prog}}\n\n"
        options, positionals = self._usage_parts(actions, groups)
        width = self._width - self._current_indent
        line = " ".join([prefix + self._prog, *options, *positionals])
        if len(line) <= width:
            return line + "\n\n"
        is_name_short = len(prefix + self._prog) <= 0.75 * width
        column = len(prefix) + (len(self._prog) + 1) * is_name_short
        rows = _rows(options + positionals, column, width)
        if len(rows) > 1:
            rows = _rows(options, column, width) + _rows(positionals, column, width)
        margin = "\n" + " " * column
        return f"{prefix}{self._prog}{' ' if is_name_short else margin}{margin.join(rows)}\n\n"

    def _usage_parts(self, actions: list, groups: list) -> tuple[list[str], list[str]]:
        """Return the pieces of the usage line: those for options, and those for positionals."""
        shown = [action for action in actions if action.help is not SUPPRESS]
        parts: tuple[list[str], list[str]] = [], []
        pending = sorted(shown, key=lambda action: not action.option_strings)
        while pending:
            group = next((each for each in groups if pending[0] in each._group_actions), None)
            members = [each for each in shown if group and each in group._group_actions]
            if not members or pending[:len(members)] != members:  # Only neighbours are bracketed.
                group, members = None, pending[:1]
            del pending[:len(members)]
            texts = [self._usage_of(each, group is not None) for each in members]
            if group is not None:
                opening, closing = "[]" if not group.required else "()" if texts[1:] else ("", "")
                texts = [text + " |" for text in texts[:-1]] + [texts[-1] + closing]
                texts[0] = opening + texts[0]
            parts[not members[-1].option_strings].extend(filter(None, texts))
        return parts

    def _usage_of(self, action: Any, is_grouped: bool) -> str:
        if not action.option_strings:
            text = self._format_args(action, self._get_default_metavar_for_positional(action))
            return text[1:-1] if is_grouped and text[:1] + text[-1:] == "[]" else text
        text = action.format_usage() if action.nargs == 0 else \
            f"{action.option_strings[0]} {self._option_values(action)}"
        return text if action.required or is_grouped else f"[{text}]"

    def _option_values(self, action: Any) -> str:
        return self._format_args(action, self._get_default_metavar_for_optional(action))

    def _metavar(self, action: Any, default: str) -> Any:
        if action.metavar is not None:
            return action.metavar
        return default if action.choices is None else f"{{{','.join(map(str, action.choices))}}}"

    def _format_args(self, action: Any, default_metavar: str) -> str:
        if action.nargs in (REMAINDER, SUPPRESS):
            return "..." if action.nargs == REMAINDER else ""
        if action.nargs not in _VALUE_SHAPES and not isinstance(action.nargs, int):
            raise ValueError("invalid nargs value")
        shape = _VALUE_SHAPES.get(action.nargs) or " ".join(["%s"] * action.nargs)
        names = self._metavar(action, default_metavar)
        if not isinstance(names, tuple):
            names = (names,) * shape.count("%s")
        return ("[%s [%s ...]]" if action.nargs == ZERO_OR_MORE and names[1:] else shape) % names

    def _format_action_invocation(self, action: Any) -> str:
        if not action.option_strings:
            names = self._metavar(action, self._get_default_metavar_for_positional(action))
            return " ".join(names) if isinstance(names, tuple) else names
        spellings = ", ".join(action.option_strings)
        return spellings if action.nargs == 0 else f"{spellings} {self._option_values(action)}"

    def _format_action(self, action: Any) -> str:
        column = min(self._action_max_length + 2, self._max_help_position)
        heading = " " * self._current_indent + self._format_action_invocation(action)
        text = self._expand_help(action) if action.help and action.help.strip() else ""
        rows = [" " * column + row
                for row in text and self._split_lines(text, max(self._width - column, 11))]
        if rows and len(heading) + 2 <= column:
            heading += rows.pop(0)[len(heading):]
        inner = [(self._current_indent + self._indent_increment, self._format_action, [each])
                 for each in getattr(action, "_choices_actions", ())]
        return "\n".join([heading, *rows]) + "\n" + self._join(inner)

    def _expand_help(self, action: Any) -> str:
        values = {name: getattr(value, "__name__", value) for name, value in vars(action).items()
                  if value is not SUPPRESS} | {"prog": self._prog}
        if action.choices is not None:
            values["choices"] = ", ".join(map(str, action.choices))
        return self._get_help_string(action) % values

    # What subclasses override.

    def _split_lines(self, text: str, width: int) -> list[str]:
        from textwrap import wrap
        return wrap(re.sub(r"(?a)\s+", " ", text).strip(), width)

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        from textwrap import fill
        return fill(re.sub(r"(?a)\s+", " ", text).strip(), width, initial_indent=indent,
                    subsequent_indent=indent)

    def _get_help_string(self, action: Any) -> str:
        return action.help

    def _get_default_metavar_for_optional(self, action: Any) -> str:
        return action.dest.upper()

    def _get_default_metavar_for_positional(self, action: Any) -> str:
        return action.dest


class RawDescriptionHelpFormatter(HelpFormatter):
    """Keeps the line breaks of descriptions."""

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "".join([indent + line for line in text.splitlines(keepends=True)])


class RawTextHelpFormatter(RawDescriptionHelpFormatter):
    """Keeps the line breaks of all help."""

    def _split_lines(self, text: str, width: int) -> list[str]:
        return text.splitlines()


class ArgumentDefaultsHelpFormatter(HelpFormatter):
    """Adds each default to its help."""

    def _get_help_string(self, action: Any) -> str:
        has_default = action.default is not SUPPRESS and not action.required \
            and (action.option_strings or action.nargs in (OPTIONAL, ZERO_OR_MORE))
        text = action.help or ""
        return text + " (default: %(default)s)" * bool(has_default and "%(default)" not in text)


class MetavarTypeHelpFormatter(HelpFormatter):
    """Names each value after its type."""

    def _get_default_metavar_for_optional(self, action: Any) -> str:
        return action.type.__name__

    _get_default_metavar_for_positional = _get_default_metavar_for_optional
