"""Other tools' files, read as those tools' own specifications and writers mean them."""

import io
import json
import random
from datetime import UTC, date, datetime

import networkx as nx
import pytest

from neoanalytics.errors import InputError
from tests.loading.plain import column, graph, nodes, pairs, relationships, triples


def values(tables):
    return {key: own for key, (_, own) in nodes(tables).items()}


def notes(tables):
    return "\n".join(tables.notes)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("7e-03", 0.007),
        ("-2E+2", -200.0),
        ("1.0E-4", 0.0001),
        ("+.5", 0.5),
        ("-Inf", float("-inf")),
        ("NaN", None),
        ("9007199254740993", 9007199254740993),
        ('"7e-03"', "7e-03"),
        ('"R&D &amp; &#233;&eacute;&#xe9; # [x]\nmore"', "R&D & ééé # [x]\nmore"),
        ("1 # one\n v 2", [1, 2]),
    ],
)
def test_gml_values(read, written, expected):
    assert values(read(f"graph [ node [ id 0 v {written} ] ]"))["0"].get("v") == expected


def test_gml_as_networkx_reads_its_own(read):
    chance, written = random.Random(0), nx.MultiDiGraph()
    for key in ("a b", "Zoë", '"q"', "007"):
        items = [chance.randrange(9) for _ in range(len(key) - 2)]
        written.add_node(key, name=key, x=chance.random() ** 40, items=items)
    written.add_edges_from([("Zoë", "007", {"weight": 1e-9})] * 2)
    nx.write_gml(written, buffer := io.BytesIO())
    tables = read(buffer.getvalue())
    assert values(tables) == dict(written.nodes(data=True))
    assert relationships(tables) == [("Zoë", "LINKED", "007", {"weight": 1e-9})] * 2


def test_gml_by_gephi(read):
    lines = (
        'graph|[|Creator "Gephi"|directed 1|node|[|id Jon the Snow|]|node|[|id 007|]|node|[|id 7'
    )
    lines += '|]|edge|[|source Jon the Snow|target 007|label "A"|directed 0|fill "#ff0000"|]'
    lines += '|edge|[|source 7|target 007|label "B"|directed 1|]|]'
    tables = read(lines.replace("|", "\r\n  "))
    assert relationships(tables) == [("Jon the Snow", "A", "007", {}), ("7", "B", "007", {})]
    assert tables.symmetric == ("A",) and "left out 'fill'" in notes(tables)


def gexf(body, graph=""):
    spaces = 'xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz"'
    return f"<gexf {spaces}><graph {graph}>\n{body}</graph></gexf>"


def gexf_value(kind, text):
    return gexf(
        f'<attributes class="node"><attribute id="0" title="v" type="{kind}"/></attributes><nodes>'
        f'<node id="a"><attvalues><attvalue for="0" value="{text}"/></attvalues></node></nodes>'
    )


@pytest.mark.parametrize(
    ("kind", "written", "expected"),
    [
        ("byte", "3", 3),
        ("biginteger", "12", 12),
        ("bigdecimal", "0.25", 0.25),
        ("char", "7", "7"),
        ("anyURI", "a:b", "a:b"),
        ("boolean", "False", False),
        ("listlong", "[1, 2]", [1, 2]),
        ("listboolean", "[true]", [True]),
        ("liststring", "[&quot;a, b&quot;, it's]", ["a, b", "it's"]),
        ("liststring", "a, b|c", ["a, b", "c"]),
        ("liststring", "a;b", ["a", "b"]),
    ],
)
def test_gexf_types(read, kind, written, expected):
    assert column(read(gexf_value(kind, written)), "v") == [expected]


def test_gexf_kinds_weights_defaults_and_hierarchy(read):
    tables = read(
        gexf(
            '<attributes class="edge"><attribute id="0" title="type" type="string">'
            "<default>old</default></attribute></attributes>"
            '<nodes><node id="a"><viz:size value="2"/><nodes><node id="b"/></nodes></node></nodes>'
            '<edges><edge source="a" target="b" kind="owes" label="Rent" weight="0.5"/>'
            '<edge source="a" target="b" type="mutual"/></edges>',
            'defaultedgetype="directed"',
        )
    )
    assert values(tables) == {"a": {}, "b": {"pid": "a"}} and "'viz'" in notes(tables)
    assert relationships(tables) == [
        ("a", "owes", "b", {"weight": 0.5, "caption": "Rent", "original_type": "old"}),
        ("a", "old", "b", {"weight": 1.0}),
        ("b", "old", "a", {"weight": 1.0}),
    ]


@pytest.mark.parametrize(
    ("clock", "written", "expected"),
    [
        ("", 'start="1.5">', {"start": 1.5}),
        ('timeformat="integer"', 'startopen="3" end="4">', {"start": 3, "end": 4}),
        ('timeformat="date"', 'end="2020-01-31">', {"end": date(2020, 1, 31)}),
        (
            'timeformat="dateTime" timezone="+02:00"',
            'timestamp="2020-01-31T12:00:00">',
            {"timestamp": datetime(2020, 1, 31, 10, tzinfo=UTC)},
        ),
        ("", 'timestamps="&lt;[2, 1]&gt;">', {"timestamp": 1.0, "timestamps": [2.0, 1.0]}),
        (
            'timeformat="integer"',
            'intervals="&lt;[1, 2]; [5, 6]&gt;">',
            {"start": 1, "end": 6, "spells": "[[1, 2], [5, 6]]"},
        ),
        (
            'timeformat="integer"',
            '><spells><spell start="1" end="2"/><spell start="5"/></spells>',
            {"start": 1, "spells": "[[1, 2], [5, null]]"},
        ),
        (
            'timeformat="integer"',
            '><attvalues><attvalue for="weight" value="2" timestamp="1"/>'
            '<attvalue for="weight" value="3" timestamp="4"/></attvalues>',
            {"weight": 3.0, "weight_history": "[[2.0, 1], [3.0, 4]]"},
        ),
    ],
)
def test_gexf_times(read, clock, written, expected):
    body = (
        f'<nodes><node id="a"/></nodes><edges><edge source="a" target="a" {written}</edge></edges>'
    )
    assert relationships(read(gexf(body, clock))) == [("a", "LINKED", "a", expected)]


def test_a_time_of_day_is_not_lost_among_days(read):
    body = '<nodes><node id="a" end="2020-01-31"/><node id="b" end="2020-01-31T09:00:00"/></nodes>'
    assert "09:00" in str(column(read(gexf(body, 'timeformat="date"')), "end")[1])


def graphml(keys, body):
    return f'<graphml xmlns:y="y">{keys}<graph edgedefault="directed">{body}</graph></graphml>'


def key(name, of, kind):
    return f'<key id="{name}" for="{of}" attr.name="{name}" attr.type="{kind}"/>'


def data(**texts):
    return "".join(f'<data key="{name}">{text}</data>' for name, text in texts.items())


def test_graphml_by_apoc_whose_names_collide(read):
    keys = key("age", "node", "long") + key("age", "edge", "string") + key("label", "edge", "long")
    body = f'<node id="a" labels=":P">{data(labels=":P", age=3)}</node>'
    body += f'<edge source="a" target="a" label="HAS">{data(label="HAS", age="old")}'
    body += f"{data(label=5)}</edge>"
    assert graph(read(graphml(keys, body))) == (
        {"a": (("P",), {"age": 3})},
        [("a", "HAS", "a", {"age": "old", "label": 5})],
    )


def test_graphml_by_yed(read):
    def drawn(tag, text):
        return data(g=f"<y:{tag}>{text}<y:LabelModel>\n<y:Smart/>\n</y:LabelModel>\n</y:{tag}>")

    body = f'<node id="a">{drawn("NodeLabel", "Old Mill")}</node>'
    body += f'<edge source="a" target="a">{drawn("EdgeLabel", "feeds")}</edge>'
    tables = read(graphml("", body))
    assert (values(tables), triples(tables)) == ({"a": {"name": "Old Mill"}}, [("a", "feeds", "a")])


def test_graphml_by_gephi_loses_its_layout_and_other_places_stay(read):
    layout = dict.fromkeys(("x", "y", "size", "r", "g", "b"), 1)
    keys = [key(name, "node", "float") for name in layout]
    body = f'<node id="a">{data(label="Ann", **layout)}</node>'
    assert nodes(read(graphml("".join(keys), body))) == {"a": (("Node",), {"name": "Ann"})}
    body = f'<node id="a">{data(x=1, y=2)}</node>'
    assert values(read(graphml("".join(keys[:2]), body))) == {"a": {"x": 1.0, "y": 2.0}}


def test_apoc_s_table_with_properties_called_as_its_own_columns(read):
    header = "_id,_labels,_id,_type,_start,_end,_type,label,_id\n"
    assert graph(read(header + "0,:A,m1,dog,,,,,\n,,,,0,0,SAW,twice,m2\n")) == (
        {"0": (("A",), {"_id": "m1", "_type": "dog"})},
        [("0", "SAW", "0", {"label": "twice", "_id": "m2"})],
    )


@pytest.mark.parametrize("wrap", [lambda found: found, lambda found: {"elements": found}])
def test_cytoscape_s_one_list(read, wrap):
    state = {"position": {"x": 1, "y": 2}, "locked": False, "classes": ""}
    elements = [
        {"data": {"source": "a", "target": "b", "weight": 2}},
        {"data": {"id": "a", "group": "red"}, "group": "nodes"} | state,
        {"data": {"id": "b", "source": "a survey"}},
    ]
    tables = read(json.dumps(wrap(elements)))
    assert values(tables) == {"a": {"group": "red"}, "b": {"source": "a survey"}}
    assert relationships(tables) == [("a", "LINKED", "b", {"weight": 2})]


@pytest.mark.parametrize("about", [{"attributes": {"creator": "Gephi 0.10.1"}}, {}])
def test_json_by_gephi(read, about):
    own = {"label": "Ann", "x": 1, "y": 2, "size": 10, "color": "#000000", "age": 3}
    ends = {"source": "a", "target": "a"}
    document = about | {
        "options": {"type": "mixed"},
        "nodes": [{"key": "a", "attributes": own}],
        "edges": [
            ends | {"key": "0", "undirected": True, "attributes": {"type": "A", "source": "me"}},
            ends | {"key": "1", "attributes": {"label": "B", "color": "#ffffff"}},
        ],
    }
    tables = read(json.dumps(document))
    assert graph(tables) == (
        {"a": (("Node",), {"name": "Ann", "age": 3})},
        [("a", "A", "a", {"original_source": "me"}), ("a", "B", "a", {})],
    )
    assert tables.symmetric == ("A",)


def test_gdf(read):
    tables = read(
        "nodedef>name VARCHAR,label VARCHAR,zip VARCHAR(5),Year Born INT default 1900,x,y,color\n"
        "007,'O'Neil, Pat',01067,1961,1,2,'9,9,9'\nb,\"B\"\n\n# the edges\n"
        "edgedef> node1,node2,label VARCHAR,directed BOOLEAN,weight DOUBLE\n"
        "007,b,owes,true,1e-3\nb,007,knows,false,\n"
    )
    assert values(tables) == {
        "007": {"name": "O'Neil, Pat", "zip": "01067", "Year Born": 1961},
        "b": {"name": "B", "Year Born": 1900},
    }
    assert relationships(tables) == [
        ("007", "owes", "b", {"weight": 0.001}),
        ("b", "knows", "007", {}),
    ]
    assert tables.symmetric == ("knows",)
    tables = read("nodedef>name,height DOUBLE\na,1.5\nedgedef>node1,node2\na,a\n")
    assert (column(tables, "height"), tables.symmetric) == ([1.5], ("LINKED",))


def test_cypher_shell_s_plain_output(read):
    tables = read(
        "id(n), labels(n), n.name, n.zip, n.tags, n.ok, n.born, n.home\n"
        '0, ["A", "B"], "Ann, \\"Nan\\"", "10115", ["x, y", "]"], TRUE, 1961-11-19, NULL \r\n \r\n'
        '1, ["A"], "C:\\", "NULL", [], FALSE, NULL, point({srid:7203, x:1.0, y:2.0})\n',
        'id(a), type(r), id(b), r.w, r.at\n0, "SAW", 1, 1.0E-4, 2020-01-31T10:00+01:00\n',
    )
    first = {"name": 'Ann, "Nan"', "zip": "10115", "tags": ["x, y", "]"], "ok": True}
    second = {"name": "C:\\", "zip": "NULL", "tags": [], "ok": False}
    assert graph(tables) == (
        {
            "0": (("A", "B"), first | {"born": date(1961, 11, 19)}),
            "1": (("A",), second | {"home": "point({srid:7203, x:1.0, y:2.0})"}),
        },
        [("0", "SAW", "1", {"w": 0.0001, "at": datetime(2020, 1, 31, 9, tzinfo=UTC)})],
    )


def test_a_table_with_spaces_after_its_commas_is_not_cypher_shell_s(read):
    assert column(read('id, born\n1, "1961"\n'), "born") == [1961]
    assert pairs(read("source, target, ok\n1, 2, TRUE\n007, b, FALSE\n")) == [
        ("1", "2"),
        ("007", "b"),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3, .*'1' is a duplicate"),
        ("graph [\nnode [ id 1 w 1 2 ] ]", "line 2, .*not a key and its value"),
        ('graph [\nnode [ id 1 label "a ] ]', "line 2, .*not a key and its value"),
        ("graph [ node [ id 1 ]\nnode [ id 2", "line 2, .*cut off"),
        ("graph [ node [ id 1 w 1,5 ] ]", "'1,5' is no number"),
        ("nodedef>name VARCHAR;label VARCHAR\na;b\n", "commas between its columns"),
        ("graph [ node [ label 1 ] ]", "exactly one id"),
        ("graph [ node [ id 1 ] ] graph [ ]", "one graph"),
        (gexf_value("short", "two"), "line 2: 'two' in 'v' is no short"),
        (gexf_value("short", "2").replace('for="0"', 'for="1"'), "no attribute has the id '1'"),
        ("nodedef>name,label\na,b,c\n", "line 2: 3 fields where the table has 2"),
        ("nodedef>name,label\na,'b\n", "line 2: a quote opens"),
        ("nodedef>name,n INT\na,many\n", "line 2: 'many' in the column 'n'"),
        ("nodedef>name\na\nedgedef>node1,node2,directed\na,a,perhaps\n", "line 4: 'perhaps'"),
        ("nodedef>name\na\nedgedef>node1,node2\na,b\n", "line 4: the target 'b'"),
        ('n, r\n(:A {name: "Ann"}), [:SAW]\n', "RETURN elementId"),
        ("+------+\n| n.id |\n+------+\n| 1    |\n+------+\n", "--format plain"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
