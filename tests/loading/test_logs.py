"""Logs of events without a header, and columns by their numbers."""

import random
from collections import Counter

import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading import read_tables
from tests.loading.plain import column, nodes, pairs, relationships
from tests.support.data import dataset

START = 1_300_000_000
RATINGS = f"6,2,4,{START}\n6,5,-2,{START + 9}\n2,5,1,{START + 20}\n"


def meetings(start=START, ordered=False, count=150):
    chance = random.Random(0)
    for tick in range(count):
        a, b = chance.sample(range(1, 11), 2)
        a, b = sorted((a, b)) if ordered else (a, b)
        yield start + 20 * tick, a, b, "RST"[a % 3] * 3, "RST"[b % 3] * 3


def text(rows, places=range(5)):
    return "".join("\t".join(str(row[place]) for place in places) + "\n" for row in rows)


@pytest.mark.parametrize("start", [START, 20])
@pytest.mark.parametrize("places", [(0, 1, 2, 3, 4), (1, 2, 3, 4), (0, 1, 2), (1, 3, 2, 4, 0)])
def test_the_ends_are_found_and_their_roles_go_to_the_nodes(tables, start, places):
    found = tables(meetings=text(meetings(start), places))
    assert pairs(found) == [(str(a), str(b)) for _, a, b, *_ in meetings()]
    assert found.types == ("MEETINGS",) and not found.symmetric
    assert nodes(found)["4"][1] == ({"group": "SSS"} if 3 in places else {})
    assert len(found.relationship_properties) == (0 in places)


def test_a_short_log(read):
    found = read(text(meetings(count=6)))
    assert relationships(found)[0][3] == {"time": START} and None not in column(found, "group")


def test_ends_in_the_order_of_their_keys_have_no_direction(tables):
    assert tables(meetings=text(meetings(ordered=True))).symmetric == ("MEETINGS",)


@pytest.mark.parametrize(
    ("rows", "first"),
    [
        ("2024-01-05,ann,tea\n2024-01-03,bo,jam\n", ("ann", "tea", ["time"])),
        ("ann,bo,2024-01-05\nbo,cy,2024-01-03\n", ("ann", "bo", ["time"])),
        (f"1 2 {START}\n2 3 {START + 5}\n", ("1", "2", ["time"])),
        ("1 3 5\n1 4 3\n2 3 4\n2 5 5\n", ("1", "3", ["weight"])),
        (
            "1000000001 1000000002 3\n1000000002 1000000003 4\n",
            ("1000000001", "1000000002", ["weight"]),
        ),
    ],
)
def test_a_time_is_no_end_type_or_weight(read, rows, first):
    start, kind, end, values = relationships(read(rows))[0]
    assert (start, end, list(values)) == first and kind == "LINKED"


def test_the_note_offers_names(read):
    found = read(RATINGS)
    assert list(found.relationship_properties) == ["weight", "column_4"]
    assert "give --columns source,target,weight,time" in " ".join(found.notes)
    for names in ("source,target,rating,time", ["giver", "taker", "rating", "time"]):
        named = read(RATINGS, columns=names)
        assert pairs(named) == pairs(found) and len(named.keys) == 3
        assert relationships(named)[1][3] == {"rating": -2, "time": START + 9}


@pytest.mark.parametrize("names", ["t,source,target,role,role", "t,i,j,role_i,role_j"])
def test_named_roles(read, names):
    assert nodes(read(text(meetings()), columns=names))["4"][1] == {"role": "SSS"}


def test_names_must_fit(read):
    with pytest.raises(InputError, match=r"has 2 names, but a\.csv has 4 columns"):
        read(RATINGS, columns="source,target")
    with pytest.raises(InputError, match="without a header"):
        read("source,target\na,b\n", columns="x,y")


def test_columns_by_number(read):
    assert pairs(read(RATINGS, source_column="2", target_column=1))[0] == ("2", "6")
    assert pairs(read("n,who,whom\n1,a,b\n", source_column="3", target_column="2")) == [("b", "a")]
    both = read("id\na\nb\n", "n,who,whom\n1,a,b\n", source_column="3", target_column="2")
    assert pairs(both) == [("b", "a")]
    found = read("7,Ann,Cat\n8,Bo,Dog\n", id_column="1", label_column="3")
    assert nodes(found)["8"] == (("Dog",), {"column_2": "Bo"})
    assert pairs(read(",0,1\n0,a,b\n", source_column="1", target_column="0")) == [("b", "a")]
    with pytest.raises(InputError, match="no table has such a column"):
        read(RATINGS, source_column="9")


def test_rows_without_ends_are_refused_without_advising_any(read):
    with pytest.raises(InputError, match=r"is no header.*--columns") as refusal:
        read("5.1,3.5,1.4,0.2,a\n4.9,3.1,1.3,0.3,b\n4.7,3.2,1.5,0.2,a\n")
    assert "--source-column" not in str(refusal.value)


def test_a_header_of_years_is_a_header(folder):
    found = folder(sales="land,2019,2020,2021,2022\nNO,1,2,3,4\nSE,2,1,4,3\n", towns="id\nUlm\n")
    assert nodes(found)["NO"][1]["2020"] == 2


def test_the_hospital():
    found = read_tables(dataset("hospital"))
    assert Counter(column(found, "group")) == {"NUR": 27, "PAT": 29, "MED": 11, "ADM": 8}
    assert (len(found.start), len(set(pairs(found)))) == (32_424, 1_139)
    assert found.symmetric == ("CONTACTS",)
