"""The one way in: a catalogue name, a file or a networkx graph becomes a Graph."""

import os
import re
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from edo_lib.errors import InputError
from edo_lib.graphs.benchmarks import hamming, rudy
from edo_lib.graphs.build import build_graph, complement_of, from_networkx
from edo_lib.graphs.graph import Graph


def load_graph(source: Any, *, complement: bool = False, format: str | None = None) -> Graph:
    """Load a graph from a catalogue name, a path or a networkx graph."""
    if isinstance(source, Graph):
        graph = source
    elif isinstance(source, str | os.PathLike):
        graph = _named(str(source))
    else:
        graph = from_networkx(source)
    return complement_of(graph) if complement else graph


@cache
def _named(name: str) -> Graph:
    if re.fullmatch("G[1-5]", name):
        return rudy(name, 800, 19176, 8000 + int(name[1]))
    if match := re.fullmatch("hamming(6|8|10)-2", name):
        return hamming(name, int(match[1]))
    if name in ("karate", "florentine"):
        import networkx as nx

        made = nx.karate_club_graph() if name == "karate" else nx.florentine_families_graph()
        return from_networkx(nx.Graph(made.edges), name)
    folder = Path(os.environ.get("EDO_INSTANCES", "."))
    for path in (Path(name), folder / name, folder / f"{name}.mis"):
        if path.is_file():
            rows = [line.split() for line in path.read_text().splitlines() if line[:1] not in "cn"]
            n = int(rows[0][-2])
            table = np.array([row[row[0] == "e" :] for row in rows[1:]], float)
            weights = table[:, 2] if table.shape[1] > 2 else None
            return build_graph(Path(name).name, range(1, n + 1), table[:, :2] - 1, weights)
    raise InputError(f"{name!r} is neither a file nor a graph of the catalogue.")
