"""Folders and archives, and the limits in every format."""

import gzip
import io
import json
import tarfile

import pandas as pd
import pytest

from neoanalytics.errors import InputError, LimitError
from tests.loading.plain import pairs
from tests.loading.test_exports import zipped
from tests.loading.test_losses import workbook

FILES = {"g/n.csv": b"id\na\nb\n", "g/r.csv.gz": gzip.compress(b"from,to\na,b\n"), "README": b"Hi"}
NAMES = ["id", *(f"c{place}" for place in range(30))]
LONG = "x" * 20_000


def tarred(files, link=None):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
        if link:
            member = tarfile.TarInfo("link.csv")
            member.type, member.linkname = tarfile.SYMTYPE, link
            archive.addfile(member)
    return buffer.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_of_tables(read, pack):
    tables = read(pack(FILES))
    assert pairs(tables) == [("a", "b")] and "skipped 'README'" in tables.notes[0]


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.parametrize("path", ["../out.csv", "g/../../out.csv", "/out.csv"])
def test_paths_stay_inside(read, tmp_path, pack, path):
    with pytest.raises(InputError, match="lead out of it"):
        read(pack(FILES | {path: b"id\nc\n"}))
    assert [file.name for file in tmp_path.iterdir()] == ["a.csv"]


def test_a_link_in_an_archive_is_not_followed(read, write, tmp_path):
    outside = tmp_path / write("other.csv", "id\nc\n")
    assert len(read(tarred(FILES, str(outside))).keys) == 2


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("FILE_SIZE", "10kB", lambda: zipped(dict.fromkeys(["a.csv", "b.csv"], "1,2\n" * 2_000))),
        (
            "FILE_SIZE",
            "10kB",
            lambda: zipped(dict.fromkeys(["a.csv.gz", "b.csv.gz"], gzip.compress(b"1,2\n" * 2000))),
        ),
        ("FILES", "2", lambda: zipped(FILES)),
        ("FILES", "2", lambda: tarred(FILES)),
        ("FIELD_SIZE", "10kB", lambda: json.dumps([{"id": 1, "x": [LONG]}])),
        ("FIELD_SIZE", "10kB", lambda: f'graph [ node [ id 1 x "{LONG}" ] ]'),
        ("FIELD_SIZE", "10kB", lambda: f'*Vertices 1\n1 "{LONG}"\n'),
        ("FIELD_SIZE", "10kB", lambda: zipped(FILES | {"x.csv": f"id\n{LONG}\n"})),
        ("COLUMNS", "20", lambda: ",".join(NAMES) + "\n" + ",".join(NAMES).upper()),
        ("COLUMNS", "20", lambda: workbook([NAMES])),
        ("COLUMNS", "20", lambda: pd.DataFrame([NAMES], columns=NAMES).to_parquet()),
        ("COLUMNS", "20", lambda: json.dumps([{name: 1} for name in NAMES])),
        (
            "COLUMNS",
            "20",
            lambda: '<graphml><graph><node id="a">{}</node></graph></graphml>'.format(
                "".join(f'<data key="{name}">1</data>' for name in NAMES)
            ),
        ),
        ("NESTING", "", lambda: '{"nodes":' + "[" * 100_000),
        ("NESTING", "", lambda: "graph [ " + "a [ " * 100_000),
        ("NESTING", "", lambda: "<graphml>" + "<graph>" * 100_000),
        ("NESTING", "", lambda: "<gexf>" + "<nodes>" * 100_000),
        ("NESTING", "", lambda: zipped({"xl/workbook.xml": "<a>" * 100_000})),
        ("MEMORY", "", lambda: "*Vertices 999999999\n"),
        ("MEMORY", "1GB", lambda: json.dumps([{f"c{n}": 1} for n in range(10_000)])),
    ],
)
def test_limits(read, monkeypatch, limit, value, content):
    monkeypatch.setenv(f"NEOANALYTICS_MAX_{limit}", value)
    with pytest.raises(LimitError, match=rf"a\.csv.*NEOANALYTICS_MAX_{limit}"):
        read(content())
