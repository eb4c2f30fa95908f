"""A replacement that cannot succeed is found out while the old graph is still there."""

import datetime as dt
from dataclasses import replace

import neo4j
import pyarrow as pa
import pytest

import neoanalytics as na
from neoanalytics.loading.generators import power_law
from neoanalytics.loading.scripts import read_script
from neoanalytics.store.load import scripts
from neoanalytics.store.load.constraints import broken, schema_statements
from neoanalytics.store.load.lock import LoadLock
from tests.store.load.faults import write_chain
from tests.support.snapshots import snapshot


@pytest.fixture
def old(db, cypher, tmp_path):
    db.load(*write_chain(tmp_path, "old", 3))
    cypher("CREATE INDEX kept FOR (n:Node) ON (n.x)")
    return snapshot(cypher)


@pytest.fixture
def in_batches(monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", "0")


@pytest.fixture
def script(tmp_path):
    def write(text):
        (tmp_path / "graph.cypher").write_text(text)
        return tmp_path / "graph.cypher"

    return write


def nodes_with(*values):
    return replace(power_law(len(values), 1), node_properties={"x": pa.array(values)})


@pytest.mark.parametrize(
    ("longest", "longer"),
    [
        ("é" * 4082, "é" * 4082 + "x"),
        ([0.1] * 1020, [0.1] * 1021),
        ([1] * 1020, [1] * 1021),
        (["ab"] * 2041, ["ab"] * 2042),
    ],
    ids=["text", "floats", "integers", "texts"],
)
def test_a_value_is_refused_just_where_a_kept_index_would(
    old, db, cypher, in_batches, longest, longer
):
    with pytest.raises(na.InputError, match=r"^Node 'n1': .*too long for the index 'kept'"):
        db.load(nodes_with(longest, longer), replace=True)
    assert snapshot(cypher) == old
    cypher("CALL db.awaitIndexes()")
    with pytest.raises(neo4j.exceptions.Neo4jError, match="too large"):
        cypher("CREATE (:Node {x: $x})", x=longer)
    assert db.load(nodes_with(longest), replace=True).nodes == 1


@pytest.mark.parametrize(
    ("values", "allowed", "wrong"),
    [
        ([1, None], "INTEGER", 0),
        ([1, None], "FLOAT", 1),
        (["1", "2"], "INTEGER | FLOAT", 2),
        ([dt.datetime(2020, 1, 1)], "DATE | LOCAL DATETIME", 0),
        ([[1.5], []], "LIST<FLOAT NOT NULL>", 0),
        ([[1.5], []], "STRING | LIST<STRING NOT NULL>", 1),
    ],
)
def test_constraints_on_types_which_only_enterprise_has(values, allowed, wrong):
    rule = {"name": "t", "type": "NODE_PROPERTY_TYPE", "on_nodes": True, "owner": "Node"}
    problems = list(broken(rule | {"properties": ["x"], "allowed": allowed}, nodes_with(*values)))
    assert len(problems) == wrong and all(f"requires {allowed}" in text for text in problems)


def test_a_name_that_the_server_will_not_create_deletes_nothing(old, db, cypher, in_batches):
    for change in ({"types": ("nul\x00",) * 10}, {"label_sets": (("nul\x00",),)}):
        with pytest.raises(na.StoreError, match="Nothing was changed"):
            db.load(replace(nodes_with(1, 2), **change), replace=True)
    assert snapshot(cypher) == old


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("CREATE (:A);\nRETURN 1 / 0;", "line 2: .*zero"),
        (
            "CREATE CONSTRAINT FOR (n:A) REQUIRE n.x IS UNIQUE;\n" + "CREATE (:A {x: 1});\n" * 2,
            "line 3",
        ),
        ("CREATE INDEX FOR (n:A) ON (n.x);\nMATCH (n) SET n.seen = true;", "creates no node"),
        ("CREATE (:Node {x: range(0, 5000)});", "too large"),
    ],
    ids=["a failure", "its own constraint", "no node", "a kept index"],
)
def test_a_small_script_that_fails_leaves_the_graph_and_its_schema(
    old, db, cypher, script, text, message
):
    with pytest.raises(na.StoreError, match=rf"(?s){message}.*Nothing was changed"):
        db.load(script(text), replace=True)
    assert snapshot(cypher) == old


@pytest.mark.parametrize(
    "statement",
    [
        "CRATE (:B)",
        "CALL absent.procedure()",
        "CREATE CONSTRAINT FOR (n:Node) REQUIRE n.x IS UNIQUE",
        "CREATE INDEX kept FOR (n:Other) ON (n.y)",
    ],
)
def test_a_large_script_that_cannot_run_deletes_nothing(
    old, db, cypher, script, in_batches, statement
):
    text = f"CREATE INDEX FOR (n:A) ON (n.x);\nCREATE (:A);\n{statement};"
    with pytest.raises(na.StoreError, match=r"(?s)line 3: .*Nothing was changed"):
        db.load(script(text), replace=True)
    assert snapshot(cypher) == old


def test_a_script_may_have_a_constraint_that_only_the_old_graph_breaks(old, db, cypher, script):
    cypher("MATCH (n) SET n.place = 0")
    text = "CREATE CONSTRAINT one FOR (n:Thing) REQUIRE n.place IS UNIQUE;\nCREATE (:Thing);"
    assert db.load(script(text), replace=True).labels == {"Thing": 1}
    assert [row["name"] for row in cypher("SHOW CONSTRAINTS")] == ["one"]


def test_a_new_store_gets_the_script_and_then_the_old_indexes(db, cypher, script):
    own = "CREATE INDEX own FOR (n:A) ON (n.x)"
    with LoadLock(db._connection) as lock:
        scripts._fill(
            lock,
            [read_script(script(f"{own};\nCREATE (:A);"))],
            [own, "CREATE INDEX kept FOR (n:B) ON (n.x)"],
        )
    assert len(cypher("MATCH (n:A) RETURN n")) == 1
    assert {row["name"] for row in cypher("SHOW RANGE INDEXES")} == {"own", "kept"}


def test_rows_sent_beside_a_statement_are_those_that_neo4j_reads(db, cypher, script):
    row = r"""{s: 'it\'s "x"\\n\n\t', d: "é;]}", `a b`: -0.0, i: -9223372036854775808, f: 1E3,
        l: [1, 2], e: [], t: TRUE, n: null, i2: 1, i2: 2}"""
    rows = f"[{', '.join([row] * 20)}]"
    text = f"UNWIND {rows} AS row CREATE (n:A) SET n = row;\n:param rows => {rows}\n"
    db.load(script(text + "UNWIND $rows AS row CREATE (n:A) SET n = row;"))
    cypher(f"CREATE (n:A) SET n = {row}")
    stored = [sorted(row["n"].items()) for row in cypher("MATCH (n) RETURN n {.*}")]
    assert len(stored) == 41 and len(set(map(repr, stored))) == 1


def test_every_index_can_be_made_again(db, cypher):
    """From Neo4j 2026 on, that includes vector indexes which Cypher 5 cannot spell."""
    cypher("CREATE VECTOR INDEX plain FOR (n:A) ON n.v")
    if not cypher("CALL dbms.components()")[0]["versions"][0].startswith("5."):
        cypher("CYPHER 25 CREATE VECTOR INDEX filtered FOR (n:B|C) ON n.v WITH [n.year]")
    listing = "SHOW VECTOR INDEXES YIELD name, labelsOrTypes, properties, options"
    indexes, statements = cypher(listing), schema_statements(db._connection)
    for index in indexes:
        cypher(f"DROP INDEX {index['name']}")
    for statement in statements:
        db._connection.write(statement)
    assert cypher(listing) == indexes
