"""Attributes that follow from the model, alike in memory, in Neo4j and in parts of it."""

import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

import neoanalytics as na
from neoanalytics.graph.projection import Projection
from neoanalytics.methods.projection.embedding import cosine_groups
from neoanalytics.store import conditions
from tests.methods.projection import obvious
from tests.model.shop import REGULAR


def by_caption(projected):
    nodes = projected.nodes
    return {
        (nodes.name_of(key), name): x for (key, name), x in obvious.values_of(projected).items()
    }


def test_texts_are_read_and_identifiers_left_out_the_same_everywhere(held, stored):
    whole = stored.project()
    assert [e.name for e in whole.attributes.encodings] == [
        *("freight", "placed", "price", "country", "organic", "title", "zip")
    ]
    ours, theirs = (g.project(attribute=["placed", "freight"]).attributes for g in (held, stored))
    assert sorted(map(tuple, ours.numeric[ours.applies(0)])) == sorted(
        map(tuple, theirs.numeric[theirs.applies(0)])
    )
    part = stored._source.surroundings(Projection()).read([REGULAR], 2)
    assert by_caption(part).items() <= by_caption(whole).items() and part.notes == whole.notes
    assert part.attributes.comparable(2) == 45


def test_nothing_is_imputed_to_a_label_that_never_has_the_property(held):
    projected = held.project()
    price = list(projected.attributes.names).index("price")
    products = projected.nodes.with_label("Product")
    assert projected.attributes.applies(price).tolist() == products.tolist()
    assert not projected.attributes.scaled[:, [price]].toarray()[~products].any()


def test_a_property_may_be_a_key_of_one_label_and_a_category_of_another(db, cypher):
    cypher("CREATE CONSTRAINT FOR (n:Room) REQUIRE n.code IS UNIQUE")
    cypher(
        "UNWIND range(0, 5) AS i CREATE (:Room {id: i, code: ['red', 'r' + i][sign(i)]})"
        "<-[:IN]-(:Alarm {id: 'a' + i, code: ['amber', 'red'][i % 2]})"
    )
    whole = db.project()
    assert list(whole.attributes.names) == ["code=amber", "code=red"]
    assert whole.attributes.binary.sum() == 6
    (row,) = cypher(f"MATCH (n) WHERE {conditions.has(whole, 1)} RETURN count(n) AS count")
    assert row["count"] == 3


def test_bytes_are_left_out_and_a_date_past_pythons_is_missing(db, cypher, cli):
    cypher(
        "UNWIND range(0, 3) AS i CREATE (n:Item {id: i, photo: $photos[i], "
        "until: CASE i WHEN 0 THEN date('+999999999-12-31') ELSE date({year: 2020 + i}) END, "
        "stamp: CASE i WHEN 1 THEN localdatetime({year: -5}) ELSE datetime({year: 2000 + i}) END})"
        "WITH collect(n) AS made UNWIND range(1, 3) AS i WITH made[0] AS a, made[i] AS b "
        "CREATE (a)-[:LINK {since: a.until}]->(b)",
        photos=[bytes([number] * 40) for number in range(4)],
    )
    schema = cli("schema", "--format", "json").json()
    assert (
        schema["left_out"]["photo"]
        == schema["model"]["labels"]["Item"]["properties"]["photo"]
        == "bytes"
    )
    assert schema["attributes"]["until"]["values"] == "2021-01-01 to 2023-01-01"
    assert "years 1 to 9999 count as missing: 1 in stamp, 1 in until" in schema["notes"][0]
    assert len(db.score(by="until").communities) == 3
    assert db.score(ego="0").notes[1] == schema["notes"][0]
    assert not db._source.relationship_columns(["since"])[1][0].present().any()


def vectors(seed, signal, size=60, width=300):
    rng, truth = np.random.default_rng(seed), np.arange(size) % 3
    return signal * rng.normal(size=(3, width))[truth] + rng.normal(size=(size, width)), truth


@pytest.mark.parametrize("seed", range(5))
def test_an_embedding_gives_its_planted_groups_and_noise_gives_none(seed):
    rows, truth = vectors(seed, 0.5)
    assert adjusted_rand_score(truth, cosine_groups(rows)[0]) == 1
    assert set(cosine_groups(vectors(seed, 0)[0])[0]) == {-1}


def test_an_embedding_is_one_attribute(db, cypher):
    def network(signal):
        ring, (rows, truth) = nx.cycle_graph(60), vectors(0, signal)
        for node, own in ring.nodes.items():
            own |= {"vector": rows[node].tolist(), "topic": "abc"[truth[node]]}
        return na.from_networkx(ring)

    noisy = network(0).project()
    assert list(noisy.attributes.names) == ["topic=a", "topic=b", "topic=c"]
    assert "vector is left out" in noisy.notes[-1]
    assert network(0).schema().attributes["vector"].count == 1

    rows = vectors(0, 0.5)[0].tolist()
    cypher("UNWIND range(0, 59) AS i CREATE (:Node {id: i, vector: $rows[i]})", rows=rows)
    cypher("MATCH (a), (b {id: a.id + 1}) CREATE (a)-[:NEXT]->(b)")
    projected = db._source.surroundings(Projection()).read([str(n) for n in range(60)], 0)
    assert list(projected.attributes.names) == list(network(0.5).project().attributes.names[3:])
    found = cypher(f"MATCH (n) WHERE {conditions.has(projected, 0)} RETURN n.id % 3 AS group")
    assert len(found) == 20 and len({row["group"] for row in found}) == 1
