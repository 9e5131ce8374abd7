"""The typing slips. Each kind lists every place in a file where it could be made."""

import io
import keyword
import random
import string
import tokenize
from collections.abc import Callable, Iterator
from dataclasses import dataclass

CLOSERS = ")]}"
FOREIGN = {"and": ["&&"], "or": ["||"], "not": ["!"], "!=": ["<>", "!=="], "==": ["==="],
           ">=": ["=>"], "<=": ["=<"]}


@dataclass(frozen=True)
class Token:
    text: str
    begin: int
    is_string: bool
    starts_line: bool

    @property
    def end(self) -> int:
        return self.begin + len(self.text)


@dataclass(frozen=True)
class Slip:
    begin: int
    end: int
    text: str

    def apply(self, program: str) -> str:
        return program[:self.begin] + self.text + program[self.end:]

    def row(self, program: str) -> int:
        return program.count("\n", 0, self.begin) + 1


def read_tokens(program: str) -> list[Token]:
    row_starts = [0]
    for row in program.split("\n"):
        row_starts.append(row_starts[-1] + len(row) + 1)
    tokens = []
    starts_line = True
    for token in tokenize.generate_tokens(io.StringIO(program).readline):
        if token.type in (tokenize.NAME, tokenize.OP, tokenize.STRING, tokenize.NUMBER):
            begin = row_starts[token.start[0] - 1] + token.start[1]
            tokens.append(Token(token.string, begin, token.type == tokenize.STRING, starts_line))
            starts_line = False
        starts_line |= token.type == tokenize.NEWLINE
    return tokens


def replace(token: Token, text: str) -> Slip:
    return Slip(token.begin, token.end, text)


def dropping(marks: str) -> Callable[[Token, random.Random], Iterator[Slip]]:
    def drop(token: Token, chance: random.Random) -> Iterator[Slip]:
        if token.text in list(marks):
            yield replace(token, "")
    return drop


def drop_quote(token: Token, chance: random.Random) -> Iterator[Slip]:
    if token.is_string:
        for at in (token.begin + token.text.index(token.text[-1]), token.end - 1):
            yield Slip(at, at + 1, "")


def double_closer(token: Token, chance: random.Random) -> Iterator[Slip]:
    if token.text in list(CLOSERS):
        yield replace(token, token.text * 2)


def swap_closer(token: Token, chance: random.Random) -> Iterator[Slip]:
    if token.text in list(CLOSERS):
        yield replace(token, chance.choice(CLOSERS.replace(token.text, "")))


def curl_quotes(token: Token, chance: random.Random) -> Iterator[Slip]:
    if token.is_string:
        quote = token.text[-1]
        prefix = token.text.index(quote)
        size = 3 if token.text.startswith(quote * 3, prefix) else 1
        left, right = ("“", "”") if quote == '"' else ("‘", "’")
        body = token.text[prefix + size:-size]
        yield replace(token, token.text[:prefix] + left * size + body + right * size)


def widen_mark(token: Token, chance: random.Random) -> Iterator[Slip]:
    if token.text in list(",:;()[]="):
        yield replace(token, chr(ord(token.text) - ord("!") + ord("！")))


def assign_for_compare(token: Token, chance: random.Random) -> Iterator[Slip]:
    if token.text == "==":
        yield replace(token, "=")


def misspell_keyword(token: Token, chance: random.Random) -> Iterator[Slip]:
    word = token.text
    if keyword.iskeyword(word):
        at = chance.randrange(len(word))
        pair = chance.randrange(len(word) - 1)
        yield replace(token, chance.choice([
            word[:at] + word[at + 1:],
            word[:at] + word[at] + word[at:],
            word[:at] + chance.choice(string.ascii_lowercase) + word[at + 1:],
            word[:pair] + word[pair + 1] + word[pair] + word[pair + 2:],
            word.capitalize(),
        ]))


def use_foreign_operator(token: Token, chance: random.Random) -> Iterator[Slip]:
    if token.text in FOREIGN:
        yield replace(token, chance.choice(FOREIGN[token.text]))


def add_space(token: Token, chance: random.Random) -> Iterator[Slip]:
    if token.starts_line:
        yield Slip(token.begin, token.begin, " ")


KINDS = {
    "dropped colon": dropping(":"),
    "dropped comma": dropping(","),
    "dropped quote": drop_quote,
    "dropped bracket": dropping(CLOSERS),
    "doubled bracket": double_closer,
    "swapped bracket": swap_closer,
    "curly quotes": curl_quotes,
    "full-width mark": widen_mark,
    "= for ==": assign_for_compare,
    "keyword typo": misspell_keyword,
    "foreign operator": use_foreign_operator,
    "stray space": add_space,
}


def possible_slips(kind: str, tokens: list[Token], chance: random.Random) -> list[Slip]:
    """In a random order."""
    slips = [slip for token in tokens for slip in KINDS[kind](token, chance)]
    chance.shuffle(slips)
    return slips
