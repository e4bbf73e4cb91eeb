"""G-set and METIS files. Both hold nothing but numbers, as many edge lists do."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from edo_lib.errors import InputError
from edo_lib.graphs.formats.edge_list import read_edge_list
from edo_lib.graphs.formats.edges import NumberedEdges, whole
from edo_lib.graphs.formats.source import Row, Text, shown
from edo_lib.graphs.graph import Graph

TITLE_LINES = 5
METIS_FLAGS = {"", "1", "10", "11", "100", "101", "110", "111"}  # without leading zeros


def read_gset(text: Text) -> Graph:
    """Read "n m", then "u v weight" or "u v" for each edge. Biq Mac files are the same."""
    rows = text.rows()
    line, header = _size_line(rows)
    if len(header) != 2:
        raise text.error(line, "expected the numbers of vertices and edges.")
    edges = NumberedEdges(text, line, header)
    for line, fields in rows:
        edges.add_row(line, fields)
    return edges.counted()


def read_metis(text: Text) -> Graph:
    """Read "n m [flags [vertex weights]]", then a line with the neighbours of each vertex."""
    rows = text.rows()
    line, header = _size_line(rows)
    flags = "".join(header[2:3]).lstrip("0")
    if not header or flags not in METIS_FLAGS:
        raise text.error(line, "expected the numbers of vertices and edges, and METIS's flags.")
    edges = NumberedEdges(text, line, header[:2])
    has_size, has_vertex_weights, weighted = (flag == "1" for flag in flags.zfill(3))
    skip = has_size + has_vertex_weights * (whole("".join(header[3:])) or 1)

    if sum(1 for _ in islice(rows, edges.n + 1)) == edges.n:  # then blank lines are only spacing
        rows = text.rows()
    else:  # a blank line is a vertex without edges
        rows = text.rows(blank=True)
    lines = []
    for u, (line, fields) in enumerate(row for row in rows if row[0] > edges.header):
        if fields and u >= edges.n:
            raise text.error(line, f"the METIS header announces only {edges.n:,} vertices.")
        if fields and (len(fields) < skip or (len(fields) - skip) % (1 + weighted)):
            raise text.error(line, f"a weight is missing in {shown(*fields)}.")
        for i in range(skip, len(fields), 1 + weighted):
            edges.add(line, u, edges.vertex(line, fields[i]), fields[i + 1] if weighted else None)
        if edges.zero_line:
            raise text.error(line, f"the vertex '0' is not in 1 to {edges.n:,}.")
        if u < edges.n:
            lines.append(line)

    _keep_one_direction(edges, lines)
    if skip:
        text.notes.append("ignored the vertex weights")
    return edges.counted()


def _keep_one_direction(edges: NumberedEdges, lines: list[int]) -> None:
    """Check that both ends list each edge alike, and keep the lower end's copy."""
    (u, v), weights = np.reshape(edges.ends, (-1, 2)).T, np.asarray(edges.weights)
    forward, backward = u * np.int64(edges.n) + v, v * np.int64(edges.n) + u
    there, back = np.lexsort((weights, forward)), np.lexsort((weights, backward))
    unlike = (forward[there] != backward[back]) | (weights[there] != weights[back])
    if unlike.any():
        i, j = there[unlike][0], back[unlike][0]
        lone = i if forward[i] <= backward[j] else j
        raise edges.text.error(
            lines[u[lone]],
            f"vertex {u[lone] + 1} lists {v[lone] + 1}, which does not list that edge back. "
            "Is this METIS file truncated?",
        )
    edges.keep(u <= v)


def _size_line(rows: Iterator[Row]) -> Row:
    """Skip any title, and return the first row if it is two to four whole numbers."""
    for line, fields in islice(rows, TITLE_LINES + 1):
        if whole(fields[0]) is not None and all(whole(word) is not None for word in fields[:2]):
            counts = 2 <= len(fields) <= 4 and all(whole(word) is not None for word in fields)
            return line, fields if counts else []
    return 1, []


def read_unmarked(text: Text) -> Graph:
    """Read a file that no keyword marks: G-set, METIS or an edge list, by the shape of its rows."""
    rows = text.rows()
    line, first = _size_line(rows)
    if not first or (whole(first[0]) or 0) < 1:
        return read_edge_list(text)
    widths = Counter(len(fields) for _, fields in rows)
    alike = set(widths) <= {len(first)}
    if alike and next(text.rows())[0] < line:  # what looked like a title names the columns
        return read_edge_list(text)
    try:
        graph = read_metis(text)
    except InputError:
        usual, times = widths.most_common(1)[0] if widths else (len(first), 0)
        if usual not in (2, 3, len(first)) or 3 * times < 2 * widths.total():
            if len(first) > 2 or set(widths) != {2, 3}:
                raise
            usual = 3
    else:
        if alike and (widths or text.data.count(b"\n") <= line):
            raise _ambiguous(text, line, first, "metis" if widths else "gset")
        return graph
    if (len(first), usual) == (2, 3):
        return read_gset(text)
    if alike and _could_be_counts(text, line, first, widths.total()):
        n, m = (whole(word) or 0 for word in first[:2])
        if len(first) == 2 and m == widths.total() > n + 1:
            return read_gset(text)
        raise _ambiguous(text, line, first, "gset" if len(first) == 2 else "metis")
    return read_edge_list(text)


def _could_be_counts(text: Text, line: int, first: list[str], listed: int) -> bool:
    """Could the first row be "n m", above all m edges or above what is left of them?"""
    n, m = (whole(word) or 0 for word in first[:2])
    if not listed <= m <= n * (n - 1) // 2 or "".join(first[2:3]).lstrip("0") not in METIS_FLAGS:
        return False
    top = n if m == listed and len(first) == 2 else min(n, m - 1)
    ids = (whole(word) for number, fields in text.rows() if number > line for word in fields[:2])
    return all(number is not None and number <= top for number in ids)


def _ambiguous(text: Text, line: int, first: list[str], other: str) -> InputError:
    return text.error(
        line,
        f"the layout is ambiguous: {shown(*first)} may be an edge, or the numbers of vertices and "
        f"edges of a file that may be truncated. Pass format='edgelist' or format={other!r}.",
    )
