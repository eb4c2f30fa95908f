"""The search: valid summaries, exact distances, and their quality."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import neoanalytics as na
from benchmarks.anets_baselines import at_random, halves, papers_start, shuffled
from neoanalytics import parallel
from neoanalytics.analyses.summarize.method import Objective, start, summarize, vectors
from neoanalytics.analyses.summarize.method.branches import Branches
from neoanalytics.analyses.summarize.method.moves import Mover, _possible_moves, _relief
from neoanalytics.analyses.summarize.method.shares import Shares
from neoanalytics.graph.attributes import Attributes
from tests.analyses.summarize import obvious
from tests.support.data import dataset

seeds = st.integers(0, 10**6)


def assert_connected(arcs, supernode, count):
    graph, groups = nx.from_scipy_sparse_array(arcs), obvious.groups_of(supernode)
    assert len(groups) == count
    assert all(nx.is_connected(graph.subgraph(group)) for group in groups)


def real(name):
    return na.from_files(dataset(name) / "nodes.csv", dataset(name) / "relationships.csv")


@given(seeds, st.booleans(), st.integers(1, 24), st.sampled_from([0, 0.15]))
def test_summaries_are_valid_and_their_distances_exact(seed, directed, count, balance):
    arcs, attributes = obvious.random_graph(seed, directed=directed)
    objective = Objective.of(arcs, attributes)
    count = max(count, objective.links.component_count)
    search = summarize(objective, count, balance=balance, sweeps=6, seed=seed)
    found, original = search.summary, obvious.arcs_of(arcs)
    assert_connected(arcs, found.supernode, count)
    merged = obvious.replay(original, objective.links.ends[found.merges].tolist())
    structural = abs(1 - obvious.eigenvalue(merged) / obvious.eigenvalue(original))
    groups = obvious.groups_of(found.supernode)
    attribute = obvious.attribute_distance(attributes.scaled.toarray(), groups)
    assert found.structural_distance == pytest.approx(structural, abs=1e-8)
    assert found.attribute_distance == pytest.approx(attribute, abs=1e-10)
    assert list(search.history) == sorted(search.history, reverse=True)
    assert search.history[-1] == found.distance == pytest.approx((structural + attribute) / 2)


@settings(max_examples=10)
@given(seeds)
def test_even_random_moves_leave_as_many_supernodes_and_all_connected(seed):
    arcs, attributes = obvious.random_graph(seed, 60, False, 0.08)
    objective = Objective.of(arcs, attributes)
    count = objective.links.component_count + 6
    summary = summarize(objective, count, sweeps=0).summary
    mover, shares = (
        Mover(objective, 0.0, np.random.default_rng(seed)),
        Shares.of(objective, summary),
    )
    supernode = summary.supernode
    for _ in range(4):
        branches = Branches.of(objective.links.ends, supernode, mover.random)
        moves = mover.propose(branches, objective.vectors.summed(supernode), shares, heat=10.0)
        safer = moves.safer_half() if len(moves.nodes) else moves
        assert_connected(arcs, branches.moved(safer.nodes, safer.anchors), count)
        supernode = branches.moved(moves.nodes, moves.anchors)
        assert_connected(arcs, supernode, count)
    assert (supernode != summary.supernode).any()


def test_the_attribute_gain_of_every_move_is_exact():
    arcs, attributes = obvious.random_graph(3, 30, False, 0.15)
    objective, values = Objective.of(arcs, attributes), attributes.scaled.toarray()
    summary = summarize(objective, 8, sweeps=0).summary
    branches = Branches.of(objective.links.ends, summary.supernode, np.random.default_rng(0))
    nodes, anchors = _possible_moves(objective.links, summary.sums.sizes, branches)
    gains, _ = _relief(objective.vectors, summary.sums, branches, nodes, anchors)
    after = [
        obvious.attribute_distance(values, obvious.groups_of(branches.moved(node, anchor)))
        for node, anchor in zip(nodes[:, None], anchors[:, None], strict=True)
    ]
    assert (nodes == anchors).any() and (branches.size[nodes] > 1).any()
    assert summary.attribute_distance - gains / objective.scatter == pytest.approx(after)


def test_refinement_improves_on_the_start_which_beats_the_papers():
    arcs, attributes = obvious.random_graph(5, 150, False, 0.04)
    objective = Objective.of(arcs * 0.1, attributes)
    history = summarize(objective, 45, sweeps=30).history
    assert history[-1] < history[0] < papers_start(objective, 45).distance


def test_the_result_does_not_depend_on_batches_or_cores(monkeypatch):
    objective = Objective.of(*obvious.random_graph(2, 80, True, 0.05))
    alone = summarize(objective, 20, sweeps=6)
    monkeypatch.setattr(vectors, "_BATCH", 37)
    monkeypatch.setattr(parallel, "cores", lambda: 5)
    assert (
        summarize(objective, 20, sweeps=6).summary.merges.tolist() == alone.summary.merges.tolist()
    )


@pytest.mark.parametrize("balance", [0, 0.15])
def test_a_hub_takes_its_leaves_in_few_rounds_and_tags_stay_sparse(monkeypatch, balance):
    leaves, rounds, one_round = np.arange(1, 20_000), [], start._round
    star = sparse.csr_array((np.full(len(leaves), 0.02), (leaves * 0, leaves)), (20_000, 20_000))
    tags = sparse.eye_array(20_000, 1_000_000, format="csr")
    attributes = Attributes.of([""] * tags.shape[1], np.empty((20_000, 0)), tags)
    monkeypatch.setattr(start, "_round", lambda *given: rounds.append(1) or one_round(*given))
    search = summarize(Objective.of(star + star.T, attributes), 30, balance=balance, sweeps=3)
    assert search.summary.links.node_count == 30
    assert len(rounds) < 100


def test_attributes_that_were_held_out_are_kept_better_than_by_the_baseline_and_the_controls():
    """Forty groups of ten share their numbers, and have half of their edges outside."""
    random, group = np.random.default_rng(0), np.arange(400) // 10
    arcs = nx.to_scipy_sparse_array(nx.planted_partition_graph(40, 10, 0.5, 0.01, seed=0)) * 0.1
    values = random.normal(size=(40, 20))[group] + random.normal(0, 0.5, (400, 20))
    fitted, unseen = halves(arcs, Attributes.of([""] * 20, values))
    ours, *others = (
        unseen.remeasure(summary).attribute_distance
        for summary in (
            summarize(fitted, 120, sweeps=8).summary,
            papers_start(fitted, 120),
            at_random(fitted, 120),
            summarize(shuffled(fitted), 120, sweeps=8).summary,
        )
    )
    assert ours < 0.8 * min(others)


@pytest.mark.parametrize(
    ("name", "target"), [("disney", 0.26), ("citeseer", 0.285), ("facebook", 0.165)]
)
def test_the_defaults_beat_the_paper(name, target):
    graph = real(name)
    found = graph.summarize(reduction=0.7, probability=0.1, largest_component=True)
    projected, count = graph.project(largest_component=True), len(found.supernodes)
    objective = Objective.of(projected.adjacency * 0.1, projected.attributes)
    others = (method(objective, count).distance for method in (papers_start, at_random))
    assert found.distance <= target < min(others)
