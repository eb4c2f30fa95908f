"""The planted-partition generator, and what `focus` recovers from it."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import neoanalytics as na
from benchmarks.focus import (
    LEAST_F1,
    LEAST_F1_BY_EDGES,
    LEAST_NMI,
    SEEDS,
    baseline,
    recovery,
    setting,
    shuffled,
)
from neoanalytics import parallel
from neoanalytics.loading.planted import planted_partition
from tests.support.cli import run


@pytest.fixture(scope="module")
def planted():
    return planted_partition(deviation=0.01, seed=1)


@pytest.fixture(scope="module")
def graph(planted):
    return na.Graph(planted.tables)


def block(planted, number, outlier=False):
    truth = planted.truth
    return set(truth["node"][(truth["block"] == number) & (truth["outlier"] == outlier)])


def test_the_generator_plants_what_it_says(planted):
    truth, edges = planted.truth.set_index("node"), planted.relationships
    ends = np.sort([truth["block"][edges[end]] for end in ("source", "target")], axis=0)
    counts = pd.crosstab(*ends).to_numpy()
    assert np.diag(counts) / 4950 == pytest.approx([0.35] * 9, abs=0.03)
    between = counts[np.triu_indices(9, 1)] / 10_000
    assert 0.08 < between.min() < 0.13
    assert 0.22 < between.max() < 0.27
    assert len({frozenset(pair) for pair in edges.to_numpy()[:, :2]}) == len(edges)

    values = planted.nodes.set_index("id").drop(columns="label")
    for number, focus in ((0, 1), (1, 2), (3, 1)):
        members, chosen = values.loc[[*block(planted, number)]], [*planted.focus_attributes[focus]]
        assert members[chosen].std().tolist() == pytest.approx([0.01] * 5, rel=0.3)
        assert members.drop(columns=chosen).std().min() > 0.7
        odd = values.loc[[*block(planted, number, outlier=True)], chosen] - members[chosen].mean()
        assert len(odd) == 5
        assert (odd.abs() > 0.05).sum(axis=1).max() == 1
    assert values.loc[[*block(planted, 2)]].std().min() > 0.7


@pytest.mark.parametrize(
    "options",
    [
        {"sizes": []},
        {"p_in": 2},
        {"p_out": (0.3, 0.1)},
        {"attributes": 9},
        {"sizes": [10**7]},
        {"categories": 1},
    ],
)
def test_the_generator_refuses_impossible_graphs(options):
    with pytest.raises(na.InputError):
        planted_partition(**options)


def test_the_planted_command_saves_files_that_load(tmp_path):
    arguments = ("planted", tmp_path / "trial", "--sizes", "20,30,25", "--p-out", "0.02")
    assert "neoanalytics focus --exemplar" in run(*arguments).stdout
    saved = na.from_files(*(tmp_path / "trial" / f"{n}.csv" for n in ("nodes", "relationships")))
    made = na.Graph(planted_partition([20, 30, 25], p_out=0.02).tables).project()
    assert (saved.project().adjacency != made.adjacency).nnz == 0
    assert saved.project().attributes.numeric == pytest.approx(made.attributes.numeric)
    assert len(pd.read_csv(tmp_path / "trial" / "truth.csv")) == 75
    assert "exists already" in run(*arguments).stderr
    assert run("planted", tmp_path, "--sizes", "many").exit_code == 2


def louvain(graph):
    """By NetworkX, since igraph is for benchmarks only."""
    community = np.zeros(len(graph.nodes), int)
    for number, members in enumerate(
        nx.community.louvain_communities(nx.Graph(graph.adjacency), seed=0)
    ):
        community[list(members)] = number
    return community


def assert_recovered(seeds, least_f1, **options):
    """The targets are met on average, and missed by the baseline and by the control."""
    graphs = [(p, na.Graph(p.tables).project()) for p in (setting(s, **options) for s in seeds)]
    target, (planted, graph) = (LEAST_NMI, least_f1), graphs[0]
    assert (np.mean([recovery(*pair) for pair in graphs], axis=0) >= target).all()
    assert np.less(baseline(planted, graph, louvain(graph)), target).all()
    assert np.less(recovery(planted, shuffled(planted, graph)), 0.2).all()


@pytest.mark.parametrize(
    ("uneven", "deviation", "deflated"), [(False, 0.0316, 3), (True, 0.0316, 1), (True, 0.001, 3)]
)
def test_planted_clusters_and_outliers_are_recovered(uneven, deviation, deflated):
    assert_recovered(range(SEEDS), LEAST_F1, uneven=uneven, deviation=deviation, deflated=deflated)


@pytest.mark.parametrize(("deflated", "categories", "seeds"), [(5, 0, 10), (5, 8, 5), (1, 8, 2)])
def test_outliers_are_found_by_their_edges_and_in_categories(deflated, categories, seeds):
    options = {"deviation": 0.0316, "deflated": deflated, "categories": categories}
    assert_recovered(range(seeds), LEAST_F1_BY_EDGES, uneven=False, **options)


def test_the_printed_algorithm_finds_the_clusters_and_few_outliers(planted, graph):
    projected = graph.project()
    nmi, f1 = recovery(planted, projected, as_published=True)
    assert nmi > 0.85 > baseline(planted, projected, louvain(projected))[0]
    assert f1 < 0.5
    assert recovery(planted, shuffled(planted, projected), as_published=True)[0] < 0.2


def test_the_generator_plants_categories():
    planted = planted_partition([40] * 3, attributes=10, categories=4, deflated=2)
    values = planted.nodes.set_index("id")[[*planted.focus_attributes[1]]]
    (usual,) = values.loc[[*block(planted, 0)]].drop_duplicates().to_numpy()
    assert (values.loc[[*block(planted, 0, outlier=True)]] != usual).sum(axis=1).tolist() == [2, 2]
    assert values.loc[[*block(planted, 2)]].nunique().tolist() == [4] * 5


def test_the_exemplars_choose_the_focus(planted, graph):
    result = graph.focus(planted.exemplars(block=4))
    assert set(result.weights) == set(planted.focus_attributes[2])
    assert sum(result.weights.values()) == pytest.approx(1)
    assert len(result.clusters) == 3
    assert len(set(result.clusters[0].members) ^ block(planted, 4)) <= 1

    values = planted.nodes.set_index("id")
    for outlier in result.clusters[0].outliers:
        name = outlier.attributes[0]
        assert outlier.values[name] == values[name][outlier.id]
        median = values[name][[*result.clusters[0].members]].median()
        assert outlier.cluster_values[name] == pytest.approx(median)
    assert {outlier.id for outlier in result.clusters[0].outliers} & block(planted, 4, True)


def test_units_and_cores_change_nothing(planted, graph, monkeypatch):
    def found(graph):
        clusters = graph.focus(planted.exemplars()).clusters
        return [(cluster.members, [node.id for node in cluster.outliers]) for cluster in clusters]

    expected = found(graph)
    monkeypatch.setattr(parallel, "cores", lambda: 1)
    rescaled = planted_partition(deviation=0.01, seed=1, mixed_units=True)
    assert found(na.Graph(rescaled.tables)) == expected


def test_one_wrong_exemplar_does_no_harm_and_can_be_kept(planted, graph):
    stranger = planted.exemplars(1, block=2)[0]
    result = graph.focus([*planted.exemplars(8), stranger])
    assert set(result.weights) == set(planted.focus_attributes[1])
    assert not any(stranger in cluster.members for cluster in result.clusters)
    assert any(f"In no cluster: {stranger}" in note for note in result.notes)


@pytest.mark.parametrize("as_published", [False, True])
def test_kept_exemplars_are_all_members(planted, graph, as_published):
    exemplars = {*planted.exemplars(8), min(block(planted, 0, outlier=True))}
    result = graph.focus(exemplars, keep_exemplars=True, as_published=as_published)
    assert exemplars <= set(result.clusters[0].members)
    assert not exemplars & {outlier.id for outlier in result.clusters[0].outliers}


def test_gamma_sets_how_many_attributes_count(planted, graph):
    counts = [len(graph.focus(planted.exemplars(), gamma=g).weights) for g in (0.001, 1, 20)]
    assert counts[0] == 1 < counts[1] < counts[2]


@pytest.mark.parametrize("as_published", [False, True])
def test_given_weights_need_no_exemplars(planted, graph, as_published):
    weights = dict.fromkeys(planted.focus_attributes[1], 1_000)
    clusters = graph.focus(weights=weights, as_published=as_published).clusters
    for number in (0, 3, 6):
        assert min(len(set(cluster.members) ^ block(planted, number)) for cluster in clusters) <= 5


def test_exemplars_that_share_no_attribute_get_no_focus(planted, graph):
    result = graph.focus(planted.exemplars(8, block=2))
    assert result.weights == {}
    assert "attributes" not in result.alike_in
    assert any("their ties were used" in note for note in result.notes)


def test_the_ranking_leads_with_the_exemplars_block(planted, graph):
    others = block(planted, 0) - set(planted.exemplars())
    assert len(others - set(graph.focus(planted.exemplars()).ranking[: len(others)])) <= 1


def test_a_cluster_is_explained_by_its_focus(planted, graph):
    result = graph.focus(planted.exemplars())
    for cluster in result.clusters:
        assert cluster.significant
        assert len(cluster.traits) == 3
        for trait in cluster.traits:
            assert trait.attribute.split()[0] in planted.focus_attributes[1]
            assert trait.share >= 0.9 > 0.3 > trait.elsewhere
    assert result.clusters[0].traits[0].phrase in result.headlines[1]
    assert result.clusters[0].outliers[0].name in result.headlines[3]


@pytest.mark.parametrize("as_published", [False, True])
def test_local_finds_the_exemplars_cluster_from_a_part(as_published):
    planted = planted_partition([40] * 30, p_in=0.25, p_out=0.0005, attributes=12, deviation=0.01)
    graph, exemplars = na.Graph(planted.tables), planted.exemplars(6)
    local = graph.focus(exemplars, local=True, as_published=as_published)
    assert not set().union(*(cluster.members for cluster in local.clusters)) & block(planted, 3)
    assert any(note.endswith("of 1,200 nodes.") and "1,200 of" not in note for note in local.notes)
    if not as_published:
        whole = graph.focus(exemplars).clusters[0]
        assert [cluster.members for cluster in local.clusters] == [whole.members]
        assert {o.id for o in local.clusters[0].outliers} == block(planted, 0, outlier=True)
