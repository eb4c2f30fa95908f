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


def test_optional_columns_and_lines(write):
    file = write("a.txt", "community;node;ego\n\n1;Tom Hanks;Meg Ryan\n")
    table = read_columns(file, NAMES, optional=["ego", "other"])
    assert table["ego"] == ["Meg Ryan"] and "other" not in table
    assert table.where(0) == "a.txt, line 3"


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
