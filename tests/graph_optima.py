"""Prove the best value of a small graph by integer programming."""

from itertools import combinations

import networkx as nx
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


def _maximum(gains, *constraints):
    result = milp(
        -np.asarray(gains, float),
        constraints=[LinearConstraint(matrix, ub=bound) for matrix, bound in constraints],
        integrality=np.ones(len(gains)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    assert result.status == 0
    return round(-result.fun)


def _incidence(graph):
    return np.eye(graph.n)[graph.edges].sum(axis=1)


def max_cut(graph):
    """An edge counts only if one end is in, and not both. Weights must be positive."""
    ends, cut = _incidence(graph), np.eye(graph.m)
    weights = np.ones(graph.m) if graph.weights is None else graph.weights
    gains = np.r_[np.zeros(graph.n), weights]
    cliques = [c for c in nx.find_cliques(nx.Graph(graph.edges.tolist())) if len(c) > 2]
    cliques += {t for clique in cliques for t in combinations(sorted(clique), 3)}
    inside = [  # at most k * k // 4 edges of a clique are cut: that only shortens the proof
        (np.r_[np.zeros(graph.n), np.isin(graph.edges, clique).all(axis=1)], len(clique) ** 2 // 4)
        for clique in cliques
    ]
    return _maximum(gains, (np.c_[-ends, cut], 0), (np.c_[ends, cut], 2), *inside)


def vertex_cover(graph):
    """The most vertices of which no two share an edge."""
    return _maximum(np.ones(graph.n), (_incidence(graph), 1))


def max_coverage(graph, max_size):
    """A vertex counts only if it or a neighbour is chosen."""
    ends, n = _incidence(graph), graph.n
    near = (ends.T @ ends + np.eye(n)) > 0
    chosen = np.r_[np.ones(n), np.zeros(n)]
    return _maximum(1 - chosen, (np.c_[-1.0 * near, np.eye(n)], 0), (chosen, max_size))
