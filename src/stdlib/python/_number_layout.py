"""The format mini-language, for the numbers that are written in Python."""

from __future__ import annotations

import re

_SPECIFICATION = (r"(?s)(?:(.)?([<>=^]))?([-+ ]?)(z?)(#?)(0(?=[0-9]))?([1-9][0-9]*|0)?([,_]?)"
                  r"(?:\.(?=[0-9,_])([1-9][0-9]*|0)?([,_]?))?([eEfFgGn%]?)")


class Layout:
    """A format specification, taken apart. It raises ValueError for a malformed one."""

    def __init__(self, text: str) -> None:
        found = re.fullmatch(_SPECIFICATION, text)
        if found is None or found[2] and found[6]:
            raise ValueError("invalid format string")
        (fill, align, self.sign, self.drops_zero_sign, self.is_alternate, self.pads_with_zeros,
         width, self.separator, precision, self.fraction_separator, self.kind) = found.groups()
        self.fill, self.align = ("0", "=") if self.pads_with_zeros else (fill or " ", align or ">")
        self.width = int(width or 0)
        self.precision = None if precision is None else int(precision)

    def grouped(self, digits: str) -> str:
        if not self.separator:
            return digits
        head = len(digits) % 3 or 3
        return self.separator.join([digits[:head], *re.findall("...", digits[head:])])

    def arrange(self, is_negative: bool, whole: str, fraction: str = "", suffix: str = "") -> str:
        """Put together a number from its digits before and after the point."""
        sign = "-" if is_negative else self.sign.strip("-")
        if self.fraction_separator:
            fraction = self.fraction_separator.join(re.findall(".{1,3}", fraction))
        rest = ("." + fraction if fraction else "") + suffix
        if self.pads_with_zeros and whole.isdigit():
            room = self.width - len(sign) - len(rest)
            whole = whole.zfill(room - (room - 1) // 4 if self.separator else room)
        body = (self.grouped(whole) if whole.isdigit() else whole) + rest
        padding = self.fill * (self.width - len(sign) - len(body))
        if self.align == "=":
            return sign + padding + body
        cut = {"<": 0, ">": len(padding), "^": len(padding) // 2}[self.align]
        return padding[:cut] + sign + body + padding[cut:]
