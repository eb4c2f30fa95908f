"""Splitting Cypher scripts."""

from pathlib import Path

import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading.scripts import Statement, is_script, read_script


def outline(write, text):
    script = read_script(Path(write("a.cypher", text)))
    return [[(s.line, s.text) for s in each.statements] for each in script.transactions]


def test_a_semicolon_in_text_or_a_comment_ends_nothing(write):
    first = "CREATE (:`a;b` {x: 'it\\'s;', y: \"//;\"}) /* ; */ // it's;\nRETURN 1 / 2"
    assert outline(write, f"// top;\n{first};;\n\nRETURN 2") == [[(2, first)], [(5, "RETURN 2")]]


def test_commands(write):
    text = (
        ":begin\nA;\nB;\n:commit\n:BEGIN\nC;\n:rollback\nBEGIN\nD;\nCOMMIT\nSCHEMA AWAIT\n:auto E;"
    )
    assert outline(write, text) == [[(2, "A"), (3, "B")], [(9, "D")], [(12, "E")]]
    assert outline(write, ":param {\n a: '}'\n};\n:param b => [1,\n2]\nX") == [
        [(1, "RETURN {\n a: '}'\n}")],
        [(4, "RETURN {b: [1,\n2]\n}")],
        [(6, "X")],
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A;\n:begin\nB;\n", "line 2: :begin has no :commit"),
        ("A;\n:commit\n", "line 2: :commit is out of place"),
        ("A;\nB\n'open;\n", "line 3: a quote"),
        (":source other.cypher\n", "line 1: the command ':source' is not run"),
        ("// nothing\n", "is empty"),
    ],
)
def test_refusals(write, text, message):
    with pytest.raises(InputError, match=message):
        outline(write, text)


def test_a_table_is_not_taken_for_a_script():
    assert is_script("a.txt", b"// films\nMERGE (m:Movie)")
    assert not any(is_script("a.txt", text) for text in (b"create make\n", b"match,merge\n"))


@pytest.mark.parametrize(
    "item",
    [
        "date('2020-01-01')",
        "row",
        "1 + 1",
        "010",
        "0x1F",
        r"'\u0041'",
        "1e999",
        str(2**63),
        "/**/1",
    ],
)
def test_a_list_with_more_than_plain_literals_is_left_to_neo4j(item):
    rows = "{a: 1},\n" * 200
    assert Statement(f"UNWIND [{rows}2] AS row RETURN x", 1).lifted == (
        "UNWIND $neoanalytics_rows " + "\n" * 200 + " AS row RETURN x",
        {"neoanalytics_rows": [*[{"a": 1}] * 200, 2]},
    )
    text = f"UNWIND [{rows}{item}] AS row RETURN x"
    assert Statement(text, 1).lifted == (text, {})


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("CREATE (:A {say: 'call me in transactions'})", True),
        ("MATCH (n) CALL (n) { DELETE n }", True),
        ("MATCH (n) CALL (n) { DELETE n } IN 4 CONCURRENT TRANSACTIONS", False),
        ("MATCH (n) CALL /* it */ apoc.periodic.commit('…') YIELD updates RETURN 1", False),
        ("CREATE INDEX FOR (n:A) ON (n.x)", False),
        ("CREATE USER ann SET PASSWORD 'secret'", False),
    ],
)
def test_which_statements_a_rollback_undoes(text, plain):
    assert Statement(text, 1).is_plain == plain


def test_what_follows_a_command_on_its_line_is_run(write):
    assert outline(write, ":begin A;\n:commit; B; // it's done\n:param a => 1; C") == [
        [(1, "A")],
        [(2, "B")],
        [(3, "RETURN {a: 1\n}")],
        [(3, "C")],
    ]


@pytest.mark.parametrize("comment", ["// it's (so", "; // so", "/* it's\nso */"])
def test_a_comment_after_a_parameter_is_no_part_of_it(write, comment):
    [[(_, parameter)], [(_, statement)]] = outline(write, f":param a => 'b//c;'{comment}\nX 'y'")
    assert (parameter, statement) == ("RETURN {a: 'b//c;'\n}", "X 'y'")
