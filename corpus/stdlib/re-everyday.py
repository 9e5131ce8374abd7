import re

match = re.search(r"(?P<key>\w+)=(\d+)?(x)?", "é café=12;")
print(match, match.groups(), match.groupdict(), match.span(2), match.lastindex, match["key"])
print(re.findall(r"(\w)(\d)?", "a1b"), re.split(r"(,)\s*|;", "a, b;c"), re.split(r"\b", "a b"))
print(re.sub(r"(\w+) (?P<b>\w+)", r"\g<b>\t\1", "one two"), re.subn("x*", "-", "axb"))
print(re.sub(r"\d", lambda digit: str(int(digit[0]) * 2), "a4b9", count=1))
print(re.fullmatch(r"a|ab", "ab"), re.match("b", "ab"), re.compile("b").match("ab", 1))
print(re.findall(r"^\w+$", "a\nb\n", re.M), re.compile(r"a  # note", re.X | re.I), re.escape("a.b c"))
print([m.span() for m in re.finditer(rb"\s+", bytearray(b"a  b\n"))])
