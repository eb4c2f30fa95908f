"""`load` on a server other than the local one."""

import os
import subprocess

import networkx as nx
import pandas as pd
import pytest

import neoanalytics as na
from neoanalytics.store.load import bolt
from tests.store.load.awkward import NAMES, TEXTS, awkward_tables, contents
from tests.store.load.faults import chain, graph_in, write_chain
from tests.support.cli import COMMAND


@pytest.fixture(params=["at once", "in batches"])
def route(request, monkeypatch):
    monkeypatch.setattr(bolt, "BATCH", 7)
    if request.param == "in batches":
        monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", "0")


@pytest.fixture
def old(db, tmp_path):
    db.load(*write_chain(tmp_path, "old", 20))
    return chain("old", 20)


def test_typed_headers_arrays_and_several_labels(db, cli, cypher, tmp_path, route):
    nodes, links = tmp_path / "nodes.csv", tmp_path / "links.csv"
    nodes.write_text(
        "id:ID,name,born:int,tags:string[],:LABEL\n007,Ann,1961,a;b,Person;Actor\n7,NA,,,Film\n"
    )
    links.write_text(":START_ID,:END_ID,:TYPE,share:float\n007,7,IN,0.5\n007,7,IN,\n7,7,OF,1\n")
    loaded = cli("load", nodes, links, "--format", "json").json()
    assert (loaded["nodes"], loaded["relationships"]) == (2, 3)
    assert loaded["labels"] == {"Actor": 1, "Film": 1, "Person": 1}
    assert loaded["relationship_types"] == {"IN": 2, "OF": 1}
    assert cypher("MATCH (n) RETURN n:Person:Actor AS both, n{.*} AS n ORDER BY n.id") == [
        {"both": True, "n": {"id": "007", "name": "Ann", "born": 1961, "tags": ["a", "b"]}},
        {"both": False, "n": {"id": "7", "name": "NA"}},
    ]
    stored = cypher("MATCH (a)-[r]->(b) RETURN [a.id, type(r), b.id, r.share] AS r ORDER BY r")
    assert [row["r"] for row in stored] == [
        ["007", "IN", "7", 0.5],
        ["007", "IN", "7", None],
        ["7", "OF", "7", 1.0],
    ]


def test_awkward_names_and_values_arrive_as_they_are(db, cypher, monkeypatch):
    db.load(awkward_tables())
    at_once = contents(cypher)
    for listing in ("labels(n)", "keys(n)", "[n.id]", "[(n)-[r]->() | type(r)]"):
        found = cypher(f"MATCH (n) UNWIND {listing} AS x RETURN collect(DISTINCT x) AS x")
        assert set(NAMES) <= set(found[0]["x"])
    assert sorted(cypher("MATCH (n) RETURN collect(n.text) AS x")[0]["x"]) == sorted(TEXTS)
    monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", "0")
    db.load(awkward_tables(), replace=True)
    assert contents(cypher) == at_once


def test_a_graph_needs_replace_or_append(old, cli, cypher, tmp_path):
    refused = cli("load", *write_chain(tmp_path, "new", 3))
    assert refused.exit_code == 2
    assert "20 nodes and 19 relationships" in refused.stderr and "--append" in refused.stderr
    assert graph_in(cypher) == old


def test_replace_needs_yes_where_nobody_can_be_asked(old, cli, cypher, tmp_path, route):
    files = write_chain(tmp_path, "new", 30)
    refused = cli("load", *files, "--replace")
    assert refused.exit_code == 2 and "--yes" in refused.stderr
    assert graph_in(cypher) == old
    assert (
        "Loaded 30 nodes and 29 relationships" in cli("load", *files, "--replace", "--yes").stdout
    )
    assert graph_in(cypher) == chain("new", 30)


@pytest.mark.parametrize(("answer", "code"), [("", 2), ("y", 0)])
def test_replace_asks_at_a_terminal(old, server, cypher, tmp_path, answer, code):
    keyboard, terminal = os.openpty()
    os.write(keyboard, f"{answer}\n".encode())
    command = [*COMMAND, "load", *write_chain(tmp_path, "new", 3), "--replace"]
    env = os.environ | server.environment
    done = subprocess.run(command, stdin=terminal, env=env, capture_output=True, text=True)
    os.close(keyboard)
    os.close(terminal)
    assert done.returncode == code
    assert f"Delete all 20 nodes and 19 relationships at {server.uri}?" in done.stderr
    assert graph_in(cypher) == (old if code else chain("new", 3))


def test_a_bad_last_line_is_found_before_anything_is_replaced(old, cli, cypher, tmp_path, route):
    nodes, links = write_chain(tmp_path, "new", 30)
    links.write_text(links.read_text() + "new0,nobody,NEXT\n")
    refused = cli("load", nodes, links, "--replace", "--yes")
    assert refused.exit_code == 2 and "nobody" in refused.stderr and links.name in refused.stderr
    assert graph_in(cypher) == old


def test_append_joins_new_nodes_to_old_ones(old, db, cypher, tmp_path, route):
    cypher("CREATE ({id: 42})")
    nodes, links = write_chain(tmp_path, "new", 30)
    links.write_text(links.read_text() + "old19,new0,NEXT\nold0,42,NEXT\n")
    assert db.load(nodes, links, append=True).relationships == 31
    cypher("MATCH (n {id: 42}) SET n.id = '42'")
    assert graph_in(cypher) == sorted([*old, *chain("new", 30), "42", "old19>new0", "old0>42"])


def test_append_refuses_a_key_that_is_there_or_is_ambiguous(old, db, cypher, tmp_path):
    nodes, links = write_chain(tmp_path, "old", 2)
    with pytest.raises(na.InputError, match="old0"):
        db.load(nodes, links, append=True)
    cypher("CREATE ({id: 'old1'})")
    with pytest.raises(na.InputError, match=r"Several nodes.*'old1'"):
        db.load(links, append=True)
    assert graph_in(cypher) == sorted([*old, "old1"])


def test_an_untouched_demo_is_replaced_unasked_even_with_runs(demo, cli, cypher, tmp_path):
    demo.write(demo.abstract("Meg Ryan"))
    outcome = cli("load", *write_chain(tmp_path, "new", 3))
    assert outcome.exit_code == 0 and "demo graph was replaced" in outcome.stderr
    assert graph_in(cypher) == chain("new", 3)


@pytest.mark.parametrize(
    "edit",
    [
        "MATCH (n {name: 'Meg Ryan'}) SET n.name = 'Meg'",
        "MATCH (n {name: 'Meg Ryan'}) SET n.na_mine = 1",
        "MATCH (n {name: 'Meg Ryan'}) SET n:Favourite",
        "MATCH ()-[r]->() WITH r LIMIT 1 SET r.seen = true",
        "MATCH (a)-[r:ACTED_IN]->(b) WITH * LIMIT 1 DELETE r CREATE (b)-[:ACTED_IN]->(a)",
        "CREATE ()",
    ],
)
def test_an_edited_demo_is_the_users_graph(demo, cypher, tmp_path, edit):
    cypher(edit)
    with pytest.raises(na.InputError, match="--replace"):
        demo.load(*write_chain(tmp_path, "new", 3))


def test_frames_networkx_and_graphs_in_memory(db, cypher, tmp_path):
    nodes = pd.DataFrame({"id": ["n0", "n1", "n2"]})
    links = pd.DataFrame({"source": ["n0", "n1"], "target": ["n1", "n2"]})
    in_memory = na.from_files(*write_chain(tmp_path, "n", 3))
    path = nx.DiGraph([("n0", "n1"), ("n1", "n2")])
    for given in [(nodes, links), (links,), (in_memory,), (path,)]:
        db.load(*given, replace=True)
        assert graph_in(cypher) == chain("n", 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "--demo"),
        (["--demo", "nodes.csv"], "not both"),
        (["--demo", "--replace", "--append"], "not both"),
        (["absent.csv"], "absent.csv"),
    ],
)
def test_bad_usage(db, cli, arguments, message):
    outcome = cli("load", *arguments)
    assert outcome.exit_code == 2 and message in outcome.stderr


def test_our_own_labels_cannot_be_loaded(db, tmp_path):
    (tmp_path / "nodes.csv").write_text("id:ID,:LABEL\na,NA_Load\n")
    with pytest.raises(na.InputError, match="NA_Load"):
        db.load(tmp_path / "nodes.csv")


def test_undirected_types_are_recorded_merged_and_replaced(db, cypher, route):
    def recorded():
        return [row["s"] for row in cypher("MATCH (g:NA_Graph) RETURN g.symmetric AS s")]

    db.load(nx.Graph([("a", "b")]), type="NEAR")
    db.load(nx.Graph([("c", "d")]), type="LIKE", append=True)
    db.load(nx.Graph([("e", "f")]), type="NEAR", append=True)
    assert recorded() == [["NEAR", "LIKE"]]
    db.load(nx.DiGraph([("a", "b")]), type="NEAR", replace=True)
    assert recorded() == []
