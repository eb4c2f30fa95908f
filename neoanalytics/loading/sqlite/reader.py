"""A database's tables as nodes and relationships, by the keys that it declares.

One that declares no foreign key says nothing of its links. Its tables go to the plan as a
folder's would, with their primary keys.
"""

import sqlite3
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.language.words import counted, split_name
from neoanalytics.loading.archives import File
from neoanalytics.loading.decoding import as_utf8
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.headers import Header
from neoanalytics.loading.names import family, label_from, stem, type_from_table
from neoanalytics.loading.options import Reading
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.direction import directed
from neoanalytics.loading.plan.foreign_keys import only_joins, row_numbers
from neoanalytics.loading.sheet import Sheet, flags, listed, quoted
from neoanalytics.loading.sqlite.links import columns_of, key_of, parent_rows
from neoanalytics.loading.sqlite.rows import read_rows
from neoanalytics.loading.sqlite.schema import ForeignKey, Names, Table, read_schema
from neoanalytics.loading.sqlite.source import opened
from neoanalytics.loading.typed import as_text


@dataclass(frozen=True)
class _Link:
    """A foreign key whose values were looked up."""

    key: ForeignKey
    name: str
    rows: pa.Array
    """Each row's row in the parent, or null."""
    empty: np.ndarray
    """The rows that name no parent at all."""

    @property
    def lost(self) -> np.ndarray:
        return np.asarray(flags(self.rows.is_null()) & ~self.empty)


def read_sqlite(file: File, reading: Reading) -> list[Sheet]:
    """A sheet for each table that has rows."""
    notes: list[str] = []
    with opened(file) as connection:
        tables = read_schema(connection, file.origin, notes)
        sheets = {table: _rows(connection, table, tables, file, reading) for table in tables}
        if empty := [table.name for table in tables if not len(sheets[table])]:
            notes.append(f"{file.origin}: tables without rows were left out: {listed(empty)}.")
        sheets = {table: sheet for table, sheet in sheets.items() if len(sheet)}
        if not sheets:
            raise InputError(
                f"{file.origin} has no table with rows in it. Views are not read: copy one "
                "into a table with CREATE TABLE … AS SELECT."
            )
        if any(table.foreign_keys for table in tables):
            found = _Declared(connection, sheets, reading).sheets()
        else:
            found = [_hinted(table, sheet, reading) for table, sheet in sheets.items()]
            if len(found) > 1:
                notes.append(
                    f"{file.origin} declares no foreign key, so its links were worked out from "
                    "names and values."
                )
    for sheet in found:
        sheet.grouped = len(found) > 1
    found[0].notes[:0] = notes
    return found


def _rows(
    connection: sqlite3.Connection,
    table: Table,
    tables: Sequence[Table],
    file: File,
    reading: Reading,
) -> Sheet:
    origin = f"{file.origin}, table {table.name}"
    keys = {*table.key, *(name for key in table.foreign_keys for name in key.columns)}
    keys |= {name for names in _referred(table, tables) for name in names}
    try:
        return read_rows(connection, table, keys, origin)
    except sqlite3.OperationalError as error:
        if getattr(error, "sqlite_errorname", None):
            raise
    notes: list[str] = []  # It was Python that failed, on text that is not UTF-8.

    def decoded(data: bytes) -> str:
        try:
            return data.decode()
        except UnicodeError:
            return as_utf8(data, origin, reading.encoding, [] if notes else notes).decode()

    connection.text_factory = decoded
    sheet = read_rows(connection, replace(table, is_plain=False), keys, origin)
    connection.text_factory = str
    sheet.notes += notes
    return sheet


def _referred(table: Table, tables: Sequence[Table]) -> list[Names]:
    """The columns by which each foreign key names a row of `table`."""
    keys = (key for other in tables for key in other.foreign_keys)
    return [key.referred for key in keys if key.parent == table.name and key.referred]


def _hinted(table: Table, sheet: Sheet, reading: Reading) -> Sheet:
    """A table whose primary key is the only role that is known."""
    sheet.fields, sheet.all_stated = list(map(Field, table.types)), False
    header = Header(sheet.fields)
    if len(table.key) == 1 and not header.find(reading.id_column):
        key = sheet.fields[list(table.types).index(table.key[0])]
        numbers_links = key.name.lower() == "id" and header.ends(reading, sure=False)
        if not (numbers_links or header.ends(reading, sure=True)):
            key.role = Role.ID if _tells_apart(key_of(sheet, table.key)) else Role.PROPERTY
    return sheet


class _Declared:
    """Gives every column its role. Nothing is guessed from the values."""

    def __init__(
        self, connection: sqlite3.Connection, sheets: dict[Table, Sheet], reading: Reading
    ) -> None:
        self._connection, self._sheets, self._reading = connection, sheets, reading
        self._named = {table.name: table for table in sheets}
        self._links = {table: self._links_of(table) for table in sheets}
        self._joins = [table for table in sheets if self._is_join(table)]
        nodes = [table for table in sheets if table not in self._joins]
        self._labels = dict(zip(nodes, _labels([table.name for table in nodes]), strict=True))
        self._keys = {table: self._key(table) for table in nodes}

    def sheets(self) -> list[Sheet]:
        return [self._join(t) if t in self._joins else self._nodes(t) for t in self._sheets]

    def _links_of(self, table: Table) -> list[_Link]:
        """The foreign keys, but for those that `--foreign-key` overrules."""
        sheet, found = self._sheets[table], []
        stated = {entry.rpartition("=")[0] for entry in self._reading.foreign_key}
        for key, name in zip(table.foreign_keys, _link_names(table.foreign_keys), strict=True):
            if any({column, f"{table.name}.{column}"} & stated for column in key.columns):
                continue
            parent = self._named.get(key.parent)
            if parent and key.referred:
                rows = parent_rows(self._connection, key, sheet, self._sheets[parent])
                empty = np.zeros(len(sheet), bool)
                if rows.null_count:
                    empty = flags(key_of(sheet, key.columns).is_null())
                found.append(_Link(key, name, rows, empty))
            elif key_of(sheet, key.columns).null_count < len(sheet):
                sheet.note(
                    f"the foreign key {listed(key.columns)} gave no relationships, since "
                    f"{quoted(key.parent)} is missing or empty, or lacks the key that it names."
                )
        return found

    def _is_join(self, table: Table) -> bool:
        """Whether each row only ties two others together, so that it is a relationship."""
        links = self._links[table]
        if len(links) != 2 or any(link.empty.any() or link.lost.all() for link in links):
            return False
        if _referred(table, list(self._sheets)) or self._reading.id_column in table.types:
            return False
        ends = {name for link in links for name in link.key.columns}
        if not table.key or ends <= set(table.key) or self._given_order(table):
            return True
        others = [name for name in table.types if name not in {*ends, *table.key}]
        return len(table.key) == 1 and table.key[0] not in ends and only_joins(table.key[0], others)

    def _given_order(self, table: Table) -> list[_Link]:
        """The two links, if the user named them as the source and the target."""
        named = {link.name: link for link in self._links[table]}
        given = [self._reading.source_column or "", self._reading.target_column or ""]
        return [named[name] for name in given] if set(given) == set(named) else []

    def _key(self, table: Table) -> tuple[Names, pa.Array]:
        """The columns that make the key of a table of nodes, if any do, and each row's key."""
        sheet, given = self._sheets[table], self._reading.id_column
        if given in table.types:
            return (given,), key_of(sheet, [given])
        for names in filter(None, [table.key, *_referred(table, list(self._sheets))]):
            keys = key_of(sheet, names)
            numbers = [column.type for column in columns_of(sheet, table.key)] == [pa.int64()]
            if (numbers and not keys.null_count and names == table.key) or _tells_apart(keys):
                return names, keys
            sheet.note(f"{listed(names)} is empty or repeated in some rows, so it is not the key.")
        return (), row_numbers(sheet)

    def _parent_keys(self, link: _Link) -> pa.Array:
        return pa.DictionaryArray.from_arrays(
            link.rows, self._keys[self._named[link.key.parent]][1]
        )

    def _nodes(self, table: Table) -> Sheet:
        sheet, label, (names, keys) = self._sheets[table], self._labels[table], self._keys[table]
        links, own = self._links[table], names[0] if len(names) == 1 else ""
        columns = {Field(own, Role.ID, space=label, label=label): keys}
        columns |= self._properties(table, skipped=[own])
        if own.lower() == "id" and len(self._keys) > 1 and "original_id" not in table.types:
            columns[Field("original_id")] = keys
        for link in links:
            self._note_lost(sheet, link, "Those rows keep the value, and get no relationship")
            columns[Field(link.name, Role.IGNORE, refers=link.key.parent)] = self._parent_keys(link)
        return _with_columns(sheet, columns)

    def _join(self, table: Table) -> Sheet:
        sheet, links = self._sheets[table], self._links[table]
        ends = {
            Field(link.name, space=self._labels[self._named[link.key.parent]]): link
            for link in self._given_order(table) or links
        }
        order = list(ends) if self._given_order(table) else directed(Part(sheet, []), *ends)
        columns = {}
        for end, role in zip(order, ENDS, strict=True):
            end.role, columns[end] = role, self._parent_keys(ends[end])
            self._note_lost(sheet, ends[end], "Those rows were left out")
        skipped = [name for link in links for name in link.key.columns]
        sheet = _with_columns(sheet, columns | self._properties(table, skipped))
        sheet.given = type_from_table(table.name) or table.name
        lost = links[0].lost | links[1].lost
        return sheet.part(np.flatnonzero(~lost)) if lost.any() else sheet

    def _properties(self, table: Table, skipped: Sequence[str]) -> dict[Field, pa.Array]:
        """The other columns. A foreign key's is text, as the key that it names is."""
        foreign = {name for key in table.foreign_keys for name in key.columns}
        return dict(
            (Field(name, declared="string"), as_text(c)) if name in foreign else (Field(name), c)
            for name, c in zip(table.types, self._sheets[table].columns, strict=True)
            if name not in skipped
        )

    def _note_lost(self, sheet: Sheet, link: _Link, outcome: str) -> None:
        if len(lost := np.flatnonzero(link.lost)):
            value = ", ".join(quoted(c[lost[0]]) for c in columns_of(sheet, link.key.columns))
            sheet.note(
                f"{listed(link.key.columns)} names no {self._labels[self._named[link.key.parent]]} "
                f"in {counted(len(lost), 'row')}, as with {value} on {sheet.line(lost[0])}. "
                f"{outcome}."
            )


def _with_columns(sheet: Sheet, columns: dict[Field, pa.Array]) -> Sheet:
    names = [field.name for field in columns]
    return replace(sheet, names=names, columns=list(columns.values()), fields=list(columns))


def _tells_apart(keys: pa.Array) -> bool:
    return not keys.null_count and pc.count_distinct(keys).as_py() == len(keys)


def _labels(tables: Sequence[str]) -> list[str]:
    """A label for each table. Those that would share one, as `sales_1` does, keep their names."""
    labels = [label_from(family(name)) for name in tables]
    counts = Counter([*labels, *(n for n, own in zip(tables, labels, strict=True) if n != own)])
    return [
        label if label and counts[label] == 1 else name.replace(":", "_")
        for name, label in zip(tables, labels, strict=True)
    ]


def _link_names(keys: Sequence[ForeignKey]) -> list[str]:
    """What to call each foreign key: its column, or what its columns share, or else its table."""
    names = []
    for key in keys:
        words = zip(*map(split_name, key.columns), strict=False)
        shared = "_".join(same[0] for same in takewhile(lambda w: len(set(w)) == 1, words))
        name = key.columns[0] if len(key.columns) == 1 else shared
        names.append(name if stem(name) else label_from(family(key.parent)) or key.parent)
    return [
        name if names.count(name) == 1 else "_".join(key.columns)
        for key, name in zip(keys, names, strict=True)
    ]
