"""The six centralities against their definitions and NetworkX."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from neoanalytics.analyses.centrality.method.betweenness import betweenness
from neoanalytics.analyses.centrality.method.measures import Centralities
from neoanalytics.errors import LimitError
from neoanalytics.methods.signatures import Steps
from tests.support import multigraphs as slow


def centralities(labels, triples, length=2, **options):
    graph = slow.typed_graph(labels, triples)
    nodes = np.arange(len(labels))
    return Centralities(Steps.of(graph), length, graph.nodes.types()[1], nodes, **options)


def simple(size, triples):
    graph = nx.empty_graph(size)
    graph.add_edges_from((a, b) for a, _, b in triples if a != b)
    return graph


def of_networkx(graph, **options):
    return centralities([()] * len(graph), [(a, "A", b) for a, b in graph.edges], **options)


@given(slow.multigraphs(), st.integers(1, 3))
def test_contribution_and_diversity(graph, length):
    profiles = [slow.profile(graph[1], node, length) for node in range(len(graph[0]))]
    totals = sum(profiles, Counter())
    measures = centralities(*graph, length)
    contribution = measures.contribution()
    expected = [sum(count / totals[s] for s, count in own.items()) for own in profiles]
    assert contribution.scores == pytest.approx(expected)
    assert contribution.explain(measures.nodes)[1].sum(axis=1) == pytest.approx(expected)
    assert measures.diversity().scores.tolist() == [len(own) for own in profiles]


@given(slow.multigraphs(most_nodes=8, most_relationships=14), st.integers(1, 3))
def test_similarity(graph, radius):
    labels, triples = graph
    measures = centralities(labels, triples, radius=radius)
    profiles = [slow.profile(triples, node, 2) for node in range(len(labels))]

    def cosine(a, b):
        lengths = [np.linalg.norm(list(own.values())) for own in (a, b)]
        return sum(a[sequence] * b[sequence] for sequence in a) / lengths[0] / lengths[1]

    expected = [
        sum(
            cosine(profiles[node], profiles[other]) / distance**2
            for other, distance in near.items()
            if other != node and measures.types[other] == measures.types[node]
        )
        for node, near in nx.all_pairs_shortest_path_length(simple(len(labels), triples), radius)
    ]
    similarity = measures.similarity()
    assert similarity.scores == pytest.approx(expected)
    assert similarity.explain(measures.nodes)[1].sum(axis=1) == pytest.approx(expected)


@given(slow.multigraphs(most_nodes=12, most_relationships=30))
def test_degree_and_betweenness(graph):
    labels, triples = graph
    measures = centralities(labels, triples)
    ends = Counter(node for a, _, b in triples for node in (a, b))
    assert measures.degree().scores.tolist() == [ends[node] for node in range(len(labels))]
    expected = nx.betweenness_centrality(simple(len(labels), triples), normalized=False)
    assert measures.betweenness().scores == pytest.approx(list(expected.values()))
    assert measures.betweenness().sources is None


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnp_random_graph(80, 0.15, seed=0),
        nx.disjoint_union(nx.barabasi_albert_graph(150, 4, 0), nx.path_graph(4)),
        nx.lollipop_graph(12, 8),
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(7, 6)),
    ],
    ids=["dense", "hubs and a second component", "lollipop", "grid"],
)
def test_betweenness_where_levels_are_followed_from_either_side(graph):
    expected = nx.betweenness_centrality(graph, normalized=False)
    scores = of_networkx(graph).betweenness().scores
    assert scores == pytest.approx([expected[node] for node in range(len(graph))])


def test_leaves_count_as_sources_and_as_targets():
    graph = nx.disjoint_union_all(
        [nx.gnm_random_graph(60, 70, 0), nx.star_graph(3), nx.path_graph(2)]
    )
    sources = np.arange(0, len(graph), 2)
    expected = nx.betweenness_centrality_subset(graph, sources.tolist(), list(graph))
    scores = betweenness(nx.to_scipy_sparse_array(graph), sources)
    assert scores / 2 == pytest.approx([expected[node] for node in graph])


def test_sampled_betweenness_says_so_repeats_and_comes_near():
    graph = nx.barabasi_albert_graph(400, 2, seed=1)
    exact = of_networkx(graph).betweenness().scores
    sampled = of_networkx(graph, samples=150).betweenness()
    assert sampled.sources == 150
    assert sampled.scores.sum() == pytest.approx(exact.sum(), rel=0.05)
    assert sampled.scores.argmax() == exact.argmax()
    assert np.array_equal(sampled.scores, of_networkx(graph, samples=150).betweenness().scores)


@pytest.mark.parametrize(
    "graph", [nx.star_graph(5), nx.barabasi_albert_graph(300, 2, 0), nx.balanced_tree(3, 5)]
)
def test_eigenvector(graph):
    expected = nx.eigenvector_centrality_numpy(graph)
    scores = of_networkx(graph).eigenvector().scores
    assert scores == pytest.approx([expected[node] for node in range(len(graph))], abs=1e-7)


def test_a_graph_without_relationships_scores_zero():
    measures = centralities([(), ()], [])
    for name in ("contribution", "diversity", "similarity", "degree", "betweenness", "eigenvector"):
        measured = getattr(measures, name)()
        assert measured.scores.tolist() == [0, 0]
        assert measured.explain(measures.nodes)[1].nnz == 0


def test_too_much_work_is_refused_with_advice(monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_PATH_WORK", "100000")
    measures = of_networkx(nx.star_graph(1000), samples=0)
    with pytest.raises(LimitError, match="fewer --samples"):
        measures.betweenness()
    with pytest.raises(LimitError, match="smaller --radius"):
        measures.similarity()
