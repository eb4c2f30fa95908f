"""Rates, and whether cascades on them behave like those on the graph."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import neoanalytics as na
from benchmarks.anets_baselines import Cascades, at_random, papers_start
from neoanalytics.analyses.influence.method import simulate
from neoanalytics.analyses.summarize.method import Objective, summarize
from neoanalytics.analyses.summarize.method.links import Links
from neoanalytics.analyses.summarize.method.rates import rates, spreads
from neoanalytics.analyses.summarize.method.search import CASCADE_BALANCE
from neoanalytics.graph.attributes import Attributes
from tests.analyses.summarize import obvious
from tests.support.data import dataset

seeds = st.integers(0, 10**6)


def meets_the_target(correlation, ratio):
    return correlation >= 0.8 and 0.75 <= ratio <= 1.35


@settings(max_examples=10)
@given(seeds)
def test_a_rate_sums_the_probabilities_between_members(seed):
    arcs, supernode = obvious.random_graph(seed)[0], np.arange(24) % 5
    expected = np.zeros((5, 5))
    for (start, end), weight in obvious.arcs_of(arcs).items():
        expected[supernode[start], supernode[end]] += weight
    assert rates(Links.of(arcs), supernode).toarray() == pytest.approx(expected)


@settings(max_examples=10)
@given(seeds)
def test_counting_members_is_a_cascade_on_a_graph_whose_members_are_alike(seed):
    random, sizes = np.random.default_rng(seed), np.array([1, 2, 5, 9])
    supernode, start = np.repeat(np.arange(4), sizes), random.choice(17, 2, replace=False)
    between = random.choice([0, 0, 0.05, 0.2, 1], (4, 4))
    arcs = sparse.csr_array(between[supernode][:, supernode] * (1 - np.eye(17)))
    plain = simulate(arcs, start, 4_000, seed)
    found = spreads(rates(Links.of(arcs), supernode), sizes, supernode[start][None], 4_000, seed)
    assert abs(found[0] - plain.mean) <= 6 * plain.standard_error + 0.01


@pytest.mark.parametrize("seed", range(3))
def test_cascades_meet_a_target_that_the_baselines_and_the_control_miss(seed):
    """The attributes are noise, so they give no hint of a node's reach."""
    arcs = nx.to_scipy_sparse_array(nx.random_geometric_graph(400, 0.08, seed=seed)) * 0.12
    values = np.random.default_rng(seed).random((400, 5))
    objective = Objective.of(arcs, Attributes.of([""] * 5, values))
    cascades, options = Cascades.of(objective, 150, 400), {"balance": CASCADE_BALANCE, "sweeps": 8}
    ours = summarize(objective, 120, keep_cascades=True, seed=seed, **options).summary
    assert meets_the_target(*cascades.on_rates(ours))
    assert not meets_the_target(*cascades.likeness(ours))
    assert not meets_the_target(*cascades.on_rates(papers_start(objective, 120)))
    assert not meets_the_target(*cascades.on_rates(at_random(objective, 120, seed)))


def test_cascades_meet_the_target_on_a_real_graph_that_was_held_out():
    folder = dataset("lastfm")
    graph = na.from_files(folder / "nodes.csv", folder / "relationships.csv")
    projected = graph.project(largest_component=True)
    objective = Objective.of(projected.adjacency * 0.05, projected.attributes)
    count, cascades = round(0.3 * len(projected.nodes)), Cascades.of(objective, 150, 150)
    ours = summarize(objective, count, balance=CASCADE_BALANCE, sweeps=4, keep_cascades=True)
    assert meets_the_target(*cascades.on_rates(ours.summary))
    assert not meets_the_target(*cascades.on_rates(at_random(objective, count)))


@pytest.mark.parametrize("directed", [True, False])
def test_the_distance_stays_that_of_the_graphs_own_attributes(directed):
    arcs, attributes = obvious.random_graph(1, 40, directed)
    search = summarize(Objective.of(arcs, attributes), 12, sweeps=6, keep_cascades=True)
    groups = obvious.groups_of(search.summary.supernode)
    expected = obvious.attribute_distance(attributes.scaled.toarray(), groups)
    assert search.summary.attribute_distance == pytest.approx(expected)
    assert search.history[-1] == search.summary.distance


def test_nodes_of_equal_reach_and_no_attributes_leave_only_structure():
    ring = nx.to_scipy_sparse_array(nx.cycle_graph(12)) * 0.1
    objective = Objective.of(ring, Attributes.of([], np.empty((12, 0))))
    plain, kept = (summarize(objective, 4, sweeps=2, keep_cascades=keep) for keep in (False, True))
    assert kept.summary.merges.tolist() == plain.summary.merges.tolist()


def test_a_result_lists_its_rates_and_simulates_on_them():
    graph = na.from_networkx(nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(3)))
    found = graph.summarize(supernodes=2, probability=1, sweeps=0, keep_cascades=True)
    assert found.to_dict()["rates"] == [[0, 0, 12], [1, 1, 6]]
    assert found.parameters["keep_cascades"] and found.parameters["balance"] == CASCADE_BALANCE
    assert (found.spread("0"), found.spread(["5", "5"]), found.spread(["0", "1", "6"])) == (4, 3, 7)
    with pytest.raises(na.InputError, match="Give 1 or more"):
        found.spread("0", simulations=0)
