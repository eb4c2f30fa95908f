"""`--where` and `--without`."""

from datetime import datetime

import pytest

import neoanalytics as na
from neoanalytics.store.connection import Connection
from tests.model.shop import REGULAR, Shop, shop


def day(own):
    return datetime.strptime(own["placed"], "%d/%m/%Y")


QUERIES = {
    "country=France": {"Customer": lambda n: n["country"] == "France"},
    "country != France AND price < 40": {
        "Customer": lambda n: n["country"] != "France",
        "Product": lambda n: float(n["price"]) < 40,
    },
    "NOT (organic OR price >= 80)": {
        "Product": lambda n: not (n["organic"] or float(n["price"]) >= 80)
    },
    "placed >= 2020-07-01 or serial <= 10005": {
        "Order": lambda n: day(n) >= datetime(2020, 7, 1) or n["serial"] <= 10005
    },
    "Order.account = KZBUY": {"Order": lambda n: n["account"] == "KZBUY"},
}


def kept(tests):
    """The shop from which the nodes that fail their label's test were never stored."""
    whole = shop()
    nodes = {k: (x, own) for k, (x, own) in whole.nodes.items() if tests.get(x, bool)(own)}
    return Shop(nodes, [tie for tie in whole.relationships if {tie[0], tie[2]} <= nodes.keys()])


def scores(result):
    return sorted((node.label, round(node.score, 9)) for node in result.nodes)


@pytest.mark.parametrize("query", QUERIES)
def test_a_filter_gives_what_a_graph_without_those_nodes_would(held, stored, query):
    expected = kept(QUERIES[query]).graph().centrality(top=0)
    assert len(expected.nodes) < len(shop().nodes)
    assert held.centrality(top=0, where=query).nodes == expected.nodes
    assert scores(stored.centrality(top=0, where=query)) == scores(expected)


@pytest.mark.parametrize("steps", [2, 3])
def test_printed_queries_repeat_the_filter(stored, cypher, steps):
    options = {"where": "placed >= 2020-04-01 AND price < 60", "without": "Employee"}
    result = stored.abstract(REGULAR, keep=1, steps=steps, **options)
    view = result.views["local-rarity"]
    drawn = {node.element_id for row in cypher(view.cypher) for node in row["p"].nodes}
    assert (
        drawn
        == set(view.nodes)
        < set(stored.abstract(REGULAR, keep=1, steps=steps).views["local-rarity"].nodes)
    )
    assert (
        stored.abstract(REGULAR, keep=1, steps=steps, local=True, **options)
        .views["local-rarity"]
        .nodes
        == view.nodes
    )


def test_descriptions_by_neighbours_and_text_dates_return_their_members(stored, cypher):
    for options in (
        {
            "about": "Customer",
            "query": 'Shelf="Aisle B" AND NOT Employee="Cy Vale"',
            "where": "price < 50",
        },
        {
            "about": "Order",
            "query": "placed <= 2020-05-17 AND freight > 0.3",
            "where": "serial > 10020",
        },
    ):
        (found,) = stored.describe(rounds=0, **options).communities
        assert sorted(row["n"].element_id for row in cypher(found.cypher)) == list(found.members)
        assert len(found.members) > 1


def test_values_never_enter_the_text_of_a_query(stored, monkeypatch):
    read, sent = Connection.read, []
    monkeypatch.setattr(Connection, "read", lambda s, q, **p: sent.append(q) or read(s, q, **p))
    result = stored.centrality(where='country=Chile OR country="x\' }) DELETE n //"')
    assert "12 of 36 customers" in result.notes[0] and "No node has" in result.notes[1]
    assert sent and not any("Chile" in query or "DELETE" in query for query in sent)


def test_without_leaves_out_a_label_a_type_or_a_property(held):
    assert "Employee" not in {n.label for n in held.centrality(top=0, without="Employee").nodes}
    assert not any("SOLD" in s.text for s in held.profile(REGULAR, without=["SOLD"]).sequences)
    names = held.project(about="Customer", without=["country", "Shelf"]).attributes.names
    assert {name.partition("=")[0] for name in names} == {
        "zip",
        "Employee",
        "PURCHASED,ORDERS.organic",
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"where": "country=Frnace"}, "No customer has country=Frnace. Did you mean 'France'"),
        ({"where": "price > 1 AND price > 500"}, "No product has price > 500"),
        (
            {"where": "country=Chile AND account=KZBUY", "about": "Customer"},
            "None of the 12 customers .* has account=KZBUY",
        ),
        ({"where": "contry=Chile"}, "--where, character 1: .* Did you mean 'country'"),
        ({"where": "Order.country=Chile"}, "No Order has the property 'country'"),
        ({"where": "country < Chile"}, "no number or date"),
        ({"where": "placed > soon"}, "with a date such as"),
        ({"where": "country="}, "Expected a value"),
        ({"without": "Ordr"}, "Did you mean 'Order'"),
        ({"without": "Customer", "label": "Customer"}, "--without leaves out the Customer nodes"),
        ({"without": ["Order", "PART_OF"]}, "No relationship is left after --without Order"),
    ],
)
def test_a_filter_that_is_wrong_or_leaves_nothing_names_the_cause(held, options, message):
    with pytest.raises(na.InputError, match=message):
        held.centrality(**options)


def test_an_ego_that_is_filtered_out_is_not_called_unknown(held):
    with pytest.raises(na.NodeLookupError, match="Change --where"):
        held.abstract(REGULAR, where="country=Chile")
