"""Columns that come with types (Parquet, pandas, Python values) in the types that Neo4j has."""

import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics import limits
from neoanalytics.errors import InputError
from neoanalytics.loading.contents import (
    check_columns,
    check_field,
    check_memory,
    check_nesting,
    damaged,
)
from neoanalytics.loading.sheet import TEXT, Sheet, blanked, is_list, is_text, quoted, relisted

_UNCONVERTIBLE = (pa.ArrowException, OverflowError, TypeError, ValueError)
_UNNAMED_INDEX = "__index_level_0__"


def read_parquet(data: bytes, origin: str) -> Sheet:
    """A Parquet file. Its size is checked before repeated strings are spelled out."""
    from pyarrow import parquet

    try:
        metadata = parquet.read_metadata(pa.BufferReader(data))
        size = sum(metadata.row_group(i).total_byte_size for i in range(metadata.num_row_groups))
        limits.FILE_SIZE.check(size, f"{origin} unpacks to", "Split the file")
        check_columns(metadata.num_columns, origin)
        check_memory(2 * size + 8 * metadata.num_rows * metadata.num_columns, origin)
        leaves = [metadata.schema.column(i) for i in range(metadata.num_columns)]
        check_nesting(max((leaf.max_definition_level for leaf in leaves), default=0), origin)
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        check_memory(
            8 * sum(g.column(i).num_values for g in groups for i in range(len(leaves))), origin
        )
        paths = [leaf.path for leaf in leaves]
        table = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=paths).read()
        table.validate(full=True)
        check_memory(sum(_spelled_size(c, origin) for col in table for c in col.chunks), origin)
        names = ["" if name == _UNNAMED_INDEX else name for name in table.column_names]
        return typed_sheet(origin, names, table.columns)
    except InputError:
        raise
    except (*_UNCONVERTIBLE, OSError) as error:
        raise damaged(origin, error) from error


def frame_sheet(frame: pd.DataFrame, origin: str) -> Sheet:
    """A DataFrame, with the levels of its index that have a name."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{origin} is a {type(frame).__name__}. Give a pandas DataFrame.")
    levels: list[Any] = [n for n in frame.index.names if n is not None and n not in frame.columns]
    columns = [frame.index.get_level_values(name) for name in levels]
    sheet = typed_sheet(
        origin, [*map(str, [*levels, *frame.columns])], [*columns, *(c for _, c in frame.items())]
    )
    sheet.line = lambda row: f"row {frame.index[row]}"
    return sheet


def mapping_columns(rows: Sequence[Mapping[Any, Any]], origin: str) -> dict[str, list[Any]]:
    """Dictionaries as columns, None where one lacks a key."""
    names = dict.fromkeys(name for row in rows for name in row)
    check_columns(len(names), origin)
    check_memory(16 * len(names) * len(rows), origin)
    return {str(name): [row.get(name) for row in rows] for name in names}


def typed_sheet(origin: str, names: list[str], columns: Iterable[Any]) -> Sheet:
    """Arrow arrays, pandas columns or lists. One that fits no Neo4j type becomes text."""
    sheet = Sheet(origin, names, [], lambda row: f"row {row + 1}", typed=True)
    for name, values in zip(names, columns, strict=True):
        try:
            sheet.columns.append(_storable(_arrow(values)))
        except _UNCONVERTIBLE:
            items = values.to_pylist() if hasattr(values, "to_pylist") else values
            sheet.columns.append(pa.array([_spelled(item) for item in items], TEXT))
            sheet.note(f"{quoted(name)} has no one type that Neo4j stores, so it was read as text.")
    return sheet


def as_text(column: pa.Array) -> pa.Array:
    """A column as text, with whole numbers as such: pandas turns 7 into 7.0 beside a gap."""
    if is_list(column.type):
        return pc.binary_join(relisted(column, as_text(column.flatten())), pa.scalar(";", TEXT))
    if pa.types.is_floating(column.type):
        try:
            return column.cast(pa.int64()).cast(TEXT)
        except pa.ArrowInvalid:
            pass
    return column.cast(TEXT)


def _spelled_size(column: pa.Array, origin: str) -> int:
    if is_list(column.type):
        return _spelled_size(column.flatten(), origin)
    if pa.types.is_struct(column.type):
        return sum(_spelled_size(member, origin) for member in column.flatten())
    if pa.types.is_dictionary(column.type) and _is_spelled(column.type.value_type):
        lengths = pc.binary_length(column.dictionary)
        check_field(pc.max(lengths).as_py() or 0, origin)
        return int(pc.sum(lengths.take(column.indices)).as_py() or 0)
    return int(column.nbytes)


def _is_spelled(kind: pa.DataType) -> bool:
    return is_text(kind) or bool(pa.types.is_binary(kind) or pa.types.is_large_binary(kind))


def _arrow(values: Any) -> pa.Array:
    if isinstance(getattr(values, "dtype", None), pd.SparseDtype):
        values = np.asarray(values)
    if not isinstance(values, pa.Array | pa.ChunkedArray):
        given, values = values, pa.array(values, from_pandas=True)
        if values.type == pa.date32() and any(type(value) is datetime for value in given):
            raise TypeError("Arrow would drop the times of day")
    if isinstance(values, pa.ChunkedArray):
        chunks = values.chunks or [pa.array([], values.type)]
        return pa.concat_arrays([_storable(chunk) for chunk in chunks])
    return values


def _storable(column: pa.Array) -> pa.Array:
    kind, types = column.type, pa.types
    if types.is_dictionary(kind):
        return _storable(column.dictionary).take(column.indices)
    if is_list(kind) and not types.is_nested(kind.value_type):
        return relisted(column, _storable(column.flatten()))
    if types.is_floating(kind) or types.is_decimal(kind):
        exact = column if kind in (pa.float64(), pa.float16()) else column.cast(TEXT)
        numbers = exact.cast(pa.float64())
        return blanked(numbers, pc.is_nan(numbers))
    if types.is_timestamp(kind):
        return column.cast(pa.timestamp("us", kind.tz), safe=False)
    if types.is_time(kind):
        return column.cast(pa.time64("us"), safe=False)
    if types.is_integer(kind):
        return column.cast(pa.int64())
    if types.is_date(kind):
        return column.cast(pa.date32())
    if types.is_duration(kind) or types.is_nested(kind) or isinstance(kind, pa.BaseExtensionType):
        raise TypeError(kind)
    return column if types.is_boolean(kind) else column.cast(TEXT)


def _spelled(value: Any) -> str | None:
    if isinstance(value, dict | list | np.ndarray):
        try:
            plain = value.tolist() if isinstance(value, np.ndarray) else value
            return json.dumps(plain, default=str, ensure_ascii=False)
        except TypeError:
            pass
    elif pd.isna(value) is True:
        return None
    return str(value).encode(errors="replace").decode()
