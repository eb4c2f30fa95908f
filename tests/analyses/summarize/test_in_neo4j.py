"""`summarize` through the command line and a real Neo4j."""

import pytest

from neoanalytics.cypher import browser_query
from tests.analyses.summarize import obvious
from tests.support.snapshots import snapshot

COMMAND = ("summarize", "--supernodes", 20, "--largest-component", "--sweeps", 5)


def test_the_summary_is_written_drawn_and_dropped(demo, cli, cypher):
    before = snapshot(cypher)
    found = cli(*COMMAND, "--format", "json", "--write").json()
    stored = cypher(
        "MATCH (n) WHERE n.na_supernode IS NOT NULL RETURN n.id AS id, n.na_supernode AS s"
    )
    members = {key: at for at, group in enumerate(found["supernodes"]) for key in group["members"]}
    assert {row["id"]: row["s"] for row in stored} == members
    edges = cypher(
        "MATCH (a:NA_Supernode)-[e:NA_SUPEREDGE]->(b) RETURN [a.number, b.number, e.weight] AS edge"
    )
    assert sorted(row["edge"] for row in edges) == found["superedges"]
    rates = cypher(
        "MATCH (a:NA_Supernode)-[e:NA_SUPEREDGE]->(b) RETURN [a.number, b.number, e.rate] AS rate "
        "UNION MATCH (a:NA_Supernode) WHERE a.inner_rate > 0 "
        "RETURN [a.number, a.number, a.inner_rate] AS rate"
    )
    assert sorted(row["rate"] for row in rates) == found["rates"]
    drawn = cypher(browser_query("summary", "supernode", "supernode"))
    assert [row["s"]["name"] for row in drawn] == [group["name"] for group in found["supernodes"]]
    assert sum(len(row["superedges"]) for row in drawn) == len(edges)
    assert cli(*COMMAND, "--format", "json").json()["merges"] == found["merges"]
    assert cli("runs", "drop", "supernode").exit_code == 0
    assert snapshot(cypher) == before


def test_the_terminal_shows_the_distance_and_the_members(demo, cli):
    shown = cli(*COMMAND).stdout
    assert "in 20 supernodes" in shown and "Distance 0." in shown and "Stands out by" in shown


def test_weighted_arcs_keep_their_direction(db, cli, cypher):
    arcs = {("a", "b"): 0.5, ("b", "c"): 0.2, ("c", "a"): 0.9, ("c", "d"): 0.4, ("d", "e"): 0.7}
    cypher(
        "UNWIND $arcs AS arc MERGE (a:N {id: arc[0]}) MERGE (b:N {id: arc[1]}) "
        "CREATE (a)-[:TO {w: arc[2]}]->(b)",
        arcs=[[*ends, weight] for ends, weight in arcs.items()],
    )
    options = ("summarize", "--weight", "w", "--reduction", 0.2, "--sweeps", 5, "--format", "json")
    found = cli(*options).json()
    groups = [frozenset(group["members"]) for group in found["supernodes"]]
    edges = {(groups[a], groups[b]): weight for a, b, weight in found["superedges"]}
    assert edges == pytest.approx(obvious.replay(arcs, found["merges"]))
    assert found["distance"] == pytest.approx(0, abs=1e-12)  # the triangle is left alone
    cypher("MATCH ({id: 'c'})-[r]->({id: 'a'}) DELETE r")
    refused = cli(*options)
    assert refused.exit_code == 2 and "acyclic" in refused.stderr
