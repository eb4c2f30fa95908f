"""A table's rows as columns. In SQLite each value has a type of its own, which is kept."""

import json
import re
import sqlite3
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading.contents import check_memory
from neoanalytics.loading.sheet import TEXT, Sheet, blanked, is_text, joined, quoted
from neoanalytics.loading.sqlite.schema import Table, identifier
from neoanalytics.loading.typed import as_text

_BATCH = 2_000
_DECIMALS = 6
_PARTS = 10.0**_DECIMALS
_IN_PARTS = f"CAST({{0}} * {_PARTS * (1 + 2**-50)} AS INTEGER)"
"""A cast cuts towards zero, so the factor is larger by a little more than the rounding errors."""
_GATHERED = {
    int: "json_group_array({0})",
    str: "json_group_array({0})",
    float: f"json_group_array(iif({_IN_PARTS} / {_PARTS} IS {{0}}, {_IN_PARTS}, 'inexact'))",
}
"""SQLite rounds a real number in JSON, so it goes in millionths, which hold prices exactly."""
_MEMORY_A_BYTE = 3
_DATED = re.compile("DATE|TIMESTAMP")
_MOMENTS = (pa.date32(), pa.timestamp("us"), pa.timestamp("us", "+00:00"))


def read_rows(
    connection: sqlite3.Connection, table: Table, keys: Collection[str], origin: str
) -> Sheet:
    """The table. Binary values are left out, except in `keys`, where they become hexadecimal."""
    sheet = Sheet(origin, list(table.types), [], lambda row: f"row {row + 1}", typed=True)
    columns = _gathered(connection, table) if table.is_plain else {}
    rest = [name for name in table.types if name not in columns]
    pieces: dict[str, list[pa.Array]] = {name: [] for name in rest}
    binary: dict[str, None] = {}
    size = 0
    for batch in _batches(connection, table, rest):
        for name, values in zip(rest, zip(*batch, strict=True), strict=True):
            piece = _uniform(values)
            if piece is None:
                if name not in keys and any(isinstance(value, bytes) for value in values):
                    binary[name] = None
                    values = tuple(None if isinstance(v, bytes) else v for v in values)
                piece = _mixed(values)
            pieces[name].append(piece)
            size += piece.nbytes
        check_memory(_MEMORY_A_BYTE * size, origin)
    for name in binary:
        sheet.note(f"the binary values in {quoted(name)} were left out.")
    for name, declared in table.types.items():
        column = columns[name] if name in columns else _united(pieces[name], name, keys, sheet)
        sheet.columns.append(
            column if name in keys else _as_declared(column, name, declared, sheet)
        )
    sheet.title = table.name
    return sheet


def spelled(value: Any) -> str | None:
    """A value as `as_text` writes it in a column."""
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**63:
        return str(int(value))
    return None if value is None else str(value)


def _select(table: Table, expressions: Sequence[str]) -> str:
    """No index is used, so that each query meets the rows in the same order."""
    return f"SELECT {', '.join(expressions)} FROM {identifier(table.name)} NOT INDEXED"


def _batches(
    connection: sqlite3.Connection, table: Table, names: Sequence[str]
) -> Iterator[list[tuple[Any, ...]]]:
    if names:
        cursor = connection.execute(_select(table, list(map(identifier, names))))
        yield from iter(lambda: cursor.fetchmany(_BATCH), [])


def _gathered(connection: sqlite3.Connection, table: Table) -> dict[str, pa.Array]:
    """The columns that hold only text or only short numbers, each fetched as one JSON array.

    That is several times faster than fetching rows.
    """
    first = next(_batches(connection, table, list(table.types)), [])
    if len(first) < _BATCH:
        return {}
    sorts = zip(table.types, map(_sort_of, zip(*first, strict=True)), strict=True)
    kinds = {name: kind for name, kind in sorts if kind}
    arrays = [_GATHERED[kind].format(identifier(name)) for name, kind in kinds.items()]
    try:
        texts = connection.execute(_select(table, arrays)).fetchone() if arrays else ()
    except (sqlite3.OperationalError, sqlite3.DataError):  # a binary value, or too much text
        return {}
    found = {}
    for (name, kind), text in zip(kinds.items(), texts, strict=True):
        with suppress(ValueError, TypeError):  # a later value is of another sort
            found[name] = _parsed(text, kind)
    return found


def _sort_of(values: Sequence[Any]) -> type | None:
    """The entry of `_GATHERED` that keeps some values exactly."""
    seen = set(map(type, values)) - {type(None)}
    if seen in ({int}, {str}):
        return seen.pop()
    numbers = float in seen and seen <= {int, float}
    return float if numbers and all(round(v, _DECIMALS) == v for v in values if v) else None


def _parsed(text: str, kind: type) -> pa.Array:
    if kind is str:
        if text.startswith('["') and text.endswith('"]') and "\\" not in text:
            texts = _split(text[2:-2], '","')
            if text.count('"') == 2 * len(texts):  # so nothing but texts stood between them
                return texts
        return pa.array(json.loads(text), TEXT)
    items = _split(text[1:-1], ",")
    numbers = (blanked(items, pc.equal(items, "null")) if "null" in text else items).cast(
        pa.int64()
    )
    return numbers if kind is int else pc.divide(numbers.cast(pa.float64(), safe=False), _PARTS)


def _split(text: str, mark: str) -> pa.Array:
    return pc.split_pattern(pa.array([text], TEXT), mark).flatten()


def _uniform(values: Sequence[Any]) -> pa.Array | None:
    """The values as one array, unless some are binary or they are not all of one sort."""
    try:
        piece = pa.array(values)
    except (pa.ArrowInvalid, pa.ArrowTypeError):
        return None
    return None if pa.types.is_binary(piece.type) else piece


def _mixed(values: Sequence[Any]) -> pa.Array:
    """Numbers with empty text for the missing ones, as SQLite imports a CSV file; or else text."""
    numbers = _uniform([None if value == "" else value for value in values])
    return pa.array(map(spelled, values), TEXT) if numbers is None else numbers


def _united(pieces: list[pa.Array], name: str, keys: Collection[str], sheet: Sheet) -> pa.Array:
    """The pieces of a column in the narrowest type that changes none of its values."""
    kinds = {piece.type for piece in pieces if not _is_blank(piece)}
    for kind in (pa.int64(), pa.float64()):
        if kinds and kinds <= {pa.int64(), kind}:
            with suppress(pa.ArrowInvalid):
                cast = (pa.nulls(len(p), kind) if _is_blank(p) else p.cast(kind) for p in pieces)
                return joined(cast, kind)
    if kinds - {pa.string()} and name not in keys:
        sheet.note(f"{quoted(name)} has no one type that Neo4j stores, so it was read as text.")
    return joined(map(as_text, pieces))


def _is_blank(piece: pa.Array) -> bool:
    if piece.null_count == len(piece):
        return True
    return is_text(piece.type) and not pc.max(pc.binary_length(piece)).as_py()


def _as_declared(column: pa.Array, name: str, declared: str, sheet: Sheet) -> pa.Array:
    """SQLite has neither dates nor booleans, so a column's declared type has to tell them."""
    if declared.startswith("BOOL") and column.type == pa.int64():
        flags = pc.all(pc.is_in(column.drop_null(), pa.array([0, 1]))).as_py()
        return column.cast(pa.bool_()) if flags else column
    if not (_DATED.search(declared) and is_text(column.type)):
        return column
    texts = blanked(column, pc.equal(column, ""))
    if not pc.any(pc.starts_with(texts, "0000")).as_py():  # Python has no year 0
        for kind in _MOMENTS:
            with suppress(pa.ArrowInvalid):
                texts[:1].cast(kind)  # fails sooner
                return texts.cast(kind)
    sheet.note(
        f"{quoted(name)} stays text, since its values are not all dates such as 2024-01-31, "
        "with or without a time."
    )
    return column
