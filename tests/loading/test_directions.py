"""Ties that their source declares undirected."""

import networkx as nx
import numpy as np
import pytest

from neoanalytics.loading.frames import tables_from_networkx, tables_from_scipy
from tests.loading.plain import pairs, relationships, triples


def test_graphs_in_memory():
    assert tables_from_networkx(nx.cycle_graph(3)).symmetric == ("LINKED",)
    assert tables_from_networkx(nx.cycle_graph(3, nx.DiGraph)).symmetric == ()
    assert tables_from_scipy(np.ones((2, 2)), type="NEAR").symmetric == ("NEAR",)
    assert tables_from_scipy(np.ones((2, 2)), directed=True).symmetric == ()


@pytest.mark.parametrize(
    ("default", "own", "symmetric"),
    [
        ("undirected", "", ("A", "B")),
        ("undirected", 'directed="true"', ("A",)),
        ("directed", 'directed="false"', ("B",)),
        ("directed", "", ()),
    ],
)
def test_graphml(read, default, own, symmetric):
    edges = f'<edge source="a" target="a" label="A"/><edge source="a" target="a" label="B" {own}/>'
    text = f'<graphml><graph edgedefault="{default}"><node id="a"/>{edges}</graph></graphml>'
    assert read(text).symmetric == symmetric


def test_gephi_s_type_is_the_direction(read):
    tables = read("Source,Target,Type,Label\na,b,Undirected,friend\nb,c,Directed,boss\n")
    assert relationships(tables) == [("a", "friend", "b", {}), ("b", "boss", "c", {})]
    assert tables.symmetric == ("friend",)


def test_a_type_that_is_partly_directed_keeps_its_directions(read):
    tables = read("Source,Target,Type\na,b,Undirected\nb,c,Directed\n")
    assert (tables.types, tables.symmetric) == (("LINKED",), ())
    assert "Only some relationships of 'LINKED' are undirected" in tables.notes[-1]


@pytest.mark.parametrize(("default", "own"), [("directed", "undirected"), ("", "directed")])
def test_gexf_may_mix_directions(read, default, own):
    tables = read(
        f'<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="{default or "undirected"}">'
        '<nodes><node id="a"/><node id="b"/></nodes><edges>'
        f'<edge source="b" target="a" label="A" type="{own}"/>'
        '<edge source="a" target="b" label="B"/></edges></graph></gexf>'
    )
    assert relationships(tables) == [("b", "A", "a", {}), ("a", "B", "b", {})]
    assert tables.symmetric == (("A",) if default else ("B",))


@pytest.mark.parametrize("turn", [1, -1])
@pytest.mark.parametrize(
    ("name", "ends", "row"),
    [
        ("user_likes_books", ["user_id", "book_id"], ["u1", "b1"]),
        ("book_users", ["book_id", "user_id"], ["b1", "u1"]),
        ("letters", ["sender_id", "recipient_id"], ["u2", "u1"]),
    ],
)
def test_names_decide_the_direction_of_a_join_table(folder, name, ends, row, turn):
    join = {name: "\n".join(",".join(cells[::turn]) for cells in (ends, row, row)) + "\n"}
    tables = folder(users="id\nu1\nu2\n", books="id\nb1\nb2\n", **join)
    assert pairs(tables) == [tuple(row)] * 2 and "--source-column" not in str(tables.notes)


def test_a_direction_from_the_columns_order_is_noted_and_can_be_reversed(folder):
    texts = {"users": "id\n1\n2\n", "books": "id\n1\n2\n", "loans": "book_id,user_id\n1,2\n"}
    tables = folder(**texts)
    assert triples(tables) == [("Book:1", "LOANS", "User:2")]
    assert "--source-column user_id --target-column book_id" in str(tables.notes)
    turned = folder({"source_column": "user_id", "target_column": "book_id"}, **texts)
    assert triples(turned) == [("User:2", "LOANS", "Book:1")]
