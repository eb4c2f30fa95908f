"""`summarize` as users call it: its rules, explanations and page."""

import networkx as nx
import numpy as np
import pytest

import neoanalytics as na
from tests.analyses.summarize import obvious
from tests.support.hostile import HOSTILE


def two_towns():
    """Two cliques joined by an edge. One has a spy, who is unlike everybody."""
    graph = nx.relabel_nodes(nx.barbell_graph(6, 0), lambda node: f"n{node:02}")
    for place, node in enumerate(sorted(graph)):
        graph.nodes[node].update(town="east" if place < 6 else "west", age=20 if place < 6 else 60)
    graph.add_node("spy", town="abroad", age=100)
    graph.add_edges_from([("spy", "n01"), ("spy", "n02")])
    return graph


def weighted(*arcs):
    return na.from_networkx(nx.DiGraph((a, b, {"w": weight}) for a, b, weight in arcs))


def superedges(found):
    groups = [frozenset(supernode.members) for supernode in found.supernodes]
    return {(groups[start], groups[end]): weight for start, end, weight in found.superedges}


@pytest.fixture(scope="module")
def towns():
    return na.from_networkx(two_towns()).summarize(supernodes=3, probability=0.9, sweeps=5)


def test_supernodes_have_a_size_a_centroid_and_a_label(towns):
    by_town = {found.members[0]: found for found in towns.supernodes}
    west = by_town["n06"]  # the bridge is its best-connected member
    assert (west.size, west.name) == (6, "n06 +5")
    assert dict(west.centroid) == {"age": 60, "town=west": 1}
    assert west.label == "town=west, high age"
    assert [found.size for found in towns.supernodes] == [6, 6, 1]
    assert towns.attribute_distance == pytest.approx(0, abs=1e-12)
    assert towns.entropy == 0


def test_the_node_among_unlike_neighbours_is_listed(towns):
    (spy,) = towns.unmerged
    assert (spy.id, set(spy.attributes)) == ("spy", {"high age", "town=abroad", "no town=east"})
    # Its two edges have the squared length 1 + 2, the bridge 0.25 + 2, and the other 30 none.
    assert spy.contrast == pytest.approx(3 / (8.25 / 33))


def test_entropy_sums_over_attributes_and_averages_over_supernodes():
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, dict(enumerate("aabb")), "tag")
    nx.set_node_attributes(graph, dict(enumerate([0, 1, 2, 3])), "number")
    assert na.from_networkx(graph).summarize(supernodes=1, sweeps=2).entropy == pytest.approx(
        1 + 1 + 2
    )


def test_the_merges_are_edges_and_replay_to_the_superedges():
    arcs = {
        (f"n{a}", f"n{b}"): w for (a, b), w in obvious.arcs_of(obvious.random_graph(4)[0]).items()
    }
    found = weighted(*((*ends, w) for ends, w in arcs.items())).summarize(weight="w", sweeps=5)
    assert found.directed
    assert all(pair in arcs or pair[::-1] in arcs for pair in found.merges)
    assert superedges(found) == pytest.approx(obvious.replay(arcs, found.merges))
    assert found.summary_eigenvalue == pytest.approx(obvious.eigenvalue(superedges(found)))


def test_without_attributes_only_structure_counts():
    found = na.from_networkx(nx.petersen_graph()).summarize(reduction=0.5, sweeps=5)
    assert (found.attribute_distance, found.unmerged) == (0, ())
    assert found.distance == found.structural_distance / 2
    assert found.eigenvalue == pytest.approx(3 * 0.02)
    assert any("No attribute varies" in note for note in found.notes)


def test_components_are_never_joined():
    parts = nx.disjoint_union_all([nx.cycle_graph(6), nx.complete_graph(4), nx.empty_graph(1)])
    graph = na.from_networkx(parts)
    assert [found.size for found in graph.summarize(supernodes=3, sweeps=5).supernodes] == [6, 4, 1]
    with pytest.raises(na.InputError, match=r"3 components.*--largest-component"):
        graph.summarize(supernodes=2)


def test_an_acyclic_graph_is_refused_in_its_stored_direction_only():
    chain = weighted(("a", "b", 0.5), ("b", "c", 0.5))
    with pytest.raises(na.InputError, match=r"acyclic.*--direction both"):
        chain.summarize(weight="w")
    assert not chain.summarize(weight="w", direction="both", supernodes=2, sweeps=2).directed


def test_weights_past_one_are_divided_by_the_largest():
    found = weighted(("a", "b", 8), ("b", "a", 2), ("b", "c", 4)).summarize(
        weight="w", supernodes=9, sweeps=2
    )
    assert found.superedges == ((0, 1, 1.0), (1, 0, 0.25), (1, 2, 0.5))
    assert found.distance == 0
    assert any("divided by the largest, 8" in note for note in found.notes)
    assert any("only 3 nodes" in note for note in found.notes)


def test_an_edge_of_negative_weight_is_left_out():
    graph = weighted(("a", "b", 0.5), ("b", "a", 0.5), ("b", "c", -1))
    found = graph.summarize(weight="w", supernodes=2, sweeps=2)
    assert [supernode.members for supernode in found.supernodes] == [("a", "b"), ("c",)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"reduction": 1}, "between 0 and 1"),
        ({"reduction": float("nan")}, "between 0 and 1"),
        ({"reduction": 0.99}, "leaves none"),
        ({"reduction": 0.5, "supernodes": 3}, "not both"),
        ({"supernodes": 0}, "whole number"),
        ({"probability": 0}, "above 0"),
        ({"probability": 0.1, "weight": "w"}, "not both"),
        ({"direction": "up"}, "stored or both"),
        ({"balance": -1}, "--balance"),
        ({"sweeps": -1}, "--sweeps"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(na.InputError, match=message):
        na.from_networkx(two_towns()).summarize(**options)


def test_a_small_summary_of_the_demo_has_no_giant():
    found = na.demo().summarize(supernodes=30, largest_component=True, sweeps=20)
    sizes = np.array([supernode.size for supernode in found.supernodes])
    assert sizes[0] < sizes.sum() / 8
    assert found.to_frame()["supernode"].value_counts(sort=False).tolist() == sizes.tolist()


def test_the_page_colours_by_any_attribute_and_lists_members(page, tmp_path):
    graph = two_towns()
    for node, text in zip(graph, HOSTILE, strict=False):
        graph.nodes[node].update(name=text)
    graph.nodes["spy"]["town"] = HOSTILE[0]
    found = na.from_networkx(graph).summarize(supernodes=3, probability=0.9, sweeps=5)
    found.to_html(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    circles = page.locator(".node circle")

    def of_circles(name):
        return [circle.get_attribute(name) for circle in circles.all()]

    assert float(of_circles("r")[0]) / float(of_circles("r")[2]) == pytest.approx(6**0.5)
    page.select_option("select", label="age")
    assert len(set(of_circles("fill"))) > 1
    page.select_option("select", label=f"town={HOSTILE[0]}")
    assert of_circles("fill")[0] == of_circles("fill")[1] != of_circles("fill")[2]
    circles.first.click()
    names = [graph.nodes[key].get("name", key) for key in found.supernodes[0].members]
    assert page.locator(".members li").all_text_contents() == names
    assert page.evaluate("window.hacked") is None and page.blocked == []


def test_a_page_past_the_limit_draws_the_largest_and_says_so(page, tmp_path, monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_DRAWN_NODES", "4")
    na.from_networkx(nx.path_graph(20)).summarize(sweeps=0).to_html(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    assert page.locator(".node").count() == 4
    assert "Only the 4 largest" in page.inner_text("figcaption")


def test_a_missing_value_is_not_named_as_a_difference():
    graph = two_towns()
    del graph.nodes["spy"]["age"]
    found = na.from_networkx(graph).summarize(supernodes=3, probability=0.9, sweeps=5)
    assert set(found.unmerged[0].attributes) == {"town=abroad", "no town=east"}
    assert dict(found.supernodes[2].centroid) == {"town=abroad": 1}
