"""CSV and its relatives as a sheet."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from neoanalytics.errors import InputError
from neoanalytics.language.words import counted
from neoanalytics.loading.contents import check_columns, check_field, check_memory
from neoanalytics.loading.decoding import as_utf8, whole
from neoanalytics.loading.layout import (
    CLEARLY,
    PERHAPS,
    ROWS_SAMPLED,
    Judge,
    Layout,
    Sample,
    find_layout,
    width,
)
from neoanalytics.loading.options import Reading
from neoanalytics.loading.quotes import check_swallowed_rows
from neoanalytics.loading.records import SPACE, Record, UnclosedQuoteError, is_comment, records
from neoanalytics.loading.sheet import TEXT, Sheet, joined, quoted, trimmed

DELIMITERS = ",;\t| "

_DECLARED = re.compile(rb'"?sep=([^\w\r\n"])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_COMMENT_LINE = r"[\r\n][ \t]*[#%](?:[\s#%]|$)"
_BYTES_SAMPLED = 2**20
_CELLS_AT_ONCE = 200_000
_BLOCK = 2**24
_LONGEST_PREAMBLE = 2_000
_ROWS_NAMED = 10


def read_delimited(
    data: bytes, origin: str, reading: Reading, judge: Judge, heading: Sheet | None = None
) -> Sheet:
    """The table in a text file, whatever its encoding and delimiter.

    `heading` is a header in a file of its own, which the table takes if it fits and has none.
    """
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
    if cornered := _with_corner(data, samples):
        data = cornered
        samples = {mark: _sample(data, mark, start) for mark in delimiters}
    if heading is not None and not _continues(samples.get(heading.delimiter, []), heading, judge):
        heading = None
    layout = _layout(samples, judge) if heading is None else Layout(heading.delimiter, 0, None)
    if not samples[layout.delimiter]:
        next(records(data, layout.delimiter, origin, start=start), None)
        raise InputError(f"{origin} is empty. Give a file with a table in it.")

    first = samples[layout.delimiter][layout.first]
    check_field(first.end - first.start, f"{origin}, line {first.line}")
    check_columns(len(first.cells), origin)
    names = layout.header if heading is None else list(heading.names or ())
    count = len(names or first.cells)
    start = first.end if layout.header else first.start
    comments = names is None or is_comment(first.cells[0])
    rows = partial(records, data, layout.delimiter, origin, start=start, comments=comments)
    sheet = Sheet(origin, names, [], _Lines(rows), delimiter=layout.delimiter, notes=notes)
    if heading is not None:
        sheet.title, sheet.given = heading.title, heading.given
    sheet.preamble = data[: min(first.start, _LONGEST_PREAMBLE)].decode(errors="ignore")
    if layout.first:
        sheet.note(f"the table starts on line {first.line}; the text above it was skipped.")
    body = whole(data).cast(TEXT)
    lines = max(data.count(b"\n"), data.count(b"\r") if b"\r" in data else 0)
    check_memory(8 * count * lines, origin)
    regular = not (comments and pc.match_substring_regex(body, _after(_COMMENT_LINE))[0].as_py())
    columns = _by_arrow(data, start, layout.delimiter, count) if regular else None
    sheet.columns = columns or _by_records(sheet, rows(), count, data)
    above = first.line - (layout.header is None)
    if above + len(sheet) < lines + (data[-1] not in b"\r\n") and not reading.multiline:
        check_swallowed_rows(sheet)
    return sheet


def _layout(samples: dict[str, list[Record]], judge: Judge) -> Layout:
    found = {m: Sample([r.cells for r in rs], [r.line for r in rs]) for m, rs in samples.items()}
    return find_layout(found, judge)


def _with_corner(data: bytes, samples: dict[str, list[Record]]) -> bytes | None:
    """The text with a first cell, if it is a matrix whose header has none, as R writes it."""
    for mark, rows in samples.items():
        names = [row.cells[0] for row in rows[1:] if len(row.cells) == len(rows[0].cells) + 1]
        square = 2 <= len(names) == len(rows) - 1 and names == rows[0].cells[: len(names)]
        if square and all(re.match(r"-?\d|NA$", row.cells[-1]) for row in rows[1:]):
            return b"".join([data[: rows[0].start], f"name{mark}".encode(), data[rows[0].start :]])
    return None


def _continues(rows: list[Record], heading: Sheet, judge: Judge) -> bool:
    """Whether a file has no header of its own, and rows that fit `heading`."""
    count = len(heading.columns)
    if not rows or not min(2, count) <= len(rows[0].cells) or width(rows[0].cells) > count:
        return False
    return judge(rows[0].cells) < (CLEARLY if len(rows[0].cells) == count else PERHAPS)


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
    while batch := list(islice(rows, max(1, _CELLS_AT_ONCE // count))):
        for place, record in enumerate(batch):
            if len(record.cells) != count:
                if _advice(sheet, record, count, data):
                    raise _broken(sheet, chain(batch[place:], rows), count, data)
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


def _advice(sheet: Sheet, record: Record, count: int, data: bytes) -> str | None:
    """What to do about a row of another width, unless only empty cells make the difference."""
    found = len(record.cells)
    if width(record.cells) > count:
        return f"Put quotes around a value that holds {sheet.delimiter!r}."
    if found == 1 < count:
        return "Remove the line, or complete it."
    if found < count and data[record.end - 1] not in b"\r\n":
        return "The file may be cut off. Complete its last line."
    return None


def _broken(sheet: Sheet, rows: Iterator[Record], count: int, data: bytes) -> InputError:
    """The error that names the first rows of another width."""
    found: list[str] = []
    total = 0
    with suppress(UnclosedQuoteError):
        for record in islice(rows, _CELLS_AT_ONCE):
            advice = _advice(sheet, record, count, data)
            total += bool(advice)
            if advice and total <= _ROWS_NAMED:
                found.append(
                    f"{sheet.origin}, line {record.line}: {counted(len(record.cells), 'field')} "
                    f"where the table has {count}, in "
                    f"{quoted(sheet.delimiter.join(record.cells[:60]))}."
                    + f" {advice}"
                    * (total == 1)
                )
    more = [f"… and at least {total - len(found):,} more."] * (total > len(found))
    return InputError("\n".join(found + more))
