"""Seeded random graphs for teaching. Each carries a name that `load_graph` can make it from."""

import math
import re
from functools import lru_cache

import numpy as np

from edo_lib.errors import check_integer
from edo_lib.graphs.build import build_graph
from edo_lib.graphs.graph import Graph, check_size

RANDOM_NAME = re.compile(r"random-n(\d{1,30})-m(\d{1,30})-seed(\d{1,30})")
MODEL_RB_NAME = re.compile(r"modelrb-k(\d{1,30})-d(\d{1,30})-seed(\d{1,30})")
EXAMPLE_NAMES = ["random-n100-m300-seed1", "modelrb-k10-d5-seed1"]


def random_graph(n: int, m: int, seed: int = 1) -> Graph:
    """Draw a graph uniformly from those with `n` vertices and `m` edges.

    Examples
    --------
    >>> random_graph(100, 300, seed=1)
    <Graph 'random-n100-m300-seed1': 100 vertices, 300 edges>
    """
    n = check_integer("n", n, 1)
    m = check_integer("m", m, 0, n * (n - 1) // 2)
    seed = check_integer("seed", seed, 0, 2**32 - 1)
    name = f"random-n{n}-m{m}-seed{seed}"
    check_size(name, n, m)
    pairs = _distinct(np.random.RandomState(seed), n * (n - 1) // 2, m)
    firsts = np.arange(n, dtype=np.int64).cumsum()  # pair number firsts[v - 1] + u is u < v
    v = np.searchsorted(firsts, pairs, side="right")
    return build_graph(name, range(n), np.column_stack([pairs - firsts[v - 1], v]))


def model_rb(k: int, d: int, seed: int = 1) -> Graph:
    """Draw a graph from Model RB, the family of the BHOSLIB benchmarks.

    It has `k` cliques of `d` vertices, and a hidden vertex in each. Each of 2.78 k ln k rounds
    joins a quarter of the pairs between two cliques, but never their hidden vertices. So the
    largest independent set has exactly `k` vertices.

    Examples
    --------
    >>> model_rb(10, 5, seed=1).n
    50
    """
    k, d = check_integer("k", k, 2), check_integer("d", d, 2)
    seed = check_integer("seed", seed, 0, 2**32 - 1)
    name = f"modelrb-k{k}-d{d}-seed{seed}"
    check_size(name, k * d)
    rounds, joined = round(2.78 * k * math.log(k)), d * d // 4
    check_size(name, k * d, k * d * (d - 1) // 2 + rounds * joined)
    rng = np.random.RandomState(seed)
    hidden = rng.randint(d, size=k, dtype=np.int64)
    clique = np.column_stack(np.triu_indices(d, 1))
    parts = [clique + a * d for a in range(k)]
    for _ in range(rounds):
        a, b = _distinct(rng, k, 2)
        pairs = _distinct(rng, d * d - 1, joined)
        pairs += pairs >= hidden[a] * d + hidden[b]  # step over the hidden pair
        parts.append(np.column_stack([a * d + pairs // d, b * d + pairs % d]))
    return build_graph(name, range(k * d), np.unique(np.sort(np.concatenate(parts)), axis=0))


@lru_cache(maxsize=8)
def generated(name: str) -> Graph | None:
    """Return the graph that a generator makes under this name, if any does."""
    for pattern, generator in (RANDOM_NAME, random_graph), (MODEL_RB_NAME, model_rb):
        if match := pattern.fullmatch(name):
            return generator(*map(int, match.groups()))
    return None


def _distinct(rng: "np.random.RandomState", total: int, count: int) -> np.ndarray:
    """Draw different numbers below `total`. numpy keeps RandomState's stream fixed for good."""
    if total <= 2 * count:
        return rng.permutation(total)[:count].astype(np.int64)
    drawn = np.empty(0, np.int64)
    while len(drawn) < count:
        drawn = np.union1d(drawn, rng.randint(total, size=count - len(drawn), dtype=np.int64))
    return drawn
