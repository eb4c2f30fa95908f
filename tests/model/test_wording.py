"""Sentences on graphs whose names make poor grammar, or say nothing."""

import networkx as nx
import pandas as pd
import pytest

import neoanalytics as na


def orders(kind, start="Order"):
    """Twelve orders of tea, two of which also hold one other product."""
    ties = [(f"o{n}", "Tea") for n in range(12)] + [("o0", "Jam"), ("o1", "Rye")]
    labels = {order: start for order, _ in ties} | {product: "Product" for _, product in ties}
    nodes = pd.DataFrame({"id": labels.keys(), "name": labels.keys(), "label": labels.values()})
    return na.from_frames(nodes, pd.DataFrame(ties, columns=["source", "target"]), type=kind)


def test_a_verb_that_only_repeats_its_subject_is_replaced():
    assert "12 orders are for Tea" in orders("ORDERS").abstract("Tea").headlines[0]
    assert "12 guests order Tea" in orders("ORDERS", "Guest").abstract("Tea").headlines[0]


@pytest.mark.parametrize(
    ("kind", "start", "said"),
    [
        ("ORDER_DETAILS", "Order", "Tea has 12 orders, "),
        ("RATINGS", "User", "Tea has ratings from 12 users, "),
        ("BOUGHT_PRODUCT", "User", "12 users bought Tea, "),
        ("sim", "Product", "12 products are linked to Tea by sim, "),
    ],
)
def test_a_type_that_is_no_verb_is_not_used_as_one(kind, start, said):
    assert orders(kind, start).abstract("Tea").headlines[0].startswith(said)


def test_a_type_is_left_out_only_if_no_other_joins_its_labels():
    graph = nx.MultiDiGraph([("Ann", f"p{n}", {"type": "WISH_LIST"}) for n in range(3)])
    graph.add_edge("p0", "Ann", type="GIFT")
    nx.set_node_attributes(graph, dict.fromkeys(graph, "Product") | {"Ann": "User"}, "label")
    said = " ".join(na.from_networkx(graph).abstract("Ann").headlines)
    assert "is linked to 3 products by WISH_LIST" in said


def test_a_load_says_how_to_name_nodes_that_have_no_label(db):
    def said(**options):
        return " ".join(db.load(nx.path_graph(3), dry_run=True, **options).headlines)

    assert "--label Person" in said()
    assert "--label" not in said(label="Stop")


def test_links_too_few_to_prove_groups_are_still_counted():
    graph = nx.barbell_graph(3, 0)  # six of its seven links lie in the two triangles
    for name in ("topic", "source"):
        nx.set_node_attributes(graph, {n: "red" if n < 3 else "green" for n in graph}, name)
    assert na.from_networkx(graph, label="Entity").communities().headlines[0] == (
        "6 entities fall into 2 communities of 3 each, by their attributes alone: 86% of their "
        "links stay inside one, but that may be chance."
    )


def test_an_undirected_tie_counts_once():
    star = na.from_networkx(nx.star_graph(5), label="Person", type="KNOWS")
    assert star.centrality().headlines[0].endswith("knows 5 people.")
