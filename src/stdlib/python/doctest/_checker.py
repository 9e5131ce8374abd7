"""Comparing what an example printed with what was wanted."""

from __future__ import annotations

from . import _flags as flags

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "doctest"  # What is defined here belongs to the public module.


def indented(text: str) -> str:
    return "\n".join([line and "    " + line for line in text.split("\n")])


def _fits_ellipses(want: str, got: str) -> bool:
    first, *others = want.split(flags.ELLIPSIS_MARKER)
    if not others or not got.startswith(first):
        return False
    rest = got[len(first):]
    for piece in others[:-1]:
        if piece not in rest:
            return False
        rest = rest[rest.index(piece) + len(piece):]
    return rest.endswith(others[-1])


def _diff(want: str, got: str, options: int) -> tuple[str, Any] | None:
    """Return the title and lines of the diff that the options ask for, if any."""
    is_long = min(want.count("\n"), got.count("\n")) > 2
    if not options & (flags.REPORT_NDIFF | is_long * (flags.REPORT_UDIFF | flags.REPORT_CDIFF)):
        return None
    import _text_diff
    old, new = want.splitlines(keepends=True), got.splitlines(keepends=True)
    if options & flags.REPORT_UDIFF:
        return "unified diff with -expected +actual", _text_diff.unified_diff(old, new, 2)
    if options & flags.REPORT_CDIFF:
        return "context diff with expected followed by actual", _text_diff.context_diff(old, new, 2)
    return "ndiff with -expected +actual", _text_diff.ndiff(old, new)


class OutputChecker:
    def check_output(self, want: str, got: str, optionflags: int) -> bool:
        """Is the output good enough, under those flags?"""
        if got == want:
            return True
        if not optionflags & flags.DONT_ACCEPT_TRUE_FOR_1 \
                and (got, want) in (("True\n", "1\n"), ("False\n", "0\n")):
            return True
        want, got = [text.encode("ascii", "backslashreplace").decode() for text in (want, got)]
        if not optionflags & flags.DONT_ACCEPT_BLANKLINE:
            want = "\n".join(["" if line.rstrip() == flags.BLANKLINE_MARKER else line
                              for line in want.split("\n")])
            got = "\n".join([line if line.strip() else "" for line in got.split("\n")])
        if optionflags & flags.NORMALIZE_WHITESPACE:
            want, got = " ".join(want.split()), " ".join(got.split())
        return got == want or bool(optionflags & flags.ELLIPSIS) and _fits_ellipses(want, got)

    def output_difference(self, example: Any, got: str, optionflags: int) -> str:
        """Describe how the output differs from what was wanted."""
        if not optionflags & flags.DONT_ACCEPT_BLANKLINE:
            *lines, last = got.split("\n")
            got = "\n".join([line if line.strip(" ") else flags.BLANKLINE_MARKER
                             for line in lines] + [last])
        if diff := _diff(example.want, got, optionflags):
            return f"Differences ({diff[0]}):\n{indented(''.join(diff[1]))}"
        return "".join([f"{title}:\n{indented(text)}" if text else f"{title} nothing\n"
                        for title, text in (("Expected", example.want), ("Got", got))])
