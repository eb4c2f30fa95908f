"""Relationships' columns hold what was stored, whether they come from Neo4j or from memory."""

import random
from collections import Counter
from datetime import UTC, date, datetime, time, timedelta, timezone

import numpy as np
import pyarrow as pa
import pytest

import neoanalytics as na
from neoanalytics.graph.encoding import Encoding
from neoanalytics.graph.lens import Lens
from neoanalytics.loading.tables import Tables
from neoanalytics.store import relationship_columns, scan
from neoanalytics.store.connection import Connection
from neoanalytics.store.relationship_columns import RelationshipColumns
from tests.store.test_snapshot import run  # noqa: F401

TYPES = ("A", "B`s", "C")
CHOICES = {
    "count": [0, -3, 2**53 + 1, 2**63 - 1, -(2**63)],
    "unit price": [0.5, -2.25, 1e-9, float("inf")],
    "word": ["", "Zoë 名前", "b", " 12.5 ", "1e999"],
    "paid": [True, False],
    "day": [date(1, 1, 1), date(1969, 12, 31), date(2024, 2, 29)],
    "at": [datetime(1969, 12, 31, 23, 59, 59, 5, UTC), datetime(2030, 1, 1, tzinfo=UTC)],
    "clock": [time(0, 0), time(17, 30, 1, 9)],
    "shares": [[0.25, 0.75], [1.0], []],
    "tags": [["x"], ["y", "z"]],
}
LENSES = [None, Lens(without=("A",)), Lens(where="half=x"), Lens(without=("paid",))]
SALES = """
CREATE (a:Shop {id: 'a'}), (b:Shop {id: 'b'}), (a)-[:NEAR]->(b) WITH a, b UNWIND range(1, 6) AS i
CREATE (a)-[:SOLD {price: i, quantity: CASE WHEN i % 3 > 0 THEN -i END}]->(b)
"""


def multigraph(seed, nodes=6, size=150):
    """So few nodes that most relationships are parallel. `row` tells them apart."""
    chance = random.Random(seed)
    kind, start, end = ([chance.randrange(n) for _ in range(size)] for n in (3, nodes, nodes))
    stored = {"row": list(range(size))}
    for name, choices in CHOICES.items():
        lacking = chance.randrange(4)
        stored[name] = [
            None if own == lacking or chance.random() < 0.3 else chance.choice(choices)
            for own in kind
        ]
    return stored, Tables(
        pa.array([f"k{chance.random()}" for _ in range(nodes)]),
        (("Thing",),),
        np.zeros(nodes, np.int32),
        dict.fromkeys(["half", "paid"], pa.array(["xy"[node % 2] for node in range(nodes)])),
        TYPES,
        *map(np.array, (kind, start, end)),
        {name: pa.array(values) for name, values in stored.items()},
    )


def readings(column, order):
    """All that a column can tell, with its relationships in `order`."""
    (lengths, items), (codes, texts) = column.lists(), column.categories()
    lists = np.split(items, np.cumsum(lengths)[:-1])
    arrays = column.present(), column.numbers(spelled=True), column.times(), codes
    arrays += *column.integers(), *column.booleans()
    told = [str(own[order].tolist()) for own in arrays]
    return told, [lists[at].tolist() for at in order], texts.to_pylist(), column.forms()


@pytest.mark.parametrize(("seed", "chunk"), [(0, 100_000), (1, 40)])
def test_neo4j_and_memory_give_what_was_stored(db, monkeypatch, seed, chunk):
    for module in (scan, relationship_columns):
        monkeypatch.setattr(module, "CHUNK", chunk)
    stored, tables = multigraph(seed)
    db.load(held := na.Graph(tables))
    for lens in LENSES:
        found = []
        for source in (db._source, held._source):
            graph, (rows,) = source.relationship_columns(["row"], lens)
            rows = rows.integers()[0]
            assert len(set(rows)) == len(graph.start) > 0
            for ours, theirs in ((graph.start, tables.start), (graph.end, tables.end)):
                assert graph.nodes.keys[ours].tolist() == tables.keys.take(theirs[rows]).to_pylist()
            told = {"survey": source.relationship_survey(lens)}
            for name in CHOICES:
                _, (column,) = source.relationship_columns([name], lens)
                assert list(map(column.value, range(len(rows)))) == [stored[name][r] for r in rows]
                told[name] = readings(column, np.argsort(rows))
            found.append(told)
        assert found[0] == found[1]
        surveys = found[0]["survey"]
        assert tuple(surveys) == graph.types
        assert any("paid" in own for own in surveys.values()) == (lens != LENSES[3])


def test_each_reading_of_mixed_values_takes_its_own_form(db, cypher):
    instant = datetime(2020, 1, 1, 3, tzinfo=timezone(timedelta(hours=3)))
    values = [2**62 + 1, 0.5, float("nan"), " 7 ", "far", True, date(1970, 1, 2), instant]
    values += [datetime(1969, 1, 1), [1, 2], [0.5], [date(2000, 1, 1)], timedelta(days=1), None]
    cypher(
        "CREATE (a {id: 'a'}) WITH a UNWIND range(0, size($values) - 1) AS i "
        "CREATE (a)-[:LOOP {row: i, v: $values[i]}]->(a)",
        values=values,
    )
    _, (rows, column, absent) = db._source.relationship_columns(["row", "v", "absent"])
    rows = rows.integers()[0]

    def held(found, holders):
        return dict(zip(rows[holders].tolist(), found[holders].tolist(), strict=True))

    assert rows[~column.present()].tolist() == [13] and not absent.present().any()
    assert held(*column.integers()) == {0: 2**62 + 1} and held(*column.booleans()) == {5: True}
    plain, spelled, times = column.numbers(), column.numbers(spelled=True), column.times()
    assert held(plain, ~np.isnan(plain)) == {0: 2.0**62, 1: 0.5}
    assert held(spelled, ~np.isnan(spelled)) == {0: 2.0**62, 1: 0.5, 3: 7}
    days = {6: datetime(1970, 1, 2), 7: datetime(2020, 1, 1), 8: datetime(1969, 1, 1)}
    assert held(times, ~np.isnat(times)) == days
    codes, texts = column.categories()
    assert held(codes, codes >= 0) == {3: 0, 4: 1} and texts.to_pylist() == [" 7 ", "far"]
    lengths, _ = column.lists()
    assert held(lengths, lengths > 0) == {0: 1, 1: 1, 2: 1, 9: 2, 10: 1}
    assert column.forms() == db._source.relationship_survey()["LOOP"]["v"]
    for kind, expected in (("date", {6: 1, 7: 18_262, 8: -365}), ("duration", {12: 86_400})):
        found = column.values(Encoding("v", "v", kind, column.forms()))
        assert dict(zip(rows[found.rows], found.values, strict=True)) == expected


def test_a_column_is_read_once_and_ends_with_its_snapshot(emptied, cypher, run, monkeypatch):  # noqa: F811
    cypher(SALES)
    queries, real = [], Connection.read
    monkeypatch.setattr(Connection, "read", lambda c, q, **p: queries.append(p) or real(c, q, **p))

    def command(name, lens=None):
        def work(db):
            graph, (column,) = db._source.relationship_columns([name], lens)
            assert [*db._source.relationship_survey(lens)["SOLD"]] == ["price", "quantity"]
            return column[graph.span("SOLD")].integers()[0].tolist()

        queries.clear()
        return run(work)[0], [given for given in queries if {"name", "types", "skipped"} & {*given}]

    (prices, _), (quantities, reads) = command("price"), command("quantity")
    assert sorted(prices) == [1, 2, 3, 4, 5, 6]
    assert quantities == [-price if price % 3 else 0 for price in prices]
    assert reads == [{"name": "quantity"}, {"name": "quantity", "types": ["SOLD"]}]
    assert command("price") == command("price", Lens(without=("NEAR",))) == (prices, [])
    for file in run.files():
        file.write_bytes(file.read_bytes().replace(np.array(prices).tobytes(), bytes(48)))
    assert command("price")[0] == prices
    cypher("MATCH ()-[r:SOLD]->() SET r.price = r.price * 10")
    assert command("price")[0] == [10 * price for price in prices]


def test_a_graph_that_never_holds_still_gets_aligned_columns_and_a_note(db, cypher, monkeypatch):
    cypher(SALES)
    real = RelationshipColumns.layers

    def disturbed(*arguments):
        cypher("MATCH (a)-[r:SOLD]->(b) WITH a, r, b ORDER BY r.price LIMIT 1 DELETE r "
               "CREATE (a)-[:SOLD {price: 100}]->(a)")  # fmt: skip
        return real(*arguments)

    monkeypatch.setattr(RelationshipColumns, "layers", disturbed)
    graph, (column,) = db._source.relationship_columns(["price"])
    found = Counter(zip(graph.end.tolist(), map(column.value, range(len(column))), strict=True))
    assert found == Counter([(0, 100), (1, 3), (1, 4), (1, 5), (1, 6), (1, None), (1, None)])
    assert "changed while it was read" in graph.notes[-1]


def test_a_large_type_is_surveyed_in_part_and_a_column_must_fit(db, cypher, monkeypatch):
    cypher(SALES)
    monkeypatch.setattr(relationship_columns, "SURVEYED", 4)
    survey = db._source.relationship_survey()
    assert survey["NEAR"] == {} and survey["SOLD"]["price"]["number"].nodes == 4
    cypher("MATCH ()-[r:SOLD]->() SET r.wide = range(1, 20000)")
    monkeypatch.setenv("NEOANALYTICS_MAX_MEMORY", "1MB")
    with pytest.raises(na.LimitError, match="Reading 'wide' of 6 relationships"):
        db._source.relationship_columns(["wide"])
