"""The rules of projection, on graphs in memory."""

from datetime import date

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import neoanalytics as na
from neoanalytics.graph import units
from neoanalytics.loading.tables import Tables
from tests.methods.projection import obvious
from tests.methods.projection.messy import Messy

NAN = float("nan")
CAST = [(0, "IN", 4), (1, "IN", 4), (1, "IN", 5), (2, "IN", 5), (2, "KNOWS", 3)]
"""People 0 to 3, of whom 3 is in no film, and the films 4 and 5."""


def graph_of(relationships=CAST, size=6, weights=None, **properties):
    start, kinds, end = zip(*relationships, strict=True)
    types = tuple(sorted(set(kinds)))
    return na.Graph(
        Tables(
            pa.array([f"n{number}" for number in range(size)]),
            (("Person",), ("Film",)),
            (np.arange(size) >= 4).astype(int),
            {name: pa.array(values) for name, values in properties.items()},
            types,
            np.array([types.index(kind) for kind in kinds]),
            np.array(start),
            np.array(end),
            {} if weights is None else {"w": pa.array(weights, pa.float64())},
        )
    )


def test_values_become_named_attributes():
    graph = graph_of(
        colour=["red", "red", "blue", "blue", None, None],
        alive=[True, False, True, None, None, None],
        price=[1.0, 3.0, NAN, float("inf"), None, 5.0],
        day=[date(1970, 1, 2), date(1970, 1, 4), None, None, None, None],
        vector=[[1, 2], [3, 5], None, None, None, None],
    ).project()
    own = graph.attributes
    assert list(own.names) == [
        *("day", "price", "vector[0]", "vector[1]"),
        *("alive=false", "alive=true", "colour=blue", "colour=red"),
    ]
    # The mean of the prices 1, 3 and 5 is halfway up their range.
    assert own.scaled.toarray()[:, 1].tolist() == [0, 0.5, 0.5, 0.5, 0.5, 1]
    assert own.spell(0, 2.0) == "1970-01-03"
    assert own.parse(0, "1970-01-03") == 2
    with pytest.raises(na.InputError, match="with a date"):
        own.parse(0, "soon")
    notes = " ".join(graph.notes)
    assert "NaN and infinite values count as missing: 2 in price." in notes
    assert "get its mean, and meet no threshold: 3 in price, 2 in day, 2 in vector." in notes
    assert "none of its values: 1 in alive." in notes
    # No film has a day, so none is given the people's mean.
    assert own.scaled.toarray()[:, 0].tolist() == [0, 1, 0.5, 0.5, 0, 0]
    assert "Parallel relationships count once" in notes and "direction is ignored" in notes


@pytest.mark.parametrize(
    ("name", "values", "reason"),
    [
        ("name", list("aabbcc"), "the display name"),
        ("title", list("aabbcc"), "the display name"),
        ("motto", list("abcdef"), "nearly every value is unique"),
        ("aliases", [["a", "b"], ["c"], None, None, None, None], "nearly every value is unique"),
        ("planet", ["earth"] * 6, "every node has the same value"),
        ("legs", [2, 2, None, 2, 2, 2], "it has only one value"),
        ("filmId", [1, 2, 3, 4, 5, 6], "identifier"),
        ("scores", [[1], [1, 2], [3], None, None, None], "differ in length"),
        ("plot", ["x" * 300, "y" * 300] * 3, "long text"),
    ],
)
def test_useless_properties_are_left_out_unless_named(name, values, reason):
    graph = graph_of(**{name: values})
    assert len(graph.project().attributes) == 0
    assert reason in graph.schema().left_out[name]
    assert graph.project(attribute=name).attributes.names[0].startswith(name)


def test_via_keeps_the_ends_of_the_sequence_and_gathers_attributes():
    graph = graph_of(genres=[*[None] * 4, ["a", "b"], ["b"]], year=[*[None] * 4, 1990, 2000])
    projected = graph.project(via="IN,~IN", attribute_via=["IN.genres", "IN.year"])
    assert list(projected.nodes.keys) == ["n0", "n1", "n2"]
    assert projected.adjacency.toarray().tolist() == [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    assert list(projected.attributes.names) == ["IN.year", "IN.genres=a", "IN.genres=b"]
    assert projected.attributes.numeric.ravel().tolist() == [1990, 1995, 2000]
    assert projected.attributes.binary.toarray().tolist() == [[1, 1], [1, 1], [0, 1]]
    with pytest.raises(na.NodeLookupError, match="'n4' is not in the projection"):
        projected.nodes.find("n4")
    with pytest.raises(na.NodeLookupError, match="No node has"):
        projected.nodes.find("nobody")


@given(
    st.lists(
        st.tuples(st.integers(0, 4), st.sampled_from("AB"), st.integers(0, 4), st.integers(0, 3)),
        max_size=12,
    ),
    st.lists(st.sampled_from(["A", "~A", "A", "~A", "B"]), min_size=1, max_size=4),
    st.sampled_from([None, "w"]),
)
def test_via_equals_listing_the_paths(drawn, sequence, weight):
    drawn += [(0, "A", 1, 1), (1, "A", 1, 2), (1, "B", 2, 3)]
    graph = graph_of([row[:3] for row in drawn], 5, [row[3] for row in drawn])
    listed = Messy(
        {f"n{number}": ((), {}) for number in range(5)},
        [(f"n{a}", kind, f"n{b}", {"w": w}) for a, kind, b, w in drawn],
    )
    options = {"via": ",".join(sequence), "weight": weight}
    keys, arcs = obvious.structure(listed, **options)
    if arcs:
        projected = graph.project(**options)
        assert (list(projected.nodes.keys), obvious.arcs_of(projected)) == (keys, arcs)
    else:
        with pytest.raises(na.InputError, match="No edge joins"):
            graph.project(**options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"label": "Persn"}, "Did you mean 'Person'"),
        ({"label": "Film"}, "No edge joins the 2 projected nodes"),
        ({"relationship": "KNOW"}, "Did you mean 'KNOWS'"),
        ({"via": "IN,"}, "empty step"),
        ({"via": ",".join(["IN"] * 99)}, "NEOANALYTICS_MAX_STEPS"),
        ({"attribute": "yaer"}, "Did you mean 'year'"),
        ({"attribute": "year", "label": "Person"}, "on the projected nodes"),
        ({"attribute": "void"}, "every value is NaN"),
        ({"attribute": "days"}, "has no encoding"),
        ({"attribute_via": "year"}, "such as ACTED_IN.genres"),
        ({"attribute_via": "~IN.year"}, "at the end of ~IN"),
        ({"attribute_via": "OUT.year"}, "no relationship type 'OUT'"),
        ({"attribute_via": "KNOWS,IN.year"}, "No projected node gets a value"),
        ({"weight": "strength"}, "Change --weight"),
        ({"labels": "Film"}, "no option 'labels'"),
    ],
)
def test_bad_options_name_the_cause(options, message):
    graph = graph_of(year=[*[None] * 4, 1990, 2000], void=[NAN] * 6, days=[[date.min]] * 6)
    with pytest.raises(na.InputError, match=message):
        graph.project(**options)


def test_via_through_a_hub_is_refused_before_it_is_built():
    size = 100_001
    star = graph_of([(number, "IN", 0) for number in range(1, size)], size)
    with pytest.raises(na.LimitError, match=r"Following IN,~IN from 100,000 nodes"):
        star.project(via="IN,~IN")


def test_large_attributes_are_refused_before_they_are_read(monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_MEMORY", "100kB")
    graph = graph_of(embedding=np.random.default_rng(0).random((6, 500)).tolist(), age=range(6))
    with pytest.raises(na.LimitError, match="'embedding' is the largest"):
        graph.project()
    assert len(graph.project(attribute="age").attributes) == 1


def test_a_million_distinct_tags_stay_sparse():
    size, each = 20_000, 50
    texts = pa.array(np.arange(size * each)).cast(pa.string())
    tags = pa.ListArray.from_arrays(np.arange(size + 1, dtype=np.int32) * each, texts)
    own = graph_of(CAST, size, tags=tags).project().attributes
    assert own.binary.shape == (size, 1_000_000)
    assert own.binary.nnz == own.scaled.nnz == 1_000_000
    assert set(own.names[own.binary[[0]].indices]) == {f"tags={tag}" for tag in range(each)}


@given(st.integers(-(10**10), 10**11))
def test_dates_survive_being_spelled(second):
    days = second / 86_400
    assert units.parse("date", units.spell("date", days)) == days
    assert units.whole_seconds(np.nextafter(days, -np.inf)) == second - 1
