"""Cascades and seed selection, against enumeration of every outcome."""

from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from neoanalytics import parallel
from neoanalytics.analyses.influence.method import TopicGraph, select_seeds, selection, simulate
from neoanalytics.analyses.influence.method.shortcut import seeds_through, topic_summary

SIZE = 7


def small_graph(seed):
    random = np.random.default_rng(seed)
    start = random.integers(SIZE, size=8)
    end = (start + random.integers(1, SIZE, size=8)) % SIZE
    return TopicGraph(SIZE, start, end, random.random((8, 2)))


def exact_spread(graph, mix):
    """The spread as a function of the seeds, from every outcome of every arc."""
    chances, worlds = graph.topics @ mix, []
    for live in map(np.array, product([False, True], repeat=len(chances))):
        step = np.eye(SIZE, dtype=bool)
        step[graph.start[live], graph.end[live]] = True
        reaches = np.linalg.matrix_power(step, SIZE)
        worlds.append((np.where(live, chances, 1 - chances).prod(), reaches))
    weights, reach = map(np.array, zip(*worlds, strict=True))
    return lambda seeds: weights @ reach[:, list(seeds)].any(axis=1).sum(axis=1)


@settings(max_examples=10)
@given(st.integers(0, 10**6))
def test_simulation_agrees_with_the_exact_spread_within_its_error(seed):
    graph, mix = small_graph(seed), np.array([0.7, 0.3])
    found = simulate(graph.chances(mix), np.array([0, 3]), 4_000, seed)
    assert abs(found.mean - exact_spread(graph, mix)([0, 3])) <= 4 * found.standard_error + 1e-9
    assert found.gains.sum() == pytest.approx(found.mean) == found.reach.sum()


def test_the_standard_error_is_that_of_the_mean():
    coin = sparse.csr_array([[0, 0.5], [0, 0]])
    assert simulate(coin, np.array([0]), 2_500, 0).standard_error == pytest.approx(0.01, rel=0.01)


@settings(max_examples=10)
@given(st.integers(0, 10**6))
def test_the_seeds_are_nearly_the_best_possible(seed):
    graph, mix = small_graph(seed), np.array([0.2, 0.8])
    spread = exact_spread(graph, mix)
    best = max(map(spread, combinations(range(SIZE), 2)))
    assert spread(select_seeds(graph.chances(mix), 2, seed).seeds) >= 0.9 * best


@given(st.lists(st.sets(st.integers(0, 5), min_size=1), min_size=1), st.integers(1, 6))
def test_the_cover_is_greedy(samples, budget):
    members = np.array([node for sample in samples for node in sample], np.int32)
    seeds, touched, _ = selection.greedy_cover(np.array([*map(len, samples)]), members, 6, budget)
    left, unused = samples, list(range(6))
    for node in seeds.tolist():
        assert node == max(unused, key=[sum(n in s for s in left) for n in range(6)].__getitem__)
        unused.remove(node)
        left = [sample for sample in left if node not in sample]
    assert touched == len(samples) - len(left)


def social_graph():
    arcs = nx.to_scipy_sparse_array(nx.powerlaw_cluster_graph(600, 3, 0.3, seed=1)).tocoo()
    topics = np.random.default_rng(0).uniform(0, 0.15, (arcs.nnz, 4))
    graph = TopicGraph(600, arcs.row, arcs.col, topics)
    return graph, graph.chances(np.array([0.4, 0.3, 0.2, 0.1]))


def test_few_seeds_come_from_supernodes_of_their_own():
    graph, chances = social_graph()
    supernode = topic_summary(graph, 0.7)
    best, drawn = (
        seeds_through(chances, supernode, 5, 0, choice).seeds for choice in (True, False)
    )
    assert supernode[best].tolist() == supernode[drawn].tolist()
    assert len(set(supernode[best])) == 5


def test_the_best_member_is_the_strongest_and_a_random_one_varies():
    star = sparse.csr_array(nx.to_scipy_sparse_array(nx.star_graph(8)) * 0.3)[::-1, ::-1]
    together = np.zeros(9, np.int64)
    assert seeds_through(star, together, 1, 0, best=True).seeds.tolist() == [8]
    assert len({seeds_through(star, together, 1, n, best=False).seeds[0] for n in range(8)}) > 2


def test_results_do_not_depend_on_the_number_of_cores(monkeypatch):
    _, chances = social_graph()
    outcomes = []
    for cores in (1, 5):
        monkeypatch.setattr(parallel, "cores", lambda cores=cores: cores)
        seeds = select_seeds(chances, 3, 7).seeds
        outcomes.append((seeds.tolist(), simulate(chances, seeds, 200, 7).mean))
    assert outcomes[0] == outcomes[1]


def test_sampling_stops_at_its_memory_bound(monkeypatch):
    monkeypatch.setattr(selection, "_ENTRIES", 2_000)
    found = select_seeds(social_graph()[1], 3, 0)
    assert not found.settled and found.samples < 2_500
