"""What a summary says, and what it does with no arguments."""

import networkx as nx
import numpy as np
import pytest

import neoanalytics as na
from neoanalytics.analyses.summarize.method import explanation
from neoanalytics.graph.attributes import Attributes
from tests.analyses.summarize.test_results import two_towns


def summary_of(graph, **options):
    nx.set_node_attributes(graph, "Person", "label")
    return na.from_networkx(graph).summarize(probability=0.9, sweeps=5, **options)


def test_supernodes_are_explained_by_both_shares():
    found = summary_of(two_towns(), supernodes=3)
    assert found.headlines[0].startswith(
        "The 13 people fold into 2 linked groups of 6, and 1 stays"
    )
    assert found.headlines[2] == (
        "Group 1 has 6 people, around n06, and is marked by age from 50 to under 100 (100% of "
        "them, against 0% of other people) and town west (100% against 0%)."
    )
    assert found.headlines[-1].startswith("spy stays alone, being unlike the 2 neighbouring")
    output = found.to_dict()
    west = next(group for group in output["supernodes"] if "n06" in group["members"])
    assert {"attribute": "town=west", "share": 1, "elsewhere": 0} in west["traits"]
    assert output["unmerged"][0]["label"] == "Person"


def test_what_nearly_everyone_has_explains_nothing():
    graph = two_towns()
    nx.set_node_attributes(graph, dict.fromkeys(set(graph) - {"spy"}, "en"), "locale")
    found = summary_of(graph, supernodes=3)
    assert all(group.traits and "locale" not in group.label for group in found.supernodes)


def test_unmerged_nodes_that_tie_say_so_even_if_they_are_not_listed():
    graph = two_towns()
    graph.add_node("spy2", town="abroad", age=100)
    graph.add_edges_from([("spy2", "n03"), ("spy2", "n04")])
    assert "1 other stands out" in summary_of(graph, supernodes=4, top=1).headlines[-1]
    assert "just as much" not in summary_of(two_towns(), supernodes=3).headlines[-1]


def test_many_supernodes_are_tried_on_the_numbers_that_tell_them_apart(monkeypatch):
    supernode, random = np.arange(60) // 10, np.random.default_rng(0)
    numbers = np.column_stack([random.random((60, 3)), supernode + random.random(60) / 2])
    attributes = Attributes.of(list("abcd"), numbers)
    monkeypatch.setattr(explanation, "_NUMBER_TRIALS", 8)
    monkeypatch.setattr(explanation, "_FEWEST_NUMBERS", 1)
    found = explanation.traits(
        attributes, supernode, explanation.centroids(attributes, supernode)[0]
    )
    assert [[trait.attribute for trait in group] for group in found] == [[3]] * 6


def test_with_no_size_given_no_supernode_swallows_the_graph():
    graph = na.from_networkx(nx.powerlaw_cluster_graph(400, 2, 0.5, seed=0))
    asked, unasked = graph.summarize(reduction=0.7, sweeps=4), graph.summarize(sweeps=4)
    assert asked.supernodes[0].size > 400 / 3 > 2 * unasked.supernodes[0].size
    assert (asked.parameters["balance"], unasked.parameters["balance"]) == (0, 0.01)
    assert graph.summarize(**unasked.parameters).merges == unasked.merges


def test_with_no_size_given_many_components_are_no_obstacle():
    graph = na.from_networkx(nx.disjoint_union_all([nx.path_graph(2)] * 10))
    found = graph.summarize(sweeps=0)
    assert len(found.supernodes) == found.parameters["supernodes"] == 20 - 7
    with pytest.raises(na.InputError, match="10 components"):
        graph.summarize(reduction=0.7)


def test_nodes_are_compared_and_explained_within_their_type():
    graph = two_towns()
    nx.set_node_attributes(graph, "Person", "label")
    for shop, (customer, price) in enumerate([("n00", 5), ("n03", 6), ("n08", 900)]):
        graph.add_node(f"shop{shop}", label="Shop", price=price)
        graph.add_edge(customer, f"shop{shop}")
    found = na.from_networkx(graph).summarize(supernodes=6, probability=0.9, sweeps=5)
    shops = [group for group in found.supernodes if group.members[0].startswith("shop")]
    assert len(shops) == 3 and all("age" not in group.label for group in shops)
    assert [node.id for node in found.unmerged] == ["spy"]
    assert any("against 0% of other people" in headline for headline in found.headlines)


def test_an_unmerged_node_is_set_beside_its_neighbours_in_counts():
    odd = summary_of(two_towns(), supernodes=3).findings[-1]
    assert odd.nodes == ("spy",)
    assert "age 100 (against their median of 20) and town abroad (which none has)" in odd.text
    assert (odd.figures["holders"], odd.figures["value"], odd.figures["median"]) == (0, 100, 20)


def test_a_group_is_around_the_member_with_the_most_links_inside_it():
    """Node 1 has the most links, but they lead out of its team."""
    graph = nx.star_graph(4)
    graph.add_edges_from((1, other) for other in range(5, 12))
    nx.set_node_attributes(graph, {node: "a" if node < 5 else None for node in graph}, "team")
    nx.set_node_attributes(graph, "Person", "label")
    group = na.from_networkx(graph).summarize(by="team").findings[1]
    assert (group.kind, group.nodes) == ("supernode", ("0",))
