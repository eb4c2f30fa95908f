"""PageRank and weighted degree, against NetworkX."""

import random

import networkx as nx
import pytest

import neoanalytics as na


def multigraph(kind, seed):
    """With loops, parallel relationships, dead ends, and weights that are zero or missing."""
    rng, graph = random.Random(seed), kind()
    graph.add_nodes_from(f"n{node}" for node in range(25))
    for _ in range(90):
        weight = rng.choice([{}, {"km": 0.0}, {"km": 2.5}, {"km": rng.random() * 9}])
        graph.add_edge(f"n{rng.randrange(18)}", f"n{rng.randrange(23)}", **weight)
    graph.add_edge("n1", "n1", km=4.0)
    return graph


def scores(graph, measure, **options):
    return graph.centrality(measure, **options).scores()[measure].to_dict()


def pagerank(graph, weight=None):
    return pytest.approx(nx.pagerank(graph, weight=weight, tol=1e-13, max_iter=999), abs=1e-9)


@pytest.mark.parametrize("weight", [None, "km"])
@pytest.mark.parametrize("kind", [nx.MultiDiGraph, nx.MultiGraph])
def test_values_equal_networkx(kind, weight):
    for seed in range(3):
        theirs = multigraph(kind, seed)
        ours = na.from_networkx(theirs)
        assert scores(ours, "pagerank", weight=weight) == pagerank(theirs, weight)
        degrees = dict(theirs.degree(weight=weight))
        assert scores(ours, "degree", weight=weight) == pytest.approx(degrees)


def test_symmetric_option_and_numbers_as_text():
    theirs = multigraph(nx.MultiDiGraph, 0)
    spelt, both_ways = theirs.copy(), nx.MultiGraph()
    both_ways.add_nodes_from(theirs)
    both_ways.add_edges_from(theirs.edges(data=True))
    for _, _, values in spelt.edges(data=True):
        values["km"] = str(values.get("km", "far"))
    ours = na.from_networkx(spelt)
    assert scores(ours, "pagerank", weight="km") == pagerank(theirs, "km")
    symmetric = ours.tables.types
    assert scores(ours, "pagerank", weight="km", symmetric=symmetric) == pagerank(both_ways, "km")
    result = ours.centrality("degree", weight="km")
    assert "weigh 1" in " ".join(result.notes) and "weighted by km" in result.headlines[0]


def test_labels_rank_apart_and_a_subject_keeps_to_its_links():
    airports = multigraph(nx.MultiDiGraph, 1)
    nx.set_node_attributes(airports, "Airport", "label")
    nx.set_edge_attributes(airports, "ROUTE", "type")
    world = airports.copy()
    world.add_nodes_from(["Asia", "Europe"], label="Continent")
    for place, airport in enumerate(airports):
        world.add_edge(airport, ["Asia", "Europe"][place % 2], type="IN", km=50.0)
    ours = na.from_networkx(world)
    result = ours.centrality("pagerank")
    assert result.nodes[0].label == "Continent"
    assert {node.label for node in result.by_label["Airport"]} == {"Airport"}
    for weight in (None, "km"):
        assert scores(ours, "pagerank", about="Airport", weight=weight) == pagerank(
            airports, weight
        )
    assert "pagerank" not in ours.centrality("all").measures


@pytest.mark.parametrize(
    ("measure", "weight", "words"),
    [
        ("all", "km", "does not apply"),
        ("degree", "miles", "No relationship"),
        ("pagerank", "debt", "more than zero"),
    ],
)
def test_a_bad_weight_is_refused(measure, weight, words):
    graph = na.from_networkx(
        nx.DiGraph([("a", "b", {"debt": -1}), ("b", "c", {"km": 2, "debt": -2})])
    )
    with pytest.raises(na.InputError, match=words):
        graph.centrality(measure, weight=weight)
