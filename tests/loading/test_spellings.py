"""One graph, saved in the ways that people and programs save it."""

import bz2
import gzip
import io
import lzma
import unicodedata
import zipfile
from datetime import date

import pandas as pd
import pytest
from openpyxl import Workbook

from neoanalytics.errors import InputError
from neoanalytics.loading import read_tables
from tests.loading.plain import column, graph, nodes, pairs, relationships

NODES = """id,name,label,year,score,seen
007,Zoë Müller,Person,1961,1234.5,2021-03-14
7,José,Person;Actor,,0.25,1999-12-01
NA,Café Society,Movie,2016,3,
"""
RELATIONSHIPS = "source,target,type,weight\n007,7,KNOWS,0.5\n7,NA,ACTED_IN,\n"
GRAPH = (
    {
        "007": (
            ("Person",),
            {"name": "Zoë Müller", "year": 1961, "score": 1234.5, "seen": date(2021, 3, 14)},
        ),
        "7": (("Person", "Actor"), {"name": "José", "score": 0.25, "seen": date(1999, 12, 1)}),
        "NA": (("Movie",), {"name": "Café Society", "year": 2016, "score": 3.0}),
    },
    [("007", "KNOWS", "7", {"weight": 0.5}), ("7", "ACTED_IN", "NA", {})],
)


def header(change):
    return lambda text: change(text.split("\n", 1)[0]) + "\n" + text.split("\n", 1)[1]


def cells(change, delimiter=","):
    def rewrite(text):
        return "".join(delimiter.join(map(change, r.split(","))) + "\n" for r in text.splitlines())

    return rewrite


def zipped(text):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("table.csv", text)
    return buffer.getvalue()


def workbook(**sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


SPELLINGS = {
    "clean": str,
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line break": str.rstrip,
    "tabs": cells(str, "\t"),
    "bars": cells(str, "|"),
    "decimal commas": cells(lambda c: '"' + c.replace(".", ",") + '"', ";"),
    "declared delimiter": lambda text: "sep=~\n" + text.replace(",", "~"),
    "padded": cells(lambda cell: f" {cell} "),
    "padded quotes": cells(lambda cell: f' "{cell}"'),
    "upper-case header": header(str.upper),
    "capitalised header": header(str.title),
    "title": lambda text: "Export of id and name, 2024\n\n" + text,
    "padded title": lambda text: "Name,,,\n,,,\n" + text,
    "comments": lambda text: "# made today\n# by a script, for us\n" + text,
    "repeated header": lambda text: text + text.splitlines()[0],
    "empty rows": lambda text: text.replace("\n", "\n\n,,,\n  \n"),
    "trailing commas": lambda text: text.replace("\n", ",,\n"),
    "no trailing commas": lambda text: text.replace(",\n", "\n"),
    "day first": lambda t: t.replace("2021-03-14", "14/03/2021").replace("1999-12-01", "1/12/1999"),
    "month first": lambda t: t.replace("2021-03-14", "3/14/2021").replace(
        "1999-12-01", "12/1/1999"
    ),
    "month names": lambda t: t.replace("2021-03-14", '"March 14, 2021"').replace(
        "1999-12-01", "01-Dec-1999"
    ),
    "grouped digits": lambda text: text.replace("1234.5", '"1,234.5"'),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zip": zipped,
    "xlsx": lambda text: workbook(
        data=[["A title"], [], *(r.split(",") for r in text.split("\n"))]
    ),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_graph(read, spelling):
    assert graph(read(*map(SPELLINGS[spelling], (NODES, RELATIONSHIPS)))) == GRAPH


def test_files_come_in_any_order_and_number(read):
    first, *rows = NODES.splitlines(keepends=True)
    assert graph(read(RELATIONSHIPS, first + rows[0], first + "".join(rows[1:]))) == GRAPH


def test_parquet(read):
    people = pd.DataFrame(
        [{"id": key, "label": list(labels), **values} for key, (labels, values) in GRAPH[0].items()]
    ).astype({"year": "Int32"})
    links = pd.read_csv(io.StringIO(RELATIONSHIPS), dtype={"source": str}, keep_default_na=False)
    links["weight"] = pd.array([0.5, None], "float32")
    assert graph(read(people.set_index("id").to_parquet(), links.to_parquet())) == GRAPH


def test_a_workbook_holds_the_whole_graph_in_typed_cells(read):
    tables = read(
        workbook(
            about=[["Our films"]],
            links=[["source", "target"], [1, "007"]],
            people=[[None, "id", "seen", "ok"], [None, 1, date(2021, 3, 4), True], [None, "007"]],
        )
    )
    assert nodes(tables)["1"] == (("Node",), {"seen": date(2021, 3, 4), "ok": True})
    assert pairs(tables) == [("1", "007")]
    assert "skipped 'about'" in " ".join(tables.notes)


def test_a_number_format_keeps_the_zeros_of_a_key(read):
    book = Workbook()
    book.active["A1"], book.active["A2"] = "id", 7
    book.active["A2"].number_format = "000"
    book.save(buffer := io.BytesIO())
    assert list(nodes(read(buffer.getvalue()))) == ["007"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Łódź", "cp1250"),
        ("Dvořák", "cp1250"),
        ("Yılmaz", "cp1254"),
        ("Москва", "cp1251"),
        ("Renée", "mac_roman"),
        ("Müller", "cp850"),
        ("北京", "gbk"),
    ],
)
def test_other_code_pages_are_asked_about_and_offered(read, name, encoding):
    data = f"id,name\n1,Ann\n2,{name}\n".encode(encoding)
    with pytest.raises(InputError, match=rf"a\.csv, line 3: .*--encoding.*'{name}' in {encoding}"):
        read(data)
    assert column(read(data, encoding=encoding), "name") == ["Ann", name]


def test_a_stray_byte_in_utf8_is_pointed_at(read):
    with pytest.raises(InputError, match="line 4: the text is not valid utf-8"):
        read("id\nZoë\nJosé\n".encode() + b"Ren\xe9\n")


@pytest.mark.parametrize(
    "text",
    [
        "1,2\n2,3\n",
        "1 2\n2 3\n",
        "1   2\n  2\t3 \n",
        "# Directed graph: x\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        "% sym unweighted\n1 2\n% more\n2 3\n",
        "1 2 {}\n2 3 {}\n",
        "node_1,node_2\n1,2\n2,3\n",
        "From;To\n1;2\n2;3\n",
        "src dst\n1 2\n2 3\n",
    ],
)
def test_edge_lists(read, text):
    tables = read(text)
    assert list(nodes(tables)) == ["1", "2", "3"]
    assert relationships(tables) == [("1", "LINKED", "2", {}), ("2", "LINKED", "3", {})]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Ann Lee,Bo Ek,0.5\nCy,Di,2\n", ("Ann Lee", "LINKED", "Bo Ek", {"weight": 0.5})),
        ("a;b;0,5\nb;c;1,5\n", ("a", "LINKED", "b", {"weight": 0.5})),
        ("a\tb\tKNOWS\nb\tc\tLIKES\n", ("a", "KNOWS", "b", {})),
        ("a b {'weight': 2, 'type': 'X'}\nb c {'type': 'Y'}\n", ("a", "X", "b", {"weight": 2})),
        ("#metoo,#love\n#love,#art\n", ("#metoo", "LINKED", "#love", {})),
        ('"Ann Lee" "Bo Ek"\nCy Di\n', ("Ann Lee", "LINKED", "Bo Ek", {})),
    ],
)
def test_edge_lists_with_names_weights_and_types(read, text, first):
    assert relationships(read(text))[0] == first


def test_a_first_row_that_may_be_a_header_is_asked_about(read):
    text = "person,friend\nann,bo\n"
    with pytest.raises(InputError, match=r"--source-column.*--no-header"):
        read(text)
    assert pairs(read(text, source_column="Person", target_column="friend")) == [("ann", "bo")]
    assert len(pairs(read(text, no_header=True))) == 2
    assert len(pairs(read(text, "id\nperson\nfriend\nann\nbo\n"))) == 2


def test_columns_that_hold_keys_are_the_ends(read):
    tables = read("id\n1\n2\n", "person_id,friend_id,since\n1,2,1999\n")
    assert relationships(tables) == [("1", "LINKED", "2", {"since": 1999})]


def test_columns_can_be_named(read):
    tables = read(
        "code,kind,id\na,Person,1\nb,Movie,2\n",
        "who,how,what\na,SAW,b\n",
        id_column="code",
        label_column="kind",
        source_column="who",
        target_column="what",
        type_column="how",
    )
    assert nodes(tables)["a"] == (("Person",), {"code": "a", "original_id": 1})
    assert relationships(tables) == [("a", "SAW", "b", {})]


def test_labels_and_types_by_file_or_by_default(write):
    files = [write("m.csv", "movieId,title\nm,1984\n"), write("r.csv", "from,to\np,m\n")]
    people = write("p.csv", "name,from,to,id\nAnn,1990,1999,p\n")
    tables = read_tables([f"Movie={files[0]}", people, f"SAW={files[1]}"], label="Person")
    assert nodes(tables) == {
        "m": (("Movie",), {"movieId": "m", "title": "1984"}),
        "p": (("Person",), {"name": "Ann", "from": 1990, "to": 1999}),
    }
    assert relationships(tables) == [("p", "SAW", "m", {})]


def test_gephi_captions_become_names(read):
    tables = read("Id,Label\n" + "".join(f"{n},Person {n}\n" for n in range(9)))
    assert nodes(tables)["3"] == (("Node",), {"name": "Person 3"})


def test_case_is_kept_where_it_was_chosen(read):
    assert list(read("id,Name,GDP\na,b,1\n").node_properties) == ["name", "GDP"]
    assert list(read("ID,GDP\na,1\n", keep_case=True).node_properties) == ["GDP"]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ('"a, ""b""\nc"', 'a, "b"\nc'),
        ('5" disk', '5" disk'),
        ('"Weird Al" Yankovic', '"Weird Al" Yankovic'),
        (r'"say \"hi\", Bo"', 'say "hi", Bo'),
        ('"C:\\"', "C:\\"),
    ],
)
def test_quotes(read, written, meant):
    assert column(read(f"id,name\n1,{written}\n2,x\n"), "name") == [meant, "x"]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("id,label\n1,Movie\n2,MOVIE\n", "look alike"),
        ("id,n\na,1\nTotal,1\n", "line 3 became a node"),
        ("id,type\n1,Movie\n", "--label-column"),
        (",id\n0,a\n", "column 1 has no name"),
    ],
)
def test_doubts_are_noted(read, text, note):
    assert note in " ".join(read(text).notes)


def test_a_row_of_totals_is_pointed_out(read):
    tables = read("id,price\na,1\nb,2\nTotal,3\n")
    assert len(tables.keys) == 3 and any("'Total'" in note for note in tables.notes)
