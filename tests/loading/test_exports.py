"""What other tools write."""

import io
import json
import zipfile
from datetime import datetime

import pandas as pd
import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading import read_tables
from tests.loading.plain import column, graph, labels, nodes, pairs, relationships, triples
from tests.support.data import dataset

GRAPH = (
    {"0": (("A", "B"), {"name": "Ann", "tags": ["x", "y"]}), "1": ((), {"age": 3})},
    [("0", "SAW", "1", {"name": "once"})],
)
ANN = {"type": "node", "id": "0", "labels": ["A", "B"], "properties": GRAPH[0]["0"][1]}
OTHER = {"type": "node", "id": "1", "properties": {"age": 3}}
SAW = {"type": "relationship", "id": "0", "label": "SAW", "properties": {"name": "once"}}
SAW |= {"start": {"id": "0", "labels": ["A", "B"]}, "end": {"id": "1"}}
ROWS = '"0",":A:B","","Ann","[""x"",""y""]",,,,\n"1","","3","","",,,,\n,,,,,"0","1","SAW","once"\n'


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "_id,_labels,age,name,tags,_start,_end,_type,name\n" + ROWS,
        "_id:id,_labels:label,age:long,name,tags,_start:id,_end:id,_type:label,name\n" + ROWS,
        "\n".join(map(json.dumps, [ANN, OTHER, SAW])),
        json.dumps([ANN, OTHER, SAW], indent=1),
        json.dumps({"nodes": [ANN, OTHER], "rels": [SAW]}),
        json.dumps({"nodes": {"0": ANN, "1": OTHER}, "rels": {"0": SAW}}),
        (json.dumps({"a": ANN, "r": SAW, "b": OTHER}) + "\n") * 2,
        '<graphml><key id="tags" for="node" attr.name="tags" attr.list="string"/>'
        '<key id="age" for="node" attr.name="age" attr.type="long"/><graph>'
        '<node id="0" labels=":A:B"><data key="name">Ann</data><data key="tags">["x","y"]</data>'
        '</node><node id="1"><data key="age">3</data></node>'
        '<edge source="0" target="1" label="SAW"><data key="name">once</data></edge>'
        "</graph></graphml>",
    ],
)
def test_apoc(read, text):
    assert graph(read(text)) == GRAPH


def test_browser(read):
    tables = read(
        'id(n),labels(n),n.name,n.scores\n0,"[""A"",""B""]","""Ann""","[1, 2]"\n1,[],null,null\n',
        "id(a),type(r),id(b),r.note\n0,SAW,1,null\n",
    )
    assert graph(tables) == (
        {"0": (("A", "B"), {"name": "Ann", "scores": [1, 2]}), "1": ((), {})},
        [("0", "SAW", "1", {})],
    )
    assert column(read("id,word\n1,null\n"), "word") == ["null"]
    with pytest.raises(InputError, match="RETURN elementId"):
        read('n\n"(:A {name: Ann})"\n"(:A {name: Bo})"\n')


def test_neptune(read):
    tables = read(
        "~id,~from,~to,~label,w:Double\ne1,v1,v2,,0.5\n",
        "~id,~label,zip,a\\:b:Int(single),tags:String(set)[],at:Date\n"
        "v1,A;B,10115,1,x\\;y;z,2020-01-02T03:04\nv2,A,,,,\n",
    )
    values = {"zip": "10115", "a:b": 1, "tags": ["x;y", "z"], "at": datetime(2020, 1, 2, 3, 4)}
    assert nodes(tables)["v1"] == (("A", "B"), values)
    assert relationships(tables) == [("v1", "LINKED", "v2", {"w": 0.5})]


def test_a_neptune_vertex_may_have_several_rows(read):
    tables = read(
        "~id,~label,nick,n:Int,age:Int(single)\nv1,A,x;y,1,7\nv2,A,w,3,\nv1,B,z,2,7\n",
        "~id,~label,city\nv2,C,Ulm\n",
    )
    assert nodes(tables) == {
        "v1": (("A", "B"), {"nick": ["x;y", "z"], "n": [1, 2], "age": 7}),
        "v2": (("A", "C"), {"nick": ["w"], "n": [3], "city": "Ulm"}),
    }
    assert "b.csv: joined 1 row" in " ".join(tables.notes)
    with pytest.raises(InputError, match=r"line 3: .*single.*line 2"):
        read("~id,age:Int(single)\nv1,7\nv1,8\n")


def test_import_groups_and_header_files(write, tmp_path):
    (tmp_path / "parts").mkdir()
    write("parts/films_header.csv", "key:ID;title;year:int\n")
    write("parts/films.csv", "id;Dawn, Again;2003\n")
    for entries in (
        ["Film:New=parts/films_header.csv,parts/films.csv"],
        ["Film:New=parts/films_header.csv", "parts/films.csv"],
        ["Film:New=parts"],
    ):
        assert nodes(read_tables(entries)) == {
            "id": (("Film", "New"), {"key": "id", "title": "Dawn, Again", "year": 2003})
        }


def test_graphrag(tmp_path):
    frames = {
        "entities": {"id": ["e1", "e2"], "title": ["ANN", "ULM"], "text_unit_ids": [["t1"], []]},
        "relationships": {"id": ["r1"], "source": ["ANN"], "target": ["ULM"]},
        "text_units": {"id": ["t1"], "entity_ids": [["e1"]], "relationship_ids": [["r1"]]},
        "communities": {"id": ["c1"], "community": [0], "entity_ids": [["e1", "e2"]]},
        "community_reports": {"id": ["p1"], "community": [0]},
        "embeddings.entity.description": {"id": ["e1"], "embedding": [[0.5]]},
    }
    for name, columns in frames.items():
        frame = pd.DataFrame(columns)
        frame.assign(human_readable_id=frame.index).to_parquet(tmp_path / f"{name}.parquet")
    tables = read_tables(tmp_path)
    assert labels(tables)["t1"] == "TextUnit" and labels(tables)["e1"] == "Entity"
    assert sorted(triples(tables)) == [
        ("c1", "HAS_ENTITY", "e1"),
        ("c1", "HAS_ENTITY", "e2"),
        ("e1", "HAS_TEXT_UNIT", "t1"),
        ("e1", "LINKED", "e2"),
        ("p1", "HAS_COMMUNITY", "c1"),
    ]


def importer_model():
    """People who live in towns, from one table, in the layout of version 2."""

    def ref(name):
        return {"$ref": f"#{name}"}

    kinds = {"Person": {"n": "integer", "born": "datetime"}, "Town": {"town": "string"}}
    schema = {
        "nodeLabels": [
            {
                "$id": f"l{label}",
                "token": label,
                "properties": [{"$id": p, "token": p, "type": {"type": t}} for p, t in own.items()],
            }
            for label, own in kinds.items()
        ],
        "nodeObjectTypes": [{"$id": label, "labels": [ref(f"l{label}")]} for label in kinds],
        "relationshipTypes": [{"$id": "t", "token": "LIVES_IN"}],
        "relationshipObjectTypes": [
            {"$id": "r", "type": ref("t"), "from": ref("Person"), "to": ref("Town")}
        ],
    }
    keys = [{"node": ref(k), "keyProperty": ref(next(iter(own)))} for k, own in kinds.items()]
    table = {"tableName": "rows.csv"}
    ends = {"fromMapping": {"fieldName": "N"}, "toMappings": {"#town": "TOWN"}}
    mapping = {
        "nodeMappings": [
            table
            | {"node": ref(label)}
            | {"propertyMappings": [{"fieldName": p.upper(), "property": ref(p)} for p in own]}
            for label, own in kinds.items()
        ],
        "relationshipMappings": [table | ends | {"relationship": ref("r")}],
    }
    model = {
        "graphSchemaRepresentation": {"graphSchema": schema},
        "graphSchemaExtensionsRepresentation": {"nodeKeyProperties": keys},
        "graphMappingRepresentation": mapping,
    }
    return {"neo4j_importer_model.json": json.dumps({"dataModel": model})}


def test_data_importer(read):
    rows = "N,BORN,TOWN\n1,2001-02-03T04:05,Ulm\n2,,Ulm\n2,,Ulm\n3,,\n"
    tables = read(zipped(importer_model() | {"rows.csv": rows}))
    assert labels(tables) == {"1": "Person", "2": "Person", "3": "Person", "Ulm": "Town"}
    assert nodes(tables)["1"][1] == {"n": 1, "born": datetime(2001, 2, 3, 4, 5)}
    assert triples(tables) == [("1", "LIVES_IN", "Ulm"), ("2", "LIVES_IN", "Ulm")]
    with pytest.raises(InputError, match=r"(?s)rows\.csv, line 6: 4 fields.*rows\.csv, line 7"):
        read(zipped(importer_model() | {"rows.csv": rows + "4,,Ulm,DE\n" * 2}))
    with pytest.raises(InputError, match=r"'rows\.csv', which did not come with it"):
        read(zipped(importer_model()))


def test_published_graphs():
    with pytest.raises(InputError, match=r"(?s)suppliers\.csv, line 8: .*orders\.csv, line 4: "):
        read_tables(dataset("northwind") / "data-importer.zip")
    assert len(read_tables(dataset("pole") / "data-importer.zip").keys) == 61_521
    routes = read_tables(dataset("air-routes") / "published")
    assert (len(routes.keys), len(routes.start)) == (3_749, 57_645)
    saga = read_tables(dataset("asoiaf"))
    assert (saga.symmetric, nodes(saga)["Jon-Snow"][1]) == (("LINKED",), {"name": "Jon Snow"})


def test_gml(read):
    ties = "edge [ source 1 target 2 ] " * 2
    tables = read(
        f'Creator "x"\ngraph [ node [ id 1 label "Zoë" graphics [ x 1 ] ] '
        f'node [ id 2 label "Zoë" ] {ties} ]'
    )
    assert nodes(tables) == dict.fromkeys("12", (("Node",), {"name": "Zoë"}))
    assert (pairs(tables), tables.symmetric) == ([("1", "2")] * 2, ("LINKED",))


def test_pajek(read):
    tables = read(
        '% people\n*Vertices 3\n1 "Ann" 0.1 0.2 box\n2 "Ann"\n*Edges :1 "knows"\n1 2 0.5\n'
        "*Arcslist\n3 1 2\n*Matrix\n0 0 2\n0 0 0\n0 0 0\n"
    )
    assert nodes(tables)["1"][1] == {"name": "Ann", "x": 0.1, "y": 0.2, "shape": "box"}
    assert relationships(tables) == [
        ("1", "knows", "2", {"weight": 0.5}),
        ("3", "LINKED", "1", {}),
        ("3", "LINKED", "2", {}),
        ("1", "LINKED", "3", {"weight": 2.0}),
    ]
    assert tables.symmetric == ("knows",)
    assert labels(read("*Vertices 2 1\n*Edges\n1 2\n")) == {"1": "Left", "2": "Right"}


def test_sif(write):
    tables = read_tables(write("a.sif", "a pp b c\nlone\na pp b\n"))
    assert (len(tables.keys), triples(tables)) == (4, [("a", "pp", "b"), ("a", "pp", "c")])
    assert triples(read_tables(write("b.sif", "a b\tis in\tc\n"))) == [("a b", "is in", "c")]


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]},
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "a", "target": "b"}]},
        {"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"from": "a", "to": "b"}]},
        {"elements": {"edges": [{"data": {"source": "a", "target": "b"}}]}},
        [{"source": "a", "target": "b"}],
    ],
)
def test_json_of_drawing_libraries(read, document):
    assert pairs(read(json.dumps(document))) == [("a", "b")]


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_xml_that_an_editor_has_recoded(read, encoding):
    text = '<?xml version="1.0" encoding="UTF-8"?>' + gexf('<nodes><node id="Zoë"/></nodes>')
    assert list(nodes(read(text.encode(encoding)))) == ["Zoë"]


def gexf(body):
    return f'<gexf xmlns="http://gexf.net/1.3"><graph>\n{body}</graph></gexf>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (gexf('<nodes><node id="a"/>\n<node id="a"/></nodes>'), "line 3: the key 'a'"),
        (gexf('<edges><edge source="a" target="a"/></edges>'), "line 2: the end 'a'"),
        ('<!DOCTYPE g [<!ENTITY a "aa">]><gexf>&a;</gexf>', "entities are not read"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "GML.*undefined target"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: '1 3' does not join"),
        ('{"id": 1}\n{"id": ', "line 2: this is not valid JSON"),
        ('{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 0}]}', "the target '0'"),
        ("CREATE (:Person {name: 'Ann'});", "Cypher script"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
