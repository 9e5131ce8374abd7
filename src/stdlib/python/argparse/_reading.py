"""One pass over a command line.

Each word is first classed by a letter: O for an option, A for a value, and - for the first `--`.
How many words an argument takes is then a regular expression over those letters.
"""

from __future__ import annotations

import re

from ._actions import (ONE_OR_MORE, OPTIONAL, PARSER, REMAINDER, SUPPRESS, ZERO_OR_MORE,
                       ArgumentError, ArgumentTypeError, name_of)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_APPETITES = {None: "~A~", OPTIONAL: "~A?~", ZERO_OR_MORE: "[A~]*", ONE_OR_MORE: "~A[A~]*",
              REMAINDER: "[AO~]*", PARSER: "~A[AO~]*", SUPPRESS: "~"}
_SHORTFALLS = {None: "one argument", OPTIONAL: "at most one argument",
               ONE_OR_MORE: "at least one argument"}


def _appetite(action: Any) -> str:
    """In the table, `~` is where a positional may swallow the `--`. An option may not."""
    pattern = _APPETITES.get(action.nargs) or f"(?:~A){{{action.nargs}}}~"
    if action.option_strings:
        return f"({pattern.replace('~', '')})"
    return f"({pattern.replace('~]', '-]').replace('~', '-?')})"


def _looks_negative(word: str) -> bool:
    return re.match(r"-\.?\d", word) is not None


def convert(parser: Any, action: Any, word: str) -> Any:
    function = parser._registry_get("type", action.type, action.type)
    try:
        return function(word)
    except ArgumentTypeError as error:
        raise ArgumentError(action, str(error))
    except (TypeError, ValueError):
        name = getattr(action.type, "__name__", repr(action.type))
        raise ArgumentError(action, f"invalid {name} value: {word!r}")


class Reading:
    def __init__(self, parser: Any, words: list[str], namespace: Any) -> None:
        self.parser, self.words, self.namespace = parser, words, namespace
        self.known = parser._option_string_actions
        self.positionals = [action for action in parser._actions if not action.option_strings]
        self.seen: list = []
        self.given: list = []  # Those that got something from the command line.
        self.warned: list = []
        self.leftovers: list[str] = []
        self.classify()

    def classify(self) -> None:
        end = self.words.index("--") if "--" in self.words else len(self.words)
        self.letters = "".join(["A" if self._meanings(word) is None else "O"
                                for word in self.words[:end]])
        self.letters += ("-" + "A" * len(self.words))[:len(self.words) - end]

    def _meanings(self, word: str) -> list[tuple] | None:
        """Return each (spelling, `=` or nothing, attached value) that a word may be as an option,
        or None if it is a value."""
        prefixes = self.parser.prefix_chars
        name, equals, value = word.partition("=")
        if word in self.known:
            return [(word, "", None)]
        if len(word) < 2 or word[0] not in prefixes:
            return None
        if name in self.known:
            return [(name, equals, value)]
        meanings: list = []
        for spelling in self.known:
            if spelling == word[:2] and word[1] not in prefixes:
                meanings.append((spelling, "", word[2:]))
            elif self.parser.allow_abbrev and spelling.startswith(name):
                meanings.append((spelling, equals, value if equals else None))
        is_number = _looks_negative(word) and not any(map(_looks_negative, self.known))
        return None if not meanings and (is_number or " " in word) else meanings

    def _check_choice(self, action: Any, value: Any) -> None:
        if action.choices is None or value in (choices := list(action.choices) if isinstance(
                action.choices, str) else action.choices):
            return
        hint = ""
        if self.parser.suggest_on_error and all(isinstance(each, str) for each in choices):
            from _text_diff import closest
            if guess := closest(str(value), choices):
                hint = f", maybe you meant {guess!r}?"
        raise ArgumentError(action, f"invalid choice: {str(value)!r}{hint} "
                                    f"(choose from {', '.join(map(str, choices))})")

    def _values(self, action: Any, words: list[str]) -> Any:
        if not words and action.nargs == OPTIONAL:
            value = action.const if action.option_strings else action.default
            is_text = isinstance(value, str) and value is not SUPPRESS
            return convert(self.parser, action, value) if is_text else value
        if not words and action.nargs == ZERO_OR_MORE and not action.option_strings:
            return [] if action.default is None else action.default
        if action.nargs == SUPPRESS:
            return SUPPRESS
        values = [convert(self.parser, action, word) for word in words]
        for value in {REMAINDER: [], PARSER: values[:1]}.get(action.nargs, values):
            self._check_choice(action, value)
        return values[0] if action.nargs in (None, OPTIONAL) else values

    def _apply(self, action: Any, words: list[str], spelling: str | None = None) -> None:
        if action.deprecated and (spelling or words) and (spelling or action) not in self.warned:
            self.warned.append(spelling or action)
            subject = f"option '{spelling}'" if spelling else f"argument '{action.dest}'"
            self.parser._warning(subject + " is deprecated")
        self.seen.append(action)
        values = self._values(action, words)
        if spelling or words:
            self.given.append(action)
            for group in self.parser._mutually_exclusive_groups:
                for rival in group._group_actions if action in group._group_actions else ():
                    if rival is not action and rival in self.given:
                        raise ArgumentError(action, f"not allowed with argument {name_of(rival)}")
        if values is not SUPPRESS:
            action(self.parser, self.namespace, values, spelling)

    def _count(self, action: Any, letters: str) -> int:
        if taken := re.match(_appetite(action), letters):
            return taken.end()
        plural = "s" * (action.nargs != 1)
        raise ArgumentError(action, "expected " + _SHORTFALLS.get(
            action.nargs, f"{action.nargs} argument{plural}"))

    def take_option(self, index: int) -> int:
        """Apply the option at an index, or the cluster of them. Return the index after it."""
        word = self.words[index]
        meanings = self._meanings(word) or []
        if len(meanings) > 1:
            raise ArgumentError(None, f"ambiguous option: {word} could match "
                                + ", ".join([meaning[0] for meaning in meanings]))
        if not meanings:
            self.leftovers.append(word)
            return index + 1
        spelling, equals, attached = meanings[0]
        prefixes = self.parser.prefix_chars
        switches = []
        while attached is not None and self._count(self.known[spelling], "A") == 0:
            if equals or not attached or spelling[1] in prefixes or attached[0] in prefixes:
                raise ArgumentError(self.known[spelling], f"ignored explicit argument {attached!r}")
            if spelling[0] + attached[0] not in self.known:
                self.leftovers.append(spelling[0] + attached)
                attached = None
                break
            switches.append(spelling)
            spelling, rest = spelling[0] + attached[0], attached[1:]
            equals, attached = "=" * rest.startswith("="), rest.removeprefix("=") if rest else None
        action, index = self.known[spelling], index + 1
        end = index + (self._count(action, self.letters[index:]) if attached is None else 0)
        for switch in switches:
            self._apply(self.known[switch], [], switch)
        self._apply(action, self.words[index:end] if attached is None else [attached], spelling)
        return end

    def take_positionals(self, index: int) -> int:
        """Feed as many positionals as the words from an index can satisfy."""
        for count in range(len(self.positionals), -1, -1):
            pattern = "".join(map(_appetite, self.positionals[:count]))
            if taken := re.match(pattern, self.letters[index:]):
                break
        shares = list(taken.groups()) if taken else []
        if self.letters[index + sum(map(len, shares)):].startswith("O"):
            while shares and not shares[-1]:  # They may yet get words after the option.
                shares.pop()
        for share in shares:
            action = self.positionals.pop(0)
            words = self.words[index:index + len(share)]
            if "-" in share[:1] if action.nargs == PARSER else \
                    "-" in share and action.nargs != REMAINDER:
                del words[share.index("-")]
            self._apply(action, words)
            index += len(share)
        return index

    def take_all(self) -> None:
        index = 0
        while (option := self.letters.find("O", index)) >= 0:
            if index < option or self._has_remainder():
                index = self.take_positionals(index)
            if index <= option:
                self.leftovers += self.words[index:option]
                index = self.take_option(option)
        self.leftovers += self.words[self.take_positionals(index):]

    def _has_remainder(self) -> bool:
        return any(action.nargs == REMAINDER for action in self.positionals)

    def take_intermixed(self) -> None:
        """Take all the options first, and then the positionals from the words that are left."""
        index, plain = 0, []
        while (option := self.letters.find("O", index)) >= 0:
            plain += self.words[index:option]
            index = self.take_option(option)
        self.words = plain + self.words[index:]
        self.letters = "A" * len(plain) + self.letters[index:]
        self.leftovers += self.words[self.take_positionals(0):]

    def finish(self) -> None:
        """Check that nothing required is missing, and convert the defaults that are text."""
        unseen = [action for action in self.parser._actions if action not in self.seen]
        if missing := [name_of(action) or "" for action in unseen if action.required]:
            raise ArgumentError(None, "the following arguments are required: " + ", ".join(missing))
        for action in unseen:
            if isinstance(action.default, str) \
                    and getattr(self.namespace, action.dest, None) is action.default:
                setattr(self.namespace, action.dest, convert(self.parser, action, action.default))
        for group in self.parser._mutually_exclusive_groups:
            if group.required and not any(each in self.given for each in group._group_actions):
                names = [name_of(each) or "" for each in group._group_actions
                         if each.help is not SUPPRESS]
                raise ArgumentError(None, f"one of the arguments {' '.join(names)} is required")
