"""`score` against the authors' scorer, the definitions, and users' mistakes."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from neoanalytics import InputError
from neoanalytics.analyses.score.method import tallies
from neoanalytics.analyses.score.method.boundary import Boundary
from tests.analyses.score import obvious
from tests.analyses.score.obvious import analysed, graphs, member_sets, random_graph, small_graph


@pytest.fixture(scope="module")
def ten():
    return analysed(obvious.scorer_graph())


def only(graph, members, **options):
    [community] = graph.score(communities={"c": members}, **options).communities
    return community


@pytest.mark.parametrize(
    ("members", "merits", "l2"),
    [
        ([1, 2, 3, 4], {"a": 0.532544, "b": 0.264284, "c": 0.188686}, 0.623740),
        ([5, 6, 7], {"c": 0.387821, "b": -0.106347, "d": -0.106347}, 0.387821),
        ([8, 9, 10], {"d": 0.139063, "a": 0.016805}, 0.140074),
        ([1, 5, 9], {"d": -0.820359, "c": -0.835329, "a": -0.883234, "b": -0.916168}, -0.820359),
    ],
)
def test_the_values_of_the_authors_scorer(ten, members, merits, l2):
    values = list(merits.values())
    found = only(ten, members)
    assert (found.normality, found.normality_l1) == pytest.approx((l2, values[0]), abs=1e-5)
    focus = {f"tags={tag}": x / l2 for tag, x in merits.items() if x > 0} or {"tags=d": 1}
    assert found.focus == pytest.approx(focus, abs=1e-5)
    for k in range(1, len(merits) + 1):
        top = only(ten, members, norm="top-k", k=k)
        assert top.normality == pytest.approx(np.mean(values[:k]), abs=1e-5)
        assert list(top.focus) == [f"tags={tag}" for tag in merits][:k]


def test_a_community_without_attributes_has_no_normality(ten):
    [found] = ten.score(communities={"c": [10]}).to_dict()["communities"]
    assert (found["normality"], found["focus"], found["conductance"]) == (None, {}, 1)


@given(
    graphs, st.lists(member_sets, min_size=1, max_size=3), st.sampled_from(["l1", "l2", "top-k"])
)
def test_every_score_equals_its_definition(graph, groups, norm):
    result = analysed(graph).score(communities=dict(enumerate(groups)), norm=norm)
    for members, found in zip(groups, result.communities, strict=True):
        wanted = obvious.baselines(graph, members) | {
            "normality": obvious.normality(graph, members, norm),
            "exonerated": obvious.exonerated(graph, members, found.focus),
        }
        assert {name: getattr(found, name) for name in wanted} == pytest.approx(wanted, abs=1e-8)
        merits = obvious.merits(graph, members)
        under_focus = sum(weight * merits[name] for name, weight in found.focus.items())
        assert under_focus == pytest.approx(found.normality or 0, abs=1e-8)


@given(graphs, st.lists(member_sets, min_size=1, max_size=3))
def test_the_shortcut_for_hubs_changes_no_score(monkeypatch, graph, groups):
    def scores(degree):
        monkeypatch.setattr(tallies, "HUB_DEGREE", degree)
        monkeypatch.setattr(tallies, "_HUB_FACTOR", 0)
        frame = analysed(graph).score(communities=dict(enumerate(groups))).to_frame()
        return frame.drop(columns=["id", "name", "focus", "members"]).to_numpy(float)

    np.testing.assert_allclose(scores(3), scores(99), atol=1e-9)


@given(graphs, member_sets)
def test_the_drawn_edges_add_up_to_the_exonerated_share(graph, members):
    found, projected = only(analysed(graph), members), analysed(graph).project()
    names = list(projected.attributes.names)
    focus = {names.index(name): weight for name, weight in found.focus.items()}
    boundary = Boundary.of(projected, projected.nodes.find_all(found.members), focus)
    assert len(boundary.member) == found.cut
    if found.exonerated is not None:
        assert boundary.exonerated.mean() == pytest.approx(found.exonerated)


def test_link_errors_and_community_scores_of_two_near_cliques():
    graph = nx.complete_graph(range(1, 7))
    graph.remove_edges_from([(1, 5), (3, 5), (2, 6), (4, 6)])
    graph.add_edges_from([*nx.complete_graph(range(7, 11)).edges, (4, 7), (6, 9)])
    for split, scores, error in [(7, [18, 12], 6), (8, [15, 6], 13)]:
        parts = [range(1, split), range(split, 11)]
        result = analysed(graph).score(communities=dict(enumerate(parts)))
        assert [each.community_score for each in result.communities] == scores
        assert result.partition.link_error == error
        assert result.partition.modularity == pytest.approx(nx.community.modularity(graph, parts))
    assert analysed(graph).score(communities={"all": graph}).partition.link_error == 26


def test_only_a_partition_has_totals(ten):
    assert ten.score(communities={"a": range(1, 10)}).partition is None
    assert ten.score(communities={"a": range(1, 6), "b": range(5, 10)}).partition is None


def test_an_egonet_read_alone_scores_as_in_the_whole_graph():
    graph = analysed(random_graph(3, size=60, density=0.04))
    whole = {each.id: each for each in graph.anomalies(top=0, min_size=1).communities}
    for ego in ("7", "23", "41"):
        [alone] = graph.score(ego=ego).communities
        assert vars(alone) | {"oddball": whole[ego].oddball} == {
            name: getattr(whole[ego], name) for name in vars(alone)
        }


def test_oddball_measures_the_distance_from_the_egonets_power_law():
    source = random_graph(5, size=40, density=0.1)
    egonets = {node: nx.ego_graph(source, node) for node in source if source.degree(node)}
    sizes, edges = np.array([(len(net), net.size()) for net in egonets.values()]).T
    law = np.poly1d(np.polyfit(np.log(sizes), np.log(edges), 1))
    found, usual = egonets["0"].size(), np.exp(law(np.log(len(egonets["0"]))))
    wanted = max(found, usual) / min(found, usual) * np.log(abs(found - usual) + 1)
    graph = analysed(source)
    assert graph.score(ego="0", peers=True).communities[0].oddball == pytest.approx(wanted)
    alone = graph.score(ego="0")
    assert alone.communities[0].oddball is None
    assert any("--peers" in note for note in alone.notes)


def test_a_property_gives_the_communities_but_is_not_their_focus():
    source = obvious.scorer_graph()
    for node in source:
        source.nodes[node]["team"] = "red" if int(node) <= 4 else "blue"
    result = analysed(source).score(by="team")
    assert [(each.id, each.size) for each in result.communities] == [("blue", 6), ("red", 4)]
    assert result.communities[1].normality == pytest.approx(0.623740, abs=1e-5)
    asked = analysed(source).score(by="team", attribute="team")
    assert next(iter(asked.communities[1].focus)) == "team=red"


def test_a_list_property_gives_overlapping_communities(ten):
    result = ten.score(by="tags")
    assert {each.id: each.members for each in result.communities}["d"] == ("7", "8", "9")
    assert "In no community, for lack of tags: 1 node." in result.notes


def test_a_file_a_frame_and_a_mapping_agree(ten, tmp_path):
    rows = [("x", 1), ("y", 5), ("x", 2), ("x", 2), ("y", 6)]
    frame = pd.DataFrame(rows, columns=["Cluster", "Node"])
    frame.to_csv(path := tmp_path / "groups.csv", sep=";", index=False)
    wanted = ten.score(communities={"x": [1, 2], "y": [6, 5]}).communities
    assert ten.score(communities=frame).communities == wanted
    assert ten.score(communities=path).communities == wanted


def test_circles_of_one_name_are_told_apart_by_their_ego(ten):
    frame = pd.DataFrame({"ego": [1, 7], "circle": ["c0", "c0"], "node": [2, 8]})
    assert [each.id for each in ten.score(communities=frame).communities] == ["1/c0", "7/c0"]


def test_an_unknown_member_is_named_with_its_line(ten, tmp_path):
    (path := tmp_path / "groups.csv").write_text("community,node\nx,1\nx,nobody\n")
    with pytest.raises(InputError, match=r"groups\.csv, line 3: No node .* 'nobody'"):
        ten.score(communities=path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Say what to score"),
        ({"ego": "1", "by": "tags"}, "only one of"),
        ({"ego": "1", "norm": "l3"}, "Choose l1, l2, top-k"),
        ({"ego": "1", "k": 0}, "at least 1"),
        ({"by": "colour"}, "has the property 'colour'"),
        ({"communities": {}}, "No communities"),
        ({"communities": {"x": []}}, "'x' is empty"),
        ({"communities": {"1": "x"}}, "a list of nodes"),
        ({"communities": [[1, 2]]}, "a file, a DataFrame, or a mapping"),
    ],
)
def test_mistakes_are_explained(ten, options, message):
    with pytest.raises(InputError, match=message):
        ten.score(**options)


def test_an_isolated_node_is_scored():
    result = analysed(small_graph("1-2", "1000 0100 1000")).score(ego="3")
    [found] = result.communities
    assert (found.size, found.normality, found.conductance, found.density) == (1, 0, None, None)
    assert "1 member" in result.to_html()
