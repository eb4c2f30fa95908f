"""Captions in every output, and every way to find a node."""

import re
import shlex

import networkx as nx
import pytest

import neoanalytics as na
from tests.model.shop import REGULAR

ELEMENT_ID = re.compile(r"\d:[0-9a-f]{8}-[0-9a-f-]{27}(:|%3A)\d|elementId")


@pytest.mark.parametrize("local", [False, True])
def test_a_node_is_found_by_caption_key_label_and_property(stored, local):
    for way in (REGULAR, "trader 0", "KZBUY", "Customer:KZBUY", "contactName=Ana Reed"):
        found = stored.profile(way, local=local)
        assert (found.name, found.label) == (REGULAR, "Customer"), way
    assert stored.profile("Order 10001", local=local).name == "10001"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Tradr 0", "Did you mean 'Trader 0'"),
        ("contry=France", "no property 'contry'. Did you mean 'country'"),
        ("country=Peru", "No node's country is exactly 'Peru'"),
        ("country=France", "12 nodes are named"),
    ],
)
def test_a_name_that_finds_no_single_node_says_why(held, text, message):
    with pytest.raises(na.NodeLookupError, match=message):
        held.profile(text)


def test_each_candidate_of_an_ambiguous_name_works_when_pasted(db, cypher, cli):
    cypher(
        "CREATE (:User {id: 1})-[:RATED]->(:Movie {id: 1, title: 'Dawn'}), "
        "(:User {id: 2})-[:RATED]->(:Movie {id: 2, title: 'Dawn'}), "
        "(:`Odd one` {name: 'Dawn'})-[:RATED]->(:`Odd one` {name: 'Dawn'})-[:RATED]->()"
    )
    for name, count in (("1", 2), ("Dawn", 4)):
        refusal = cli("abstract", "--ego", name)
        ways = [shlex.split(line)[0] for line in refusal.stderr.splitlines()[1:]]
        found = {cli("profile", "--ego", way, "--format", "json").json()["ego"] for way in ways}
        assert refusal.exit_code == 2 and len(found) == len(ways) == count
        assert not ELEMENT_ID.search(refusal.stderr)
    assert {"User:1", "Movie:1"} <= set(cli("abstract", "--ego", "1").stderr.split())

    nodes = db._source.typed_graph().nodes
    shown = nodes.shown(range(len(nodes)))
    assert len(set(shown)) == len(shown) and {"User 1", "Dawn (Movie, 2)"} <= set(shown)
    assert nodes.find_all(shown).tolist() == list(range(len(nodes)))
    for index, name in enumerate(shown):
        rows = cypher(db.abstract(name, steps=1, keep=1).views["local-rarity"].cypher)
        ends = {node.element_id for row in rows for node in row["p"].nodes}
        assert nodes.keys[index] in ends and len(rows) == db._source.typed_graph().degrees()[index]


def test_every_command_opens_with_sentences_and_shows_no_element_id(stored, cli, tmp_path):
    exemplars = [word for number in (0, 3, 6) for word in ("--exemplar", f"Trader {number}")]
    mixing = [
        ["score", "--ego", REGULAR],
        ["anomalies"],
        ["describe"],
        ["summarize"],
        ["influence"],
    ]
    others = [["abstract", "--ego", REGULAR], ["profile", "--like", REGULAR], ["centrality"]]
    others += [["roles"], ["circles", "--ego", REGULAR], ["focus", *exemplars], ["schema"]]
    for command in mixing + others:
        page, saved = tmp_path / "page.html", tmp_path / "result.json"
        shown = cli(*command, "--html", page)
        headlines = cli(*command, "--format", "json").json()["headlines"]
        assert 1 <= len(headlines) <= 5, command
        assert shown.stdout.splitlines()[1] == f"• {headlines[0]}"
        assert not ELEMENT_ID.search(shown.stdout + shown.stderr + page.read_text("utf-8")), command
        if command in mixing:
            advised = shlex.split(headlines[0].partition("try: neoanalytics ")[2])
            again = cli(*advised, "--output", saved)
            assert again.exit_code == 0 and "two are linked" in again.stderr, advised
            assert "try: neoanalytics" not in saved.read_text("utf-8")


def test_a_write_reaches_nodes_that_have_only_a_caption(stored, cypher):
    stored.write(stored.centrality("degree", where="Customer.country=France"), name="x")
    (row,) = cypher("MATCH (n {companyName: $name}) RETURN n.na_x AS degree", name=REGULAR)
    (run,) = stored.runs().runs
    assert row["degree"] == 16 and run.parameters["where"] == "Customer.country=France"
    stored.runs("drop", "x")


@pytest.mark.parametrize("name", ["rdfs__label", "name"])
def test_a_name_in_a_list_of_one_text_is_a_caption(db, name):
    towns = ["Ashby", "Brill", "Corfe", "Deal", "Ely", "Frome"]
    ring = nx.cycle_graph([f"http://example.org/{place}" for place in range(len(towns))])
    for node, town in zip(ring, towns, strict=True):
        ring.nodes[node][name] = [town, "Elig"] if town == "Ely" else [town]
        ring.nodes[node]["tags"] = ["old"] if town < "D" else ["new"]
    held = na.from_networkx(ring)
    db.load(held)
    for graph in (held, db):
        projected = graph.project()
        assert sorted(projected.nodes.names) == towns
        assert list(projected.attributes.names) == ["tags=new", "tags=old"]
        assert projected.nodes.find("corfe") == 2
