"""The types that columns get, and the spellings that are ambiguous."""

from datetime import UTC, date, datetime

import pytest

from neoanalytics.errors import InputError
from tests.loading.plain import column


def table(values, header="x", delimiter=","):
    rows = [f'k{row}{delimiter}"{value}"' for row, value in enumerate(values)]
    return "\n".join([f"id{delimiter}{header}", *rows]) + "\n"


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (["1", "-2", ""], [1, -2, None]),
        (["9007199254740993", "NA"], [9007199254740993, None]),
        (["1", "2.5", "1.5e-3", "−4"], [1.0, 2.5, 0.0015, -4.0]),
        (["1e5", "2"], [100000.0, 2.0]),
        (["1.234", "5.678"], [1.234, 5.678]),
        (["1,234,567", "1,000"], [1234567, 1000]),
        (["1.234,5", "1\u202f000"], [1234.5, 1000.0]),
        (["TRUE", "false"], [True, False]),
        (["14.3.2021", "01.02.2021"], [date(2021, 3, 14), date(2021, 2, 1)]),
        (["2021/3/4", "Mon, 1st February 2021"], [date(2021, 3, 4), date(2021, 2, 1)]),
        (["3/14/2021 2:05 PM"], [datetime(2021, 3, 14, 14, 5)]),
        (
            ["2021-03-14T01:00+01:00", "2021-03-14 00:00Z"],
            [datetime(2021, 3, 14, tzinfo=UTC)] * 2,
        ),
    ],
)
def test_inferred_types(read, written, meant):
    found = column(read(table(written)), "x")
    assert found == meant
    assert list(map(type, found)) == list(map(type, meant))


@pytest.mark.parametrize(
    "written",
    [
        ["007", "12"],
        ["+4930123456"],
        ["12345678901234567890123"],
        ["192.168.100.200"],
        ["1.2.10", "2.0.11"],
        ["NA", "EU"],
        ["NA"],
        ["1", "2", "few"],
        ["a;b"],
        ["2021-02-30", "2021-02-01"],
    ],
)
def test_text_stays_text(read, written):
    assert column(read(table(written)), "x") == written


def test_a_stray_word_among_numbers_is_noted(read):
    assert "because of 'few' on line 4" in read(table(["1", "2", "few"])).notes[0]


@pytest.mark.parametrize(("delimiter", "value"), [(",", "1,234"), (";", "1.234"), ("\t", "1,234")])
def test_a_mark_before_three_digits_is_asked_about(read, delimiter, value):
    text = table(["5", value], delimiter=delimiter)
    with pytest.raises(InputError, match=r"a\.csv, line 3: .*--decimal"):
        read(text)
    assert {column(read(text, decimal=mark), "x")[1] for mark in ".,"} == {1.234, 1234}


def test_other_columns_settle_what_one_leaves_open(read):
    assert column(read("id;x;y\na;1.234;0,5\n"), "x") == [1234]
    assert column(read("id;x;y\na;1.234;0.5\n"), "x") == [1.234]
    assert column(read("id;x:int\na;1.234\n"), "x") == [1234]
    assert column(read("id,x,y\na,01/02/2024,12/31/2024\n"), "x") == [date(2024, 1, 2)]


@pytest.mark.parametrize("header", ["x", "x:date"])
@pytest.mark.parametrize("value", ["01/02/2024", "1/2/24"])
def test_an_unclear_date_is_asked_about(read, header, value):
    text = table([value], header)
    with pytest.raises(InputError, match=r"a\.csv, line 2: .*--date-order"):
        read(text)
    assert column(read(text, date_order="dmy"), "x") == [date(2024, 2, 1)]
    assert column(read(text, date_order="mdy"), "x") == [date(2024, 1, 2)]


def test_declared_types_accept_what_spreadsheets_write(read):
    assert column(read(table(["1999.0", "007", "1 000"], "x:int")), "x") == [1999, 7, 1000]
    assert column(read(table(["yes", "0"], "x:boolean")), "x") == [True, False]
    assert (
        column(read(table(["20240102", "2024-01-02 00:00"], "x:date")), "x")
        == [date(2024, 1, 2)] * 2
    )


def test_an_array_delimiter_splits_untyped_columns(read):
    assert column(read(table(["a|b", "c"]), array_delimiter="|"), "x") == [["a", "b"], ["c"]]


@pytest.mark.parametrize(
    ("other", "meant"),
    [("x\nb,2.5", [1.0, 2.5]), ("x\nb,two", ["1", "two"]), ("x:int[]\nb,2;3", [[1], [2, 3]])],
)
def test_files_that_disagree_on_a_type(read, other, meant):
    assert column(read("id,x\na,1\n", f"id,{other}\n"), "x") == meant


def test_a_gap_in_a_list_of_numbers_keeps_its_place(read):
    assert str(column(read(table(["1;NA;3"], "x:float[]")), "x")) == "[[1.0, nan, 3.0]]"
