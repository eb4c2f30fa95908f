"""Keys in two spellings, and rows and values that may not be meant as data."""

import pytest

from tests.loading.plain import pairs


@pytest.mark.parametrize("spelling", ["{}.0", "{}E+00", "{}.00e+00"])
@pytest.mark.parametrize("odd", ["users", "loans"])
def test_numeric_keys_resolve_in_any_spelling(folder, spelling, odd):
    texts = {"users": "id\n{0}\n{1}\n", "loans": "user_id,book_id\n{0},2\n{1},2\n"}
    texts = {
        name: text.format(*(spelling.format(n) if name == odd else n for n in (1, 2)))
        for name, text in texts.items()
    }
    tables = folder(books="id\n1\n2\n", **texts)
    assert len(tables.keys) == 4 and pairs(tables) == [("User:1", "Book:2"), ("User:2", "Book:2")]
    assert f"{spelling.format(1)!r} in" in " ".join(tables.notes)


def test_keys_that_agree_as_written_stay(read, folder):
    assert pairs(read("id\n1\n1.0\n", "source,target\n1.0,1\n")) == [("1.0", "1")]
    tables = folder(users="id\n1\n2\n", releases="id\n1.0\n2.0\n", uses="user_id,release_id\n1,2.0")
    assert pairs(tables) == [("1", "2.0")]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("id,n\n1.23457E+11,1\n", "rounded"),
        ("source,target,weight\n-,-,kg\na,b,1\n", "line 2 became a relationship"),
        ("id,name,height\n(no.),,m\n1,Ann,1.7\n", "line 2 became a node"),
        ("source,target,weight\na,b,1\nTotal,-,1\n", "'Total', was read as data"),
        ("id,city\na,Oslo\nb,OSLO.\n", "'Oslo', 'OSLO.' in 'city' look alike"),
        (
            "id,joined\na,45000\nb,NA\n",
            "number for 2023-03-15. For dates, call the column 'joined:",
        ),
        ("source,target\nMill,Ash\nMILL,Elm\n", "'Mill' and 'MILL' look alike"),
        ("source,target\nAsh Co,Elm\nElm,Ash\xa0Co.\n", "'Ash Co' and 'Ash\\xa0Co.' look alike"),
        ("user,team\nAnn,Ulm\nAnn,Zoë\nBo,ZOË\nBo,Ulm\n", "'Zoë' and 'ZOË' look alike"),
    ],
)
def test_what_may_not_be_data_is_noted(read, text, note):
    assert note in " ".join(read(text).notes)


def test_ordinary_rows_get_no_note(read):
    assert read("id,name,age,blood\n1,Ann,,A+\n2,Bob,3,A-\n").notes == ()
    assert read("id,salary,speed,joined\n1,45000,45000,3\n2,46000,46000,45000\n").notes == ()
