"""`describe` through the command line, against a real Neo4j."""

import csv
import io
from datetime import UTC, date, datetime, time, timedelta

import networkx as nx
import pytest

from neoanalytics import cypher as queries
from tests.analyses.describe import reference
from tests.analyses.describe.reference import scene
from tests.support.hostile import HOSTILE

ACTORS = ("--via", "ACTED_IN,~ACTED_IN", "--attribute-via", "ACTED_IN.genres")


@pytest.fixture
def create(db, cypher):
    def create(network, label="User"):
        nodes = [{"id": key, **properties} for key, properties in network.nodes.items()]
        cypher(f"UNWIND $nodes AS node CREATE (n:{queries.name(label)}) SET n = node", nodes=nodes)
        cypher(
            "UNWIND $pairs AS pair MATCH (a {id: pair[0]}), (b {id: pair[1]}) CREATE (a)-[:R]->(b)",
            pairs=[list(edge) for edge in network.edges],
        )

    return create


def returned(cypher, query):
    return sorted(row["id"] for row in cypher(f"CALL () {{\n{query}\n}} RETURN n.id AS id"))


@pytest.mark.parametrize(
    "projection",
    [
        (),
        (*ACTORS, "--attribute", "born", "--attribute-via", "ACTED_IN.year"),
        ("--via", "~ACTED_IN,ACTED_IN", "--largest-component"),
        ("--via", "ACTED_IN,~ACTED_IN", "--signatures"),
        ("--about", "Person", "--where", "NOT born < 1930"),
    ],
    ids=["default", "actors", "films", "signatures", "a filtered subject"],
)
def test_each_cypher_query_returns_exactly_the_members(demo, cli, cypher, projection):
    found = cli("describe", *projection, "--top", 4, "--format", "json").json()["communities"]
    assert found
    for community in found:
        assert returned(cypher, community["cypher"]) == community["members"]


def test_hostile_names_stay_text(create, db, cli, cypher):
    network = nx.relabel_nodes(nx.ring_of_cliques(len(HOSTILE), 4), str)
    for key, properties in network.nodes.items():
        text = HOSTILE[int(key) // 4]
        properties |= {"name": text + key, text: [text, text[::-1]][int(key) // 4 % 2]}
    create(network, HOSTILE[2])
    options = ("--label", HOSTILE[2], "--distance", 1)
    found = cli("describe", *options, "--format", "json").json()["communities"]
    assert [community["size"] for community in found] == [4] * len(HOSTILE)
    for community in found:
        assert returned(cypher, community["cypher"]) == community["members"]
        (again,) = db.describe(query=community["description"], rounds=0).communities
        assert list(again.members) == community["members"]
        (rest,) = db.describe(query=f"NOT {community['description']}", rounds=0).communities
        assert returned(cypher, rest.cypher) == sorted(set(network) - set(again.members))
    shown = cli("describe", *options).stdout
    assert "\x1b" not in shown
    assert HOSTILE[5][::-1] in shown


def test_every_comparison_agrees_on_missing_and_mixed_values(create, db, cypher):
    network = nx.relabel_nodes(nx.ring_of_cliques(3, 4), str)
    values = {
        "price": [1, 2, 2.0, 2.5, 3, float("nan"), float("inf"), "cheap"],
        "day": [date(1999, 12, 30) + timedelta(days) for days in range(4)],
        "seen": [datetime(2020, 1, 1, 12, 0, second, 500, UTC) for second in range(4)],
        "opens": [time(9), time(9, 30), time(10)],
        "vector": [[0.0, 1.0], [0.0, 2.0], [0.0, 3.0]],
        "tags": [["a", "b"], "a", [], ["b"], True],
    }
    for name, some in values.items():
        nx.set_node_attributes(network, dict(zip(network, some, strict=False)), name)
    create(network)
    middles = {
        "price": "2",
        "day": "1999-12-31",
        "seen": "2020-01-01T12:00:01",
        "opens": "09:30",
        "vector[1]": "2",
    }
    signs = ("<", "<=", "=", ">=", ">")
    tests = [f"{name} {sign} {middle}" for name, middle in middles.items() for sign in signs]
    for query in [*tests, "price != 2", "NOT (tags=a OR day > 1999-12-31)", "tags=b OR tags"]:
        (community,) = db.describe(query=query, rounds=0).communities
        assert returned(cypher, community.cypher) == list(community.members), query


def test_a_written_run_follows_the_changing_graph(create, cli, cypher):
    create(reference.scenes())
    before = cli("describe", "--start", "young1", "--start", "pop1", "--format", "json", "--write")
    first, second = before.json()["communities"]
    drawn = cypher(queries.browser_query("described", "described", "described"))
    assert {row["n"]["id"] for row in drawn} == {*scene("young"), *scene("pop")}
    assert sum(row["r"] is not None for row in drawn) == 2 * 28
    listed = cypher(queries.browser_query("descriptions", "described", "described"))
    assert [row["description"] for row in listed] == [first["description"], second["description"]]
    assert returned(cypher, listed[0]["cypher"]) == list(scene("young"))
    assert cypher("MATCH (n {id: 'pop2'}) RETURN n.na_described AS ids") == [{"ids": [1]}]

    cypher("MATCH (n {id: 'young7'}) DETACH DELETE n")
    cypher(
        "CREATE (new:User {id: 'young8', age: 17}) WITH new "
        "MATCH (n {age: 15}) CREATE (new)-[:R]->(n)"
    )
    after = cli("describe", "--from-run", "described", "--format", "json", "--write").json()
    young, pop = after["communities"]
    assert (young["description"], pop["members"]) == ("age <= 17", second["members"])
    assert young["members"] == [*scene("young")[:7], "young8"]

    assert cli("runs", "drop", "described").exit_code == 0
    assert cypher("MATCH (n) WHERE n.na_described IS NOT NULL OR n:NA_Community RETURN n") == []


def test_the_table_the_csv_and_a_bad_query(create, cli):
    create(reference.scenes())
    shown = cli("describe", "--start", "young1").stdout
    assert "All have age <= 15" in shown
    assert "MATCH (n) WHERE" in shown
    rows = csv.DictReader(
        io.StringIO(cli("describe", "--start", "young1", "--format", "csv").stdout)
    )
    assert [(row["size"], row["description"]) for row in rows] == [("8", "age <= 15")]
    refused = cli("describe", "--query", "tags=pop AND tags=metl")
    *_, excerpt, carets = refused.stderr.rstrip().splitlines()
    assert refused.exit_code == 2
    assert excerpt[carets.index("^") : len(carets)] == "metl"
