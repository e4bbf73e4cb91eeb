"""Decide where the edges of an edge list begin: below a title, below a header, or at once."""

import re
from itertools import islice

from edo_lib.graphs.formats.columns import named_ends
from edo_lib.graphs.formats.edges import NUMBER
from edo_lib.graphs.formats.source import Row, Text, shown
from edo_lib.graphs.formats.table import SAMPLE, TOP, table_rows

PAIRED_NAMES = re.compile(r"u\nv|i\nj|(.{2,}?)(1\n\1[2]|a\n\1b)")  # node1 and node2, and the like


def find_header(
    text: Text, delimiter: str | None, comments: list[tuple[int, str]], has_header: bool | None
) -> Row:
    """Return the last line above the edges, and the names of the columns if there are any."""
    rows = list(islice(table_rows(text, delimiter), SAMPLE))
    if not rows or has_header is False:
        return 0, []
    width = len(rows[len(rows) // 2][1])

    def is_stranger(line: int, fields: list[str]) -> bool:
        """Does the row start with words, and does no other row have them?"""
        names = {name for name in fields[:2] if name and not NUMBER.fullmatch(name)}
        others = (other for number, other in table_rows(text, delimiter) if number != line)
        return bool(names) and all(map(names.isdisjoint, others))

    for line, fields in rows[:TOP]:
        could_be_edge = len(fields) == width
        if named_ends(fields) and (delimiter or could_be_edge):
            if not any(map(NUMBER.fullmatch, fields)) or is_stranger(line, fields):
                return line, fields
        elif could_be_edge and not is_stranger(line, fields):
            break
    for line, comment in comments:  # SNAP names its columns in a comment
        fields = comment.lstrip("#% ").split(delimiter)
        if len(fields) == width and named_ends(fields) == (0, 1):
            return line, fields

    top = 0
    while len(rows[0][1]) != width and rows[0][0] <= TOP and is_stranger(*rows[0]):
        top, title = rows.pop(0)
        text.notes.append(f"skipped the title {shown(*title)}")
    line, first = rows[0]
    indexed = not first[0] and len(first) > 2  # pandas leaves its index column unnamed
    if has_header or indexed or (is_stranger(line, first) and _names_columns(text, rows)):
        return line, first
    return top, []


def _names_columns(text: Text, rows: list[Row]) -> bool:
    """Is the first row, whose words turn up nowhere else, a header and not a lone edge?"""
    (line, first), below = rows[0], [fields for _, fields in rows[1:]]
    numbers = [bool(NUMBER.fullmatch(field)) for field in first]
    shapes = {_shape(name) for fields in below for name in fields[:2]}
    if not below or (len(first) == 2 and shapes >= set(map(_shape, first))):
        return False  # "v1 v2" above "v3 v4", or "a b" above "c d"
    if shapes == {"0"}:  # the vertices are numbers
        if not any(numbers[:2]):
            return True
    elif any(numbers):
        return False
    elif len(first) > 2 or PAIRED_NAMES.fullmatch("\n".join(first).lower()):
        return True
    raise text.error(
        line,
        f"the layout is ambiguous: {shown(*first)} may be a header or an edge. "
        "Pass format='edgelist-header' or format='edgelist-no-header'.",
    )


def _shape(name: str) -> str:
    """Reduce every number to "0", and a lone letter to "a"."""
    return re.sub(r"^[^\W\d]$", "a", re.sub(r"-?\d+(\.0+)?", "0", name))
