"""What is done with an argument once it has been recognised."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "argparse"  # What is defined here belongs to the public module.

__all__ = ["Action", "ArgumentError", "ArgumentTypeError", "BooleanOptionalAction", "FileType",
           "Namespace", "ONE_OR_MORE", "OPTIONAL", "PARSER", "REMAINDER", "SUPPRESS",
           "ZERO_OR_MORE"]

SUPPRESS = "==SUPPRESS=="
OPTIONAL, ZERO_OR_MORE, ONE_OR_MORE, PARSER, REMAINDER = "?", "*", "+", "A...", "..."
LEFTOVERS = "_unrecognized_args"  # Where a subparser leaves what it could not place.


def as_call(owner: Any, fields: Any) -> str:
    named = [f"{name}={value!r}" for name, value in fields if name.isidentifier()]
    odd = {name: value for name, value in fields if not name.isidentifier()}
    return f"{type(owner).__name__}({', '.join(named + [f'**{odd!r}'] * bool(odd))})"


def name_of(action: Any) -> str | None:
    """Return what messages call an argument."""
    if action is None or action.option_strings:
        return action and "/".join(action.option_strings)
    if isinstance(action.metavar, tuple):
        return ", ".join(action.metavar)
    for name in (action.metavar, action.dest):
        if name not in (None, SUPPRESS):
            return name
    return f"{{{','.join(map(str, action.choices))}}}" if action.choices else None


class ArgumentError(Exception):
    """Something is wrong with an argument, or with how it was declared."""

    def __init__(self, argument: Any, message: str) -> None:
        self.argument_name, self.message = name_of(argument), message

    def __str__(self) -> str:
        return f"argument {self.argument_name}: " * bool(self.argument_name) + self.message


class ArgumentTypeError(Exception):
    """A `type` function raises this to refuse a value with its own message."""


class Namespace:
    """The values of the arguments, as attributes."""

    def __init__(self, **values: Any) -> None:
        for name, value in values.items():
            setattr(self, name, value)

    def __eq__(self, other: Any) -> Any:
        return vars(self) == vars(other) if isinstance(other, Namespace) else NotImplemented

    def __contains__(self, key: str) -> bool:
        return key in vars(self)

    def __repr__(self) -> str:
        return as_call(self, vars(self).items())


class FileType:
    """A `type` that opens the named file; `-` is standard input or output."""

    def __init__(self, mode: str = "r", bufsize: int = -1, encoding: Any = None,
                 errors: Any = None) -> None:
        self._options = mode, bufsize, encoding, errors

    def __call__(self, string: str) -> Any:
        mode = self._options[0]
        if string == "-":
            if not set(mode) & set("rwax"):
                raise ValueError(f'argument "-" with mode {mode!r}')
            stream = sys.stdin if "r" in mode else sys.stdout
            return stream.buffer if "b" in mode else stream
        try:
            return open(string, *self._options)
        except OSError as error:
            raise ArgumentTypeError(f"can't open '{string}': {error}")

    def __repr__(self) -> str:
        shown = [label + repr(value) for label, value
                 in zip(("", "", "encoding=", "errors="), self._options) if value not in (-1, None)]
        return f"{type(self).__name__}({', '.join(shown)})"


class Action:
    """One declared argument. A subclass says in `__call__` what to do with its values."""

    def __init__(self, option_strings: Any, dest: str, nargs: Any = None, const: Any = None,
                 default: Any = None, type: Any = None, choices: Any = None,
                 required: bool = False, help: Any = None, metavar: Any = None,
                 deprecated: bool = False) -> None:
        self.option_strings, self.dest, self.nargs = option_strings, dest, nargs
        self.const, self.default, self.type, self.choices = const, default, type, choices
        self.required, self.help, self.metavar = required, help, metavar
        self.deprecated = deprecated

    def __repr__(self) -> str:
        names = "option_strings dest nargs const default type choices required help metavar " \
            "deprecated"
        return as_call(self, [(name, getattr(self, name)) for name in names.split()])

    def format_usage(self) -> str:
        return self.option_strings[0]

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        raise NotImplementedError(".__call__() not defined")


class _Switch(Action):
    """An action that takes no values, and so only some of the options."""

    accepted = ("default", "required", "help", "deprecated")
    presets: dict = {}

    def __init__(self, option_strings: Any, dest: str, **options: Any) -> None:
        for name in options:
            if name not in self.accepted:
                raise TypeError(f"{type(self).__name__}.__init__() got an unexpected keyword "
                                f"argument {name!r}")
        super().__init__(option_strings, dest, 0, **self.presets | options)


class BooleanOptionalAction(_Switch):
    """Gives `--name` a `--no-name`."""

    def __init__(self, option_strings: Any, dest: str, **options: Any) -> None:
        spellings = []
        for option in option_strings:
            if option.startswith("--no-"):
                raise ValueError(f"invalid option name {option!r} for BooleanOptionalAction")
            spellings += [option, "--no-" + option[2:]] if option.startswith("--") else [option]
        super().__init__(spellings, dest, **options)

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        setattr(namespace, self.dest, not option_string.startswith("--no-"))

    def format_usage(self) -> str:
        return " | ".join(self.option_strings)


class _StoreAction(Action):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.nargs == 0:
            raise ValueError("nargs for store actions must be != 0; if you have nothing to store, "
                             "actions such as store true or store const may be more appropriate")
        if self.const is not None and self.nargs != OPTIONAL:
            raise ValueError("nargs must be '?' to supply const")

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        setattr(namespace, self.dest, values)


class _StoreConstAction(_Switch):
    accepted = (*_Switch.accepted, "const", "metavar")  # type: ignore[assignment]

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        setattr(namespace, self.dest, self.const)


class _StoreTrueAction(_StoreConstAction):
    accepted = _Switch.accepted
    presets = {"const": True, "default": False}


class _StoreFalseAction(_StoreTrueAction):
    presets = {"const": False, "default": True}


def _extend(namespace: Any, name: str, values: Any) -> None:
    from copy import copy
    items = getattr(namespace, name, None)
    items = [] if items is None else copy(items)  # The default must not change.
    items.extend(values)
    setattr(namespace, name, items)


class _AppendAction(_StoreAction):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        _extend(namespace, self.dest, [values])


class _ExtendAction(_StoreAction):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        _extend(namespace, self.dest, values)


class _AppendConstAction(_StoreConstAction):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        _extend(namespace, self.dest, [self.const])


class _CountAction(_Switch):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        setattr(namespace, self.dest, (getattr(namespace, self.dest, None) or 0) + 1)


class _HelpAction(_Switch):
    presets = {"default": SUPPRESS}

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        parser.print_help()
        parser.exit()


class _VersionAction(_Switch):
    presets = {"default": SUPPRESS, "help": "show program's version number and exit"}

    def __init__(self, option_strings: Any, dest: str, version: Any = None, **options: Any) -> None:
        super().__init__(option_strings, dest, **options)
        self.version = version

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        parser._print_message(parser._render(text=self.version or parser.version), sys.stdout)
        parser.exit()


class _SubParsersAction(Action):
    """Hands the rest of the command line to the parser that its first word names."""

    def __init__(self, option_strings: Any, prog: str, parser_class: Any, dest: str = SUPPRESS,
                 required: bool = False, help: Any = None, metavar: Any = None) -> None:
        super().__init__(option_strings, dest, PARSER, choices={}, required=required, help=help,
                         metavar=metavar)
        self._prog, self._parser_class = prog, parser_class
        self._choices_actions: list[Action] = []
        self._deprecated: set[str] = set()

    def add_parser(self, name: str, *, aliases: Any = (), deprecated: bool = False,
                   **options: Any) -> Any:
        """Add a command, and return its parser."""
        for spelling in (name, *aliases):
            if spelling in self.choices:
                noun = "subparser" if spelling is name else "subparser alias"
                raise ValueError(f"conflicting {noun}: {spelling}")
        if "help" in options:
            label = f"{name} ({', '.join(aliases)})" if aliases else name
            self._choices_actions.append(Action([], name, metavar=label, help=options.pop("help")))
        options["prog"] = options.get("prog") or f"{self._prog} {name}"
        parser = self._parser_class(**options)
        self.choices.update(dict.fromkeys((name, *aliases), parser))
        self._deprecated.update((name, *aliases) if deprecated else ())
        return parser

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        command, *words = values
        if self.dest is not SUPPRESS:
            setattr(namespace, self.dest, command)
        if command in self._deprecated:
            parser._warning(f"command '{command}' is deprecated")
        found, leftovers = self.choices[command].parse_known_args(words, None)
        for name, value in vars(found).items():
            setattr(namespace, name, value)
        if leftovers:
            _extend(namespace, LEFTOVERS, leftovers)


ACTIONS_BY_NAME = {
    None: _StoreAction, "store": _StoreAction, "store_const": _StoreConstAction,
    "store_true": _StoreTrueAction, "store_false": _StoreFalseAction, "append": _AppendAction,
    "append_const": _AppendConstAction, "extend": _ExtendAction, "count": _CountAction,
    "help": _HelpAction, "version": _VersionAction, "parsers": _SubParsersAction,
}
