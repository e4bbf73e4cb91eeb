"""Minimum vertex cover: touch every edge, and leave out as many vertices as possible."""

from functools import cached_property
from typing import Any

import numpy as np

from edo_lib.bits import ONE, copy_row, count_ones, get_bit, list_ones, pack
from edo_lib.compiled import inline, kernel
from edo_lib.diversity import diversity_bound, vertex_diversity
from edo_lib.errors import check_flag
from edo_lib.problems.base import GraphProblem, Scores
from edo_lib.problems.neighbours import (
    Neighbours,
    count_neighbours,
    mark_all_neighbours,
    mark_neighbours,
    neighbours_of,
)
from edo_lib.rng import shuffle
from edo_lib.vectors import WORDS, load, store, zeros


class VertexCover(GraphProblem):
    """Choose vertices that touch every edge. Quality counts the vertices left out.

    `True` means "in the cover". A solution's violation is its number of uncovered edges.

    Parameters
    ----------
    graph : anything that `load_graph` takes
        Edge weights are ignored.
    repair : bool
        Whether NSGA-II and SPEA2 repair infeasible solutions by the paper's Algorithm 1.

    Examples
    --------
    >>> import networkx as nx
    >>> VertexCover(nx.path_graph(3)).evaluate([[0, 1, 0], [1, 0, 1]])
    (1.0, 3.0)
    """

    name = "vertex_cover"

    def __init__(self, graph: Any, repair: bool = True) -> None:
        self.repair = check_flag("repair", repair)
        super().__init__(graph)
        self.penalty = self.graph.m
        self._neighbours, self.cost = neighbours_of(self.graph)
        self._everyone = pack(np.ones(self.n, bool))

    @property
    def settings(self) -> dict[str, Any]:
        return {"repair": self.repair}

    def measure(self, sets: np.ndarray, scores: Scores) -> None:
        _count(sets, self._neighbours, self._everyone, scores.objectives, scores.violations)
        vertex_diversity(sets, scores.diversity)

    def score_offspring(
        self, sets: np.ndarray, scores: Scores, aggregate: str, rng: np.ndarray
    ) -> None:
        if self.repair:
            _repair(sets, self._neighbours, self._everyone, scores.objectives, rng)
            scores.violations.fill(0)
            vertex_diversity(sets, scores.diversity)
        else:
            self.measure(sets, scores)
        self.combine(scores, aggregate)

    def upper_bound(self) -> float:
        """A cover leaves out at most one vertex of a clique, so count the cliques of a split."""
        return self._cliques

    @cached_property
    def _cliques(self) -> int:
        return _split_into_cliques(*self.graph.adjacency[:2])

    def most_diverse(self, r: int) -> int:
        return diversity_bound(self.n, int(self.best_possible()), r)


@inline
def _complement(row: np.ndarray, everyone: np.ndarray, result: np.ndarray) -> None:
    for w in range(0, len(row), WORDS):
        store(result, w, load(row, w) ^ load(everyone, w))


@inline
def _clear(row: np.ndarray) -> None:
    for w in range(0, len(row), WORDS):
        store(row, w, zeros())


@kernel
def _count(
    sets: np.ndarray,
    graph: Neighbours,
    everyone: np.ndarray,
    left_out: np.ndarray,
    uncovered: np.ndarray,
) -> None:
    k, r, words = sets.shape
    outside = np.empty(words, np.uint64)
    positions = np.empty(64 * words + 4, np.uint32)
    for s in range(k):
        for i in range(r):
            _complement(sets[s, i], everyone, outside)
            size, ends = list_ones(outside, positions), 0
            for j in range(size):
                ends += count_neighbours(graph, positions[j], outside)
            left_out[s, i], uncovered[s, i] = size, ends // 2


@kernel
def _repair(
    sets: np.ndarray, graph: Neighbours, everyone: np.ndarray, left_out: np.ndarray, rng: np.ndarray
) -> None:
    """Algorithm 1 on every infeasible solution, which becomes a minimal cover."""
    k, r, words = sets.shape
    n = count_ones(everyone)
    outside, marks = np.empty(words, np.uint64), np.empty(words, np.uint64)
    positions = np.empty(64 * words + 4, np.uint32)
    for s in range(k):
        for i in range(r):
            _complement(sets[s, i], everyone, outside)
            left_out[s, i] = _mark_around(outside, graph, marks, positions)
            for w in range(0, words, WORDS):
                store(marks, w, load(marks, w) & load(outside, w))
            if count_ones(marks):  # the ends of the uncovered edges
                _first_pass(outside, graph, marks, positions[: list_ones(marks, positions)], rng)
                _mark_around(outside, graph, marks, positions)
                for w in range(0, words, WORDS):
                    store(outside, w, load(everyone, w) ^ (load(outside, w) | load(marks, w)))
                _second_pass(graph, marks, positions[: list_ones(outside, positions)], rng)
                # Each vertex is now outside or next to one that is, so the marks are the cover.
                copy_row(marks, sets[s, i])
                left_out[s, i] = n - count_ones(marks)


@inline
def _mark_around(row: np.ndarray, graph: Neighbours, marks: np.ndarray, room: np.ndarray) -> int:
    """Make `marks` the neighbours of the vertices in `row`; return how many vertices it has."""
    size = list_ones(row, room)
    _clear(marks)
    mark_all_neighbours(graph, room[:size], marks)
    return size


@inline
def _first_pass(
    outside: np.ndarray, graph: Neighbours, marks: np.ndarray, ends: np.ndarray, rng: np.ndarray
) -> None:
    """Take `ends` of uncovered edges off `outside`, until every edge is covered.

    Algorithm 1 takes a vertex exactly when one of its neighbours comes later in the random
    order. So read that order backwards: a vertex is taken if an earlier one has marked it.
    """
    shuffle(ends, rng)
    _clear(marks)
    for j in range(len(ends)):
        v = ends[j]
        outside[v >> 6] ^= marks[v >> 6] & (ONE << np.uint64(v & 63))
        mark_neighbours(graph, v, marks)


@inline
def _second_pass(graph: Neighbours, marks: np.ndarray, spare: np.ndarray, rng: np.ndarray) -> None:
    """Leave out `spare` vertices in random order, unless marked as next to one that is out."""
    shuffle(spare, rng)
    for j in range(len(spare)):
        if not get_bit(marks, spare[j]):
            mark_neighbours(graph, spare[j], marks)


@kernel
def _split_into_cliques(starts: np.ndarray, lists: np.ndarray) -> int:
    """Put each vertex into a clique of its neighbours, or else a new one; return their number."""
    n = len(starts) - 1
    clique, size, met = np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(n, np.int64)
    count = 0
    for v in range(n):
        clique[v] = count
        for u in lists[starts[v] : starts[v + 1]]:
            if u < v:
                met[clique[u]] += 1
                if met[clique[u]] == size[clique[u]] > size[clique[v]]:
                    clique[v] = clique[u]
        for u in lists[starts[v] : starts[v + 1]]:
            met[clique[u]] = 0
        size[clique[v]] += 1
        count = max(count, clique[v] + 1)
    return count
