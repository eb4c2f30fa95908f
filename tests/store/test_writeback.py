"""Writing runs, replacing them and dropping them."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings

import neoanalytics as na
from neoanalytics.cypher import name as quoted
from neoanalytics.graph.run import Column, Group, Run
from tests.support.hostile import hostile_text
from tests.support.snapshots import snapshot

FORMAT_1 = Path(__file__).with_name("run_format_1.cypher")


@dataclass(frozen=True)
class Given:
    """A result that writes what a test tells it to."""

    run: Run
    command = "test"

    @property
    def parameters(self):
        return {"seed": 7, "label": ("A",)}

    def to_run(self):
        return self.run


@pytest.fixture
def path(db, cypher):
    cypher("CREATE (:P {id: 'a'})-[:T]->(:P {id: 'b'})-[:T]->(:P {id: 'c'})-[:T]->(:Q {id: 'd'})")
    return db


def values(cypher, key):
    rows = cypher("MATCH (n) WHERE n[$key] IS NOT NULL RETURN n.id AS id, n[$key] AS v", key=key)
    return {row["id"]: row["v"] for row in rows}


def grouped(db):
    groups = [Group(np.array([0, 1]), {"score": 0.5, "why": ["x"]}), Group([2], {"score": np.nan})]
    column = Column("", np.arange(3), np.array([0, 0, 1]))
    nodes = db._source.typed_graph().nodes
    return Given(Run("degree", nodes, [column], "degree", groups, "NA_Supernode", [(0, 1, 0.25)]))


def test_a_run_is_written_listed_shown_and_dropped(path, cypher, cli):
    before = snapshot(cypher)
    assert cli("centrality", "--measure", "degree").exit_code == 0
    assert snapshot(cypher) == before

    written = cli("centrality", "--measure", "degree", "--top", 1, "--write", "--format", "json")
    assert len(written.json()["nodes"]) == 1
    assert "n.na_degree" in written.stderr and "/browser/?dbms=" in written.stderr
    assert values(cypher, "na_degree") == {"a": 1, "b": 2, "c": 2, "d": 1}
    (run,) = cli("runs", "list", "--format", "json").json()["runs"]
    assert (run["name"], run["command"], run["status"]) == ("degree", "centrality", "complete")
    assert run["properties"] == ["na_degree"] and run["parameters"]["measure"] == "degree"
    assert cli("runs", "show", "degree", "--format", "json").json()["runs"] == [run]
    assert "n.na_degree" in cli("runs", "show", "degree").stdout

    assert cli("runs", "drop", "degree").exit_code == 0
    assert snapshot(cypher) == before
    missing = cli("runs", "drop", "degree")
    assert missing.exit_code == 2 and "No run is named 'degree'" in missing.stderr


def test_a_node_without_a_value_has_no_property(path, cypher):
    rows, nodes = np.arange(4), path._source.typed_graph().nodes
    columns = [
        Column("", rows, np.array([np.nan, 0.0, np.inf, 2.0])),
        Column("list", rows, [[], None, np.array([1, 2]), [np.nan]]),
    ]
    record = path.write(Given(Run("degree", nodes, columns, "degree")))
    assert values(cypher, "na_degree") == {"b": 0.0, "d": 2.0}
    assert values(cypher, "na_degree_list") == {"c": [1, 2]}
    assert (record.seed, record.format, record.version) == (7, 1, na.__version__)


def test_writing_again_replaces_stale_values_properties_and_groups(path, cypher):
    path.write(grouped(path), name="x", link=True)
    path.write(path.profile("a"), name="x")
    assert values(cypher, "na_x") == {} and values(cypher, "na_x_counts") == {"a": [1, 1]}
    assert not cypher("MATCH (n:NA_Supernode) RETURN n")
    path.write(path.centrality("degree", label="P"), name="x")
    path.write(path.centrality("degree", label="Q"), name="x")
    assert values(cypher, "na_x") == {"d": 1} and values(cypher, "na_x_counts") == {}
    assert [run.properties for run in path.runs().runs] == [("na_x",)]


def test_groups_touch_the_users_nodes_only_with_link(path, cypher):
    before = snapshot(cypher)
    members = "MATCH (n:P)-[:NA_MEMBER_OF]->(g) RETURN n.id AS id, g.number AS group ORDER BY id"
    path.write(grouped(path))
    (edge,) = cypher("MATCH (a)-[r:NA_SUPEREDGE]->(b) RETURN a {.*}, r.weight AS weight, b {.*}")
    assert edge == {
        "a": {"run": "degree", "number": 0, "size": 2, "score": 0.5, "why": ["x"]},
        "weight": 0.25,
        "b": {"run": "degree", "number": 1, "size": 1},
    }
    assert cypher(members) == []
    path.write(grouped(path), link=True)
    assert [tuple(row.values()) for row in cypher(members)] == [("a", 0), ("b", 0), ("c", 1)]
    path.runs("drop", "degree")
    assert snapshot(cypher) == before


def test_what_was_written_changes_no_result(path):
    def results():
        found = [path.abstract("b"), path.abstract("b", local=True), path.centrality("degree")]
        return [result.to_dict() for result in [*found, path.schema()]]

    before = results()
    path.write(grouped(path), link=True)
    assert results() == before


def test_a_property_of_the_users_or_of_another_run_is_never_overwritten(path, cypher):
    cypher("MATCH (n {id: 'd'}) SET n.na_degree = 'mine'")
    path.write(path.profile("a"), name="x")
    before, result = snapshot(cypher), path.centrality("degree", label="P")
    with pytest.raises(na.InputError, match="no run owns it"):
        path.write(result)
    with pytest.raises(na.InputError, match="belongs to the run 'x'"):
        path.write(result, name="x_counts")
    with pytest.raises(na.InputError, match="1 to 100 characters"):
        path.write(result, name=" ")
    assert snapshot(cypher) == before


def test_a_result_from_memory_is_written_by_key(path, cypher):
    import networkx as nx

    path.write(na.from_networkx(nx.star_graph(["a", "b", "c", "absent"])).centrality("degree"))
    assert values(cypher, "na_degree") == {"a": 3, "b": 1, "c": 1}


@settings(max_examples=15)
@given(name=hostile_text.filter(lambda text: text.strip() and len(text) <= 100))
def test_any_run_name_stays_text(path, cypher, name):
    before = snapshot(cypher)
    record = path.write(grouped(path), name=name, link=True)
    assert record.name == name and values(cypher, f"na_{name}") == {"a": 0, "b": 0, "c": 1}
    assert len(cypher(f"MATCH (n) WHERE n.{quoted(record.properties[0])} >= 0 RETURN n")) == 3
    assert [row["score"] for row in cypher(record.query)] == [1, 0, 0]
    path.runs("drop", name)
    assert snapshot(cypher) == before


def test_runs_of_format_1_are_listed_shown_and_dropped(emptied, cypher, cli):
    graph, *runs = FORMAT_1.read_text(encoding="utf-8").split(";\n")[:-1]
    cypher(graph)
    before = snapshot(cypher)
    for statement in runs:
        cypher(statement)
    listed = cli("runs", "list", "--format", "json").json()["runs"]
    assert [(run["name"], run["command"], run["status"], run["properties"]) for run in listed] == [
        ("cut off", "centrality", "unfinished", ["na_cut off"]),
        ("supernode", "summarize", "complete", ["na_supernode"]),
    ]
    assert listed[1]["parameters"] == {"supernodes": 2}
    for run in listed:
        assert run["status"] in cli("runs", "show", run["name"]).stdout
        assert cli("runs", "drop", run["name"]).exit_code == 0
    assert snapshot(cypher) == before


def test_a_run_of_a_later_format_is_listed_but_left_alone(path, cypher):
    path.write(path.centrality("degree"))
    cypher("MATCH (run:NA_Run) SET run.format = 2")
    before = snapshot(cypher)
    assert path.runs().runs[0].format == 2
    with pytest.raises(na.StoreError, match="Upgrade"):
        path.runs("drop", "degree")
    assert snapshot(cypher) == before
