"""What only a database does to a projection: runs, shared keys, changes and other processes."""

import pickle
from datetime import date

import pytest

import neoanalytics as na
from neoanalytics.graph.projection import Projection
from neoanalytics.store.connection import Connection
from neoanalytics.store.failures import TransactionTooLargeError
from neoanalytics.store.properties import Neo4jProperties
from tests.methods.projection import obvious

CO_STARS = {"via": "ACTED_IN,~ACTED_IN", "attribute_via": ["ACTED_IN.genres", "ACTED_IN.year"]}


def reader(db, **options):
    return db._source.surroundings(Projection.of(**options))


@pytest.fixture
def chain(db, cypher):
    """Ann - Bob - Cy - Di - Ed, where Bob and Ed share a key, and a film that Ann is in."""
    cypher(
        "CREATE (a:Person {id: 'a', name: 'Ann', age: 1, born: date('1999-12-31')})"
        "-[:KNOWS {topics: [0.5, 0.25]}]->(:Person {id: 'twin', name: 'Bob', age: 2})"
        "-[:KNOWS]->(:Person {id: 'c', name: 'Cy', age: 3, photo: $photo})"
        "-[:KNOWS]->(:Person {id: 4, name: 'Di', age: 4, visits: [date()]})"
        "-[:KNOWS]->(:Person {id: 'twin', name: 'Ed', age: 5}),"
        "(a)-[:IN]->(:Film {id: 'f', title: 'Up'})",
        photo=b"\xff\x01",
    )
    return db


@pytest.mark.parametrize("options", [{}, CO_STARS], ids=["default", "co-stars"])
def test_memory_and_database_project_alike(demo, options):
    stored, held = demo.project(**options), na.demo().project(**options)
    assert list(stored.nodes.names) == list(held.nodes.names)
    assert obvious.arcs_of(stored) == obvious.arcs_of(held)
    assert obvious.values_of(stored) == obvious.values_of(held)
    assert stored.notes == held.notes


def test_a_written_run_changes_neither_projection_nor_counts(chain, cypher):
    before, schema = chain.project(), chain.schema()
    run = chain.write(chain.abstract("Ann"), name="mine")
    cypher("MATCH (n {id: 'a'}) CREATE (n)-[:NA_MEMBER_OF]->(:NA_Community {size: 1})")
    keys = list(before.nodes.keys)
    for after in (chain.project(), reader(chain).read(keys, 1)):
        assert obvious.values_of(after) == obvious.values_of(before)
        assert obvious.arcs_of(after) == obvious.arcs_of(before)
        assert after.degrees.tolist() == before.degrees.tolist()
    assert chain.schema().to_dict() == schema.to_dict()
    own = run.properties[0]
    assert chain.project(attribute=own).attributes.names[0].startswith(own)


def test_a_part_names_nodes_as_the_whole_does(chain):
    whole, parts = chain.project(label="Person"), reader(chain, label="Person")
    bob = whole.nodes.keys[whole.nodes.find("Bob")]
    assert bob != "twin"
    assert sorted(parts.read(["a"], 1).nodes.keys) == sorted(["a", bob])
    assert parts.locate(["Bob", "4", "Cy"]) == [bob, "4", "c"]
    assert parts.locate(["ann"]) == ["a"]
    with pytest.raises(na.NodeLookupError, match="'Up' is not in the projection"):
        parts.locate(["Up"])
    with pytest.raises(na.NodeLookupError, match="Did you mean 'Ann'"):
        parts.locate(["Anne"])


def test_shared_keys_are_found_by_their_endings_when_the_server_is_short_of_memory(
    chain, monkeypatch
):
    read = Connection.read

    def short_of_memory(self, query, **parameters):
        if "AS shared" in query and parameters["length"] < 2:
            raise TransactionTooLargeError("too large")
        return read(self, query, **parameters)

    monkeypatch.setattr(Connection, "read", short_of_memory)
    assert "twin" not in reader(chain).read(["a"], 1).nodes.keys


def test_a_part_is_read_where_the_whole_would_not_fit(db, cypher, monkeypatch):
    cypher("UNWIND range(1, 300) AS i CREATE (:A {id: i, x: i})-[:R]->(:A {id: -i, x: 0})")
    monkeypatch.setenv("NEOANALYTICS_MAX_MEMORY", "20kB")
    with pytest.raises(na.LimitError):
        db.project()
    part = reader(db).read(["7"], 2)
    assert (list(part.nodes.keys), part.node_count, part.edge_count) == (["-7", "7"], 600, 300)
    assert part.attributes.high.tolist() == [300]
    assert db.schema().attributes["x"].nodes == 600


def test_paths_through_a_hub_are_not_left_to_the_server(db, cypher, monkeypatch):
    cypher(
        "CREATE (hub:Hub) WITH hub UNWIND range(1, 3000) AS i "
        "CREATE (n:Fan {id: i})-[:LIKES]->(hub) WITH n, i WHERE i <= 3 SET n:Few"
    )
    monkeypatch.setenv("NEOANALYTICS_MAX_MEMORY", "100MB")
    with pytest.raises(na.LimitError, match="Following LIKES,~LIKES"):
        reader(db, via="LIKES,~LIKES")
    part = reader(db, via="LIKES,~LIKES", label="Few").read(["1"], 1)
    assert part.degrees.tolist() == [2, 2, 2]
    assert "too many paths" in part.notes[-1]


def test_stored_values_are_python_values(chain):
    graph, (column,) = chain._source.relationship_columns(["topics"])
    topics = [column.value(place) for place in range(len(column))]
    starts = graph.nodes.names[graph.start]
    assert [(name, v) for name, v in zip(starts, topics, strict=True) if v] == [
        ("Ann", [0.5, 0.25])
    ]
    assert len(topics) == 5
    born = dict(zip(graph.nodes.names, chain._source.node_values(graph.nodes, "born"), strict=True))
    assert born.pop("Ann") == date(1999, 12, 31)
    assert set(born.values()) == {None}
    photo = obvious.values_of(chain.project(attribute="photo"))
    assert photo == {("c", "photo[0]"): -1, ("c", "photo[1]"): 1}
    assert "no encoding" in chain.schema().left_out["visits"]


def test_changes_are_never_served_stale_or_passed_over(chain, cypher, monkeypatch):
    parts, before = reader(chain), chain.project()
    parts.locate(["a", "c"])
    cypher("MATCH (n {id: 'c'}) SET n.id = 'other', n.age = 99")
    assert chain.project().attributes.high.max() == reader(chain).read(["a"], 0).attributes.high[0]
    assert reader(chain).read(["a"], 0).attributes.high[0] == 99
    assert chain._source.node_values(before.nodes, "age")[before.nodes.find("c")] is None
    assert "graph changed" in parts.read(["a"], 1).notes[-1]
    with pytest.raises(na.GraphChangedError):
        parts.read(["c"], 1)

    values = Neo4jProperties.values

    def disturbed(*arguments):
        cypher("MATCH (n {id: 'a'}) SET n.age = n.age + 1")
        return values(*arguments)

    monkeypatch.setattr(Neo4jProperties, "values", disturbed)
    assert "graph changed" in chain.project(attribute="age").notes[-1]


def test_a_pickled_reader_holds_no_password_and_logs_in_from_its_environment(
    chain, server, monkeypatch
):
    parts = reader(chain)
    expected, pickled = parts.read(["a"], 1), pickle.dumps(parts)
    assert server.password.encode() not in pickled
    with pytest.raises(na.StoreError, match=r"On a worker.*NEO4J_PASSWORD"):
        pickle.loads(pickled).read(["a"], 1)
    monkeypatch.setenv("NEO4J_PASSWORD", server.password)
    assert obvious.values_of(pickle.loads(pickled).read(["a"], 1)) == obvious.values_of(expected)
