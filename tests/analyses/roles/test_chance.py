"""Roles are told from noise."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import neoanalytics as na
from benchmarks import roles as benchmark
from neoanalytics.analyses.roles.method import chance as role_chance
from neoanalytics.loading.generators import planted_roles, power_law
from neoanalytics.methods.signatures import Steps, profile_matrix
from neoanalytics.stats import STRICT_LEVEL


def steps_of(tables, symmetric=()):
    return Steps.of(na.Graph(tables)._source.typed_graph(), symmetric)


@given(st.integers(0, 10**6), st.sampled_from([(), ("T1",)]), st.integers(1, 2))
def test_the_paths_through_all_neighbours_are_the_profile(seed, symmetric, length):
    steps, members = steps_of(power_law(20, 60, types=3, seed=seed), symmetric), np.arange(5, 15)
    owner, paths = role_chance.ties_of(steps, members, length, np.random.default_rng(0))
    sums = np.eye(len(members), dtype=int)[owner].T @ paths.counts.toarray()
    whole = profile_matrix(steps, length, members)

    def by_sequence(sequences, counts):
        pairs = zip(sequences, counts.T.tolist(), strict=True)
        return {sequence: column for sequence, column in pairs if any(column)}

    expected = by_sequence(whole.sequences, whole.counts.toarray())
    assert by_sequence(paths.sequences, sums) == expected


def test_planted_roles_beat_raw_counts_and_random_types_fail():
    ours, raw, count, significant = benchmark.recovery(4, "kmeans", 21, size=40)
    assert ours >= 0.95 > raw and (count, significant) == (4, True)
    ours, _, _, significant = benchmark.recovery(4, "kmeans", 21, size=40, noise=1)
    assert ours < 0.2 and not significant


@pytest.mark.parametrize("name", benchmark.RANDOM_GRAPHS)
def test_a_random_graph_has_nothing_beyond_chance(name):
    results = [benchmark.RANDOM_GRAPHS[name](seed).roles(count=4) for seed in range(20)]
    quiet = [result for result in results if not result.significant]
    assert len(quiet) >= 19
    for result in quiet:
        assert result.headlines[0].startswith("Nothing beyond chance")
        assert not any("share a role" in headline for headline in result.headlines)
    assert "may be chance" in quiet[0].to_html()


def test_hubs_are_a_role_by_size_where_even_degrees_are_not():
    hubs, even = nx.barabasi_albert_graph(300, 3, 0), nx.gnm_random_graph(300, 900, 0)
    assert na.from_networkx(hubs).roles(scaling="size", count=3).significant
    assert not na.from_networkx(even).roles(scaling="size", count=3).significant


def test_a_sample_of_the_ties_still_shows_roles(monkeypatch):
    monkeypatch.setattr(role_chance, "_MOST_TIES", 800)
    steps, members = steps_of(planted_roles(roles=3, size=50)[0]), np.arange(150)
    assert 700 < len(role_chance.ties_of(steps, members, 2, np.random.default_rng(0)).owner) < 900
    assert role_chance.chance_of_roles(steps, members, 2, "shape", 3, 0) < STRICT_LEVEL


@pytest.mark.parametrize("size", [2, 3, 5])
@pytest.mark.parametrize("scaling", ["shape", "size"])
def test_a_tiny_graph_has_a_verdict(size, scaling):
    for seed in range(3):
        result = na.from_networkx(nx.path_graph(size, nx.DiGraph)).roles(scaling=scaling, seed=seed)
        assert not result.significant and "beyond chance" in result.headlines[0]


def test_an_undirected_ring_of_five_is_one_role():
    result = na.from_networkx(nx.cycle_graph(5)).roles()
    assert [role.size for role in result.roles] == [5]
    assert result.headlines[0].startswith("One role") and result.to_dict()["significant"] is False
