"""Tables without a known header: two ends a row, then perhaps a weight and a type."""

import ast
import re
import warnings
from collections.abc import Callable
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading import numbers
from neoanalytics.loading.advice import UndecidedError
from neoanalytics.loading.fields import parse_field
from neoanalytics.loading.headers import Header, judge_header
from neoanalytics.loading.layout import NAMED
from neoanalytics.loading.options import Reading
from neoanalytics.loading.plan.evidence import share
from neoanalytics.loading.records import SPACE
from neoanalytics.loading.sheet import Sheet, joined, listed, quoted
from neoanalytics.loading.typed import mapping_columns, typed_sheet

IsKey = Callable[[str], bool]

_MOST_COLUMNS = 4
_LONGEST_MAPPING = 10_000
_COMPARED = 5_000
_KEYS_TRIED = 5


def give_header(sheet: Sheet, reading: Reading, is_key: IsKey) -> None:
    """Make the first row the header, or else name the columns as those of an edge list."""
    while len(sheet.columns) > 2 and sheet.columns[-1].null_count == len(sheet):
        sheet.columns.pop()
    if len(sheet.columns) == 4 and pc.all(pc.equal(sheet.columns[3], ".")).as_py():
        sheet.columns.pop()  # N-Triples end each line so
    first = sheet.row(0)
    if judge_header(first, reading) == NAMED:
        sheet.take_header()
        return
    if not reading.no_header:
        _refuse_a_possible_header(sheet, first, reading)
    if len(first) < 2 or not (reading.no_header or _starts_with_data(sheet, first, is_key)):
        sheet.take_header()
        return
    names = ["source", "target"]
    if _has_its_type_between(sheet, reading, is_key):
        names.insert(1, "type")
    extras, sheet.columns = sheet.columns[len(names) :], sheet.columns[: len(names)]
    sheet.names = names
    for place, column in enumerate(extras, len(names) + 1):
        if pc.all(pc.starts_with(column, "{")).as_py():
            data = _networkx_data(sheet, column)
            names += data.names or []
            sheet.columns += data.columns
        else:
            weight = _are_numbers(column.drop_null()[:1]) and reading.type_column != str(place)
            name = "weight" if weight else "type"
            names.append(f"column_{place}" if name in names else name)
            sheet.columns.append(column)
    sheet.note(f"no header, so the columns were read as {listed(names)}.")


def _refuse_a_possible_header(sheet: Sheet, first: list[str], reading: Reading) -> None:
    """A first row that has a header's names, and is linked to the other rows as data is."""
    if not judge_header(first, reading):
        return
    columns = [column[1:] for column in sheet.columns]
    ends = joined(columns[::2])
    places = zip(first, (ends, *columns[1:2], ends), strict=False)
    if len(first) == 3 and all(pc.index(column, cell).as_py() >= 0 for cell, column in places):
        return  # a triple whose three parts all recur
    header = Header([parse_field(cell) for cell in first])
    named, keys = header.ends(reading, sure=False), header.keys()
    option: tuple[str, ...] = ("--id-column", keys[0].name if keys else first[0])
    if named:
        option = ("--source-column", named[0].name, "--target-column", named[1].name)
    raise UndecidedError(
        f"{sheet.where(0)}: {listed(first)} can be read in two ways",
        {"The header": option, "The first relationship": ("--no-header",)},
    )


def _starts_with_data(sheet: Sheet, first: list[str], is_key: IsKey) -> bool:
    """Whether the first row's ends are keys, or recur, or look like the next row's."""
    if len(sheet.columns) > _MOST_COLUMNS:
        return False
    ends, below = first[:2], [column[1:] for column in sheet.columns]
    numeric = [_are_numbers(column[:1]) for column in sheet.columns]
    if any(_are_numbers(c[:20]) and not n for c, n in zip(below, numeric, strict=True)):
        return any(map(is_key, ends))
    recurs = any(pc.index(column, end).as_py() >= 0 for column in below[:3] for end in ends)
    recurs |= len(first) > 2 and pc.index(below[2], first[2]).as_py() >= 0
    second = sheet.row(min(1, len(sheet) - 1))
    alike = all(a != _shape(a) == _shape(b) for a, b in zip(ends, second, strict=False))
    spaced = sheet.delimiter == SPACE
    return recurs or alike or spaced or any(numeric[2:]) or any(map(is_key, ends))


def _has_its_type_between(sheet: Sheet, reading: Reading, is_key: IsKey) -> bool:
    """Whether the rows are triples of head, relation and tail."""
    if len(sheet.columns) < 3 or reading.type_column in ("2", "3"):
        return len(sheet.columns) > 2 and reading.type_column == "2"
    head, middle, last = (c[:_COMPARED].unique().drop_null() for c in sheet.columns[:3])
    if _are_numbers(middle) or sheet.columns[2].null_count or sheet.row(0)[2].startswith("{"):
        return False
    keyed = [sum(map(is_key, c[:_KEYS_TRIED].to_pylist())) > 0 for c in (middle, last)]
    if _are_numbers(last):
        return _are_numbers(head) and not keyed[0] and (keyed[1] or share(last, head) > 0)
    for of_middle, of_last in (
        keyed,
        [share(column, head) > 0 for column in (middle, last)],
        [len(middle) >= 2 * len(last), len(last) >= 2 * len(middle)],
        [_are_capitals(last), _are_capitals(middle)],
        [len(middle) > len(last), False],
    ):
        if of_middle != of_last:
            return of_last
    raise UndecidedError(
        f"{sheet.where(0)}: {listed(sheet.row(0))} can be read in two ways",
        {
            "Source, type, target": ("--type-column", "2"),
            "Source, target, type": ("--type-column", "3"),
        },
    )


def _are_capitals(texts: pa.Array) -> bool:
    """Whether texts are written as types are, and are not all short codes."""
    capitals = pc.all(pc.match_substring_regex(texts, r"^[A-Z][A-Z_]+$")).as_py()
    return bool(capitals and pc.max(pc.utf8_length(texts)).as_py() > 3)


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
    columns = mapping_columns(rows, sheet.origin)
    return typed_sheet(sheet.origin, list(columns), columns.values())


def _literal(text: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.literal_eval(text) if len(text) < _LONGEST_MAPPING else None
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None
