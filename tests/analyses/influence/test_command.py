"""`influence` as users call it: in memory, on a page, and through the command line and Neo4j."""

import networkx as nx
import pytest

import neoanalytics as na
from neoanalytics.cypher import browser_query
from tests.support.hostile import HOSTILE
from tests.support.snapshots import snapshot


def two_voices():
    """A cook is believed on the first topic by 4 people, and a coach on the second by 3."""
    graph = nx.DiGraph()
    graph.add_edges_from((("cook", f"c{n}") for n in range(4)), topics=[1.0, 0.0], type="TELLS")
    graph.add_edges_from((("coach", f"s{n}") for n in range(3)), topics=[0.0, 1.0], type="TELLS")
    graph.add_edge("c0", "coach", type="KNOWS")
    return graph


def influence(graph=None, **options):
    defaults = {"topics": "topics", "budget": 1, "simulations": 50}
    return na.from_networkx(graph or two_voices()).influence(**defaults | options)


@pytest.mark.parametrize("route", [{}, {"reduction": 0.5}])
def test_the_mix_decides_the_seed(route):
    food, sport = influence(mix="1,0", **route), influence(mix=[0, 5], **route)
    assert (food.seeds, food.spread, food.standard_error) == (("cook",), 5, 0)
    assert (sport.seeds, sport.spread) == (("coach",), 4)
    assert any("divided by their sum, 5" in note for note in sport.notes)


def test_relationships_without_topics_are_idle_unless_given_a_probability():
    assert any("(1 of 8) pass nothing on" in note for note in influence().notes)
    assert influence(mix="1,0", probability=1).spread == 6
    assert influence(mix="1,0", probability=1, relationship="TELLS").spread == 5


def test_direction_is_the_stored_one_with_topics_and_both_without():
    inward = two_voices().reverse()
    stored = influence(inward, mix="1,0")
    assert stored.spread == 2 and any("--direction both" in note for note in stored.notes)
    assert influence(inward, mix="1,0", direction="both").spread == 5
    assert influence(inward, topics=None, probability=1).spread == 9


def test_the_largest_component_is_that_of_the_relationships_in_use():
    found = influence(budget=5, largest_component=True)
    assert set(found.seeds) == {"cook", "c0", "c1", "c2", "c3"}
    assert found.to_frame()["spread"].iloc[-1] == pytest.approx(found.spread) == 5


def test_a_summary_has_a_supernode_for_each_seed():
    found = influence(budget=4, reduction=0.9, pull_back="random")
    assert len(set(found.seeds)) == 4
    assert any("one of 4 supernodes" in note for note in found.notes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"topics": ""}, "--topics is empty"),
        ({"topics": "topcs"}, "No relationship has the property 'topcs'"),
        ({"mix": "1,0,0"}, "3 shares, but relationships have 2 topics"),
        ({"mix": "a,b"}, "--mix is"),
        ({"mix": "-1,2"}, "none negative"),
        ({"mix": "nan,1"}, "--mix is"),
        ({"budget": 0}, "--budget"),
        ({"budget": 10}, "only 9 nodes"),
        ({"simulations": 1}, "--simulations"),
        ({"pull_back": "best"}, "Add --reduction"),
        ({"relationship": "TELS"}, "Did you mean 'TELLS'"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(na.InputError, match=message):
        influence(**options)


@pytest.mark.parametrize("value", ["[1.5, 0.0]", "[0.0/0.0, 0.1]", "[0.5]", "[]", "'high'"])
def test_a_bad_list_is_named_by_its_relationship(db, cli, cypher, value):
    cypher(
        "CREATE (a {id: 'a'})-[:T {p: [0.1, 0.2]}]->(b {id: 'b'})-[:T {p: [0, 1]}]->(c {id: 'c'}),"
        f" (c)-[:T {{p: {value}}}]->(a)"
    )
    refused = cli("influence", "--topics", "p", "--budget", 1)
    assert refused.exit_code == 2 and "on the T from 'c' to 'a'" in refused.stderr


def test_the_page_draws_the_seed_and_whom_it_reaches(page, tmp_path):
    graph = two_voices()
    nx.set_node_attributes(graph, dict(zip(graph, HOSTILE, strict=False)), "name")
    influence(graph, mix="1,0").to_html(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    counts = [page.locator(kind).count() for kind in (".node", ".node.ring", ".edge")]
    assert counts == [5, 1, 4]
    assert HOSTILE[0] in page.inner_text("table")
    assert page.evaluate("window.hacked") is None and page.blocked == []


def test_seeds_are_written_drawn_and_dropped(demo, cli, cypher):
    command = ("influence", "--topics", "topics", "--mix", "0.7,0.3", "--direction", "both")
    before = snapshot(cypher)
    found = cli(*command, "--format", "json", "--write").json()
    drawn = cypher(browser_query("influence", "influence", "influence"))
    assert [row["seed"]["id"] for row in drawn] == found["seeds"]
    assert all(row["ties"] for row in drawn)
    (reach,) = cypher("MATCH (n) RETURN sum(n.na_influence_reach) AS total")
    assert reach["total"] == pytest.approx(found["spread"])
    in_memory = na.demo().influence(topics="topics", mix="0.7,0.3", direction="both")
    assert (list(in_memory.seeds), in_memory.spread) == (found["seeds"], found["spread"])
    shortcut = cli(*command, "--reduction", 0.7, "--format", "json").json()
    assert shortcut["spread"] >= 0.97 * found["spread"]
    assert "Meg Ryan" in cli(*command).stdout
    assert cli("runs", "drop", "influence").exit_code == 0
    assert snapshot(cypher) == before
