"""Wrapping, indenting and shortening paragraphs."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["TextWrapper", "wrap", "fill", "dedent", "indent", "shorten"]

_SPACES = "\t\n\v\f\r "
_TO_PLAIN_SPACE = dict.fromkeys(map(ord, _SPACES), " ")


def _runs(text: str) -> list[str]:
    """Cut text into words and the runs of white space between them."""
    runs: list[str] = []
    start = 0
    for index in range(1, len(text) + 1):
        if index == len(text) or (text[index] in _SPACES) != (text[start] in _SPACES):
            runs.append(text[start:index])
            start = index
    return runs


def _shape(character: str) -> str:
    """Class a character as a letter, a digit, a hyphen, closing punctuation or other."""
    if character.isalnum() or character == "_":
        return "9" if character.isdecimal() else "a"
    return "-" if character == "-" else "." if character in "!\"'&.,?" else "#"


def _split_at_hyphens(word: str) -> list[str]:
    """Cut a word after each hyphen between syllables, and around each dash (`--`)."""
    if "-" not in word:
        return [word]
    shape = "".join(map(_shape, word))
    cuts = [0]
    start = shape.find("-")
    while start >= 0:
        end = len(shape) - len(shape[start:].lstrip("-"))
        before, after = shape[:start], shape[end:]
        if end - start > 1 and before.endswith(("a", "9", ".")) and after.startswith(("a", "9")):
            cuts += start, end
        elif end - start == 1 and before.endswith(("aa", "a-a")) \
                and after.startswith(("aa", "a-a")):
            cuts.append(end)
        start = shape.find("-", end)
    return [word[start:end] for start, end in zip(cuts, [*cuts[1:], len(word)])]


def _ends_sentence(word: str) -> bool:
    word = word[:-1] if word.endswith(('"', "'")) else word
    return word.endswith((".", "!", "?")) and "a" <= word[-2:-1] <= "z"


class TextWrapper:
    """Holds the options for wrapping."""

    def __init__(self, width: int = 70, initial_indent: str = "", subsequent_indent: str = "",
                 expand_tabs: bool = True, replace_whitespace: bool = True,
                 fix_sentence_endings: bool = False, break_long_words: bool = True,
                 drop_whitespace: bool = True, break_on_hyphens: bool = True, tabsize: int = 8, *,
                 max_lines: int | None = None, placeholder: str = " [...]") -> None:
        self.width, self.max_lines, self.placeholder = width, max_lines, placeholder
        self.initial_indent, self.subsequent_indent = initial_indent, subsequent_indent
        self.expand_tabs, self.tabsize = expand_tabs, tabsize
        self.replace_whitespace, self.drop_whitespace = replace_whitespace, drop_whitespace
        self.fix_sentence_endings = fix_sentence_endings
        self.break_long_words, self.break_on_hyphens = break_long_words, break_on_hyphens

    def _split(self, text: str) -> list[str]:
        """Cut text into the pieces between which a line may break."""
        if not self.break_on_hyphens:
            return _runs(text)
        return [piece for run in _runs(text) for piece in _split_at_hyphens(run)]

    def _pieces(self, text: str) -> list[str]:
        if self.expand_tabs:
            text = text.expandtabs(self.tabsize)
        pieces = self._split(text.translate(_TO_PLAIN_SPACE) if self.replace_whitespace else text)
        if self.fix_sentence_endings:
            pieces = ["  " if piece == " " and _ends_sentence(previous) else piece
                      for previous, piece in zip(["", *pieces], pieces)]
        return pieces

    def _take_line(self, pending: list[str], width: int) -> list[str]:
        """Move to a line as many pieces as fit; the next piece is the last of `pending`."""
        line = []
        room = width
        while pending and len(pending[-1]) <= room:
            room -= len(pending[-1])
            line.append(pending.pop())
        if pending and len(pending[-1]) > width:
            word = pending[-1]
            cut = room if width > 0 else 1
            if self.break_long_words and cut > 0:
                hyphen = word.rfind("-", 0, cut) if self.break_on_hyphens else -1
                if hyphen > 0 and word[:hyphen].strip("-"):
                    cut = hyphen + 1
                line.append(word[:cut])
                pending[-1:] = [word[cut:]] if word[cut:] else []
            elif not line:
                line.append(pending.pop())
        if self.drop_whitespace and line and not line[-1].strip():
            line.pop()
        return line

    def _truncate(self, lines: list[str], line: list[str], margin: str) -> list[str]:
        """End the text with the placeholder, after as much of the last line as leaves it room."""
        for count in range(len(line), 0, -1):
            last = margin + "".join(line[:count]) + self.placeholder
            if line[count - 1].strip() and len(last) <= self.width:
                return [*lines, last]
        if lines and len(last := lines[-1].rstrip() + self.placeholder) <= self.width:
            return [*lines[:-1], last]
        return [*lines, margin + self.placeholder.lstrip()]

    def wrap(self, text: str) -> list[str]:
        """Return the lines of a paragraph, without newlines."""
        if self.width <= 0:
            raise ValueError(f"invalid width {self.width!r} (must be > 0)")
        if self.max_lines is not None:
            margin = self.subsequent_indent if self.max_lines > 1 else self.initial_indent
            if len(margin + self.placeholder.lstrip()) > self.width:
                raise ValueError("placeholder too large for max width")
        pending = self._pieces(text)[::-1]
        lines: list[str] = []
        while pending:
            margin = self.subsequent_indent if lines else self.initial_indent
            if self.drop_whitespace and lines and not pending[-1].strip():
                pending.pop()
            line = self._take_line(pending, self.width - len(margin))
            if not line:
                continue
            if self.max_lines is not None and len(lines) + 1 >= self.max_lines:
                rest = "".join(pending)
                if (rest.strip() if self.drop_whitespace else rest) \
                        or len(margin + "".join(line)) > self.width:
                    return self._truncate(lines, line, margin)
            lines.append(margin + "".join(line))
        return lines

    def fill(self, text: str) -> str:
        """Return the wrapped paragraph as one string."""
        return "\n".join(self.wrap(text))


def wrap(text: str, width: int = 70, **options: Any) -> list[str]:
    """Return the lines of a paragraph, each at most `width` long."""
    return TextWrapper(width, **options).wrap(text)


def fill(text: str, width: int = 70, **options: Any) -> str:
    """Return a paragraph with its lines at most `width` long."""
    return TextWrapper(width, **options).fill(text)


def shorten(text: str, width: int, **options: Any) -> str:
    """Collapse white space, then drop words from the end until the text fits."""
    return TextWrapper(width, max_lines=1, **options).fill(" ".join(text.split()))


def dedent(text: str) -> str:
    """Remove the indentation that all the lines share. Blank lines become empty."""
    if not isinstance(text, str):
        raise TypeError(f"expected str object, not {type(text).__qualname__!r}")
    lines = ["" if line.isspace() else line for line in text.split("\n")]
    margins = [line[:len(line) - len(line.lstrip(" \t"))] for line in lines if line]
    shared = min(margins, default="")
    while not all(margin.startswith(shared) for margin in margins):
        shared = shared[:-1]
    return "\n".join([line[len(shared):] for line in lines])


def indent(text: str, prefix: str, predicate: Any = None) -> str:
    """Put a prefix before the chosen lines; by default, before those that are not blank."""
    is_chosen = predicate or str.strip
    return "".join([prefix + line if is_chosen(line) else line
                    for line in text.splitlines(keepends=True)])
