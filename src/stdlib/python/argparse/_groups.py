"""Declaring arguments, on a parser or on one of its groups."""

from __future__ import annotations

from ._actions import OPTIONAL, REMAINDER, SUPPRESS, ZERO_OR_MORE, ArgumentError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn

__name__ = "argparse"  # What is defined here belongs to the public module.


class _ActionsContainer:
    """Every container declares into the tables of its parser, `_owner`."""

    _owner: Any
    argument_default: Any
    conflict_handler: str
    prefix_chars: str

    def register(self, registry_name: str, value: Any, object: Any) -> None:
        self._owner._registries.setdefault(registry_name, {})[value] = object

    def _registry_get(self, registry_name: str, value: Any, default: Any = None) -> Any:
        return self._owner._registries[registry_name].get(value, default)

    def set_defaults(self, **defaults: Any) -> None:
        self._owner._defaults.update(defaults)
        for action in self._owner._actions:
            action.default = defaults.get(action.dest, action.default)

    def get_default(self, dest: str) -> Any:
        declared = [action.default for action in self._owner._actions
                    if action.dest == dest and action.default is not None]
        return declared[0] if declared else self._owner._defaults.get(dest)

    def _positional_options(self, names: tuple, options: dict) -> dict:
        if names and "dest" in options:
            raise TypeError("dest supplied twice for positional argument, did you mean metavar?")
        if "required" in options:
            raise TypeError("'required' is an invalid argument for positionals")
        if options.get("nargs") == 0:
            raise ValueError("nargs for positionals must be != 0")
        if not names and "dest" not in options:
            raise TypeError("add_argument() needs the name of a positional, or option strings")
        if options.get("nargs") not in (OPTIONAL, ZERO_OR_MORE, REMAINDER, SUPPRESS):
            options["required"] = True
        return {"dest": names[0] if names else None, **options, "option_strings": []}

    def _optional_options(self, names: tuple, options: dict) -> dict:
        prefixes = self.prefix_chars
        for name in names:
            if name[0] not in prefixes:
                raise ValueError(f"invalid option string {name!r}: must start with a character "
                                 f"{prefixes!r}")
        if options.get("dest") is None:
            long_names = [name for name in names if name[1:] and name[1] in prefixes]
            options["dest"] = (long_names or names)[0].lstrip(prefixes).replace("-", "_")
            if not options["dest"]:
                raise TypeError(f"dest= is required for options like {names[-1]!r}")
        return {**options, "option_strings": list(names)}

    def _make_action(self, options: dict, default_kind: Any = None) -> Any:
        name = options.pop("action", default_kind)
        kind = self._registry_get("action", name, name)
        if not callable(kind):
            raise ValueError(f"unknown action {kind!r}")
        action = kind(**options)
        if not action.option_strings and action.nargs == 0:
            raise ValueError(f"action {name!r} is not valid for positional arguments")
        return action

    def add_argument(self, *names: str, **options: Any) -> Any:
        """Declare a positional argument by its name, or an option by its spellings."""
        is_positional = not names or len(names) == 1 and names[0][0] not in self.prefix_chars
        options = (self._positional_options if is_positional else self._optional_options)(
            names, options)
        if options["dest"] in self._owner._defaults:
            options.setdefault("default", self._owner._defaults[options["dest"]])
        elif self.argument_default is not None:
            options.setdefault("default", self.argument_default)
        action = self._make_action(options)
        convert = self._registry_get("type", action.type, action.type)
        if not callable(convert):
            raise TypeError(f"{convert!r} is not callable")
        if getattr(convert, "__name__", "") == "FileType":
            raise TypeError(f"{convert!r} is a FileType class object, instance of it must be "
                            "passed")
        self._owner._check_presentable(action)
        return self._add_action(action)

    def _add_action(self, action: Any) -> Any:
        parser = self._owner
        taken = [name for name in action.option_strings if name in parser._option_string_actions]
        if taken and self.conflict_handler == "error":
            raise ArgumentError(action, f"conflicting option string{'s' * (len(taken) > 1)}: "
                                + ", ".join(taken))
        for name in taken:
            loser = parser._option_string_actions[name]
            loser.option_strings.remove(name)
            if not loser.option_strings:
                parser._forget(loser)
        parser._actions.append(action)
        parser._option_string_actions.update(dict.fromkeys(action.option_strings, action))
        return action

    def add_mutually_exclusive_group(self, required: bool = False) -> Any:
        """Return a group of which at most one argument may be given."""
        group = _MutuallyExclusiveGroup(self, required)
        self._owner._mutually_exclusive_groups.append(group)
        return group


def check_conflict_handler(name: str) -> str:
    if name not in ("error", "resolve"):
        raise ValueError(f"invalid conflict_resolution value: {name!r}")
    return name


class _ArgumentGroup(_ActionsContainer):
    """Arguments that the help shows under one title."""

    def __init__(self, container: Any, title: Any = None, description: Any = None, *,
                 argument_default: Any = None, conflict_handler: Any = None) -> None:
        self._owner, self.prefix_chars = container._owner, container.prefix_chars
        self.title, self.description = title, description
        self.argument_default = container.argument_default if argument_default is None \
            else argument_default
        self.conflict_handler = check_conflict_handler(conflict_handler
                                                       or container.conflict_handler)
        self._group_actions: list = []

    def _add_action(self, action: Any) -> Any:
        self._group_actions.append(super()._add_action(action))
        return action

    def add_argument_group(self, *args: Any, **options: Any) -> NoReturn:
        raise ValueError("argument groups cannot be nested")


class _MutuallyExclusiveGroup(_ArgumentGroup):
    def __init__(self, container: Any, required: bool = False) -> None:
        super().__init__(container)
        self._container, self.required = container, required

    def _add_action(self, action: Any) -> Any:
        if action.required:
            raise ValueError("mutually exclusive arguments must be optional")
        self._group_actions.append(self._container._add_action(action))
        return action

    def add_mutually_exclusive_group(self, required: bool = False) -> NoReturn:
        raise ValueError("mutually exclusive groups cannot be nested")
