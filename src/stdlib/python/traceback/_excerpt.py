"""The source lines of a frame, with the carets under them."""

from __future__ import annotations

from _offside import caret_anchors


def _characters(line: str, byte_count: int) -> int:
    return len(line.encode("utf-8", "replace")[:byte_count].decode("utf-8", "replace"))


def _width(character: str) -> int:
    if character.isascii():
        return 1
    from unicodedata import east_asian_width
    return 2 if east_asian_width(character) in ("W", "F") else 1


def _indentation(line: str) -> int:
    return len(line) - len(line.lstrip())


def _is_plain_call_statement(before: str, segment: str, after: str, operator: list) -> bool:
    """Is this all of `return name(...)` or `name = call(...)`, where carets add nothing?"""
    last = segment.split("\n")[-1]
    is_call = bool(operator) and last.endswith(")") and operator[1][1] >= len(last) \
        and operator[1][0] == segment.count("\n")
    if not is_call or after.strip(" \t;")[:1] not in ("", "#"):
        return False
    before = before.strip()
    if before == "return":
        return operator[0][0] == 0 and segment[:operator[0][1]].strip().isidentifier()
    return before.endswith("=") and before[:-1].rstrip().isidentifier()


def _carets(row: int, line: str, extent: list, operator: list) -> str:
    marks = []
    for column, character in enumerate(line):
        if column < _indentation(line) or (row, column) < extent[0]:
            mark = " "
        elif (row, column) >= extent[1]:
            break
        else:
            mark = "^" if not operator or operator[0] <= (row, column) < operator[1] else "~"
        marks.append(mark * _width(character))
    return "".join(marks)


def excerpt(lines: list[str], start_byte: int, end_byte: int) -> list[str]:
    """Return the rows to print for an expression that spans those lines."""
    margin = min(_indentation(line) for line in lines if line.strip())
    start = max(0, _characters(lines[0], start_byte) - margin)
    end = max(0, _characters(lines[-1], end_byte) - margin)
    lines = [line[margin:] for line in lines]
    last = len(lines) - 1
    before, after = lines[0][:start], lines[-1][end:]
    text = "\n".join(lines)
    segment = text[start:len(text) - len(after)]

    anchors = caret_anchors(segment)
    operator = [anchors[:2], anchors[2:]] if anchors else []
    has_carets = bool(operator or before.strip() or after.strip()) \
        and not _is_plain_call_statement(before, segment, after, operator)
    operator = [(row, column + start * (row == 0)) for row, column in operator]

    wanted = {0, last} | {row + step for row, _ in operator for step in (-1, 0, 1)}
    rows: list[str] = []
    previous = -1
    for row in sorted(wanted & set(range(last + 1))):
        gap = row - previous - 1
        if gap > 1:
            rows.append(f"...<{gap} lines>...")
        for shown in (row - 1, row) if gap == 1 else (row,):
            rows.append(lines[shown])
            if has_carets:
                rows.append(_carets(shown, lines[shown], [(0, start), (last, end)], operator))
        previous = row
    margin = min(_indentation(row) for row in rows if row.strip())
    return [row[margin:] for row in rows]
