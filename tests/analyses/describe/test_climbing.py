import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from neoanalytics.analyses.describe.method.climbing import Climber, community_score
from neoanalytics.analyses.describe.method.seeds import nearest_neighbours, spread_out
from tests.analyses.describe import reference

seeds = st.integers(0, 10**6)


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        (range(1, 7), 18),
        (range(7, 11), 12),
        (range(1, 8), 15),
        ([8, 9, 10], 6),
        ([4, 7], 2),
        ([1], 0),
    ],
)
def test_scores_of_the_papers_example(members, expected):
    graph = reference.paper_graph()
    assert reference.score(graph, members) == expected
    assert community_score(reference.adjacency(graph), np.array(members)) == expected


def test_every_edge_inside_a_community_of_the_example_climbs_to_it():
    graph = reference.paper_graph()
    climber = Climber(reference.adjacency(graph), np.arange(11)[::-1])
    for community in (list(range(1, 7)), list(range(7, 11))):
        for edge in graph.subgraph(community).edges:
            assert climber.climb(np.array(edge))[0].tolist() == community


@given(seeds, st.floats(0.05, 0.7))
def test_one_climber_equals_the_obvious_one_from_start_after_start(seed, density):
    random, graph = np.random.default_rng(seed), nx.gnp_random_graph(14, density, seed)
    priority = random.permutation(14)
    climber = Climber(reference.adjacency(graph), priority)
    for size in (14, 1, 2, 6):
        start = random.choice(14, size, replace=False)
        members, score = climber.climb(start)
        assert members.tolist() == reference.climb(graph, start.tolist(), priority)
        assert score == reference.score(graph, members.tolist())


def test_a_start_of_a_hundred_thousand_nodes_shrinks_to_its_dense_core():
    size = 100_000
    links = sparse.block_diag([1 - np.eye(9), sparse.eye_array(size - 9, k=1)], format="csr")
    climber = Climber(sparse.csr_array(links.maximum(links.T)), np.arange(size))
    assert climber.climb(np.arange(size))[0].tolist() == list(range(9))


@given(seeds, st.integers(1, 5))
def test_seeds_keep_their_distance_and_leave_no_room(seed, distance):
    graph = nx.gnm_random_graph(30, 36, seed)
    order = np.random.default_rng(seed).permutation(30)
    expected = []
    for node in order.tolist():
        near = nx.single_source_shortest_path_length(graph, node, distance - 1)
        if graph.degree[node] and near.keys().isdisjoint(expected):
            expected.append(node)
    assert spread_out(reference.adjacency(graph), order, distance).tolist() == expected


@given(seeds)
def test_the_nearest_neighbour_has_the_largest_jaccard_index(seed):
    random, graph = np.random.default_rng(seed), nx.gnm_random_graph(15, 18, seed)
    ones, priority = random.random((15, 5)) < 0.3, random.permutation(15)

    def nearest(node):
        def likeness(other):
            both, either = ones[node] & ones[other], ones[node] | ones[other]
            return both.sum() / max(either.sum(), 1), priority[other]

        return max(graph[node], key=likeness, default=node)

    scaled = sparse.csr_array(ones.astype(float))
    found = nearest_neighbours(reference.adjacency(graph), scaled, priority, np.arange(15))
    assert found.tolist() == [nearest(node) for node in range(15)]
