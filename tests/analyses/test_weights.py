"""`--weight` means one thing everywhere, and no command ignores it."""

import random
from collections import defaultdict
from itertools import combinations
from statistics import mean

import networkx as nx
import pytest

import neoanalytics as na
from neoanalytics.analyses.listing import ANALYSES

FUNCTIONS = {"sum": sum, "mean": mean, "min": min, "max": max}


def payments(seed, size=12):
    """With loops, parallel and mutual payments, and fees that are negative or missing."""
    rng, graph = random.Random(seed), nx.MultiDiGraph()
    for _ in range(70):
        fee = {"fee": rng.randrange(-8, 30)} if rng.random() < 0.85 else {}
        graph.add_edge(f"n{rng.randrange(size)}", f"n{rng.randrange(size)}", type="PAID", **fee)
    graph.add_edges_from([("n0", "n1"), ("n2", "n3")], type="MET")
    return graph


def fees(graph, function, pair):
    found = defaultdict(list)
    for start, end, fee in graph.edges(data="fee"):
        found[pair((start, end))] += [] if fee is None else [fee]
    return {ends: FUNCTIONS[function](own) for ends, own in found.items() if own}


def links(graph):
    keys, entries = graph.nodes.keys, graph.adjacency.todok().items()
    return {frozenset((keys[a], keys[b])): weight for (a, b), weight in entries}


def shop(seed):
    """Customers whose order lines are nodes, each with a product."""
    rng, graph = random.Random(seed), nx.MultiDiGraph()
    graph.add_nodes_from((f"c{place}" for place in range(8)), label="Customer")
    graph.add_nodes_from((f"p{place}" for place in range(9)), label="Product")
    lines = [
        (f"c{rng.randrange(8)}", f"p{rng.randrange(9)}", rng.randrange(1, 90)) for _ in range(40)
    ]
    for place, (customer, product, price) in enumerate(lines):
        graph.add_node(f"l{place}", label="Line", price=price, quantity=2)
        graph.add_edge(customer, f"l{place}", type="ORDERED")
        graph.add_edge(f"l{place}", product, type="OF")
    spent = defaultdict(int)
    for customer, product, price in lines:
        spent[customer, product] += 2 * price
    return na.from_networkx(graph), spent


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("seed", range(2))
def test_a_tie_weighs_the_measure_of_its_relationships(function, seed):
    theirs, weight = payments(seed), f"{function}(fee)"
    ours, ties = na.from_networkx(theirs), fees(theirs, function, frozenset)
    positive = {ends: fee for ends, fee in ties.items() if fee > 0 and len(ends) == 2}
    assert links(ours.project(weight=weight)) == pytest.approx(positive)
    degrees = {n: sum(fee * 2 / len(e) for e, fee in ties.items() if n in e) for n in theirs}
    found = ours.centrality("degree", weight=weight).scores()["degree"]
    assert found.to_dict() == pytest.approx(degrees)
    walked = nx.create_empty_copy(theirs)
    arcs = fees(theirs, function, tuple).items()
    walked.add_weighted_edges_from((*ends, fee) for ends, fee in arcs if fee > 0)
    found = ours.centrality("pagerank", weight=weight).scores()["pagerank"]
    assert found.to_dict() == pytest.approx(nx.pagerank(walked, tol=1e-13, max_iter=999), abs=1e-9)


def test_a_weight_may_lie_on_the_node_between_two_steps():
    graph, spent = shop(0)
    projected = graph.project(via="ORDERED,OF", weight="price * quantity")
    assert links(projected) == {frozenset(ends): total for ends, total in spent.items()}
    assert "sum(Line.price * Line.quantity) over the Line nodes" in " ".join(projected.notes)
    found = graph.centrality("degree", label="Product", weight="sum(price*quantity)").nodes[0]
    assert found.score == sum(total for (_, own), total in spent.items() if own == found.id)
    with pytest.raises(na.InputError, match="Line between two steps"):
        graph.project(weight="sum(price)")


@pytest.mark.parametrize("options", [{"via": "ORDERED,OF,~OF,~ORDERED"}, {"about": "Customer"}])
def test_an_owner_counts_once_however_many_paths_pass_it(options):
    graph, spent = shop(1)
    found = links(graph.project(weight="sum(price*quantity)", **options))
    assert len(found) > 5
    for (a, b), weight in found.items():
        shared = [own for customer, own in spent if customer == a and (b, own) in spent]
        assert weight == sum(spent[a, own] + spent[b, own] for own in shared)


def test_amounts_in_text_count_with_their_unit():
    plain, spelt = payments(0), payments(0)
    for graph, form in ((plain, abs), (spelt, lambda fee: f"${abs(fee)}.00")):
        for *_, own in graph.edges(data=True):
            own.update({"fee": form(own["fee"])} if "fee" in own else {})
    plain, spelt = na.from_networkx(plain), na.from_networkx(spelt)
    for weight in ("fee", "sum(fee)"):
        assert links(spelt.project(weight=weight)) == links(plain.project(weight=weight))
        degrees = (own.centrality("degree", weight=weight).scores() for own in (plain, spelt))
        assert next(degrees).equals(next(degrees))


def test_pagerank_follows_the_positive_ties_and_says_so():
    theirs = nx.DiGraph([("a", "b", {"w": -9}), ("a", "c", {"w": 2}), ("b", "c", {"w": 1})])
    result = na.from_networkx(theirs).centrality("pagerank", weight="w")
    theirs.remove_edge("a", "b")
    expected = nx.pagerank(theirs, weight="w", tol=1e-13, max_iter=999)
    assert result.scores()["pagerank"].to_dict() == pytest.approx(expected)
    assert "positive ties" in result.headlines[0] and "leaves out 1 tie " in " ".join(result.notes)


@pytest.fixture(scope="module")
def crossed():
    """Every row and every column of a grid is a clique, and only weights tell which matter."""
    graph = nx.Graph()
    graph.add_nodes_from((f"n{n:02}", {"row": f"r{n // 6}", "size": n % 6}) for n in range(36))
    for b, a in combinations(range(36), 2):
        if (along := a // 6 == b // 6) or a % 6 == b % 6:
            graph.add_edge(f"n{a:02}", f"n{b:02}", rows=1 + 49 * along, columns=50 - 49 * along + a)
    return na.from_networkx(graph)


_CALLS = {
    "centrality": {"measure": "degree"},
    "circles": {"ego": "n00"},
    "score": {"by": "row"},
    "focus": {"weights": "size"},
    "summarize": {"sweeps": 2},
    "communities": {"count": 6},
}


@pytest.mark.parametrize(
    "command", [name for name, own in ANALYSES.items() if "weight" in own.options.declared()]
)
def test_no_command_ignores_a_weight(command, crossed):
    def answer(weight):
        result = getattr(crossed, command)(weight=weight, **_CALLS.get(command, {}))
        own = result.sections[4].result if command == "report" else result
        assert weight.removeprefix("sum(").removesuffix(")") in " ".join((*own.notes, own.title))
        return own.to_frame().to_csv()

    assert answer("rows") != answer("sum(columns)")


def test_communities_follow_the_heavy_links(crossed):
    for weight, group in (("rows", lambda n: n // 6), ("sum(columns)", lambda n: n % 6)):
        found = crossed.communities(weight=weight).communities
        assert [len({group(int(key[1:])) for key in own.members}) for own in found] == [1] * 6


@pytest.mark.parametrize(
    ("weight", "words"),
    [("sum(fees)", "Did you mean 'fee'"), ("fees", "measures are"), ("median(fee)", "no function")],
)
def test_a_wrong_weight_gets_the_right_ones(weight, words):
    with pytest.raises(na.InputError, match=words):
        na.from_networkx(payments(0)).project(weight=weight)
