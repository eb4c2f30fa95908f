"""Descriptions are tried on held-out members and against shuffles."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import neoanalytics as na
from benchmarks import describe as benchmark
from neoanalytics.analyses.describe.method.chance import Trial, surprise
from neoanalytics.analyses.describe.method.held_out import folds_for, held_out_f1
from neoanalytics.analyses.describe.method.mining import Terrain
from neoanalytics.analyses.describe.method.outcome import Settings
from tests.analyses.describe import reference
from tests.analyses.describe.test_brevity import clique_among_loners
from tests.support.data import dataset


def tagged(seed, planted=()):
    """Eight dense blocks of 12 with random attributes. Each `planted` block has a tag too."""
    random = np.random.default_rng(seed)
    network = nx.Graph(nx.planted_partition_graph(8, 12, 0.8, 0.02, seed).edges)
    for node, properties in network.nodes.items():
        tags = {f"t{tag}" for tag in random.integers(0, 40, 3)}
        tags |= {f"block{node // 12}"} if node // 12 in planted else set()
        properties.update(tags=sorted(tags), weight=random.normal(), team=f"x{random.integers(16)}")
    return na.from_networkx(network)


@given(st.lists(st.integers(0, 30), min_size=4, max_size=4))
def test_surprise_is_the_hypergeometric_chance_of_an_excess(table):
    hits, missed, strays, rest = table
    size, members, chosen = sum(table), hits + missed, hits + strays
    excess = hits * rest > missed * strays
    expected = -stats.hypergeom.logpmf(hits, size, members, chosen) if excess else 0
    assert surprise(size, members, chosen, hits) == pytest.approx(expected, abs=1e-9)


def test_a_shuffle_moves_attributes_within_each_type():
    kinds = np.arange(40) % 3
    trial = Trial(Terrain.of(na.from_networkx(reference.scenes()).project(), Settings()), kinds, [])
    donors = trial.shuffle(0)
    assert sorted(donors) == list(range(40)) and np.array_equal(kinds[donors], kinds)
    assert not np.array_equal(donors, trial.shuffle(1))


def test_only_the_planted_descriptions_are_significant_and_only_they_are_headlines():
    result = tagged(0, planted=(2, 5)).describe(distance=1, top=0)
    real = [community for community in result.communities if community.significant]
    noise = [community for community in result.communities if not community.significant]
    assert sorted(community.description for community in real) == ["tags=block2", "tags=block5"]
    assert min(community.held_out_f1 for community in real) > 0.9
    assert noise and np.mean([community.held_out_f1 for community in noise]) < 0.3
    assert sorted(line.split(" are ")[0] for line in result.headlines) == [
        "The 12 nodes with tag block2",
        "The 12 nodes with tag block5",
    ]
    assert result.to_html().count("may be chance") >= len(noise)
    assert "ranked below these: 1 " in tagged(0, (2, 5)).describe(distance=1, top=1).notes[-1]


@pytest.mark.parametrize(
    "options",
    [{}, {"by": "team"}, {"query": "team=x3"}, {"as_published": True}],
    ids=["seeds", "by an attribute", "query", "as published"],
)
def test_noise_is_significant_in_at_most_one_run_of_twenty(options):
    results = [tagged(seed).describe(seed=seed, top=3, **options) for seed in range(20)]
    alarms = [result for result in results if "closely linked" in result.headlines[0]]
    assert sum(bool(result.communities) for result in results) >= 10
    assert len(alarms) <= 1
    assert not any(c.significant for r in results if r not in alarms for c in r.communities)


def test_a_query_as_it_stands_is_tested_against_shuffles():
    graph = tagged(0, planted=(2,))
    assert graph.describe(query="tags=block2", rounds=0).communities[0].significant
    result = graph.describe(query="weight > 0", rounds=0)
    assert not result.communities[0].significant and "than chance" in result.headlines[0]


def test_a_property_that_only_marks_a_type_is_no_finding():
    inside, outside = [{"label": "Club", "kind": "club"}] * 10, [{"label": "Town", "size": 1}] * 50
    (community,) = clique_among_loners(inside, outside).describe(start="0").communities
    assert community.size == 10 and not community.significant


def test_held_out_members_are_not_found_by_tags_that_only_pairs_of_them_have():
    """A tag of two members has one holder left, or none to find, when a fold is taken out."""
    for tags, expected in [
        (["a"] * 12, 1),
        (["a"] * 9 + ["x", "y", "z"], 2 * 9 / (9 + 12)),
        ([f"pair{n // 2}" for n in range(12)], 0),
    ]:
        graph = clique_among_loners(
            [{"tags": [tag]} for tag in tags], [{"tags": []}] * 48
        ).project()
        group = np.flatnonzero(graph.degrees == 11)
        terrain = Terrain.of(graph, Settings())
        assert held_out_f1(terrain, [group], folds_for([group], terrain.priority)) == [
            pytest.approx(expected)
        ]


def test_on_facebook_descriptions_are_short_and_hold_where_shuffled_ones_do_not():
    dataset("facebook")
    graph = benchmark.load("facebook").project()

    def passes(means):
        held = means["Held-out F1"] > 0.4
        return [means["Score an attribute"] >= 700, means["Significant"] >= 5, held]

    real = benchmark.ten_best(graph, Settings())
    assert all(passes(real)) and real["Attributes"] <= 5
    assert real["Held-out F1"] > real["Tree"] - 0.05
    assert not any(passes(benchmark.ten_best(benchmark.shuffled(graph, 0), Settings())))
