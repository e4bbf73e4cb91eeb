"""Plain twins of the compiled code, written from the paper and not from the kernels."""

import math
from itertools import combinations

import networkx as nx
import numpy as np

import edo_lib as edo


def random_graph(n, density, seed, weights=None):
    graph = nx.fast_gnp_random_graph(n, density, seed=seed)
    if weights is not None:
        rng = np.random.default_rng(seed)
        nx.set_edge_attributes(graph, {edge: weights(rng) for edge in graph.edges}, "weight")
    return edo.load_graph(graph)


def diversity(rows):
    return sum(int((a != b).sum()) for a, b in combinations(rows, 2))


def cut_edges(graph, x):
    return x[graph.edges[:, 0]] != x[graph.edges[:, 1]]


def cut(graph, x):
    weights = np.ones(graph.m) if graph.weights is None else graph.weights
    return weights[cut_edges(graph, x)].sum()


def coverage(graph, x):
    covered = x.copy()
    for u, v in (graph.edges.T, graph.edges.T[::-1]):
        covered[v[x[u]]] = True
    return covered.sum()


def uncovered(graph, x):
    return int((~x[graph.edges[:, 0]] & ~x[graph.edges[:, 1]]).sum())


def evaluate(problem, solutions, aggregate):
    graph, r = problem.graph, len(solutions)
    if problem.name == "max_cut":
        values, excess, penalty = [cut(graph, x) for x in solutions], [0] * r, 0
        solutions = [cut_edges(graph, x) for x in solutions]
    elif problem.name == "max_coverage":
        values, penalty = [coverage(graph, x) for x in solutions], graph.n
        excess = [max(0, x.sum() - problem.max_size) for x in solutions]
    else:
        values, penalty = [(~x).sum() for x in solutions], graph.m
        excess = [uncovered(graph, x) for x in solutions]
    if aggregate == "min":
        quality = -sum(excess) if any(excess) else min(values)
    else:
        quality = sum(f for f, c in zip(values, excess, strict=True) if c == 0) / r - sum(excess)
    return quality, diversity(solutions) - r * penalty * sum(excess)


def repair(graph, x, first_order, second_order):
    """Algorithm 1, with its two random orders given."""
    x, neighbours = x.copy(), graph.to_networkx().adj
    for v in first_order:
        if not x[v] and any(not x[u] for u in neighbours[v]):
            x[v] = True
    for v in second_order:
        if x[v] and all(x[u] for u in neighbours[v]):
            x[v] = False
    return x


def dominates(a, b):
    return a[0] >= b[0] and a[1] >= b[1] and tuple(a) != tuple(b)


def nsga2_standing(points):
    """Return each point's rank and crowding."""
    rank, crowding, left = {}, dict.fromkeys(range(len(points)), 0.0), list(range(len(points)))
    level = 0
    while left:
        front = [a for a in left if not any(dominates(points[b], points[a]) for b in left)]
        left = [a for a in left if a not in front]
        rank |= dict.fromkeys(front, level)
        level += 1
        for objective in (0, 1):
            front.sort(key=lambda a: -points[a][objective])
            values = [points[a][objective] for a in front]
            if len(front) > 2 and values[0] == values[-1]:
                continue
            crowding[front[0]] = crowding[front[-1]] = math.inf
            for k in range(1, len(front) - 1):
                crowding[front[k]] += (values[k - 1] - values[k + 1]) / (values[0] - values[-1])
    return rank, crowding


def nsga2_survivors(points, size):
    rank, crowding = nsga2_standing(points)
    return sorted(sorted(range(len(points)), key=lambda a: (rank[a], -crowding[a]))[:size])


def spea2_survivors(points, size):
    everyone = range(len(points))

    def distances(a, among):
        return sorted(math.sqrt(((points[a] - points[b]) ** 2).sum()) for b in among if b != a)

    strength = [sum(dominates(points[a], points[b]) for b in everyone) for a in everyone]
    raw = [sum(strength[b] for b in everyone if dominates(points[b], points[a])) for a in everyone]
    archive = [a for a in everyone if raw[a] == 0]
    if len(archive) < size:
        fitness = [raw[a] + 1 / (distances(a, everyone)[0] + 2) for a in everyone]
        return sorted(sorted(everyone, key=fitness.__getitem__)[:size])
    while len(archive) > size:
        archive.remove(min(archive, key=lambda a: distances(a, archive)))
    return archive


def splitmix64(state):
    while True:
        state = (state + 0x9E3779B97F4A7C15) % 2**64
        z = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        yield z ^ z >> 31
