"""Decide where the edges of an edge list begin: below a title, below a header, or at once."""

import re
from itertools import islice, takewhile

from edo_lib.graphs.formats.columns import named_ends
from edo_lib.graphs.formats.edges import NUMBER
from edo_lib.graphs.formats.source import Row, Text, shown
from edo_lib.graphs.formats.table import SAMPLE, table_rows

TOP = 10  # rows in which a header may stand
LETTER_PAIRS = {("u", "v"), ("i", "j")}
NUMBERED_PAIR = re.compile(r"(.{2,}?)[ _.]?(?:1\n\1[ _.]?2|a\n\1[ _.]?b)")  # node1, node2


def find_header(
    text: Text, delimiter: str | None, comments: list[tuple[int, str]], has_header: bool | None
) -> Row:
    """Return the last line above the edges, and the names of the columns if there are any."""
    sample = list(islice(table_rows(text, delimiter), SAMPLE))
    if not sample or has_header is False:
        return 0, []
    width = len(sample[len(sample) // 2][1])

    def is_stranger(row: Row) -> bool:
        """Are the first two fields words that no other row has?"""
        line, names = row[0], set(row[1][:2])
        others = (fields for number, fields in table_rows(text, delimiter) if number != line)
        return not any(map(NUMBER.fullmatch, names)) and all(map(names.isdisjoint, others))

    for place, (line, fields) in enumerate(sample[:TOP]):
        if named_ends(fields) and not any(map(NUMBER.fullmatch, fields)):
            edges_above = any(
                len(row[1]) == len(fields) and not is_stranger(row) for row in sample[:place]
            )
            ends = {fields[column] for column in named_ends(fields) or ()}
            vertices = any(
                ends & set(below) and below != fields for _, below in sample[place + 1 :]
            )
            if not edges_above and not vertices:  # a vertex may be called "source" too
                return line, fields
    for line, comment in comments:  # SNAP names its columns in a comment
        fields = comment.lstrip("#% ").split(delimiter)
        if len(fields) == width and named_ends(fields) == (0, 1):
            return line, fields

    titles = list(
        takewhile(lambda row: _is_title(row[1], width) and is_stranger(row), sample[:TOP])
    )
    top, rows = titles[-1][0] if titles else 0, sample[len(titles) :]
    if titles:
        text.notes.append(f"skipped the title {shown(*titles[0][1])}")
    if not rows:
        return top, []
    line, first = rows[0]
    if has_header or (not first[0] and len(first) > 2):  # pandas leaves its index column unnamed
        return line, first
    if any(map(NUMBER.fullmatch, first)) or len(rows) == 1 or not is_stranger(rows[0]):
        return top, []
    return rows[0] if _names_columns(text, rows) else (top, [])


def _is_title(fields: list[str], width: int) -> bool:
    return len(fields) != width and (len(fields) == 1 or fields[0] != "")


def _names_columns(text: Text, rows: list[Row]) -> bool:
    """Is the first row, whose words turn up nowhere else, a header and not a lone edge?"""
    (line, first), below = rows[0], [fields for _, fields in rows[1:]]
    if len(first) > 2 or all(NUMBER.fullmatch(fields[0]) for fields in below):
        return True
    names = [name for fields in below for name in fields]
    if {_shape(name) for name in first} <= {_shape(name) for name in names}:
        return False  # "v1 v2" above "v3 v4", or "a b" above "c d"
    lower = tuple(name.lower() for name in first)
    if lower in LETTER_PAIRS or NUMBERED_PAIR.fullmatch("\n".join(lower)):
        return True
    raise text.error(
        line,
        f"the layout is ambiguous: {shown(*first)} may be a header or an edge. "
        "Pass format='edgelist-header' or format='edgelist-no-header'.",
    )


def _shape(name: str) -> str:
    return "" if len(name) == 1 else re.sub(r"\d+", "0", name)
