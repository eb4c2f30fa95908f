"""Ties that their source declares undirected."""

import networkx as nx
import numpy as np
import pytest

from neoanalytics.loading.frames import tables_from_networkx, tables_from_scipy
from tests.loading.plain import relationships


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
