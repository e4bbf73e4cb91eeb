"""The known graphs: load them by name, and recognise them by their edges."""

import hashlib
import tomllib
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from edo_lib.errors import check_choice
from edo_lib.files import bundled
from edo_lib.graphs import benchmarks, generators
from edo_lib.graphs.build import build_graph, from_networkx
from edo_lib.graphs.download import fetch
from edo_lib.graphs.formats import read_graph
from edo_lib.graphs.graph import Graph

PROBLEMS = ("max_cut", "max_coverage", "vertex_cover")


class Best(NamedTuple):
    """The best objective value of a single solution, and whether it is proven to be the best."""

    value: float
    proven: bool


@cache
def entries() -> dict[str, dict[str, Any]]:
    """Return the catalogue's entries by name."""
    text = (bundled("instances") / "catalogue.toml").read_text(encoding="utf-8")
    return {name: entry for name, entry in tomllib.loads(text).items() if name != "version"}


def is_name(source: object) -> bool:
    """Does `load_graph` take this as the name of a graph, and not as a path?"""
    patterns = generators.RANDOM_NAME, generators.MODEL_RB_NAME
    return isinstance(source, str) and (
        source in entries() or any(pattern.fullmatch(source) for pattern in patterns)
    )


def named_graph(name: str) -> Graph:
    """Return the graph for which `is_name` holds."""
    if name in entries() and "url" in entries()[name]:
        return replace(fetch(entries()[name]), name=name, notes=())
    return generators.generated(name) or _made(name)


@cache
def _made(name: str) -> Graph:
    entry = entries()[name]
    if "rudy_seed" in entry:
        return benchmarks.rudy(name, entry["vertices"], entry["edges"], entry["rudy_seed"])
    if "hamming_bits" in entry:
        return benchmarks.hamming(name, entry["hamming_bits"])
    if "file" in entry:
        return replace(read_graph(bundled("instances") / entry["file"]), name=name)
    import networkx

    graph = from_networkx(getattr(networkx, entry["networkx"])(), name)
    return graph if "weights_hash" in entry else replace(graph, weights=None)


def best_value(
    graph: Graph, problem: str, max_size: int | None = None, weighted: bool = True
) -> Best | None:
    """Return the best value of a known graph that has the same edges, or None.

    The value of "vertex_cover" is the number of vertices left out. Only "max_cut" looks at
    weights, and only "max_coverage" at `max_size`.

    Examples
    --------
    >>> best_value(named_graph("G1"), "max_cut")
    Best(value=11624, proven=False)
    """
    check_choice("problem", problem, PROBLEMS)
    for entry in _matches(graph, problem == "max_cut", weighted):
        found = entry.get(problem, {})
        if problem == "max_coverage":
            full = [int(size) for size, best in found.items() if best["value"] == graph.n]
            if max_size and full and max_size >= min(full):
                return Best(graph.n, True)
            found = found.get(str(max_size))
        if found:
            return Best(found["value"], found["proven"])
    if problem == "vertex_cover" and (match := generators.MODEL_RB_NAME.fullmatch(graph.name)):
        k, d, seed = map(int, match.groups())  # the name only says which edges to compare with
        if k * d == graph.n and np.array_equal(generators.model_rb(k, d, seed).edges, graph.edges):
            return Best(k, True)
    return None


def _matches(graph: Graph, cut: bool, weighted: bool) -> list[dict[str, Any]]:
    """Find the entries with these edges. A cut ignores isolated vertices, the rest weights."""
    forms = [form for entry in entries().values() for form in (entry, entry.get("complement"))]
    alike = [form for form in forms if form and form["edges"] == graph.m]
    alike = [form for form in alike if cut or form["vertices"] == graph.n]
    if not alike:
        return []
    found = [hashes(graph, by_label) for by_label in (False, True)]
    return [
        form
        for form in alike
        for edges, weights in found
        if form["edges_hash"] == edges
        and (not cut or form.get("weights_hash") == (weights if weighted else None))
    ]


@lru_cache(maxsize=16)
def hashes(graph: Graph, by_label: bool = True) -> tuple[str, str | None]:
    """Hash the edges and the weights, without isolated vertices, in label order or as they are."""
    order = np.flatnonzero(np.bincount(graph.edges.ravel(), minlength=graph.n)).tolist()
    if by_label:  # shorter labels first, so that 9 stands before 10
        names = [str(label) for label in graph.labels]
        order.sort(key=lambda vertex: (len(names[vertex]), names[vertex]))
    places = np.zeros(graph.n, np.int32)
    places[order] = range(len(order))
    ordered = build_graph(graph.name, range(graph.n), places[graph.edges], graph.weights)
    weights = None if ordered.weights is None else _hash((ordered.weights + 0.0).astype("<f8"))
    return _hash(ordered.edges.astype("<i4")), weights


def _hash(array: np.ndarray) -> str:
    return hashlib.sha256(array.tobytes()).hexdigest()[:32]
