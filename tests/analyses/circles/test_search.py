"""The compiled moves against plain ones, and the search on circles that are known."""

from functools import cache
from itertools import compress

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.amen import projected, quality, searching, shuffling
from benchmarks.amen_planting import best_match_f1, planted_circles, shuffled_circles
from neoanalytics.analyses.circles.method import batches, egonet
from neoanalytics.analyses.circles.method.egonet import Egonet, TraitReader
from neoanalytics.analyses.circles.method.moves import Steering, construct, reshape
from neoanalytics.analyses.circles.method.search import Search
from neoanalytics.methods.groups.arrays import GraphArrays
from neoanalytics.methods.groups.parts import Part
from neoanalytics.methods.louvain import louvain
from tests.analyses.score import obvious
from tests.analyses.score.obvious import analysed, graphs, member_sets
from tests.support.data import dataset


def hub_of(graph):
    """A reader of the egonet of the node `0`, its keys, and the attributes' names."""
    whole = analysed(graph).project()
    arrays = GraphArrays.of(whole)
    reader = TraitReader(arrays, Egonet.of(arrays, whole.nodes.find("0")))
    return reader, list(whole.nodes.keys[reader.egonet.nodes]), list(whole.attributes.names)


def steered_by(attributes):
    return Steering(attributes[None], np.array([len(attributes)]))


def plain_reshape(graph, keys, focus, members, price):
    """Lines 6 to 16 of Algorithm 1, scoring every move from scratch."""
    start = set(members)

    def worth(circle):
        merits = obvious.merits(graph, circle)
        normality = sum(weight * merits.get(name, -1) for name, weight in focus.items())
        return normality - price * len(start - circle)

    while True:
        before = members
        for joining in (True, False):
            for key in keys:
                allowed = (
                    key != "0" and (key in members) != joining and (joining or len(members) > 3)
                )
                if allowed and worth(members ^ {key}) > worth(members) + 1e-9:
                    members = members ^ {key}
        if members == before:
            return members


@given(
    graphs,
    member_sets,
    st.sets(st.integers(0, 4), min_size=1, max_size=2),
    st.sampled_from([0, 0.05]),
)
def test_incremental_moves_equal_moves_scored_from_scratch(graph, members, attributes, price):
    reader, keys, names = hub_of(graph)
    members, attributes = (members | {"0"}) & set(keys), np.array(sorted(attributes))
    weights = 1 / np.arange(1.0, len(attributes) + 1)
    start, prices = np.isin(keys, list(members))[None], np.array([price], float)
    (found,) = reshape(reader, steered_by(attributes), weights[None], start, start, prices)
    focus = {names[at]: weight for at, weight in zip(attributes, weights, strict=True)}
    assert set(compress(keys, found)) == plain_reshape(graph, keys, focus, members, price)


@given(graphs, st.integers(0, 99))
def test_growth_equals_algorithm_2(graph, seed):
    reader, keys, names = hub_of(graph)
    members = {"0", "1"}
    for draw in np.random.default_rng(seed).random(len(keys)):
        now = obvious.normality(graph, members)
        gains = {k: obvious.normality(graph, members | {k}) - now for k in keys if k not in members}
        gains = {key: gain for key, gain in gains.items() if gain > 1e-9}
        if not gains:
            break
        low, high = min(gains.values()), max(gains.values())
        best = [key for key, gain in gains.items() if gain >= low + 0.85 * (high - low) - 1e-12]
        members.add(best[int(draw * len(best))])
    steering, seeds = steered_by(np.arange(len(names))), np.array([keys.index("1")])
    (found,) = construct(reader, steering, seeds, np.random.default_rng(seed))
    assert set(compress(keys, found)) == members


@pytest.mark.parametrize("norm", ["l1", "l2"])
def test_circles_are_the_same_in_company_and_however_their_traits_are_read(monkeypatch, norm):
    club = nx.karate_club_graph()
    nx.set_node_attributes(club, {node: [f"a{node % 3}", f"b{node % 5}"] for node in club}, "tags")
    graph = analysed(club)
    together = graph.circles(all=True, norm=norm).circles
    monkeypatch.setattr(batches, "_NODES_TOGETHER", 1)
    monkeypatch.setattr(egonet, "_FEW_CELLS", 0)
    monkeypatch.setattr(egonet, "_MOST_CELLS", 500)
    assert graph.circles(all=True, norm=norm).circles == together != ()


@pytest.mark.parametrize("resolution", [0.5, 1.0, 2.0])
def test_louvain_reaches_the_modularity_of_networkx(resolution):
    graph = nx.planted_partition_graph(8, 15, 0.4, 0.04, seed=1)
    first, second = np.array(nx.to_scipy_sparse_array(graph, range(120)).nonzero(), np.int64)
    groups = louvain(120, first, second, resolution, np.random.default_rng(0))
    ours = [set(np.flatnonzero(groups == group).tolist()) for group in np.unique(groups)]
    theirs = nx.community.louvain_communities(graph, resolution=resolution, seed=0)
    ours, theirs = (
        nx.community.modularity(graph, p, resolution=resolution) for p in (ours, theirs)
    )
    assert ours >= theirs - 0.01


@given(graphs, st.sampled_from(["l1", "l2"]), st.sampled_from(["both", "structural", "grown"]))
def test_circles_hold_the_ego_and_report_their_true_normality(graph, norm, starts):
    circles = analysed(graph).circles("0", norm=norm, starts=starts).circles
    assert len({circle.members for circle in circles}) == len(circles)
    for circle in circles:
        members = set(circle.members)
        assert "0" in members <= {"0", *graph["0"]}
        assert circle.size == len(members) >= 3
        assert circle.normality == pytest.approx(obvious.normality(graph, members, norm), abs=1e-8)


@pytest.mark.parametrize("count", [2, 4, 7])
def test_the_planted_number_of_circles_is_recovered(count):
    counts, scores, controls = [], [], []
    for seed in range(5):
        graph, truth = planted_circles(count, seed)
        found = [set(circle.members) - {"0"} for circle in graph.circles("0").circles]
        counts.append(len(found))
        scores.append(best_match_f1(truth, found))
        friends = sorted(set.union(*truth))
        controls.append(best_match_f1(truth, shuffled_circles(found, friends, seed)))
    assert np.median(counts) == count
    assert np.median(scores) > 0.95 > max(controls)


def test_overlapping_circles_are_found_with_their_focus():
    chess, choir = list(range(1, 9)), list(range(7, 16))
    graph = nx.compose_all([nx.complete_graph([0, *chess]), nx.complete_graph([0, *choir])])
    graph.add_edges_from(nx.cycle_graph(range(15, 200)).edges)
    for node in graph:
        graph.nodes[node]["clubs"] = ["chess"] * (node in chess) + ["choir"] * (node in choir)
    circles = analysed(graph).circles(0).circles
    found = {circle.leading: sorted(map(int, circle.members)) for circle in circles}
    assert found == {"clubs=chess": [0, *chess], "clubs=choir": [0, *choir]}


def test_the_facebook_circles_are_normal_and_near_the_true_ones():
    dataset("facebook")
    part = Part(projected("facebook"))
    find = cache(searching(part, Search()))
    _, f1, normality = quality(part, find, seeds=[0])
    assert f1 >= 0.46
    assert normality >= 0.15
    _, f1, normality = quality(part, shuffling(part.graph, find), seeds=[0])
    assert f1 < 0.46 and normality < 0.15
