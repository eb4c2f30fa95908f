"""Slices of `Tables` as the Python values that the driver sends."""

from collections.abc import Mapping
from datetime import datetime, timezone
from typing import Any

import numpy as np
import pyarrow as pa

from neoanalytics.graph.arrays import Objects
from neoanalytics.loading.sheet import is_list
from neoanalytics.loading.tables import Tables

KEY = "id"

BYTES_A_ROW = 200
_SCALARS = {
    "BOOLEAN": pa.types.is_boolean,
    "INTEGER": pa.types.is_integer,
    "FLOAT": pa.types.is_floating,
    "DATE": pa.types.is_date,
    "LOCAL TIME": pa.types.is_time,
}


def weight(tables: Tables) -> int:
    """The work of writing `tables`, in rows without properties."""
    columns = [*tables.node_properties.values(), *tables.relationship_properties.values()]
    size = sum(column.nbytes for column in columns)
    return len(tables.keys) + len(tables.start) + size // BYTES_A_ROW


def all_keys(tables: Tables) -> Objects:
    """The key at each place that a relationship's end may name."""
    existing = np.array(tables.existing, dtype=object)
    return np.concatenate([tables.keys.to_numpy(zero_copy_only=False), existing])


def node_rows(tables: Tables, batch: slice) -> dict[str, list[Any]]:
    """Parallel lists: `labels`, and `properties` with the key."""
    return {
        "labels": [tables.label_sets[entry] for entry in tables.label_set[batch].tolist()],
        "properties": _maps({**tables.node_properties, KEY: tables.keys}, batch),
    }


def relationship_rows(tables: Tables, keys: Objects, batch: slice) -> dict[str, list[Any]]:
    """Parallel lists: `types`, `start_keys`, `end_keys` and `properties`."""
    return {
        "types": [tables.types[entry] for entry in tables.kind[batch].tolist()],
        "start_keys": keys[tables.start[batch]].tolist(),
        "end_keys": keys[tables.end[batch]].tolist(),
        "properties": _maps(tables.relationship_properties, batch),
    }


def python_values(column: pa.Array) -> list[Any]:
    """A column's values. A time zone becomes each value's offset, which every server knows."""
    values = column.to_pylist()
    if getattr(getattr(column.type, "value_type", column.type), "tz", None):
        return [_with_offset(value) for value in values]
    return list(values)


def cypher_type(kind: pa.DataType) -> str:
    """The type with which Neo4j stores a column's values."""
    if is_list(kind):
        return f"LIST<{cypher_type(kind.value_type)} NOT NULL>"
    if pa.types.is_timestamp(kind):
        return "ZONED DATETIME" if kind.tz else "LOCAL DATETIME"
    return next((name for name, test in _SCALARS.items() if test(kind)), "STRING")


def _with_offset(value: datetime | list[datetime] | None) -> Any:
    if isinstance(value, list):
        return [_with_offset(item) for item in value]
    if value is None or (offset := value.utcoffset()) is None:
        return value
    return value.astimezone(timezone(offset))


def _maps(columns: Mapping[str, pa.Array], batch: slice) -> list[dict[str, Any]]:
    maps: list[dict[str, Any]] = [{} for _ in range(batch.start, batch.stop)]
    for name, column in columns.items():
        for row, value in zip(maps, python_values(column[batch]), strict=True):
            if value is not None:
                row[name] = value
    return maps
