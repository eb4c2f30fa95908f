"""CSV and its relatives as a sheet."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from neoanalytics.errors import InputError, LimitError
from neoanalytics.loading.contents import check_field, check_memory
from neoanalytics.loading.decoding import as_utf8, whole
from neoanalytics.loading.layout import MOST_COLUMNS, ROWS_SAMPLED, Judge, find_layout, width
from neoanalytics.loading.options import Reading
from neoanalytics.loading.records import SPACE, Record, UnclosedQuoteError, records
from neoanalytics.loading.sheet import TEXT, Sheet, joined, quoted, trimmed
from neoanalytics.words import counted

DELIMITERS = ",;\t| "

_DECLARED = re.compile(rb'"?sep=([^\w\r\n"])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_COMMENT_LINE = r"[\r\n][ \t]*[#%](?:[\s#%]|$)"
_BYTES_SAMPLED = 2**20
_CELLS_AT_ONCE = 200_000
_BLOCK = 2**24


def read_delimited(data: bytes, origin: str, reading: Reading, judge: Judge) -> Sheet:
    """The table in a text file, whatever its encoding and delimiter."""
    notes: list[str] = []
    data = as_utf8(data, origin, reading.encoding, notes).removesuffix(b"\x1a")
    if data.startswith(b"%%MatrixMarket"):
        raise InputError(
            f"{origin} is a Matrix Market file. Read it with scipy.io.mmread, and pass the "
            "matrix to neoanalytics.from_scipy."
        )
    declared = _DECLARED.match(data)
    start = declared.end() if declared else 0
    delimiters = reading.delimiter or (declared[1].decode() if declared else DELIMITERS)
    samples = {mark: _sample(data, mark, start) for mark in delimiters}
    layout = find_layout({mark: [r.cells for r in rows] for mark, rows in samples.items()}, judge)
    if not samples[layout.delimiter]:
        next(records(data, layout.delimiter, origin, start=start), None)
        raise InputError(f"{origin} is empty. Give a file with a table in it.")

    first = samples[layout.delimiter][layout.first]
    check_field(first.end - first.start, f"{origin}, line {first.line}")
    if len(first.cells) > MOST_COLUMNS:
        raise LimitError(
            f"{origin} has {len(first.cells):,} columns, past the limit of {MOST_COLUMNS:,}. "
            "Put such values in a list column, such as tags:string[]."
        )
    start = first.end if layout.has_header else first.start
    comments = not layout.has_header
    rows = partial(records, data, layout.delimiter, origin, start=start, comments=comments)
    names = first.cells if layout.has_header else None
    sheet = Sheet(origin, names, [], _Lines(rows), delimiter=layout.delimiter, notes=notes)
    if layout.first:
        sheet.note(f"the table starts on line {first.line}; the text above it was skipped.")
    body = whole(data).cast(TEXT)
    check_memory(8 * len(first.cells) * max(data.count(b"\n"), data.count(b"\r")), origin)
    regular = not (comments and pc.match_substring_regex(body, _after(_COMMENT_LINE))[0].as_py())
    columns = _by_arrow(data, start, layout.delimiter, len(first.cells)) if regular else None
    sheet.columns = columns or _by_records(sheet, rows(), len(first.cells), data)
    return sheet


def _after(comment: str) -> str:
    """A comment that follows a line of data."""
    return rf"(?s)(?:^|[\r\n])[^#%\r\n].*{comment}"


class _Lines:
    """Finds a row's line by reading the text again, as far as needed."""

    def __init__(self, rows: Callable[[], Iterator[Record]]) -> None:
        self._rows = rows()
        self._lines: list[int] = []

    def __call__(self, row: int) -> str:
        self._lines += (r.line for r in islice(self._rows, max(0, row + 1 - len(self._lines))))
        return f"line {self._lines[row]}"


def _sample(data: bytes, delimiter: str, start: int) -> list[Record]:
    sample: list[Record] = []
    with suppress(UnclosedQuoteError):
        for record in islice(records(data, delimiter, "", start=start), ROWS_SAMPLED):
            sample.append(record)
            if record.end > _BYTES_SAMPLED and len(sample) > 1:
                break
    return sample


def _by_arrow(data: bytes, start: int, delimiter: str, count: int) -> list[pa.Array] | None:
    """The columns, or None unless every record is regular."""
    has_quotes = data.find(b'"', start) >= 0
    if not delimiter.isascii() or (has_quotes and not _is_well_quoted(data[start:], delimiter)):
        return None
    if delimiter == SPACE and re.compile(rb"[\t{]").search(data, start):
        return None
    names = [str(place) for place in range(count)]
    try:
        table = csv.read_csv(
            pa.BufferReader(pa.py_buffer(data)[start:]),
            csv.ReadOptions(column_names=names, block_size=_BLOCK),
            csv.ParseOptions(delimiter=delimiter, newlines_in_values=has_quotes),
            csv.ConvertOptions(column_types=dict.fromkeys(names, TEXT), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    chunked, columns = table.columns, []
    del table
    while chunked:
        columns.append(joined(map(trimmed, chunked.pop(0).chunks)))
    if not all(column.null_count for column in columns):
        return None if delimiter == SPACE and any(c.null_count for c in columns) else columns
    filled = columns[0].is_valid()
    for column in columns[1:]:
        filled = pc.or_(filled, column.is_valid())
    return None if delimiter == SPACE else [column.filter(filled) for column in columns]


def _is_well_quoted(data: bytes, delimiter: str) -> bool:
    """Whether quotes only enclose whole fields, or stand inside a bare one."""
    mark = rf"\x{ord(delimiter):02x}"
    pad = "" if delimiter == SPACE else " *" if delimiter == "\t" else r"[ \t]*"
    field = rf'(?:"(?:[^"]|"")*"|{pad}(?:[^"{mark} \t\r\n][^{mark}\r\n]*)?)'
    pattern = rf"\A{field}(?:[{mark}\r\n]{field})*\z"
    return bool(pc.match_substring_regex(whole(data), pattern)[0].as_py())


def _by_records(sheet: Sheet, rows: Iterator[Record], count: int, data: bytes) -> list[pa.Array]:
    parts: list[list[pa.Array]] = [[] for _ in range(count)]
    short = 0
    while batch := list(islice(rows, _CELLS_AT_ONCE // count)):
        for record in batch:
            if len(record.cells) != count:
                _check_width(sheet, record, count, data)
                short = short or record.line * (len(record.cells) < count)
                record.cells[:] = (record.cells + [""] * count)[:count]
        for part, cells in zip(parts, zip(*(r.cells for r in batch), strict=True), strict=True):
            part.append(trimmed(pa.array(cells, TEXT)))
    if short:
        sheet.note(
            f"rows with fewer than {count} fields, as on line {short}, "
            "were read as having their last ones empty."
        )
    return [joined(part) for part in parts]


def _check_width(sheet: Sheet, record: Record, count: int, data: bytes) -> None:
    """Refuse a row of another width, unless only empty cells at its end make the difference."""
    found = len(record.cells)
    if width(record.cells) > count:
        advice = f"Put quotes around a value that holds {sheet.delimiter!r}, or give --delimiter."
    elif found == 1:
        advice = "Remove the line, or complete it."
    elif found < count and data[record.end - 1] not in b"\r\n":
        advice = "The file may be cut off. Complete its last line."
    else:
        return
    raise InputError(
        f"{sheet.origin}, line {record.line}: {counted(found, 'field')} where the table has "
        f"{count}, in {quoted(sheet.delimiter.join(record.cells[:60]))}. {advice}"
    )
