"""Lists, and numbers with a unit, that are stored as text."""

import random

import networkx as nx
import numpy as np
import pytest

import neoanalytics as na
from neoanalytics.cypher import literal
from neoanalytics.graph import spellings
from neoanalytics.graph.spellings import BRACKETED, NUMBERS, QUOTED
from neoanalytics.store import readings
from tests.methods.projection import obvious


def ring(**columns):
    size = len(next(iter(columns.values())))
    graph = nx.circulant_graph(size, [1, 2])
    for name, values in columns.items():
        nx.set_node_attributes(graph, dict(enumerate(values)), name)
    return na.from_networkx(graph)


def known(graph, name):
    (label,) = graph._source.model().labels.values()
    return label.properties[name]


@pytest.mark.parametrize(
    ("values", "spelling"),
    [
        (["a|b|c", "a", "b|c", "(none listed)"], "list by |"),
        (["Ann|Bo|Cy", "Di|Ed", "Flo"], "list by |"),
        (["['jazz', 'soul']", "[]", '["it\'s"]', "NULL"], QUOTED),
        ([str([f"tag {n}" for n in range(40)]), "['a']", "['b']"], QUOTED),
        (["[jazz, soul]", "[rock]", "[]"], BRACKETED),
        (["[12, 18]", "[35]", "[12, 35, 80]"], BRACKETED),
        (["[0.1, 0.2]", "[1 2]", "[3e-2, nan]"], NUMBERS),
        (["$23.50", "-$1,200", "0"], "number in $"),
        (["12 kg", "0.5kg", "n/a"], "number in kg"),
        (["45%", "5.5 %", "100%"], "number in %"),
        (["1.200 €", "15 €", "3 €"], "number in € with a decimal comma"),
        (["Storm | News", "Flood | News", "Fire | News"], ""),
        (["auth0|a1", "auth0|b2", "auth0|c3"], ""),
        (["[deleted]", "[removed]", "[deleted]"], ""),
        (["[draft] One, two", "[a, b]", "[c, d]"], ""),
        (["[{'a': 1}, {'a': 2}]", "[{'a': 3}]", "[]"], ""),
        (["12 kg", "500 g", "3 kg"], ""),
        (["Room 1", "Room 2", "Room 3"], ""),
        (["4th", "5th", "6th"], ""),
        (["12B", "14B", "3B"], ""),
        (["1980s", "1990s", "2000s"], ""),
    ],
)
def test_how_a_column_reads(values, spelling):
    assert known(ring(x=values), "x").spelling == spelling


PIECES = {
    "list by |": ["a", "|", "|", " ", "é🎷", "\n", "\t"],
    QUOTED: ["'", '"', ", ", ",", " ", "a", "\\", "🎷", "\n ", "]"],
    BRACKETED: ["a", ",", " ", "🎷", "]", "\r"],
    NUMBERS: ["1", "08", ".", "e", "-", "+", ", ", " ", "\n", "nan", "NaN", "None"],
    "number in $": ["$", "-", "1", "234", ",", ".", " ", "\u00a0"],
    "number in m/s with a decimal comma": ["m/s", "-", "1", "234", ",", ".", " "],
    "number": ["-", "0", "8", "9223372036854775807", "9223372036854775808", ".", "e"],
    "clock": [":08", ":59", ".", "010", "1234567891"],
    "year first": [":08", ".010", " ", "PM", "am", "Z", "+", "-", "08", "0530", "[A/b-c]", "EST"],
}
FRAMES = {
    QUOTED: ["['{}']", "[{}]"],
    BRACKETED: ["[{}]"],
    NUMBERS: ["[{}]"],
    "clock": ["9:30{}", "09:30:01.{}", "23:00{}"],
    "year first": ["2024-05-08T12:30{}", "1960/2/31 9:05:09{}", "2024.1.1{}", "2024-5-08 7{}"],
}


@pytest.mark.parametrize("name", PIECES)
def test_cypher_reads_any_text_as_python_does(cypher, name):
    rng, spelling = random.Random(0), spellings.spelling_of(name)
    texts = {
        rng.choice(FRAMES.get(name, ["{}"])).format("".join(rng.choices(PIECES[name], k=n % 6)))
        for n in range(3000)
    }
    if spelling.kind == "category":
        twins = {readings.items("text", spelling): lambda text: spellings.items(name, text)}
    elif spelling.kind == "vector":
        twins = {readings.numbers("text", 2): lambda text: spellings.numbers(text, 2)}
    else:
        twins = {readings.read("text", spelling): lambda text: spellings.read(name, text)}
        if not spelling.unit:
            twins[readings.rest("text", spelling)] = lambda text: spellings.rest(name, text)
    rows = cypher(
        f"UNWIND $texts AS text WITH text WHERE text =~ {literal(spelling.pattern)} "
        f"RETURN text, [{', '.join(twins)}] AS values",
        texts=list(texts),
    )
    assert {row["text"] for row in rows} == set(filter(spellings.matcher(name).fullmatch, texts))
    assert len(rows) > 15
    for text, values in (row.values() for row in rows):
        np.testing.assert_equal(values, [twin(text) for twin in twins.values()], repr(text))


def test_lists_in_text_give_the_attributes_of_real_lists(db):
    rng = np.random.default_rng(0)
    centres = rng.normal(size=(2, 40))
    lists = {
        "tags": [[["jazz"], ["jazz", "soul"], ["rock", "soul"]][n % 3] for n in range(24)],
        "place": rng.random((24, 2)).tolist(),
        "meaning": (centres[np.arange(24) % 2] + rng.normal(0, 0.1, (24, 40))).tolist(),
    }
    real = ring(**lists).project()
    held = ring(**{name: list(map(str, values)) for name, values in lists.items()})
    db.load(held)
    for graph in (held, db):
        assert (known(graph, "meaning").kind, known(graph, "meaning").width) == ("embedding", 40)
        assert obvious.values_of(graph.project()) == obvious.values_of(real)
        assert graph.project().notes == real.notes
    assert db.schema().attributes == held.schema().attributes


FILMS = {
    "genres": ["Comedy|Drama", "Comedy", "Drama|War"] * 3,
    "cast": ["Ann, Bo", "Bo", "Cy, Ann"] * 3,
    "price": ["$5", "$12.50", "$1,000"] * 3,
}


def test_a_list_is_asked_for_by_an_item_or_by_its_whole_text():
    graph = ring(**FILMS)
    for query, kept in {
        "genres=Comedy": 6,
        "genres!=War": 6,
        "genres=Comedy|Drama OR price>$99": 6,
    }.items():
        assert len(graph.centrality(top=0, where=query).nodes) == kept
    assert sorted(own.id for own in graph.score(by="genres").communities) == [
        "Comedy",
        "Drama",
        "War",
    ]
    attributes = graph.project().attributes
    assert {"price ($)", "genre War"} <= set(map(attributes.phrase, range(len(attributes))))


def test_schema_gives_the_reason_and_the_model_file_overrules_it(tmp_path):
    graph, file = ring(**FILMS), tmp_path / "model.toml"
    ((label, fields),) = graph.schema(save_model=file).model["labels"].items()
    reasons = fields["reasons"]["properties"]
    assert reasons["genres"] == "lists stored as text, such as Drama|War"
    assert reasons["price"] == "numbers in $ stored as text, such as $12.50 for 12.5"
    assert graph.schema(model=file).model["labels"][label] == fields
    text = file.read_text().replace('= "category"', '= "list by ,"')
    file.write_text(
        text.replace('"list by |"', '"category"').replace('"number in $"', '"category"')
    )
    names = set(graph.project(model=file).attributes.names)
    assert {"genres=Drama|War", "cast=Ann", "price=$5"} <= names and "genres=War" not in names


@pytest.mark.parametrize(
    ("header", "cells", "options", "expected"),
    [
        ("x:float[]", ["[0.1, 2]", "[ 3.  4.]"], {}, [[0.1, 2], [3, 4]]),
        ("x:int[]", ["[1;2]", "NULL"], {}, [[1, 2], None]),
        ("x", ["[0.1, 2.5]", "[3.5, 4]"], {"array_delimiter": ","}, [[0.1, 2.5], [3.5, 4]]),
        ("x:string[]", ["['a;b', 'c']", '[""\\u00e9""]'], {}, [["a;b", "c"], ["é"]]),
        ("x:string[]", ["[a];[b]", "[c]"], {}, [["[a]", "[b]"], ["[c]"]]),
        ("x", ["[0.1, 2]", "['a']"], {}, ["[0.1, 2]", "['a']"]),
    ],
)
def test_only_a_declared_list_is_loaded_without_its_brackets(
    tmp_path, header, cells, options, expected
):
    (tmp_path / "nodes.csv").write_text(f'id,{header}\na,"{cells[0]}"\nb,"{cells[1]}"\n')
    (tmp_path / "ties.csv").write_text("source,target\na,b\n")
    source = na.from_files(tmp_path, **options)._source
    assert list(source.node_values(source.typed_graph().nodes, "x")) == expected
