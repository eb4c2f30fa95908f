"""Splitting Cypher scripts."""

from pathlib import Path

import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading.scripts import is_script, read_script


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
