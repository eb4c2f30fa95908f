"""Tables without a header: two ends a row, then perhaps a weight and a type."""

import ast
import re
import warnings
from collections.abc import Callable
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading import numbers
from neoanalytics.loading.options import Reading
from neoanalytics.loading.parts import unknown_header
from neoanalytics.loading.records import SPACE
from neoanalytics.loading.sheet import Sheet, listed, quoted
from neoanalytics.loading.typed import mapping_columns, typed_sheet

_MOST_COLUMNS = 4
_LONGEST_MAPPING = 10_000


def name_edge_list(sheet: Sheet, reading: Reading, is_key: Callable[[str], bool]) -> None:
    """Give `sheet` a header. Raises `InputError` if it is unclear whether its first row is one."""
    first = sheet.row(0) if len(sheet) else []
    while len(sheet.columns) > 2 and sheet.columns[-1].null_count == len(sheet):
        sheet.columns.pop()
    sure = len(first) > 1 and (reading.no_header or _starts_with_data(sheet, first, is_key))
    if not sure and len(first) > 1 and len(sheet) > 1 and all(map(is_key, sheet.row(1)[:2])):
        sheet.take_header()
        sheet.names = ["source", "target", *first[2 : len(sheet.columns)]]
        sheet.note(f"{listed(first[:2])} hold keys, so they were read as source and target.")
        return
    if not sure:
        raise unknown_header(sheet.origin, first)
    extras, sheet.columns = sheet.columns[2:], sheet.columns[:2]
    sheet.names = names = ["source", "target"]
    for place, column in enumerate(extras, 3):
        if pc.all(pc.starts_with(column, "{")).as_py():
            data = _networkx_data(sheet, column)
            names += data.names or []
            sheet.columns += data.columns
        else:
            name = "weight" if _are_numbers(column.drop_null()[:1]) else "type"
            names.append(f"column_{place}" if name in names else name)
            sheet.columns.append(column)
    sheet.note(f"no header, so the columns were read as {listed(names)}.")


def _starts_with_data(sheet: Sheet, first: list[str], is_key: Callable[[str], bool]) -> bool:
    """Whether the first row's ends are keys, or recur, or look like the next row's."""
    if len(sheet.columns) > _MOST_COLUMNS:
        return False
    ends, below = first[:2], [column[1:] for column in sheet.columns]
    numeric = [_are_numbers(column[:1]) for column in sheet.columns]
    if any(_are_numbers(c[:20]) and not n for c, n in zip(below, numeric, strict=True)):
        return any(map(is_key, ends))
    recurs = any(pc.index(column, end).as_py() >= 0 for column in below[:2] for end in ends)
    second = sheet.row(min(1, len(sheet) - 1))
    alike = all(a != _shape(a) == _shape(b) for a, b in zip(ends, second, strict=False))
    spaced = sheet.delimiter == SPACE
    return recurs or alike or spaced or any(numeric[2:]) or any(map(is_key, ends))


def _shape(text: str) -> str:
    return re.sub(r"\d+", "#", text)


def _are_numbers(texts: pa.Array) -> bool:
    filled = texts.null_count < len(texts)
    return filled and any(numbers.fitting(texts, mark).all() for mark in numbers.MARKS)


def _networkx_data(sheet: Sheet, column: pa.Array) -> Sheet:
    """The dictionaries that `networkx.write_edgelist` puts after the ends."""
    rows = []
    for row, text in enumerate(column.fill_null("{}").to_pylist()):
        rows.append({} if text == "{}" else _literal(text))
        if not isinstance(rows[-1], dict):
            raise InputError(
                f"{sheet.where(row)}: {quoted(text)} is not a dictionary of plain values. "
                "Write the graph as GraphML instead."
            )
    columns = mapping_columns(rows)
    return typed_sheet(sheet.origin, list(columns), columns.values())


def _literal(text: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.literal_eval(text) if len(text) < _LONGEST_MAPPING else None
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None
