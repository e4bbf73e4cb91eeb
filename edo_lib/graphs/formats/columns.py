"""Tell from their names which columns of an edge list hold the ends and the weight."""

import re

from edo_lib.graphs.formats.edges import NUMBER
from edo_lib.graphs.formats.source import Row, Text, shown

END_NAMES = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("source", "sink"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("from", "to"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("start", "end"),
    ("tail", "head"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("parent", "child"),
    ("von", "nach"),
    ("quelle", "ziel"),
]
WEIGHT_NAMES = ["weight", "weights", "edgeweight", "w", "wt", "gewicht", "value", "cost"]
WEIGHT_NAMES += ["length", "distance", "capacity", "strength", "count", "sign"]
ROW_NAMES = {"", "id", "edge", "unnamed0", "index", "key", "type", "label"}
TIME_NAMES = {"year", "date", "time", "timestamp", "timeset", "unixts"}


def plain(name: str) -> str:
    """Reduce "# FromNodeId" to "from", and "Weight (kg)" to "weight"."""
    letters = re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name[:100].lower())
    return re.sub(r"(?<=.)(node|vertex)?(id|name)?$", "", letters)


def named_ends(header: list[str]) -> tuple[int, int] | None:
    """Return the columns that are called source and target, or the like."""
    names = [plain(name) for name in header[:100]]
    pairs = (pair for pair in END_NAMES if set(pair) <= set(names))
    return next(((names.index(u), names.index(v)) for u, v in pairs), None)


def plain_columns(text: Text, sample: list[Row]) -> tuple[int, int, int | None]:
    """Return the columns of the two ends and of any weight, in a list without a header."""
    (line, first), square = sample[0], [tuple(fields) for _, fields in sample]
    if len(first) not in (2, 3):
        raise text.error(
            line,
            f"expected two vertices and perhaps a weight, not {shown(*first)}. "
            "More columns are ambiguous without a header that names source and target.",
        )
    if len(first) == 3 and first[0] == "0" and square == list(zip(*square, strict=False)):
        raise text.error(line, "this looks like an adjacency matrix, not a list of edges.")
    return 0, 1, 2 if len(first) == 3 else None


def headed_columns(
    text: Text, line: int, header: list[str], sample: list[Row]
) -> tuple[int, int, int | None]:
    """Return the columns of the two ends and of any weight, in a list with a header."""
    names, named = [plain(name) for name in header], named_ends(header)
    weight = next((names.index(name) for name in WEIGHT_NAMES if name in names), None)
    data = [i for i, name in enumerate(names) if name not in ROW_NAMES]
    ends = named or ((0, 1) if len(header) == 2 else [i for i in data if i != weight][:2])
    others = [i for i in data if i not in ends]
    numeric = [i for i in others if any(NUMBER.fullmatch("".join(f[i : i + 1])) for _, f in sample)]
    matrix = [fields[0] for _, fields in sample] == header[1:]
    if not named and (matrix or len(ends) < 2 or others not in ([], numeric[:1], [weight])):
        raise text.error(
            line, f"the columns {shown(*header)} are ambiguous. Call two of them source and target."
        )
    u, v = ends
    if weight in others:
        return u, v, weight
    amounts = [i for i in numeric if names[i] not in TIME_NAMES]
    if len(amounts) == 1:
        text.notes.append(f"took the weights from the column {shown(header[amounts[0]])}")
        return u, v, amounts[0]
    if numeric:
        text.notes.append("read no weights, as none of the columns of numbers is called weight")
    return u, v, None
