"""What `influence` says with no arguments."""

import networkx as nx
import pytest

import neoanalytics as na
from tests.support.findings import assert_proved


def shops(*sizes):
    """Shops with customers of their own, each of whom has no other neighbour."""
    graph = nx.DiGraph()
    for shop, size in enumerate(sizes):
        graph.add_node(f"s{shop}", name=f"Deli {shop}", label="Shop")
        for at in range(size):
            graph.add_node(f"c{shop}-{at}", label="Customer")
            graph.add_edge(f"c{shop}-{at}", f"s{shop}", type="BUYS_AT")
    return na.from_networkx(graph)


def test_without_probabilities_a_link_has_one_over_the_in_degree():
    """Parallel links count once, so that c and d each have one source, and e has two."""
    graph = na.from_networkx(nx.MultiDiGraph(["ac", "ac", "ad", "ae", "be"]))
    found = graph.influence(budget=1, direction="stored")
    assert found.seeds == ("a",)
    assert found.spread == pytest.approx(3.5, abs=4 * found.standard_error)
    assert any("1 over the in-degree" in note for note in found.notes)
    assert "No probabilities were given" in found.headlines[-1]
    assert "No probabilities" not in str(graph.influence(budget=1, probability=0.5).headlines)


def test_the_headlines_name_the_seeds_and_compare_them():
    found = shops(30, 20, 10).influence(budget=2)
    said = "\n".join(found.headlines)
    assert "from Deli 0 (Shop) and Deli 1 (Shop) reaches about 52 of the 63 nodes (83%)" in said
    assert "31, by way of 30 neighbours (all customers); no other node has more than 20" in said
    assert "simply the 2 best-connected" in said and "a tie" not in said
    output = found.to_dict()
    assert output["nodes"][1] == {"id": "s1", "name": "Deli 1", "label": "Shop"} | {
        "gain": 21,
        "successors": 20,
        "ties": 0,
        "tied_with": [],
    }
    assert output["baselines"]["top_degree"]["spread"] == 52
    assert output["baselines"]["random"]["spread"] < 10


def test_seeds_that_beat_the_best_connected_say_so():
    graph = nx.disjoint_union(nx.complete_graph(8), nx.path_graph(6))
    found = na.from_networkx(graph).influence(budget=2, probability=1)
    assert found.spread == 14
    assert "The 2 best-connected nodes would reach only 8" in found.headlines[2]


def test_a_tie_is_said():
    found = shops(30, 12, 12, 3).influence(budget=2)
    first, second = found.nodes
    assert (first.ties, second.ties) == (0, 1)
    assert {second.id, *second.tied_with} == {"s1", "s2"}
    assert any(line.startswith("Place 2 is a tie") for line in found.headlines)


def test_on_a_ring_nothing_stands_out():
    found = na.from_networkx(nx.cycle_graph(60)).influence(budget=1)
    assert "No node stands out" in found.headlines[2]
    assert found.headlines[3].startswith("Place 1 is a tie") and found.nodes[0].ties > 10


def test_a_graph_of_fewer_than_five_nodes_gets_one_seed():
    assert shops(2).influence().seeds == ("s0",)


def clubs():
    """Ann shares a club with each of three others, who share none. Eve and Fay have their own."""
    graph = nx.DiGraph()
    pairs = [("Ann", "Bob"), ("Ann", "Cy"), ("Ann", "Di"), ("Eve", "Fay")]
    for number, pair in enumerate(pairs):
        graph.add_node(f"club{number}", label="Club")
        for name in pair:
            graph.add_node(name, label="Person", age=60 if name == "Bob" else 20)
            graph.add_edge(name, f"club{number}", type="JOINED")
    return na.from_networkx(graph)


@pytest.mark.parametrize("direction", ["both", "stored"])
def test_a_subject_is_linked_once_through_shared_neighbours(direction):
    found = clubs().influence(about="Person", budget=1, probability=0.5, direction=direction)
    assert found.seeds == ("Ann",) and found.parameters["about"] == "Person"
    assert found.spread == pytest.approx(2.5, abs=4 * found.standard_error)
    assert "of the 6 people" in found.headlines[0]
    assert any("linked by sharing clubs" in note for note in found.notes)
    largest = clubs().influence(about="Person", budget=1, largest_component=True)
    assert "4 of the 4 people" in largest.headlines[0]


def test_filters_leave_out_nodes():
    found = clubs().influence(about="Person", where="age < 30", budget=1)
    assert "from Ann reaches about 3 of the 5 people" in found.headlines[0]
    assert found.parameters["where"] == "age < 30"
    with pytest.raises(na.InputError, match="--without Club"):
        clubs().influence(without="Club")


def test_a_symmetric_type_runs_both_ways_but_never_twice(tmp_path):
    star = nx.star_graph(4)
    nx.set_edge_attributes(star, [1.0], "topics")
    undirected = na.from_networkx(nx.relabel_nodes(star, {0: 9}))
    assert (
        undirected.influence(topics="topics", budget=1).to_dict()["baselines"]["random"]["spread"]
        == 5
    )
    (tmp_path / "model.toml").write_text('symmetric = ["KNOWS"]')
    pair = nx.DiGraph()
    pair.add_edges_from(["ab", "ba"], type="KNOWS", topics=[0.5])
    found = na.from_networkx(pair).influence(topics="topics", model=tmp_path / "model.toml")
    assert found.spread == pytest.approx(1.5, abs=4 * found.standard_error)
    assert any("both ways along KNOWS" in note for note in found.notes)


def test_an_equal_spread_does_not_make_the_seeds_the_best_connected():
    """The star's centre has the most links, and all five of it are reached from any of them."""
    graph = nx.disjoint_union(nx.star_graph(4), nx.empty_graph(30))
    graph.add_edges_from(nx.utils.pairwise(range(5, 10)))
    found = na.from_networkx(nx.relabel_nodes(graph, {0: 99})).influence(budget=1, probability=1)
    assert found.seeds != ("99",) and found.baselines["top_degree"].spread == found.spread
    assert found.headlines[2].startswith("The best-connected node would do as well")


def test_a_tie_among_the_seeds_is_no_finding():
    found = shops(20, 20, 3).influence(budget=2)
    assert found.nodes[0].tied_with == found.seeds[1:]
    assert "tie" not in [finding.kind for finding in found.findings]


def test_links_are_not_counted_by_a_direction_that_seems_to_mean_nothing():
    meetings = nx.DiGraph()
    meetings.add_edges_from(map(sorted, nx.gnm_random_graph(60, 400, seed=0).edges), type="MET")
    graph = na.from_networkx(meetings)
    doubt = graph.influence(direction="stored", simulations=50).findings[1]
    assert doubt.kind == "doubted_direction" and "MET" in doubt.text
    assert "--direction stored" not in doubt.command
    assert graph.influence(simulations=50).findings[1].kind == "first_seed"


def test_only_links_that_can_pass_something_on_are_counted(db, cypher, tmp_path):
    """Of a's five, one is idle on this topic, one has no topics, and one is answered by a zero."""
    cypher(
        "CREATE (a:P {id: 'a'}), (a)-[:KNOWS {t: [1.0, 0.0]}]->(:P {id: 'b'}), "
        "(a)<-[:KNOWS {t: [0.5, 0.0]}]-(:P {id: 'c'}), "
        "(a)-[:KNOWS {t: [0.0, 1.0]}]->(:P {id: 'd'}), "
        "(a)-[:KNOWS]->(:P {id: 'e'}), (a)-[:KNOWS {t: [0.0, 0.0]}]->(f:P {id: 'f'}), "
        "(a)<-[:KNOWS {t: [0.1, 0.0]}]-(f)"
    )
    (model := tmp_path / "model.toml").write_text('symmetric = ["KNOWS"]')
    found = db.influence(topics="t", mix=[1, 0], budget=1, model=model)
    assert (found.seeds, found.findings[1].figures["neighbours"]) == (("a",), 2)
    assert_proved(found, cypher)
