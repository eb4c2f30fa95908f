from datetime import datetime
from uuid import UUID

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from neoanalytics.errors import InputError
from neoanalytics.loading.frames import tables_from_frames, tables_from_networkx, tables_from_scipy
from tests.loading.plain import column, graph, nodes, pairs, relationships
from tests.support.hostile import hostile_text


def test_frames_keep_their_types():
    people = pd.DataFrame(
        {
            "id": [1, 2],
            "label": [["A", "B"], []],
            "zip": ["10115", None],
            "x": np.array([0.1, np.nan], np.float32),
            "tags": [["a", None], None],
            "group": pd.Categorical(["g", "g"]),
            "at": pd.to_datetime(["2020-01-02 03:04", None]),
            "mixed": [1, "one"],
            "map": [{"a": 1}, None],
        }
    )
    tables = tables_from_frames(people, pd.DataFrame({"source": [1.0], "target": [2]}))
    at = datetime(2020, 1, 2, 3, 4)
    first = {"zip": "10115", "x": 0.1, "tags": ["a"], "at": at, "mixed": "1", "map": '{"a": 1}'}
    assert nodes(tables) == {
        "1": (("A", "B"), {**first, "group": "g"}),
        "2": ((), {"group": "g", "mixed": "one"}),
    }
    assert pairs(tables) == [("1", "2")]
    assert len(tables.notes) == 2


def test_uuids_and_sparse_columns():
    key = UUID(int=1)
    people = pd.DataFrame({"id": [key], "x": pd.arrays.SparseArray([1.5])})
    assert nodes(tables_from_frames(people)) == {str(key): (("Node",), {"x": 1.5})}


def test_the_index_holds_the_keys_when_no_column_does():
    people = pd.DataFrame({"name": ["Ann", "Bo"]}, index=["a", "b"])
    assert pairs(tables_from_frames(people, pd.DataFrame([("a", "b")]))) == [("a", "b")]
    assert list(nodes(tables_from_frames(pd.DataFrame({"age": [3, 4]})))) == ["0", "1"]


def test_a_bad_row_is_named_by_its_index():
    links = pd.DataFrame({"source": ["a", "a"], "target": ["a", "z"]}, index=[10, 20])
    with pytest.raises(InputError, match="relationships frame, row 20: the target 'z'"):
        tables_from_frames(pd.DataFrame({"id": ["a"]}), links)


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(hostile_text, min_size=4, max_size=4))
def test_text_in_frames_is_not_touched(texts):
    key, label, kind, value = texts
    tables = tables_from_frames(
        pd.DataFrame({"id": [key], "label": [label], "v": [value]}),
        pd.DataFrame({"source": [key], "target": [key], "type": [kind]}),
    )
    assert graph(tables) == ({key: ((label,), {"v": value})}, [(key, kind, key, {})])


def test_networkx():
    source = nx.MultiDiGraph()
    source.add_node(1, label="Person", id="other", tags={"a"})
    source.add_edges_from([(1, (2, 3), {"type": "X", "source": "web"})] * 2)
    assert graph(tables_from_networkx(source)) == (
        {"1": (("Person",), {"original_id": "other", "tags": ["a"]}), "(2, 3)": ((), {})},
        [("1", "X", "(2, 3)", {"source": "web"})] * 2,
    )
    assert graph(tables_from_networkx(nx.Graph())) == ({}, [])
    with pytest.raises(InputError, match="node '1': the key '1' is a duplicate"):
        tables_from_networkx(nx.Graph([(1, "1")]))


def test_a_symmetric_matrix_gives_each_pair_once():
    matrix = sparse.csr_array([[0, 2], [2, 0]])
    assert relationships(tables_from_scipy(matrix)) == [("0", "LINKED", "1", {"weight": 2.0})]
    assert pairs(tables_from_scipy(matrix, keys="ab", directed=True)) == [("a", "b"), ("b", "a")]
    assert pairs(tables_from_scipy(sparse.tril(matrix))) == [("1", "0")]


def test_attribute_matrices():
    links = np.zeros((2, 2))
    tags = sparse.csr_array([[1, 1], [0, 0]])
    assert column(tables_from_scipy(links, tags, attribute_names="xy"), "attributes") == [
        ["x", "y"],
        [],
    ]
    assert column(tables_from_scipy(links, 2.5 * tags), "a1") == [2.5, 0]
    assert column(tables_from_scipy(links, pd.DataFrame({"club": ["a", "b"]})), "club") == [
        "a",
        "b",
    ]


@pytest.mark.parametrize(
    "call",
    [
        lambda: tables_from_scipy(np.ones((2, 3))),
        lambda: tables_from_scipy("text"),
        lambda: tables_from_scipy(np.eye(2), np.ones((3, 1))),
        lambda: tables_from_scipy(np.tri(2), directed=False),
        lambda: tables_from_networkx({}),
        lambda: tables_from_frames({"id": [1]}),
        lambda: tables_from_frames(None, pd.DataFrame({"a": [1], "b": [2]})),
        tables_from_frames,
    ],
)
def test_refusals(call):
    with pytest.raises(InputError):
        call()
