"""Graphs from files, from networkx, from the catalogue and from seeded generators."""

from edo_lib.graphs.generators import model_rb, random_graph
from edo_lib.graphs.graph import Graph
from edo_lib.graphs.load import GraphWarning, load_graph

__all__ = ["Graph", "GraphWarning", "load_graph", "model_rb", "random_graph"]
