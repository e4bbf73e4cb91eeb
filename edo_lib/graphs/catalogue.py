"""The known graphs: load them by name, and recognise them by their edges."""

import tomllib
from functools import cache
from typing import Any, NamedTuple

from edo_lib.files import bundled
from edo_lib.graphs.graph import Graph


class Best(NamedTuple):
    """The best objective value of a single solution, and whether it is proven to be."""

    value: float
    proven: bool


def best_value(
    graph: Graph, problem: str, max_size: int | None = None, weighted: bool = True
) -> Best | None:
    """Return the catalogue's best value for a graph with these edges, if it has one."""
    found = _entries().get(graph.fingerprint[:32], {}).get(problem)
    if found and problem == "max_coverage":
        found = found.get(str(max_size))
    return Best(found["value"], found["proven"]) if found else None


@cache
def _entries() -> dict[str, Any]:
    return tomllib.loads((bundled("instances") / "catalogue.toml").read_text(encoding="utf-8"))
