"""Any file as sheets. The contents tell the format, so the name may be anything."""

import re
import unicodedata
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics import limits
from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_field, read_bytes
from neoanalytics.loading.delimited import read_delimited
from neoanalytics.loading.graphml import read_graphml
from neoanalytics.loading.layout import Judge
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import Sheet, flags, is_text
from neoanalytics.loading.typed import read_parquet
from neoanalytics.loading.workbooks import read_workbook

_XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|html|gexf)", re.IGNORECASE)
_LOOSE_ACCENT = r"[\x{300}-\x{36f}\x{3099}\x{309a}\x{1161}-\x{11c2}]"
_UNREAD = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Excel file",
    rb'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:': "JSON",
    rb"%PDF-": "a PDF file",
}


def read_sheets(path: Path, reading: Reading, judge: Judge) -> list[Sheet]:
    """The tables in a file, where `judge` recognises a header."""
    data, origin = read_bytes(path), str(path)
    start = data[:400].translate(None, b"\0").lstrip(b"\xef\xbb\xbf\xff\xfe")
    for pattern, kind in _UNREAD.items():
        if re.match(pattern, start):
            raise InputError(f"{origin} is {kind}. Save it as CSV, xlsx, Parquet or GraphML.")
    if data.startswith(b"PK\x03\x04"):
        sheets = read_workbook(data, origin, judge)
    elif re.match(rb"PAR1[\x15P]", data):
        sheets = [read_parquet(data, origin)]
    elif _XML.match(start):
        sheets = read_graphml(data, origin, reading.encoding)
    else:
        sheets = [read_delimited(data, origin, reading, judge)]
    for sheet in sheets:
        _check_fields(sheet)
        if not sheet.typed:
            _compose_accents(sheet)
            _drop_repeated_headers(sheet)
            _note_totals(sheet)
    return sheets


def _compose_accents(sheet: Sheet) -> None:
    """Some programs write é as e and an accent. Keys must match whichever wrote them."""
    sheet.names = sheet.names and [unicodedata.normalize("NFC", name) for name in sheet.names]
    for place, column in enumerate(sheet.columns):
        if pc.all(pc.string_is_ascii(column)).as_py():
            continue
        if (loose := flags(pc.match_substring_regex(column, _LOOSE_ACCENT))).any():
            texts = [unicodedata.normalize("NFC", t) for t in column.filter(loose).to_pylist()]
            sheet.columns[place] = pc.replace_with_mask(column, loose, pa.array(texts, column.type))


def _drop_repeated_headers(sheet: Sheet) -> None:
    """Files that were joined end to end have their header several times."""
    if len(sheet.names or ()) < 2:
        return
    repeated = np.ones(len(sheet), bool)
    for name, column in zip(sheet.names or (), sheet.columns, strict=True):
        if name and repeated.any():
            repeated &= flags(pc.equal(column, name))
    if repeated.any():
        sheet.note(f"the header is repeated on {sheet.line(int(repeated.argmax()))}; skipped.")
        line, kept = sheet.line, np.flatnonzero(~repeated)
        sheet.columns = [column.take(kept) for column in sheet.columns]
        sheet.line = lambda row: line(int(kept[row]))


def _note_totals(sheet: Sheet) -> None:
    """A spreadsheet's row of sums would pass for a node."""
    first = sheet.row(len(sheet) - 1)[0] if len(sheet) > 1 else ""
    if first.casefold().rstrip(":") in ("total", "totals", "grand total", "sum"):
        sheet.note(f"the last row, {first!r}, was read as data. Remove it if it only holds sums.")


def _check_fields(sheet: Sheet) -> None:
    most = limits.FIELD_SIZE.value
    for column in sheet.columns:
        if is_text(column.type) and column.nbytes > most:
            lengths = pc.binary_length(column)
            if (long := flags(pc.greater(lengths, most))).any():
                row = int(long.argmax())
                check_field(lengths[row].as_py(), sheet.where(row))
