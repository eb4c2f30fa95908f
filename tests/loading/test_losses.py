"""Nothing vanishes, or changes, in silence."""

import io
from datetime import date

import pytest
from openpyxl import Workbook

from neoanalytics.errors import InputError
from neoanalytics.loading import read_columns
from tests.loading.plain import column, labels


def workbook(rows, change=lambda book: None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    change(book)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def test_a_hidden_sheet_and_a_formula_without_a_value_are_noted(read):
    def hide(book):
        book.create_sheet("secret").sheet_state = "hidden"

    notes = " ".join(read(workbook([["id", "n"], ["a", "=1+1"]], hide)).notes)
    assert "hidden 'secret'" in notes and "1 formula ('B2')" in notes


def test_a_merged_cell_fills_its_rows(read):
    def merge(book):
        book.active.merge_cells("A1:B1")
        book.active.merge_cells("B3:B4")

    tables = read(workbook([["Title"], ["id", "label"], ["a", "P"], ["b"], ["c"]], merge))
    assert labels(tables) == {"a": "P", "b": "P", "c": ""}


def test_cells_keep_their_numbers_and_dates(read):
    data = workbook([["id", "x", "y", "day:date"], ["a", 1.234, "0,5", 45000], ["b", "2,5"]])
    for options in ({}, {"decimal": ","}):
        tables = read(data, **options)
        assert (column(tables, "x"), column(tables, "y")) == ([1.234, 2.5], [0.5, None])
        assert column(tables, "day")[0] == date(2023, 3, 15)


def test_serial_numbers_are_days_where_the_name_says_so(read):
    tables = read("id,start_date,pay\na,45000,45000\n")
    assert (column(tables, "start_date"), column(tables, "pay")) == ([date(2023, 3, 15)], [45000])


def test_a_list_of_numbers_does_not_make_thousands_of_another_column(read):
    tables = read('id,x,sets\na,1.234,"1,2"\n')
    assert (column(tables, "x"), column(tables, "sets")) == ([1.234], ["1,2"])
    assert column(read('id,x,y\na,1.234,"0,5"\n'), "x") == [1234]


def test_two_stray_quotes_do_not_swallow_the_rows_between(read):
    text = 'id,name,n\n1,"Big,1\n2,Mid,2\n3,Disk 5",3\n4,End,4\n'
    with pytest.raises(InputError, match=r"line 2: .*2 lines shaped like rows.*--multiline"):
        read(text)
    assert len(read(text, multiline=True).keys) == 2
    assert len(read('id,address\n1,"Main St\nUlm, DE\nEarth, Sol"\n').keys) == 1


@pytest.mark.parametrize("text", ["id,name\n", "source,target\n", ":ID,:LABEL\n"])
def test_a_header_alone_is_no_graph(read, text):
    with pytest.raises(InputError, match="empty but for a header"):
        read(text)


def test_a_side_file_s_error_offers_no_option_of_load_s(write):
    with pytest.raises(InputError, match=r"line 2: .*Save it as UTF-8\. One word") as refusal:
        read_columns(write("g.csv", "node,ego\nŁódź,a\n".encode("cp1250")), ["node"])
    assert "--" not in str(refusal.value)


def test_a_side_file_s_columns_go_by_their_values(write):
    names = ["community", "node"]
    for text in ("0 0\n1 0\n2 1\n", "0 0\n0 1\n1 2\n"):
        table = read_columns(write("groups.txt", text), names)
        assert (table["community"], table["node"]) == (["0", "0", "1"], ["0", "1", "2"])
    assert read_columns(write("groups.txt", "a,TX\na,ID\n"), names)["node"] == ["TX", "ID"]
    with pytest.raises(InputError, match="either column may be the node"):
        read_columns(write("groups.txt", "0 0\n1 0\n2 1\n2 0\n"), names)
