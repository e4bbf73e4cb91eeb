"""Seeded small problems of every kind."""

import networkx as nx
import numpy as np

import edo_lib as edo

KINDS = ["cut", "weighted cut", "coverage", "cover", "custom"]


def problem_of(kind, n, seed):
    rng, graph = np.random.default_rng(seed), nx.gnp_random_graph(n, 0.35, seed=seed)
    if kind == "weighted cut":
        nx.set_edge_attributes(graph, {edge: rng.normal() for edge in graph.edges}, "weight")
    if kind == "custom":
        values = rng.normal(size=n)
        return edo.CustomProblem(n, lambda x: values[x].sum(), lambda x: max(0, x.sum() - n // 2))
    if kind == "coverage":
        return edo.MaxCoverage(graph, 3)
    return edo.VertexCover(graph) if kind == "cover" else edo.MaxCut(graph)
