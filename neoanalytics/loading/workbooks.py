"""The worksheets of an xlsx file as sheets."""

import io
import re
import warnings
from collections.abc import Iterator
from datetime import datetime, time
from itertools import islice, zip_longest
from typing import Any

import pyarrow as pa

from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_memory, check_workbook, damaged
from neoanalytics.loading.layout import ROWS_SAMPLED, Judge, find_layout, width
from neoanalytics.loading.sheet import TEXT, Sheet, listed, trimmed

_MOST_ROWS = 2**20
_MEMORY_A_CELL = 64

_Rows = dict[int, list[str]]


def read_workbook(data: bytes, origin: str, judge: Judge) -> list[Sheet]:
    """The visible worksheets with a known header. If none has one, the first."""
    check_workbook(data, origin)
    try:
        with warnings.catch_warnings(action="ignore"):
            found = {title: rows for title, rows in _worksheets(data, origin) if rows}
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every kind of error out of a malformed file
        raise damaged(origin, error) from error
    if not found:
        raise InputError(f"{origin} is empty. Give a workbook with a table in it.")
    sheets = {
        title: _sheet(rows, f"{origin}, sheet {title!r}", judge) for title, rows in found.items()
    }
    kept = [sheet for sheet in sheets.values() if sheet.names] or [next(iter(sheets.values()))]
    if skipped := [title for title, sheet in sheets.items() if sheet not in kept]:
        kept[0].notes.append(f"{origin}: skipped {listed(skipped)}, for want of a known header.")
    return kept


def _worksheets(data: bytes, origin: str) -> Iterator[tuple[str, _Rows]]:
    from openpyxl import load_workbook

    for worksheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        if worksheet.sheet_state != "visible":
            continue
        worksheet.reset_dimensions()
        rows: _Rows = {}
        widest = 0
        for number, row in enumerate(islice(worksheet.iter_rows(), _MOST_ROWS), 1):
            cells = [_text(cell) for cell in row]
            if any(cells):
                rows[number] = cells[: width(cells)]
                widest = max(widest, len(rows[number]))
                check_memory(_MEMORY_A_CELL * widest * len(rows), origin)
        yield worksheet.title, rows


def _text(cell: Any) -> str:
    """A cell as a clean CSV file would spell it. The format 000 makes 7 the key 007."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime):
        has_clock = value.time() != time() or "h" in cell.number_format.lower()
        return (value if has_clock else value.date()).isoformat()
    if isinstance(value, int) and re.fullmatch("0+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    return str(value).strip()


def _sheet(rows: _Rows, origin: str, judge: Judge) -> Sheet:
    numbers, cells = list(rows), list(rows.values())
    widest = max(map(len, cells))
    layout = find_layout({",": [(r + [""] * widest)[:widest] for r in cells[:ROWS_SAMPLED]]}, judge)
    columns = zip_longest(*cells[layout.first :], fillvalue="")
    sheet = Sheet(
        origin,
        None,
        [trimmed(pa.array(column, TEXT)) for column in columns if any(column)],
        lambda row: f"row {numbers[layout.first + row]}",
    )
    if layout.first:
        sheet.note(f"the table starts on {sheet.line(0)}; the text above it was skipped.")
    if layout.has_header:
        sheet.take_header()
    return sheet
