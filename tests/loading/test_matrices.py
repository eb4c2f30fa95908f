"""Adjacency matrices, and the edge tables of multigraphs."""

import numpy as np
import pandas as pd
import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading import read_tables
from neoanalytics.loading.frames import tables_from_scipy
from tests.loading.plain import nodes, pairs, relationships

PATH = [("a", "b"), ("b", "c")]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", ["csv", "xlsx", "commas", "shuffled"])
def test_a_file_reads_as_the_matrix_itself_does(write, seed, form):
    chance = np.random.default_rng(seed)
    matrix = chance.integers(-4, 9, (6, 6)) / 2 * (chance.random((6, 6)) < 0.4)
    matrix = matrix + matrix.T if seed % 2 else matrix
    frame = pd.DataFrame(matrix, list("abcdef"), list("abcdef"))
    if form == "xlsx":
        frame.to_excel(name := "m.xlsx")
    elif form == "commas":
        name = write("m.csv", frame.to_csv(sep=";", decimal=","))
    else:
        name = write("m.csv", frame[list("cafbed" if form == "shuffled" else "abcdef")].to_csv())
    found, expected = read_tables(name), tables_from_scipy(matrix, keys=list("abcdef"))
    assert (relationships(found), found.symmetric) == (relationships(expected), expected.symmetric)
    assert list(nodes(found)) == list("abcdef")


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "id,a,b,c,\na,-,x,,\nb,x,-,x,\nc,,x,-,\n",
        '"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n',
        "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
        ",A,B,C\na,,1,0\nb,,,1\nc,,,\n",
    ],
    ids=["pandas", "ticks", "R", "no row names", "a triangle"],
)
def test_the_ways_to_write_one(read, text):
    found = read(text)
    assert (pairs(found), found.symmetric) == (PATH, ("LINKED",))
    assert not found.relationship_properties


def test_bare_numbers_and_nodes_without_ties(read):
    found = read("0 1 0\n0 0 0\n0 0 0\n")
    assert (list(nodes(found)), pairs(found), found.symmetric) == (list("012"), [("0", "1")], ())


def test_beside_a_table_of_nodes(read):
    found = read("id,age\na,1\nb,2\nc,3\n", ",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n")
    assert (pairs(found), nodes(found)["c"][1]) == (PATH, {"age": 3})


def test_square_tables_of_other_kinds(read):
    assert pairs(read("1,2,3\n2,5,1\n3,1,4\n"))[0] == ("1", "2")
    assert not pairs(read("id,a,b\na,0,1\nb,1,0\n", id_column="id"))


def test_slips_are_named(read):
    with pytest.raises(InputError, match="adjacency matrix, but 'd', 'c'"):
        read(",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0\n")
    with pytest.raises(InputError, match="line 3: 'many'"):
        read(",a,b,c\na,0,1,0\nb,1,0,many\nc,0,1,0\n")


@pytest.mark.parametrize("ends", ["u,v", "from,to"])
def test_a_multigraph_s_key_is_no_node(folder, ends):
    edges = f"{ends},key,name\n1,2,0,Ash\n1,2,1,Elm\n2,3,0,Fir\n"
    found = folder(nodes="osmid,y,x\n1,0.5,0.5\n2,0.5,1.5\n3,1.5,0.5\n", edges=edges)
    assert pairs(found) == [("1", "2"), ("1", "2"), ("2", "3")] and len(found.keys) == 3
