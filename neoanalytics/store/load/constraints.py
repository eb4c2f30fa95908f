"""The constraints and indexes that outlive a graph, and whether new data keeps them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics import cypher
from neoanalytics.errors import InputError, StoreError
from neoanalytics.graph.arrays import Ints
from neoanalytics.loading.sheet import flags, is_list, quoted
from neoanalytics.loading.tables import Tables
from neoanalytics.store.connection import Connection
from neoanalytics.store.load.rows import KEY

_ROWS_NAMED = 10


class ConstraintError(InputError, StoreError):
    """The input is wrong in a way for which Neo4j would refuse it. Nothing was changed."""


def schema_statements(connection: Connection) -> list[str]:
    """The statements that make the user's constraints and indexes again."""
    return [
        record["statement"]
        for query in ("write/load_constraints", "write/load_indexes")
        for record in connection.read(cypher.query(query))
    ]


def check_constraints(connection: Connection, tables: Tables) -> None:
    """Refuse rows that repeat a unique value among themselves, or lack a required one."""
    try:
        rules = connection.read(cypher.query("write/load_rules"))
    except StoreError:
        return  # a user who may write need not be one who may list constraints
    problems = [problem for rule in rules for problem in _broken(rule, tables)]
    if problems:
        advice = "Correct these rows, or drop the constraint. The old graph was kept."
        raise ConstraintError("\n".join([*problems, advice]))


def _broken(rule: Any, tables: Tables) -> Iterator[str]:
    owner, names = rule["owner"], rule["properties"]
    if rule["on_nodes"]:
        columns, first = {**tables.node_properties, KEY: tables.keys}, 0
        owned = np.array([owner in labels for labels in tables.label_sets], bool)[tables.label_set]
    else:
        columns, first = dict(tables.relationship_properties), len(tables.keys)
        owned = np.array([owner == kind for kind in tables.types], bool)[tables.kind]
    rows = np.flatnonzero(owned)
    values = [columns[n].take(rows) if n in columns else pa.nulls(len(rows)) for n in names]
    whole = np.logical_and.reduce([flags(column.is_valid()) for column in values])
    subject = f"the constraint {quoted(rule['name'])} on {owner}.{', '.join(names)}"

    def where(place: int) -> str:
        row = int(rows[place])
        if tables.where:
            return tables.where(first + row)
        return f"Node {quoted(tables.keys[row])}" if rule["on_nodes"] else f"Relationship {row + 1}"

    if "KEY" in rule["type"] or "EXISTENCE" in rule["type"]:
        for place in np.flatnonzero(~whole)[:_ROWS_NAMED].tolist():
            yield f"{where(place)}: a value is missing, which {subject} requires."
    if ("KEY" in rule["type"] or "UNIQUE" in rule["type"]) and whole.any():
        earlier = _first_alike(values)
        for place in np.flatnonzero(whole & (earlier != np.arange(len(rows))))[
            :_ROWS_NAMED
        ].tolist():
            shown = ", ".join(quoted(column[place]) for column in values)
            yield f"{where(place)}: {shown} repeats {where(earlier[place])}, against {subject}."


def _first_alike(columns: list[pa.Array]) -> Ints:
    """For each row, the first that has the same values."""
    first = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        if is_list(column.type):
            column = pa.array(map(repr, column.to_pylist()), pa.large_string())
        codes = pa.array(first * len(first) + pc.index_in(column, column).to_numpy())
        first = pc.index_in(codes, codes).to_numpy().astype(np.int64)
    return first
