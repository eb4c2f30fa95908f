"""Each fault is found, named by its own cause and proved, and no all-clear hides what was tried."""

import networkx as nx
import pyarrow as pa

import neoanalytics as na
from neoanalytics.graph.arrow_values import stocks
from neoanalytics.model import faults as model_faults
from tests.support.data import dataset
from tests.support.findings import assert_proved


def test_each_fault_is_found_and_its_query_shows_it(db, cypher):
    cypher(
        """
        UNWIND [['Ann Lee', 30, 'a'], ['ann  lée', 30, null], ['Bo Wu', 41, 'b'], ['Bo Wu', 7, 'b'],
                ['Cy Ode', 'old', 'c'], ['Cy Ode', 'old', 'c'], ['Di', 5, 'd']] AS row
        CREATE (n:Person {name: row[0], age: row[1], town: row[2]})
        WITH collect(n) AS people UNWIND [[0, 2], [1, 3], [4, 5]] AS pair
        WITH people[pair[0]] AS a, people[pair[1]] AS b CREATE (a)-[:KNOWS]->(b)
        """
    )
    # The two Bo Wus differ in age, and the two Cy Odes know each other.
    duplicates, mixed, isolated, missing = db.faults().faults
    for fault, names in (
        (duplicates, ["Ann Lee", "ann  lée"]),
        (isolated, ["Di"]),
        (missing, ["ann  lée"]),
    ):
        assert sorted(row["n"]["name"] for row in cypher(fault.cypher)) == names
        assert fault.count == len(names)
    assert mixed.sentence == "The age of 7 people is stored as number on 5 and text on 2."
    assert sorted(row["nodes"] for row in cypher(mixed.cypher)) == [2, 5]
    assert_proved(db.faults(), cypher)


def test_each_unusable_value_is_named_by_its_own_cause(db, cypher):
    cypher(
        """
        UNWIND [[1.5, 1990], [2.5, 1991], [3.5, 1992], [1e308, 0], [0.0 / 0.0, 12000]] AS row
        CREATE (:Thing {size: row[0], made: date({year: row[1]})})
               -[:SOLD {fee: row[0], day: date({year: row[1]})}]->(:Shop)
        """
    )
    result = db.faults()
    odd_numbers = "number on 3, NaN or infinite on 1 and number beyond ±1e100 on 1."
    assert {fault.sentence for fault in result.faults} == {
        f"The size of 5 things is stored as {odd_numbers}",
        f"The fee of 5 SOLD relationships is stored as {odd_numbers}",
        "The made of 5 things is stored as date on 3, date before the year 1 on 1 and date past "
        "the year 9999 on 1.",
        "2 of 5 SOLD relationships have no usable day.",
    }
    assert_proved(result, cypher)
    assert all(cypher(fault.cypher) for fault in result.faults)
    notes = " ".join(db.schema().notes)
    assert "NaN and infinite values count as missing: 1 in size." in notes
    assert "too large to compute with, and count as missing: 1 in size." in notes


def test_memory_names_the_same_causes():
    assert [*stocks(pa.array([1.0, 1e308]))] == ["number", "number beyond ±1e100"]
    assert [*stocks(pa.array([0, -719_400], pa.date32()))] == ["date", "date before the year 1"]


def test_the_all_clear_says_what_was_tried_and_one_gap_does_not_lead(monkeypatch):
    graph = nx.path_graph(9, nx.DiGraph)
    nx.set_edge_attributes(graph, 2.5, "fee")
    (clear,) = na.from_networkx(graph).faults().findings
    assert clear.text.startswith("No likely duplicates, mixed types, isolated nodes or missing")
    assert "Not checked: names that are only alike" in clear.text
    del graph.edges[0, 1]["fee"]
    result = na.from_networkx(graph).faults()
    assert [(own.kind, own.news) for own in result.findings] == [
        ("checked", False),
        ("missing", False),
    ]
    (gap,) = result.faults
    assert (gap.count, gap.of, gap.property, gap.label) == (1, 8, "fee", None)
    monkeypatch.setattr(model_faults, "_MOST_READ", 5)
    (clear,) = na.from_networkx(graph).faults().findings
    assert f"{gap.relationship_type}.fee (too many values)" in clear.text


def test_a_labels_own_id_tells_no_rows_apart_but_another_id_does():
    graph = nx.DiGraph()
    for at, name in enumerate(["Jazz", "Jazz", "Rock", "Rock", "Folk", "Soul"]):
        graph.add_node(f"l{at}", label="Playlist", name=name, PlaylistId=at, OwnerId=at // 3)
    first = na.from_networkx(graph).faults().findings[0]
    assert (first.kind, first.nodes, first.news) == ("duplicates", ("l0", "l1"), True)


def test_chinooks_doubled_playlists():
    first = na.from_files(dataset("chinook") / "chinook.sqlite").faults().faults[0]
    assert (first.kind, first.label, first.count, len(first.groups)) == (
        "duplicates",
        "Playlist",
        8,
        4,
    )
