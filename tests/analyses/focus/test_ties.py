"""`focus` where the exemplars share little: their ties, the ranking, and noise."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import neoanalytics as na
from benchmarks import focus_real
from benchmarks.focus import noise_graph, verdicts
from neoanalytics.analyses.focus.method.ties import sweep
from neoanalytics.views.blocks import Table
from tests.analyses.focus import obvious
from tests.analyses.focus.obvious import cliques, keys
from tests.support.data import dataset
from tests.support.findings import assert_proved


@pytest.fixture(scope="module")
def bare():
    return cliques(*[[{}] * 10] * 12)


@pytest.fixture(scope="module")
def films():
    """Ten studios of twelve films. Films have no property, and no tie but through actors."""
    random = np.random.default_rng(0)
    cast = [
        (f"a{film // 12}-{actor}", f"f{film // 12}-{film % 12}")
        for film in range(120)
        for actor in [0, *random.choice(range(1, 8), 3, replace=False)]
    ] + [(f"a{random.integers(10)}-1", f"f{studio}-0") for studio in list(range(10)) * 3]
    graph = nx.DiGraph(cast)
    frame = pd.DataFrame(
        {"id": list(graph), "label": ["Film" if n[0] == "f" else "Actor" for n in graph]}
    )
    return frame, nx.to_pandas_edgelist(graph).assign(type="ACTED_IN")


def reasons(result):
    (table,) = (b for b in result.blocks() if isinstance(b, Table) and "Why" in b.columns)
    return {name: reason for _, name, reason in table.rows}


@pytest.mark.parametrize("local", [False, True])
def test_without_attributes_the_ties_answer(bare, local):
    result = bare.focus(keys(3, 7)[2:], local=local)
    (cluster,) = result.clusters
    assert (cluster.members, cluster.found_by, cluster.significant) == (keys(3, 10), "ties", True)
    assert cluster.conductance == pytest.approx(2 / 92)  # 45 inner edges, and two in the ring
    assert (result.weights, result.alike_in) == ({}, ("ties",))
    assert "their ties were used" in result.headlines[0]
    assert set(result.ranking[:5]) == set(keys(3, 10)) - set(keys(3, 7)[2:])
    assert reasons(result)["3-9"] == "tied to 5 of them"


def test_the_ranking_has_the_length_asked_for(bare):
    everyone = bare.focus(keys(3, 5), ranking=0).ranking
    assert len(set(everyone)) == 115
    assert bare.focus(keys(3, 5)).to_dict()["ranking"] == list(everyone[:100])
    assert bare.focus(keys(3, 5), ranking=7).ranking == everyone[:7]


def test_a_dissimilar_node_comes_last_and_takes_its_friends_down(bare):
    plain, steered = (
        bare.focus(keys(3, 5), dissimilar=d, ranking=0).ranking for d in (None, "4-5")
    )
    assert steered[-1] == "4-5"
    assert steered.index("4-6") > plain.index("4-6") + 20


def test_a_ranking_that_ties_says_so():
    graph = na.from_networkx(nx.disjoint_union_all([nx.path_graph(4)] * 5))
    assert "The last 16 of the ranking tie" in graph.focus([0, 1]).notes[-1]
    assert not any("ranking tie" in note for note in graph.focus([0, 1], ranking=2).notes)


def test_nodes_that_meet_only_through_others_are_ranked_within_their_type(films):
    exemplars = [f"f4-{film}" for film in range(1, 6)]
    result, studio = (
        na.from_frames(*films).focus(exemplars, ranking=0),
        {f"f4-{film}" for film in range(12)},
    )
    assert len(result.ranking) == 115
    assert {key[0] for key in result.ranking} == {"f"}
    assert set(result.ranking[:7]) == studio - set(exemplars)
    assert len(set(result.clusters[0].members) ^ studio) <= 2
    assert "a4-0" in result.clusters[0].traits[0].attribute
    assert result.headlines[0].startswith("These 5 films")
    assert "actors with them, such as a4-" in reasons(result)[result.ranking[0]]
    assert any(node["label"].startswith("a4-0") for node in result.figures()[0].data["nodes"])


def test_a_value_that_the_whole_type_has_is_no_focus():
    shops = [{"label": "Shop", "open": "yes"}] * 8
    graph = cliques(shops, shops, *[[{"label": "Item"}] * 8] * 8)
    assert graph.focus(keys(0, 6)).weights == {}


def test_a_node_whose_type_lacks_the_property_is_no_outlier():
    towns = [[{"label": "Shop", "city": city}] * 7 + [{"label": "Depot"}] for city in "abcde"]
    towns[0][6] = {"label": "Shop", "city": "b"}
    first = cliques(*towns).focus(keys(0, 5)).clusters[0]
    assert [node.id for node in first.outliers] == ["0-6"]


def test_tags_rank_nodes_that_have_no_ties():
    random, graph = np.random.default_rng(0), nx.empty_graph(200)
    graph.add_edge(198, 199)
    for node, values in graph.nodes(data=True):
        values["words"] = [f"w{node % 5}-{word}" for word in random.choice(30, 6, replace=False)]
    result = na.from_networkx(graph).focus(range(0, 50, 5), ranking=30)
    assert result.alike_in == ("attributes",)
    assert np.mean([int(key) % 5 == 0 for key in result.ranking]) > 0.9  # a fifth by chance


def test_the_group_by_ties_has_outliers_too(films):
    nodes, cast = films
    genres = [f"g{key[1]}" if key[0] == "f" else None for key in nodes["id"]]
    nodes = nodes.assign(genre=genres)
    nodes.loc[nodes["id"] == "f4-9", "genre"] = "g7"
    result = na.from_frames(nodes, cast).focus([f"f4-{film}" for film in range(1, 6)])
    first = result.clusters[0]
    assert (first.found_by, first.traits[0].attribute) == ("ties", "genre=g4")
    assert [(o.id, o.label, o.attributes) for o in first.outliers] == [
        ("f4-9", "Film", ("genre=g4",))
    ]
    assert result.headlines[3].startswith("f4-9 belongs by its ties with the 11 films of that")
    assert "but has genre g7, while all members have genre g4" in result.headlines[3]


def test_shared_neighbours_are_proved(films, db, cypher, tmp_path):
    for name, frame in zip(("nodes", "edges"), films, strict=True):
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    db.load(tmp_path / "nodes.csv", tmp_path / "edges.csv")
    result = db.focus([f"f4-{film}" for film in range(1, 6)], relationship="ACTED_IN")
    assert "a4-0" in result.findings[1].nodes and "elsewhere" in result.findings[1].figures
    assert "actors, and shares" in result.headlines[2]
    assert_proved(result, cypher)


def test_groups_are_counted_whether_listed_or_not_and_agree_in_a_property():
    towns = cliques(*[[{"city": city}] * 8 for city in "abcde"])
    last = towns.focus(keys(0, 5), top=2).headlines[-1]
    assert last.startswith("4 more groups agree in city, such as")


def test_a_part_of_the_graph_gives_only_lower_bounds(films):
    exemplars = [f"f4-{film}" for film in range(1, 6)]
    result = na.from_frames(*films).focus(exemplars, local=True)
    assert "in the part that was read" in result.headlines[2]
    assert "shares at least" in reasons(result)[result.ranking[0]]


def test_what_only_their_neighbours_say_is_found_through_the_subject():
    random = np.random.default_rng(0)
    ties = [(f"i{item}", f"k{item % 6}", "IN") for item in range(60)] + [
        (f"b{basket}", f"i{item}", "HOLDS")
        for basket in range(400)
        for item in random.choice(60, 3, replace=False)
    ]
    ties = pd.DataFrame(ties, columns=["source", "target", "type"])
    nodes = pd.DataFrame({"id": sorted({*ties["source"], *ties["target"]})})
    labels = nodes["id"].str[0].map({"i": "Item", "k": "Kind", "b": "Basket"})
    graph, exemplars = na.from_frames(nodes.assign(label=labels), ties), ["i2", "i8", "i14", "i20"]
    result = graph.focus(exemplars)
    assert result.parameters["about"] == "Item"
    assert "--about Item" in result.notes[0]
    assert {int(key[1:]) % 6 for key in result.ranking[:6]} == {2}
    assert "about" not in graph.focus(exemplars, relationship=["IN", "HOLDS"]).parameters


def test_noise_is_called_noise_and_groups_are_not():
    graphs = [noise_graph(seed, 300, 8) for seed in range(4)]
    alike, grouped = np.mean([verdicts(g, 300, 10, seed) for seed, g in enumerate(graphs)], axis=0)
    assert alike <= 0.1
    assert grouped <= 0.025
    assert min(verdicts(noise_graph(0, 300, 12, groups=10), 300, 10, 0, groups=10)) >= 0.9
    for graph in graphs:
        assert graph.focus(range(5)).headlines[0].startswith("Nothing beyond chance")
        assert graph.focus(weights="c3").headlines[0].startswith("Nothing beyond chance")


def test_neighbours_in_a_random_graph_are_close_but_no_group():
    graph = nx.gnm_random_graph(400, 1_600, seed=0)
    result = na.from_networkx(graph).focus([0, *graph[0]][:5])
    assert result.alike_in == ("ties",)
    assert result.headlines[1] == "No well-linked group around them goes beyond chance."


@given(st.integers(0, 10**6))
def test_the_sweep_is_each_prefixs_conductance(seed):
    graph = na.from_networkx(nx.connected_watts_strogatz_graph(12, 4, 0.4, seed=seed)).project()
    matrix, order = graph.adjacency.toarray(), np.random.default_rng(seed).permutation(12)[:9]
    expected = [
        obvious.conductance(matrix, order[:size]) / (1 - matrix[order[:size]].sum() / matrix.sum())
        for size in range(1, 10)
    ]
    assert sweep(graph, order) == pytest.approx(expected)


@given(st.integers(0, 10**6), st.booleans(), st.booleans())
def test_any_graph_is_answered(seed, local, keep):
    random = np.random.default_rng(seed)
    size = int(random.integers(3, 25))
    graph = nx.gnm_random_graph(size, int(random.integers(1, 3 * size)), seed=seed)
    for values in graph.nodes.values():
        if seed % 2 and random.random() < 0.7:
            values.update(kind="abc"[random.integers(3)], size=random.random())
    result = na.from_networkx(graph).focus([0, 1, 2], local=local, keep_exemplars=keep)
    assert local or sorted(map(int, result.ranking)) == list(range(3, size))
    assert not keep or {"0", "1", "2"} <= {key for c in result.clusters for key in c.members}
    assert all(0 <= cluster.conductance <= 1 for cluster in result.clusters)
    assert result.headlines
    assert result.to_html()
    assert result.to_run()


def test_true_circles_are_found_from_five_members():
    dataset("facebook")
    graph, circles = focus_real.load("facebook")
    whole, held_out = focus_real.circle_f1(graph, circles, 1, "focus")
    control = focus_real.circle_f1(graph, circles[::8], 1, "control")
    assert whole >= focus_real.LEAST_CIRCLE_F1 > control[0]
    assert held_out > focus_real.circle_f1(graph, circles, 1, "pagerank")[1] > 5 * control[1]


@pytest.mark.parametrize(("name", "draws"), [("acm", 2), ("freebase-films", 4), ("citeseer", 4)])
def test_the_ranking_finds_a_class_from_ten_members(name, draws):
    dataset(name)
    ours, walked, control = focus_real.precisions(*focus_real.load(name), draws)
    target = focus_real.LEAST_CITESEER if name == "citeseer" else walked - focus_real.MARGIN
    assert ours >= target > control
