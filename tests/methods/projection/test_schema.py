"""`schema`, through the command line."""

import csv
import io

import neoanalytics as na
from tests.methods.projection.messy import HAS, PERSON, TAGS, WEIGHT, messy_graph, store


def test_the_database_and_memory_give_one_schema(demo, cli):
    printed = cli("schema", "--format", "json").json()
    assert printed == na.demo().schema().to_dict()
    assert printed["labels"] == na.demo().project().nodes.label_counts()
    assert sum(printed["relationship_types"].values()) == len(na.demo().tables.start)
    assert printed["attributes"]["genres"]["encoding"] == "binary"
    assert printed["attributes"]["year"]["labels"] == ["Movie"]
    assert printed["left_out"]["id"] == "the key"
    people = cli("schema", "--label", "Person", "--format", "json").json()
    assert people == na.demo().schema(label="Person").to_dict()
    assert "genres" not in people["attributes"]
    assert cli("schema", "--label", "Film").exit_code == 2


def test_every_type_of_property_is_explained(db, cypher, cli, page, tmp_path):
    graph = messy_graph(0)
    store(cypher, graph)
    schema = db.schema()
    assert schema.labels[PERSON] == sum(PERSON in labels for labels, _ in graph.nodes.values())
    assert schema.unlabelled == sum(not labels for labels, _ in graph.nodes.values())
    assert schema.relationship_types[HAS] == sum(r[1] == HAS for r in graph.relationships)
    assert "number" in schema.relationship_properties[HAS][WEIGHT]
    kinds = {name: usable.kind for name, usable in schema.attributes.items()}
    some = {TAGS: "category", "wild": "number", "when": "date", "clock": "time", "place": "point"}
    assert some.items() <= kinds.items()
    assert sum(usable.count for usable in schema.attributes.values()) == len(
        db.project().attributes
    )
    assert "differ in length" in schema.left_out["ragged"]

    shown = cli("schema", "--html", tmp_path / "schema.html")
    assert "days since 1970" in shown.stdout and "\x1b" not in shown.stdout
    assert "NaN and infinite values count as missing" in shown.stderr
    rows = list(csv.DictReader(io.StringIO(cli("schema", "--format", "csv").stdout)))
    assert [row["what"] for row in rows if row["name"] == TAGS] == ["attribute"]
    page.goto((tmp_path / "schema.html").as_uri())
    assert TAGS in page.inner_text("body")
    assert page.evaluate("window.hacked") is None
