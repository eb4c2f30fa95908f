"""A Neptune vertex on several rows, of one file or more: its labels and values add up."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.language.words import counted
from neoanalytics.loading.fields import Field, Role
from neoanalytics.loading.sheet import TEXT, Sheet, flags, joined, quoted


def join_vertices(sheets: Sequence[Sheet]) -> list[Sheet]:
    """The same tables, with all that is said about a vertex on its first row."""
    tables = [_Vertices(sheet) for sheet in sheets if _holds_vertices(sheet)]
    keys = joined(table.keys for table in tables)
    first = pc.index_in(keys, keys).to_numpy()
    repeated = (first != np.arange(len(keys))) & flags(keys.is_valid())
    if not repeated.any():
        return list(sheets)
    starts = np.cumsum([0, *(len(table.sheet) for table in tables)])
    owner = np.repeat(np.arange(len(tables)), np.diff(starts))
    for row in np.flatnonzero(repeated):
        home, own = owner[first[row]], owner[row]
        tables[home].take(first[row] - starts[home], tables[own], row - starts[own])
    found = {
        table.sheet: table.finished(np.flatnonzero(~repeated[start:stop]))
        for table, start, stop in zip(tables, starts, starts[1:], strict=False)
    }
    emptied = [sheet for sheet, rest in found.items() if len(sheet) and not len(rest)]
    kept = [found.get(sheet, sheet) for sheet in sheets if sheet not in emptied]
    kept[0].notes += [note for sheet in emptied for note in sheet.notes]
    return kept


def _holds_vertices(sheet: Sheet) -> bool:
    pairs = zip(sheet.names or (), sheet.fields or (), strict=False)
    return not sheet.typed and any(n.lower() == "~id" and f.role == Role.ID for n, f in pairs)


class _Column:
    def __init__(self, heading: str, field: Field, cells: pa.Array) -> None:
        self.heading, self.field, self.cells = heading, field, cells
        self.grown: dict[int, list[str]] = {}
        """All values of the rows that have taken some from others."""

    @property
    def holds_several(self) -> bool:
        return self.field.is_list or self.field.role == Role.LABEL

    def values(self, row: int) -> list[str]:
        cell = self.grown.get(row) or self.cells[row].as_py() or []
        if isinstance(cell, str):
            return [item.strip() for item in cell.split(";")] if self.holds_several else [cell]
        return cell

    def finished(self) -> pa.Array:
        """The cells: lists if they hold several strings, and otherwise text as in the file."""
        if not self.grown:
            return self.cells
        rows = [self.values(row) for row in range(len(self.cells))]
        if self.field.role == Role.PROPERTY and any(values[1:] for values in rows):
            self.field.is_list = True
        if self.field.is_list and self.field.kind == "string":
            return pa.array([values or None for values in rows], pa.list_(TEXT))
        return pa.array([";".join(values) or None for values in rows], TEXT)


class _Vertices:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._columns = list(map(_Column, sheet.names or (), sheet.fields or (), sheet.columns))
        self.keys = next(c.cells for c in self._columns if c.field.role == Role.ID)

    def take(self, row: int, other: "_Vertices", later: int) -> None:
        """Add to `row` the labels and values of the `later` one in `other`."""
        for column in other._columns:
            if column.field.role == Role.ID or not (values := column.values(later)):
                continue
            own = self._counterpart(column)
            own.grown[row] = list(dict.fromkeys([*own.values(row), *values]))
            single = any("(single)" in one.heading.lower() for one in (own, column))
            if own.field.kind != column.field.kind or (single and own.grown[row][1:]):
                raise InputError(
                    f"{other.sheet.where(later)}: {quoted(column.heading)} contradicts "
                    f"{quoted(own.heading)} of the same vertex in {self.sheet.where(row)}. "
                    "Give the property one type, and only one value if it is single."
                )

    def finished(self, rows: np.ndarray) -> Sheet:
        """The table with only these `rows`."""
        sheet = self.sheet
        if gone := len(sheet) - len(rows):
            sheet.note(
                f"joined {counted(gone, 'row')} to the first row of the same vertex. "
                "A property with several values is a list."
            )
        return replace(
            sheet,
            names=[column.heading for column in self._columns],
            columns=[column.finished() for column in self._columns],
            fields=[column.field for column in self._columns],
            numeric={at: c for at, c in sheet.numeric.items() if not self._columns[at].grown},
        ).part(rows)

    def _counterpart(self, column: _Column) -> _Column:
        for own in self._columns:
            if (own.field.name, own.field.role) == (column.field.name, column.field.role):
                return own
        empty = pa.nulls(len(self.sheet), TEXT)
        self._columns.append(_Column(column.heading, replace(column.field), empty))
        return self._columns[-1]
