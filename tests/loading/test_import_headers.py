"""The header forms of `neo4j-admin import`."""

from datetime import UTC, date, datetime, time

import pytest

from neoanalytics.loading import read_tables
from tests.loading.plain import column, nodes, pairs, relationships
from tests.support.data import dataset


def test_types_lists_labels_and_ignored_columns(read):
    tables = read(
        "key:ID,zip,n:long,x:double[],tags:string[],ok:boolean,d:date,t:localtime,at:datetime,"
        "p:point,a:b:string,:IGNORE,:LABEL,more:LABEL\n"
        '1,10115,7,0.5;2,a; b,TRUE,2020-02-29,14:30,2020-01-01T01:00+01:00,"{x:1, y:2}",c,z,A;B,C\n'
        "2,,,,,,,,,,,,,\n",
        ":START_ID,:END_ID,:TYPE,roles:string[],type\n1,2,X,Neo,main\n",
    )
    assert nodes(tables) == {
        "1": (
            ("A", "B", "C"),
            {
                "key": "1",
                "zip": "10115",
                "n": 7,
                "x": [0.5, 2.0],
                "tags": ["a", "b"],
                "ok": True,
                "d": date(2020, 2, 29),
                "t": time(14, 30),
                "at": datetime(2020, 1, 1, tzinfo=UTC),
                "p": "{x:1, y:2}",
                "a:b": "c",
            },
        ),
        "2": ((), {"key": "2"}),
    }
    assert relationships(tables) == [("1", "X", "2", {"roles": ["Neo"], "type": "main"})]


def test_the_header_may_be_in_upper_or_lower_case(read):
    tables = read("ID:ID,NAME,YEAR:INT,:LABEL\na,Ann,1,P\n", ":start_id,:end_id,:type\na,a,X\n")
    assert nodes(tables) == {"a": (("P",), {"name": "Ann", "year": 1})}
    assert pairs(tables) == [("a", "a")]


def test_id_spaces_that_share_keys_prefix_them(read):
    links = ":START_ID(Person),:END_ID(Movie)\n1,{}\n"
    shared = read(":ID(Person)\n1\n", ":ID(Movie){label:Film}\n1\n", links.format(1))
    assert nodes(shared)["Movie:1"][0] == ("Film",)
    assert pairs(shared) == [("Person:1", "Movie:1")]
    assert pairs(read(":ID(Person)\n1\n", ":ID(Movie)\n2\n", links.format(2))) == [("1", "2")]
    assert pairs(read(links.format(1))) == [("Person:1", "Movie:1")]
    assert pairs(read(links.format(2), existing={"Person:1", "2"})) == [("Person:1", "2")]


def test_an_end_must_be_in_its_own_id_space(read):
    with pytest.raises(ValueError, match=r"line 2: the target '1' .* in the ID space 'Movie'"):
        read(":ID(Person)\n1\n", ":ID(Movie)\n2\n", ":START_ID(Person),:END_ID(Movie)\n1,1\n")


def test_a_header_may_have_a_file_of_its_own(read):
    tables = read("id:ID,n:int\n", "a,1\n", "b,2\n", ":START_ID,:END_ID,:TYPE\n", "a,b,X\n")
    assert column(tables, "n") == [1, 2]
    assert relationships(tables) == [("a", "X", "b", {})]


def test_composite_keys(read):
    tables = read("a:ID,b:ID\nx,1\nx,2\n", ":START_ID,:END_ID\nx1,x2\n")
    assert nodes(tables)["x2"][1] == {"a": "x", "b": "2"}
    assert pairs(tables) == [("x1", "x2")]


def test_array_delimiter_and_time_zone(read):
    text = ":ID,:LABEL,n:int[],at:datetime{timezone:+02:00}\na,X|Y,1|2,2020-01-01 02:00\n"
    at = datetime(2020, 1, 1, tzinfo=UTC)
    assert nodes(read(text, array_delimiter="|")) == {"a": (("X", "Y"), {"n": [1, 2], "at": at})}


def test_appending_refers_to_stored_nodes(read):
    tables = read("id\nnew\n", "source,target\nnew,old\nold,old\n", existing={"old", "unused"})
    assert tables.existing == ("old",)
    assert pairs(tables) == [("new", "old"), ("old", "old")]


def test_uci_movies_reads_without_a_note():
    folder = dataset("uci-movies")
    tables = read_tables([folder / "nodes.csv", folder / "relationships.csv"])
    assert (len(tables.keys), len(tables.start), tables.notes) == (35_998, 74_135, ())


@pytest.mark.parametrize("stored", ["1", "Person:1"])
def test_appending_an_id_space_twice_is_refused(read, stored):
    with pytest.raises(ValueError, match="in the database already"):
        read(":ID(Person)\n1\n", existing={stored})
