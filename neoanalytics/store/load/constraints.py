"""The constraints and indexes that outlive a graph, and whether new data keeps them."""

from collections.abc import Iterator
from typing import Any

import neo4j
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics import cypher, progress
from neoanalytics.errors import InputError, StoreError
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.loading.sheet import flags, is_list, is_text, quoted
from neoanalytics.loading.tables import Tables
from neoanalytics.store.connection import Connection
from neoanalytics.store.load.rows import KEY, cypher_type
from neoanalytics.store.load.trial import code_of

_ROWS_NAMED = 10
_LONGEST_KEY = 8167
"""The bytes of a range index's entry. Each value takes three more than its content."""


class ConstraintError(InputError, StoreError):
    """The input is wrong in a way for which Neo4j would refuse it. Nothing was changed."""


def schema_statements(connection: Connection) -> list[str]:
    """The statements that make the user's constraints and indexes again."""
    statements = []
    for file in ("write/load_constraints", "write/load_indexes"):
        found = _statements(connection, file, "CYPHER 5")
        if None in found.values():  # such as a vector index with several labels or properties
            newer = _statements(connection, file, "CYPHER 25")
            found = {name: statement or newer.get(name) for name, statement in found.items()}
        for name, statement in found.items():
            if statement is None:
                raise ConstraintError(
                    f"Neo4j cannot say how to make the index or constraint {quoted(name)} again "
                    "in a new store. Drop it, load, and create it anew. The old graph was kept."
                )
            statements.append(statement)
    return statements


def _statements(connection: Connection, file: str, language: str) -> dict[str, str | None]:
    records = connection.read(cypher.query(file).replace("CYPHER 5", language, 1))
    return {name: statement and f"{language} {statement}" for name, statement in records}


def check_constraints(connection: Connection, tables: Tables) -> None:
    """Refuse rows that break a constraint among themselves, or that an index cannot hold."""
    files = "write/load_rules", "write/load_index_rules"
    rules = [rule for file in files for rule in _listed(connection, file)]
    problems = [problem for rule in rules for problem in broken(rule, tables)]
    if problems:
        advice = "Correct these rows, or drop the constraint or index. The old graph was kept."
        raise ConstraintError("\n".join([*problems, advice]))


def _listed(connection: Connection, file: str) -> list[neo4j.Record]:
    try:
        return connection.read(cypher.query(file))
    except StoreError as error:
        if "Forbidden" not in code_of(error):
            raise
        progress.note(
            "This user may not list the schema, so only Neo4j checks the rows against it."
        )
        return []


def broken(rule: Any, tables: Tables) -> Iterator[str]:
    """What is wrong with the rows of `tables`, by one row of `SHOW CONSTRAINTS` or `INDEXES`."""
    owner, names, kind = rule["owner"], rule["properties"], rule["type"]
    if rule["on_nodes"]:
        columns, first = {**tables.node_properties, KEY: tables.keys}, 0
        owned = np.array([owner in labels for labels in tables.label_sets], bool)[tables.label_set]
    else:
        columns, first = dict(tables.relationship_properties), len(tables.keys)
        owned = np.array([owner == name for name in tables.types], bool)[tables.kind]
    rows = np.flatnonzero(owned)
    values = [columns[n].take(rows) if n in columns else pa.nulls(len(rows)) for n in names]
    whole = np.logical_and.reduce([flags(column.is_valid()) for column in values])
    noun = "index" if kind == "RANGE" else "constraint"
    subject = f"the {noun} {quoted(rule['name'])} on {owner}.{', '.join(names)}"

    def where(place: int) -> str:
        row = int(rows[place])
        if tables.where:
            return tables.where(first + row)
        return f"Node {quoted(tables.keys[row])}" if rule["on_nodes"] else f"Relationship {row + 1}"

    if "KEY" in kind or "EXISTENCE" in kind:
        for place in _some(~whole):
            yield f"{where(place)}: a value is missing, which {subject} requires."
    if not whole.any():
        return
    if "KEY" in kind or "UNIQUE" in kind:
        earlier = _first_alike(values)
        for place in _some(whole & (earlier != np.arange(len(rows)))):
            shown = ", ".join(quoted(column[place]) for column in values)
            yield f"{where(place)}: {shown} repeats {where(earlier[place])}, against {subject}."
    if kind.endswith("PROPERTY_TYPE"):
        for place in _some(whole & ~_is_allowed(values[0], rule["allowed"].split(" | "))):
            yield (
                f"{where(place)}: {quoted(values[0][place])} is read as "
                f"{cypher_type(values[0].type)}, and {subject} requires {rule['allowed']}."
            )
    if kind == "RANGE":
        size = sum(3 + _content_bytes(column) for column in values)
        for place in _some(whole & (size > _LONGEST_KEY)):
            yield f"{where(place)}: a value is too long for {subject}, which holds about 8 kB."


def _some(wrong: Bools) -> list[int]:
    return list(np.flatnonzero(wrong)[:_ROWS_NAMED].tolist())


def _first_alike(columns: list[pa.Array]) -> Ints:
    """For each row, the first that has the same values."""
    first = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        if is_list(column.type):
            column = pa.array(map(repr, column.to_pylist()), pa.large_string())
        codes = pa.array(first * len(first) + pc.index_in(column, column).to_numpy())
        first = pc.index_in(codes, codes).to_numpy().astype(np.int64)
    return first


def _is_allowed(column: pa.Array, allowed: list[str]) -> Bools:
    """Which values have one of the types. An empty list is a list of any type."""
    fits = np.full(len(column), cypher_type(column.type) in allowed)
    if is_list(column.type) and any(name.startswith("LIST") for name in allowed):
        fits |= flags(pc.equal(pc.list_value_length(column).fill_null(0), 0))
    return fits


def _content_bytes(column: pa.Array) -> Ints:
    """At least how many bytes each value takes in an index. Scalars other than text count none."""
    if is_text(column.type):
        return np.asarray(pc.binary_length(column).fill_null(0), np.int64)
    if not is_list(column.type):
        return np.zeros(len(column), np.int64)
    items, owners = column.flatten(), np.asarray(pc.list_parent_indices(column))
    each = 2 if is_text(items.type) else 1 if pa.types.is_boolean(items.type) else 8
    return np.bincount(owners, each + _content_bytes(items), len(column)).astype(np.int64)
