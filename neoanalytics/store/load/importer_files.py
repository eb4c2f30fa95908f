"""Tables as input for Neo4j's bulk importer, with nothing that it would read differently.

The importer trims names, splits headers and lists at marks, and bounds a line's length. Rows that
any of this could touch are split off, and loaded through Cypher afterwards.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.loading.sheet import is_list, is_text
from neoanalytics.loading.tables import Tables
from neoanalytics.parallel import spans
from neoanalytics.store.load import rows

_SEPARATOR = "\x1f"
_LONGEST_LINE = 2**20
_ROWS_AT_ONCE = 200_000
_PLAIN_TOKEN = re.compile(r"(?!\s)[^\x00-\x1f]+(?<!\s)")
_PLAIN_HEADER = re.compile(r"(?!\s)[^\x00-\x1f{}()]+(?<!\s)")
_RENAMED = {"INTEGER": "long", "FLOAT": "double", "ZONED DATETIME": "datetime"}
"""The importer calls the other types as Cypher does, in one lower-case word."""
_SPECIAL_FLOATS = {"nan": "NaN", "-nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}


def split(tables: Tables) -> tuple[Tables, Tables]:
    """What the importer reads exactly, and the rest, which may refer to nodes of the former."""
    plain_sets = [all(map(_PLAIN_TOKEN.fullmatch, labels)) for labels in tables.label_sets]
    nodes = np.array(plain_sets, bool)[tables.label_set]
    nodes &= _plain_rows({**tables.node_properties, rows.KEY: tables.keys}, len(nodes))
    plain_types = [bool(_PLAIN_TOKEN.fullmatch(kind)) for kind in tables.types]
    relationships = np.array(plain_types, bool)[tables.kind]
    relationships &= nodes[tables.start] & nodes[tables.end]
    relationships &= _plain_rows(tables.relationship_properties, len(relationships))
    return _part(tables, nodes, relationships), _part(tables, ~nodes, ~relationships)


def write_files(tables: Tables, folder: Path) -> list[str]:
    """Write the first part of `split` into `folder`. Returns the importer's arguments there."""
    labels = pa.array(
        [_SEPARATOR.join(labels) or None for labels in tables.label_sets], pa.string()
    )
    node_fields = {
        ":ID": pa.array(np.arange(len(tables.keys))),
        ":LABEL": pa.DictionaryArray.from_arrays(tables.label_set, labels),
    }
    relationship_fields = {
        ":START_ID": pa.array(tables.start),
        ":END_ID": pa.array(tables.end),
        ":TYPE": pa.DictionaryArray.from_arrays(tables.kind, pa.array(tables.types, pa.string())),
    }
    node_properties = {**tables.node_properties, rows.KEY: tables.keys}
    broken_lines = _write(folder / "nodes.csv", node_fields, node_properties)
    broken_lines |= _write(
        folder / "relationships.csv", relationship_fields, tables.relationship_properties
    )
    return [
        "--nodes=./nodes.csv",
        "--relationships=./relationships.csv",
        "--id-type=actual",
        f"--array-delimiter=U+{ord(_SEPARATOR):04X}",
        "--legacy-style-quoting=false",
        f"--multiline-fields={str(broken_lines).lower()}",
        "--read-buffer-size=16m",
        "--bad-tolerance=0",
    ]


def _plain_rows(columns: Mapping[str, pa.Array], count: int) -> Bools:
    plain = np.ones(count, bool)
    length = np.zeros(count, np.int64)
    for name, column in columns.items():
        if not _PLAIN_HEADER.fullmatch(name):
            plain &= np.asarray(column.is_null())
        elif is_text(column.type):
            length += np.asarray(pc.binary_length(column).fill_null(0))
        elif is_list(column.type):
            items, owners = column.flatten(), np.asarray(pc.list_parent_indices(column))
            plain &= np.asarray(pc.list_value_length(column).fill_null(1)) > 0
            sizes = np.full(len(items), 40)
            if is_text(items.type):
                sizes = np.asarray(pc.binary_length(items)) + 1
                odd = pc.match_substring_regex(items, rf"{_SEPARATOR}|^$")
                plain[owners[np.asarray(odd)]] = False
            length += np.bincount(owners, sizes, count).astype(np.int64)
    return plain & (length < _LONGEST_LINE)


def _part(tables: Tables, nodes: Bools, relationships: Bools) -> Tables:
    """Some rows. Other nodes at the ends of these relationships become `existing`."""
    if nodes.all() and relationships.all():
        return tables
    start, end = tables.start[relationships], tables.end[relationships]
    touched = np.union1d(start, end)
    others: Ints = touched[~nodes[touched]]
    place = np.cumsum(nodes) - 1
    place[others] = nodes.sum() + np.arange(len(others))
    return replace(
        tables,
        keys=tables.keys.filter(nodes),
        label_set=tables.label_set[nodes],
        node_properties=_filtered(tables.node_properties, nodes),
        kind=tables.kind[relationships],
        start=place[start],
        end=place[end],
        relationship_properties=_filtered(tables.relationship_properties, relationships),
        existing=tuple(tables.keys.take(others).to_pylist()),
    )


def _filtered(columns: Mapping[str, pa.Array], kept: Bools) -> dict[str, pa.Array]:
    return {name: column.filter(kept) for name, column in columns.items()}


def _write(path: Path, fields: Mapping[str, pa.Array], properties: Mapping[str, pa.Array]) -> bool:
    """Write one CSV file. Returns whether any field spans lines."""
    present = {name: c for name, c in properties.items() if c.null_count < len(c)}
    header = [*fields, *(f"{name}:{_type_name(c.type)}" for name, c in present.items())]
    columns: Sequence[pa.Array] = [*fields.values(), *present.values()]
    broken_lines = False
    with path.open("wb") as file:
        file.write((",".join('"' + h.replace('"', '""') + '"' for h in header) + "\n").encode())
        for batch in spans(len(columns[0]), _ROWS_AT_ONCE):
            cells = [_cells(column[batch]) for column in columns]
            csv.write_csv(pa.table(cells, header), file, csv.WriteOptions(include_header=False))
            broken_lines |= any(_spans_lines(column) for column in cells[len(fields) :])
    return broken_lines


def _spans_lines(cells: pa.Array) -> bool:
    return is_text(cells.type) and bool(pc.any(pc.match_substring_regex(cells, "[\r\n]")).as_py())


def _cells(column: pa.Array) -> pa.Array:
    """A column in a type that is written to CSV as the importer reads it."""
    if is_list(column.type):
        ends = np.cumsum(np.asarray(pc.list_value_length(column).fill_null(0)))
        texts = _cells(column.flatten()).cast(pa.string())
        lists = pa.LargeListArray.from_arrays(np.append(0, ends), texts, mask=column.is_null())
        return pc.binary_join(lists, _SEPARATOR)
    if pa.types.is_temporal(column.type):
        moments = rows.python_values(column)
        return pa.array([None if m is None else m.isoformat() for m in moments], pa.string())
    if pa.types.is_floating(column.type):
        texts = column.cast(pa.string())
        for ours, theirs in _SPECIAL_FLOATS.items():
            texts = pc.if_else(pc.equal(texts, ours), theirs, texts)
        return texts
    return column.dictionary_decode() if pa.types.is_dictionary(column.type) else column


def _type_name(kind: pa.DataType) -> str:
    if is_list(kind):
        return _type_name(kind.value_type) + "[]"
    stored = rows.cypher_type(kind)
    return _RENAMED.get(stored, stored.replace(" ", "").lower())
