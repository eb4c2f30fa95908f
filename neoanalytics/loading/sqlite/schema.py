"""What a database declares: its tables, their columns and their keys."""

import re
import sqlite3
from dataclasses import dataclass, field, replace
from itertools import groupby

from neoanalytics import limits
from neoanalytics.loading.sheet import listed

Names = tuple[str, ...]

_INDEX_PARTS = r"_(content|data|idx|docsize|config|segments|segdir|stat|node|parent|rowid)"
"""The endings of the tables in which full-text and spatial indexes keep their insides."""


@dataclass(frozen=True)
class ForeignKey:
    columns: Names
    parent: str
    referred: Names
    """The parent's columns. None are known if the parent or its key is missing."""


@dataclass(eq=False)
class Table:
    name: str
    types: dict[str, str]
    """Each column's declared type, in capitals."""
    key: Names
    is_plain: bool
    """Whether its rows have a `rowid`, and none of its columns is computed."""
    foreign_keys: list[ForeignKey] = field(default_factory=list)


def identifier(name: str) -> str:
    """A name as SQL takes it, whatever it holds."""
    return '"' + name.replace('"', '""') + '"'


def read_schema(connection: sqlite3.Connection, origin: str, notes: list[str]) -> list[Table]:
    """The tables that hold rows of their own. Views and virtual tables get a note."""
    entries = connection.execute(
        "SELECT name, type, rootpage FROM sqlite_master "
        r"WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite\_%' ESCAPE '\'"
    ).fetchall()
    limits.FILES.check(len(entries), f"{origin} holds as many tables as", "Load it in parts")
    if views := [name for name, kind, _ in entries if kind == "view"]:
        notes.append(f"{origin}: views were left out, as they only repeat tables: {listed(views)}.")
    virtual = [name for name, kind, page in entries if kind == "table" and not page]
    if virtual:
        notes.append(
            f"{origin}: virtual tables, such as indexes, were left out: {listed(virtual)}."
        )
    tables = {
        _folded(name): _table(connection, name)
        for name, _, page in entries
        if page and not any(re.fullmatch(re.escape(own) + _INDEX_PARTS, name) for own in virtual)
    }
    for table in tables.values():
        table.foreign_keys = _foreign_keys(connection, table, tables)
    return list(tables.values())


def _table(connection: sqlite3.Connection, name: str) -> Table:
    columns = connection.execute(
        "SELECT name, upper(type), pk, hidden FROM pragma_table_xinfo(?)", [name]
    ).fetchall()
    key = sorted((place, column) for column, _, place, _ in columns if place)
    computed = any(hidden for *_, hidden in columns)
    # Only a table without a rowid is an index itself.
    indexed = connection.execute("SELECT 1 FROM pragma_index_info(?)", [name]).fetchall()
    types = {column: kind for column, kind, _, _ in columns}
    return Table(name, types, tuple(column for _, column in key), not (computed or indexed))


def _foreign_keys(
    connection: sqlite3.Connection, table: Table, tables: dict[bytes, Table]
) -> list[ForeignKey]:
    """In the order of their columns, and with each name spelled as its own table spells it."""
    rows = connection.execute(
        'SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?) ORDER BY id, seq',
        [table.name],
    )
    found = []
    for _, group in groupby(rows, lambda row: row[0]):
        _, parents, own, written = zip(*group, strict=True)
        key = ForeignKey(_spelled(own, table), parents[0], ())
        if parent := tables.get(_folded(key.parent)):
            referred = _spelled(written, parent) if all(written) else parent.key
            fitting = referred if len(referred) == len(own) else ()
            key = replace(key, parent=parent.name, referred=fitting)
        found.append(key)
    places = list(table.types)
    return sorted(dict.fromkeys(found[::-1]), key=lambda key: places.index(key.columns[0]))


def _spelled(names: Names, table: Table) -> Names:
    """Those of some columns that a table has."""
    own = {_folded(name): name for name in table.types}
    return tuple(own[name] for name in map(_folded, names) if name in own)


def _folded(name: str) -> bytes:
    """SQLite ignores the case of names, but only that of ASCII letters."""
    return name.encode().lower()
