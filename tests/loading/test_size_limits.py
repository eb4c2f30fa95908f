"""Files past a limit are refused before they fill the memory."""

import gzip
import io
import subprocess
import sys
import zipfile

import pyarrow as pa
import pytest
from pyarrow import parquet

from neoanalytics.errors import LimitError

FILE, FIELD = "NEOANALYTICS_MAX_FILE_SIZE", "NEOANALYTICS_MAX_FIELD_SIZE"
MEGABYTE = 2**20


def xlsx(xml):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        archive.writestr("xl/sharedStrings.xml", xml)
    return buffer.getvalue()


def parquet_of(column):
    parquet.write_table(pa.table({"id": column}), buffer := io.BytesIO(), store_schema=False)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("variable", "content"),
    [
        (FILE, lambda: "1,2\n" * 9_000),
        (FILE, lambda: gzip.compress(b"1,2\n" * 9_000)),
        (FILE, lambda: xlsx("<si/>" * 9_000)),
        (FIELD, lambda: "id,x\na," + "x" * 20_000 + "\n"),
        (FIELD, lambda: 'id,x\na,"' + "x\n" * 20_000 + '"\n'),
        (FIELD, lambda: xlsx("<t>" + "x" * 3 * MEGABYTE + "</t>")),
        (FIELD, lambda: parquet_of(["x" * 20_000])),
        (FIELD, lambda: f'<graphml><graph><node id="{"x" * 20_000}"/></graph></graphml>'),
    ],
)
def test_each_format_obeys_the_limits(read, monkeypatch, variable, content):
    monkeypatch.setenv(variable, "10kB")
    with pytest.raises(LimitError, match=rf"a\.csv.*{variable}"):
        read(content())


def test_a_long_field_within_the_limit_is_read(read):
    tables = read("id,x\na," + "x" * 3 * MEGABYTE + "\n")
    assert len(tables.node_properties["x"][0].as_py()) == 3 * MEGABYTE


def test_bombs_are_refused_in_little_memory(write, monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_MEMORY", "3GB")
    repeated = pa.DictionaryArray.from_arrays([0] * 20_000, ["x" * MEGABYTE])
    bombs = [
        write("line.gz", gzip.compress(b"x" * 8 * MEGABYTE) * 1_000),
        write("rows.gz", gzip.compress(b"1,2\n" * 2 * MEGABYTE) * 1_000),
        write("repeated.parquet", parquet_of(repeated)),
        write("wide.csv", "id," + ",".join(map(str, range(50_000))) + "\n" + "a,b\n" * 50_000),
    ]
    script = """
import resource, sys
from neoanalytics.errors import LimitError
from neoanalytics.loading import read_tables
for path in sys.argv[1:]:
    try:
        read_tables(path)
    except LimitError:
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""
    # A child's peak starts from its parent's size, so a small parent stands in between.
    parent = [sys.executable, "-c", "import subprocess, sys; subprocess.run(sys.argv[1:])"]
    command = [*parent, sys.executable, "-c", script, *bombs]
    done = subprocess.run(command, capture_output=True, check=True)
    peaks = [int(peak) * (1 if sys.platform == "darwin" else 1024) for peak in done.stdout.split()]
    assert len(peaks) == len(bombs)
    assert max(peaks) < 500 * MEGABYTE
