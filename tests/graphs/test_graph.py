import pickle
import warnings
from dataclasses import FrozenInstanceError
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from edo_lib import InputError
from edo_lib.graphs import Graph, GraphWarning, load_graph, model_rb, random_graph


def test_a_graph_and_its_copies_are_immutable():
    graph = load_graph("les_miserables")
    for copy in graph, pickle.loads(pickle.dumps(graph)):
        assert (copy.fingerprint, copy.labels) == (graph.fingerprint, graph.labels)
        assert not any(a.flags.writeable for a in (copy.edges, copy.weights, *copy.adjacency))
        with pytest.raises(FrozenInstanceError):
            copy.n = 1


@pytest.mark.parametrize("edges", [[(1, 0)], [(0, 3)], [(-1, 1)], [(0, 1), (0, 1)], [(0.0, 1.5)]])
def test_the_constructor_refuses_edges_that_kernels_could_not_trust(edges):
    with pytest.raises(InputError, match="sorted edges"):
        Graph("bad", 3, edges)


@pytest.mark.parametrize("m", [0, 1, 30])
def test_adjacency_and_complement_agree_with_networkx(m):
    graph = random_graph(12, m)
    twin, (starts, neighbours, edge_ids) = graph.to_networkx(), graph.adjacency
    for v in range(12):
        around = slice(starts[v], starts[v + 1])
        assert neighbours[around].tolist() == sorted(twin[v])
        assert graph.edges[edge_ids[around]].tolist() == [sorted((u, v)) for u in sorted(twin[v])]
    assert nx.utils.edges_equal(
        load_graph(graph, complement=True).to_networkx().edges, nx.complement(twin).edges
    )


def test_networkx_keeps_order_labels_and_weights_and_warns_once():
    source = nx.MultiDiGraph([("z", (0, 1), {"weight": 2}), ((0, 1), "z"), ("z", "z"), (5, "z")])
    source.add_node("alone")
    with pytest.warns(GraphWarning, match="directions.*1 loop.*1 repeated edge") as caught:
        graph = load_graph(source)
        assert load_graph(graph) is graph
    assert len(caught) == 1
    assert graph.labels == ("z", (0, 1), 5, "alone")
    assert list(graph.to_networkx().edges(data="weight")) == [("z", (0, 1), 2), ("z", 5, 1)]


def test_a_complement_has_no_weights_and_says_so():
    with pytest.warns(GraphWarning, match="dropped the weights"):
        assert load_graph("les_miserables", complement=True).weights is None


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        (nx.Graph(), {}, "no vertices"),
        (nx.Graph([(1, 2, {"weight": "heavy"})]), {}, "'heavy' of edge"),
        (nx.Graph([(1, 2, {"weight": np.nan})]), {}, "no finite number"),
        ("random-n100000-m5-seed1", {"complement": True}, "4,999,949,995 edges"),
        ("random-n5000000000-m5-seed1", {}, "5,000,000,000 vertices"),
        ("random-n3-m4-seed1", {}, "m must be"),
        ("modelrb-k900-d900-seed1", {}, "limits"),
        ("karate", {"complement": "false"}, "complement must be"),
        ("karate", {"format": "gml"}, "is for files"),
        (__file__, {"format": "dimax"}, "Did you mean 'dimacs'"),
        ("frb30-15", {}, "Did you mean 'frb30-15-"),
        ("g1", {}, "Did you mean 'G1'"),
        (".", {}, "neither a file nor"),
        ("no\0file" * 100, {}, "neither a file nor"),
        (None, {}, "source must be"),
    ],
)
def test_bad_requests(source, options, cause):
    with pytest.raises(InputError, match=cause):
        load_graph(source, **options)


def test_a_name_means_the_catalogue_and_a_path_the_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "G1").write_text("a b\n")
    with pytest.warns(GraphWarning, match="not the file './G1'"):
        assert load_graph("G1").n == 800
    with warnings.catch_warnings(action="error"):
        assert load_graph("./G1").n == load_graph(tmp_path / "G1").n == 2


def test_generators_are_seeded_and_load_by_name():
    for graph, other in [
        (random_graph(50, 70, 3), random_graph(50, 70, 4)),
        (model_rb(6, 4, 3), model_rb(6, 4, 4)),
    ]:
        assert load_graph(graph.name).fingerprint == graph.fingerprint != other.fingerprint
    assert [random_graph(9, m).m for m in range(37)] == list(range(37))


def test_a_seed_gives_the_same_graph_for_good():
    assert random_graph(100, 300, 1).fingerprint[:8] == "a6cd50b7"
    assert model_rb(10, 5, 1).fingerprint[:8] == "fedc7484"


def test_model_rb_hides_one_independent_vertex_in_each_clique():
    graph = model_rb(8, 4, seed=2).to_networkx()
    assert all(
        graph.has_edge(4 * a + i, 4 * a + j) for a in range(8) for i, j in combinations(range(4), 2)
    )
    assert nx.max_weight_clique(nx.complement(graph), weight=None)[1] == 8
