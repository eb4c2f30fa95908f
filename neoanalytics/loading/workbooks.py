"""The worksheets of an xlsx file as sheets."""

import io
import re
import warnings
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from datetime import datetime, time
from itertools import islice, zip_longest
from typing import Any

import numpy as np
import pyarrow as pa

from neoanalytics.errors import InputError
from neoanalytics.language.words import counted
from neoanalytics.loading.contents import check_columns, check_memory, check_workbook, damaged
from neoanalytics.loading.layout import ROWS_SAMPLED, Judge, Sample, find_layout, width
from neoanalytics.loading.sheet import TEXT, Sheet, listed, trimmed

_MOST_ROWS = 2**20
_MEMORY_A_CELL = 64
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_NO_VALUE = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str"[^>]*><f[^>]*>[^<]*</f><v)[^>]*><f[^>]*?(?:/>|>[^<]*</f>)'
    rb"(?:<v ?/>|<v></v>)?</c>"
)


class _Number(str):
    """The text of a cell that holds a number."""

    __slots__ = ()


@dataclass
class _Worksheet:
    title: str
    epoch: datetime
    rows: dict[int, list[str]] = field(default_factory=dict)
    """The rows that are not empty, by number."""
    merged: list[str] = field(default_factory=list)
    without_value: list[str] = field(default_factory=list)
    """The cells whose formula was never calculated."""


def read_workbook(data: bytes, origin: str, judge: Judge) -> list[Sheet]:
    """The visible worksheets with a known header. If none has one, the first."""
    from openpyxl import load_workbook

    check_workbook(data, origin)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            hidden = [page.title for page in book.worksheets if page.sheet_state != "visible"]
            found = [_read(p, book.epoch, origin) for p in book.worksheets if p.title not in hidden]
            sheets = [_sheet(page, origin, judge) for page in found if page.rows]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every kind of error out of a malformed file
        raise damaged(origin, error) from error
    if not sheets:
        unseen = f" but for the hidden {listed(hidden)}" * bool(hidden)
        raise InputError(f"{origin} is empty{unseen}. Give a workbook with a visible table in it.")
    kept = [sheet for sheet in sheets if sheet.names] or sheets[:1]
    if skipped := [sheet.title for sheet in sheets if sheet not in kept]:
        kept[0].notes.append(f"{origin}: skipped {listed(skipped)}, for want of a known header.")
    if hidden:
        kept[0].notes.append(f"{origin}: skipped the hidden {listed(hidden)}. Unhide to load.")
    if len(kept) == 1:
        kept[0].title = ""
    return kept


def _read(source: Any, epoch: datetime, origin: str) -> _Worksheet:
    page, widest = _Worksheet(source.title, epoch), 0
    source.reset_dimensions()
    for number, row in enumerate(islice(source.iter_rows(), _MOST_ROWS), 1):
        cells = [_text(cell) for cell in row]
        if any(cells):
            page.rows[number] = cells[: width(cells)]
            widest = max(widest, len(page.rows[number]))
            check_memory(_MEMORY_A_CELL * widest * len(page.rows), origin)
    check_columns(widest, origin)
    with source._get_source() as stream:  # a read-only worksheet tells of neither
        markup = stream.read()
    page.merged = [found.decode() for found in _MERGED.findall(markup)]
    if b"<f" in markup:
        page.without_value = [found.decode() for found in _NO_VALUE.findall(markup)]
    return page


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
        return _Number(str(value).zfill(len(cell.number_format)))
    return _Number(value) if isinstance(value, int | float) else str(value).strip()


def _sheet(page: _Worksheet, origin: str, judge: Judge) -> Sheet:
    numbers, cells = list(page.rows), list(page.rows.values())
    widest = max(map(len, cells))
    sample = Sample([(row + [""] * widest)[:widest] for row in cells[:ROWS_SAMPLED]], numbers)
    layout = find_layout({",": sample}, judge)
    merged = _fill_merged(page, numbers[layout.first + bool(layout.header) :])
    columns = [c for c in zip_longest(*cells[layout.first :], fillvalue="") if any(c)]
    sheet = Sheet(
        f"{origin}, sheet {page.title!r}",
        None,
        [trimmed(pa.array(column, TEXT)) for column in columns],
        lambda row: f"row {numbers[layout.first + row]}",
        title=page.title,
        epoch=page.epoch,
        numeric={at: np.array([type(c) is _Number for c in col]) for at, col in enumerate(columns)},
    )
    if layout.first:
        sheet.note(f"the table starts on {sheet.line(0)}; the text above it was skipped.")
    if merged:
        sheet.note(f"the merged cells {listed(merged, 3)} fill their rows, in their first column.")
    if page.without_value:
        sheet.note(
            f"no value was saved for {counted(len(page.without_value), 'formula')} "
            f"({listed(page.without_value, 3)}), so such cells are empty. Open the workbook in a "
            "spreadsheet program, and save it again."
        )
    if layout.header:
        sheet.take_header()
    return sheet


def _fill_merged(page: _Worksheet, numbers: list[int]) -> list[str]:
    """Copy each merged cell down the rows `numbers`. Returns those that start in them."""
    from openpyxl.utils import range_boundaries

    found, filled = [], 0
    for span in page.merged:
        left, top, _, bottom = range_boundaries(span)
        if numbers and top >= numbers[0] and len(page.rows.get(top, ())) >= left:
            found.append(span)
            below = numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
            filled += len(below)
            check_memory(_MEMORY_A_CELL * filled, f"the merged cells of {page.title!r}")
            for row in map(page.rows.__getitem__, below):
                row += [""] * (left - len(row))
                row[left - 1] = page.rows[top][left - 1]
    return found
