"""The small tables that options name."""

import gzip

import pandas as pd
import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading import read_columns

NAMES = ["community", "node"]


@pytest.mark.parametrize(
    "content",
    [
        "community,node\n1,007\n2,NA\n",
        "My groups\n\nNode;Cluster;size\n007;1;1\n\nNA;2;1\n".encode("utf-16"),
        gzip.compress(b"1\t007\n2\tNA\n"),
        pd.DataFrame({"community": [1, 2], "node": ["007", "NA"]}).to_parquet(),
    ],
    ids=["plain", "saved by hand", "no header", "Parquet"],
)
def test_spellings(write, content):
    table = read_columns(write("groups", content), NAMES)
    assert (table["community"], table["node"]) == (["1", "2"], ["007", "NA"])


def test_a_bare_list_of_names(write):
    table = read_columns(write("a.txt", "Meg Ryan\n\nTom Hanks\n"), ["node"])
    assert table["node"] == ["Meg Ryan", "Tom Hanks"]
    assert table.where(1) == "a.txt, line 3"


def test_optional_columns_and_numbers(write):
    table = read_columns(
        write("w", "attribute;weight\nx;0,5\n"), ["attribute"], optional=["weight", "z"]
    )
    assert table.numbers("weight") == [0.5]
    assert "z" not in table


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("node,size\na,1\n", "columns 'community', 'node'"),
        ("a,b,c\nd,e,f\n", "columns 'community', 'node'"),
        ("community,node\n1,a\n2,\n", "line 3: the node is empty"),
    ],
)
def test_refusals(write, content, message):
    with pytest.raises(InputError, match=message):
        read_columns(write("groups.csv", content), NAMES)
