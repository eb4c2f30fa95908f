"""Every refusal names the file, the line and the cause."""

import gzip

import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading import read_tables

NODES = "id\na\nb\n"


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (["id,n\na,1\nb,2\na,3\n"], "a.csv, line 4: the key 'a' is a duplicate of a.csv, line 2"),
        ([NODES, "id\nb\n"], "b.csv, line 2: the key 'b' is a duplicate of a.csv, line 3"),
        (["id,n\n,1\n"], "a.csv, line 2: the key is empty"),
        ([NODES, "source,target\na,b\nb,c\n"], "b.csv, line 3: the target 'c' is not the key"),
        ([NODES, "source,target\n,b\n"], "b.csv, line 2: the source is empty"),
        ([NODES, "source,target,type\na,b,\n"], "b.csv, line 2: the type is empty"),
        (["id,n:int\na,1.5\n"], "line 2: '1.5' in the column 'n' is not a whole number"),
        (["id,n:int\na,99999999999999999999\n"], "is not a whole number"),
        (["id,n:int[]\na,1;2\nb,3;x\n"], "line 3: 'x' in the column 'n'"),
        (["id,n:boolean\na,maybe\n"], "is not true or false"),
        (["id,n:date\na,2023-02-29\n"], "is not a date"),
        (['Title\n\nid,n:int,t\na,1,"x\ny"\n\n,,\nb,z,\n'], "a.csv, line 8: 'z'"),
        (["id,n\na,1\nb,Smith, J\n"], "line 3: 3 fields where the table has 2"),
        (["id,n,m\na,1,2\nb,1"], "line 3: 2 fields .* cut off"),
        (['id,n\na,"open\nb,2\n'], "line 2: a quote opens in field 2"),
        (['id,n\na,"open\nb,"two"\n'], "line 2: a quote opens in field 2"),
        (["id,n,n\na,1,2\n"], "'n' twice"),
        ([":ID,n:itn\na,1\n"], "'n:itn' has an unknown type"),
        ([":START_ID,x\na,1\n"], "needs both"),
        (["user,age\nann,30\nbo,31\n"], "no column of keys is among 'user', 'age'"),
        (["1,2\n3\n4,5\n"], "line 2: 1 field"),
        ([",2\n2,3\n", "id\n2\n3\n"], "line 1: the source is empty"),
        ([""], "a.csv is empty"),
        (["\ufeff \n\n"], "a.csv is empty"),
        ([b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"], "not a text file"),
        (['{"nodes": []}'], "is JSON"),
        (["%%MatrixMarket matrix\n2 2 1\n1 2 1\n"], "Matrix Market"),
        ([b"\xd0\xcf\x11\xe0 old"], "Excel"),
        ([gzip.compress(NODES.encode())[:-6]], "damaged or cut off"),
        ([b"PK\x03\x04 not a workbook"], "damaged or cut off"),
        ([b"PAR1\x15 not a table"], "damaged or cut off"),
    ],
)
def test_refusals(read, contents, message):
    with pytest.raises(InputError, match=message):
        read(*contents)


def test_all_kinds_of_problems_come_in_one_short_message(read):
    with pytest.raises(InputError) as caught:
        read("id,n:int\na,x\na,1\n", "source,target\n" + "a,\x1b[31m\n" * 500)
    message = str(caught.value)
    assert all(part in message for part in ("duplicate", "not the key", "'x'", "490 more"))
    assert "\x1b" not in message
    assert len(message.splitlines()) < 20


def test_appending_refuses_stored_keys_and_unknown_ends(read):
    with pytest.raises(InputError, match="line 3: the key 'b' is in the database already"):
        read(NODES, existing={"b"})
    with pytest.raises(InputError, match="--create-nodes"):
        read("source,target\nb,c\n", existing={"b"})
    assert read("source,target\nb,c\n", existing={"b"}, create_nodes=True).keys.to_pylist() == ["c"]


@pytest.mark.parametrize(
    "options",
    [
        {"encoding": "klingon"},
        {"encoding": "hex"},
        {"delimiter": "ab"},
        {"decimal": ";"},
        {"date_order": "first"},
        {"label": ""},
        {"label_column": "missing"},
    ],
)
def test_bad_options_are_named(read, options):
    with pytest.raises(InputError, match="--" + next(iter(options)).replace("_", "-")):
        read(NODES, **options)


def test_paths_that_are_not_files(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_tables([tmp_path / "absent.csv"])
    with pytest.raises(InputError, match="is a folder"):
        read_tables(tmp_path)
    with pytest.raises(InputError, match="No file"):
        read_tables([])
