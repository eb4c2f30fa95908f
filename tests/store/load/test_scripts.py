"""`load` of Cypher scripts, dry runs and kept constraints, on a server other than the local one."""

import signal

import pytest

import neoanalytics as na
from tests.store.load.faults import chain, graph_in, paused, write_chain
from tests.support.cli import finish

SCRIPT = """\
:begin
CREATE CONSTRAINT town FOR (t:Town) REQUIRE t.name IS UNIQUE;
:commit
:param names => ['Ulm', 'Oslo;']
UNWIND $names AS name CALL (name) { CREATE (:Town {name: name}) } IN TRANSACTIONS;
:begin
MATCH (a:Town {name: 'Ulm'}), (b:Town) CREATE (a)-[:NEAR]->(b);
:commit
"""


@pytest.fixture
def script(tmp_path):
    def write(text):
        (tmp_path / "graph.cypher").write_text(text)
        return tmp_path / "graph.cypher"

    return write


@pytest.fixture
def old(db, tmp_path):
    db.load(*write_chain(tmp_path, "old", 5))
    return chain("old", 5)


def test_a_script_asks_first_and_can_be_loaded_again(db, cli, cypher, script):
    refused = cli("load", script(SCRIPT))
    assert refused.exit_code == 2 and "--yes" in refused.stderr
    assert cli("load", script(SCRIPT), "--dry-run").exit_code == 0
    assert cypher("MATCH (n) RETURN n") == []
    for flags in ([], ["--replace"]):
        loaded = cli("load", script(SCRIPT), "--yes", "--format", "json", *flags).json()
        assert (loaded["labels"], loaded["relationship_types"]) == ({"Town": 2}, {"NEAR": 2})
    assert db.load(script("CREATE (:Town)"), append=True).labels == {"Town": 1}


def test_a_failure_names_its_line_and_what_was_applied(db, cypher, script):
    failing = script("CREATE (:A);\n:begin\nCREATE (:B);\n\nRETURN 1 / 0;\n:commit\nCREATE (:C);")
    with pytest.raises(na.StoreError, match=r"(?s)line 5: .*zero.*Applied: 1 statement.*line 1"):
        db.load(failing)
    assert cypher("MATCH (n) RETURN labels(n) AS labels") == [{"labels": ["A"]}]


def test_ctrl_c_says_what_was_applied(db, server, cypher, script):
    path = script("CREATE (:A);\nCREATE (:A);\nCREATE (:B);")
    with paused("Running the script", 2, "load", path, "--yes", env=server.environment) as client:
        client.send_signal(signal.SIGINT)
        client.send_signal(signal.SIGCONT)
        outcome = finish(client)
    said = " ".join(outcome.stderr.split())
    assert outcome.exit_code != 0 and "Traceback" not in said
    assert "interrupted. Applied: 2 statements" in said and "line 2" in said
    assert cypher("MATCH (n) RETURN labels(n) AS labels") == [{"labels": ["A"]}] * 2


def test_a_slip_of_syntax_is_found_before_anything_is_deleted(old, db, cypher, script):
    with pytest.raises(na.InputError, match="--replace"):
        db.load(script("CREATE (:A)"))
    with pytest.raises(na.StoreError, match=r"(?s)line 2: .*Nothing was changed"):
        db.load(script("CREATE (:A);\nCRATE (:B);"), replace=True)
    assert graph_in(cypher) == old


def test_a_dry_run_prints_the_plan_and_writes_nothing(old, cli, cypher, tmp_path):
    outcome = cli("load", *write_chain(tmp_path, "new", 3), "--dry-run", "--replace")
    assert "Would load 3 nodes" in outcome.stdout and "3 nodes (Thing) keyed by" in outcome.stdout
    assert graph_in(cypher) == old


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,label,code\na,Film,1\nb,Other,1\nc,Film,1\n", r"line 4: '1' repeats .*line 2.*'one'"),
        ("id,label,code\n", "empty"),
    ],
)
def test_a_replacement_that_must_fail_deletes_nothing(
    old, db, cypher, tmp_path, monkeypatch, text, message
):
    monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", "0")
    cypher("CREATE CONSTRAINT one FOR (n:Film) REQUIRE n.code IS UNIQUE")
    (tmp_path / "films.csv").write_text(text)
    with pytest.raises(na.InputError, match=message):
        db.load(tmp_path / "films.csv", replace=True)
    assert graph_in(cypher) == old


@pytest.mark.parametrize("tail", ["", "CALL db.awaitIndexes();"], ids=["at once", "in steps"])
def test_an_equal_index_or_constraint_may_have_another_name(old, db, cypher, script, tail):
    cypher("CREATE INDEX ours FOR (n:A) ON (n.x)")
    cypher("CREATE CONSTRAINT one FOR (n:A) REQUIRE n.y IS UNIQUE")
    text = """CREATE INDEX theirs FOR (n:A) ON (n.x); CREATE INDEX FOR (n:A) ON (n.y);
    CREATE CONSTRAINT other FOR (n:A) REQUIRE n.y IS UNIQUE; CREATE (:A);"""
    text += tail and f"{tail} DROP CONSTRAINT other;"
    assert db.load(script(text), replace=True).labels == {"A": 1}
    assert cypher("SHOW CONSTRAINTS YIELD name WHERE name = 'one'")
    with pytest.raises(na.StoreError, match="line 1"):  # an index does not make values unique
        db.load(script("CREATE CONSTRAINT FOR (n:A) REQUIRE n.x IS UNIQUE"), append=True)


@pytest.mark.parametrize(
    "count",
    [
        "MATCH (n:Thing) WITH count(n) AS n",
        "MATCH (n) WITH count(n) AS n",
        "MATCH (n) WHERE n.id IS NOT NULL WITH count(n) AS n",
        "WITH COUNT { (n) WHERE n.id IS NOT NULL } AS n",
        "MATCH ()-[r]->() WITH count(r) + 1 AS n",
    ],
)
def test_a_script_never_sees_an_old_graph_that_is_deleted_last(
    old, db, cypher, script, monkeypatch, count
):
    monkeypatch.setattr("neoanalytics.store.load.script_clearing._FEW_NODES", 0)
    text = f"MERGE (:Thing {{id: 'old0'}}); {count} CREATE ({{seen: n}});"
    with pytest.raises(na.StoreError, match="Nothing was changed"):
        db.load(script(text + "RETURN 1 / 0"), replace=True)
    assert graph_in(cypher) == old
    db.load(script(text), replace=True)
    assert cypher("MATCH (n) RETURN labels(n) AS labels, properties(n) AS own ORDER BY n.id") == [
        {"labels": ["Thing"], "own": {"id": "old0"}},
        {"labels": [], "own": {"seen": 1}},
    ]


def test_a_damaged_sqlite_file_leaves_the_old_graph(old, cli, cypher, tmp_path):
    (path := tmp_path / "shop.db").write_bytes(b"SQLite format 3\0" + bytes(range(200)))
    outcome = cli("load", path, "--replace", "--yes")
    assert outcome.exit_code == 2 and "damaged" in outcome.stderr
    assert graph_in(cypher) == old
