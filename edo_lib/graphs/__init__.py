"""Graphs from files, from networkx and from the catalogue."""

from edo_lib.graphs.graph import Graph
from edo_lib.graphs.load import load_graph

__all__ = ["Graph", "load_graph"]
