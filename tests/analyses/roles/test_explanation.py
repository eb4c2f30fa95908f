"""Each role is explained by what is common in it and rare among the others, in words."""

import operator

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import neoanalytics as na
from neoanalytics.analyses.roles.method import traits as role_traits
from neoanalytics.loading.generators import planted_roles
from tests.support.hostile import HOSTILE


def shop(buying="BOUGHT", reviewing="REVIEWED"):
    """Thirty customers buy four products each, ten review four, and four have no tie."""
    network, random = nx.MultiDiGraph(), np.random.default_rng(0)
    network.add_nodes_from((f"p{n}" for n in range(12)), label="Product")
    for number in range(44):
        network.add_node(f"c{number}", label="Customer", name=f"Client {number}")
        for product in random.choice(12, 4 * (number < 40), replace=False):
            network.add_edge(f"c{number}", f"p{product}", type=buying if number < 30 else reviewing)
    return na.from_networkx(network)


@pytest.mark.parametrize("sampled", [50_000, 150])
def test_both_shares_are_those_of_the_profiles(sampled, monkeypatch):
    monkeypatch.setattr(role_traits, "_MOST_NODES", sampled)
    graph = na.demo()
    result = graph.roles("Person", count=6)
    profiles = graph.profiles(label="Person")
    counts = pd.DataFrame(profiles.matrix.toarray(), profiles.keys, profiles.columns)
    for role in result.roles:
        assert role.explanation
        inside = counts.index.isin(role.members)
        for trait in role.explanation:
            fits = np.ones(len(counts), bool)
            for sequence, sign, end in map(str.split, trait.attribute.split(" AND ")):
                compare = {">=": operator.ge, "<": operator.lt}[sign]
                fits &= compare(counts[sequence].to_numpy(), int(end))
            assert trait.share == pytest.approx(fits[inside].mean())
            assert trait.elsewhere == pytest.approx(fits[~inside].mean())
            assert trait.share > trait.elsewhere


def test_a_planted_role_is_explained_by_its_own_types():
    tables, truth = planted_roles(roles=4, size=40, seed=1)
    for role in na.Graph(tables).roles("Member", count=4).roles:
        own = truth[int(role.typical[0][1:])]
        assert role.explanation[0].attribute.split()[0] in (f"T{own}", f"T{own + 1}")


def test_headlines_are_in_the_graphs_own_words():
    result = shop().roles("Customer", count=3)
    assert result.title == "3 roles among 44 customers"
    plain, buyers, reviewers, idle = result.headlines
    assert plain.endswith("the schema: they differ in their BOUGHT and REVIEWED relationships.")
    assert not any(finding.news for finding in result.findings)
    assert buyers.startswith("30 customers, such as Client ")
    assert buyers.endswith(
        "such a customer bought one or more products (100% of them, against 0% of other customers)."
    )
    assert "reviewed one or more products" in reviewers and "bought no products" in idle
    role = result.to_dict()["roles"][0]
    assert role["explanation"] == [{"attribute": "BOUGHT >= 1", "share": 1, "elsewhere": 0}]
    assert role["name"] == "products that they bought"


def test_a_type_that_makes_no_grammar_is_named_as_it_is():
    result = shop("KNOWS_SN", "item").roles("Customer", count=3)
    names = [role.explanation[0].phrase for role in result.roles[:2]]
    assert names == ["KNOWS_SN relationships to products", "item relationships to products"]


def test_without_roles_the_headlines_say_what_is_usual():
    headlines = shop(reviewing="BOUGHT").roles("Customer").headlines
    assert "beyond chance" in headlines[0] and "--scaling size" in headlines[-1]
    assert headlines[1] == (
        "Client 0 bought 4 products, and no customer has more; "
        "a typical customer has 4, and 4 of 44 have none."
    )


def test_counts_are_of_neighbours_only_where_no_relationship_repeats():
    def marks(repeats):
        network = nx.MultiDiGraph()
        network.add_nodes_from((f"p{n}" for n in range(200)), label="Product")
        for order in range(300):
            network.add_node(f"o{order}", label="Order")
            ends = [f"p{(7 * order + n) % 200}" for n in range(2 if order < 200 else 20)] * repeats
            network.add_edges_from(((f"o{order}", end) for end in ends), type="ORDER_DETAILS")
        result = na.from_networkx(network).roles("Order", count=2, scaling="size")
        return " ".join(result.headlines)

    assert "such an order has 20 or more products" in marks(1)
    assert "such an order has 40 or more ORDER_DETAILS relationships to products" in marks(2)


def test_a_role_that_the_schema_does_not_imply_is_news():
    (news,) = (finding for finding in na.demo().roles().findings if finding.news)
    assert "such a person acted in a movie that another movie is a remake of" in news.text


def test_hostile_types_stay_text_on_the_page(page, show):
    show(shop(HOSTILE[0], HOSTILE[1]).roles("Customer", count=3))
    assert HOSTILE[0] in page.locator("main").inner_text()
    assert page.evaluate("window.hacked") is None and page.locator("img").count() == 0
