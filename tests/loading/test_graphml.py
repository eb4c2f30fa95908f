import io

import networkx as nx
import pytest

from neoanalytics.errors import InputError
from tests.loading.plain import graph, nodes, relationships


def document(body, keys=""):
    return f'<?xml version="1.0"?>\n<graphml>{keys}<graph>\n{body}\n</graph></graphml>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "iso-8859-1"])
def test_what_networkx_writes(read, encoding):
    written = nx.MultiDiGraph()
    written.add_node("007", name="Zoë <&>", label="Person", zip="10115", n=1, ok=True)
    written.add_node("7", label="Movie", n=2.5)
    written.add_edges_from([("007", "7", {"type": "SAW", "weight": 0.5})] * 2)
    nx.write_graphml_xml(written, buffer := io.BytesIO(), encoding=encoding)
    assert graph(read(buffer.getvalue())) == (
        {
            "007": (("Person",), {"name": "Zoë <&>", "zip": "10115", "n": 1.0, "ok": True}),
            "7": (("Movie",), {"n": 2.5}),
        },
        [("007", "SAW", "7", {"weight": 0.5})] * 2,
    )


def test_what_neo4j_exports(read):
    tables = read(
        document(
            '<node id="n0" labels=":Person:Actor"><data key="name">Meg</data></node>'
            '<edge source="n0" target="n0" label="KNOWS"/>',
            '<key id="name" for="node" attr.name="name"/>',
        )
    )
    assert nodes(tables) == {"n0": (("Person", "Actor"), {"name": "Meg"})}
    assert relationships(tables) == [("n0", "KNOWS", "n0", {})]


def test_defaults_captions_and_nested_graphs(read):
    tables = read(
        document(
            '<node id="a"><data key="g"><y:NodeLabel xmlns:y="y">Ann</y:NodeLabel></data>'
            '<graph><node id="b"><data key="k">2</data></node></graph></node>',
            '<key id="k" for="node" attr.name="n" attr.type="int"><default>1</default></key>',
        )
    )
    assert [values for _, values in nodes(tables).values()] == [{"name": "Ann", "n": 1}, {"n": 2}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (document('<node id="a"/>\n<edge source="a" target="b"/>'), "line 4: the target 'b'"),
        (document('<node id="a"/>\n<node id="a"/>'), "line 4: the key 'a' is a duplicate"),
        (document('<node id="a">'), "line 4: this is not well-formed"),
        (document("<hyperedge/>"), "hyperedges"),
        ('<?xml version="1.0"?><gexf/>', "starts with 'gexf'"),
        ('<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>', "entities are not read"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
