"""Small tables that options name, such as the `community,node` of `--communities`."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading.archives import read_files
from neoanalytics.loading.fields import parse_field
from neoanalytics.loading.formats import read_sheets
from neoanalytics.loading.layout import NAMED, NO, PERHAPS
from neoanalytics.loading.names import simplified
from neoanalytics.loading.options import Reading
from neoanalytics.loading.plan.evidence import are_counters
from neoanalytics.loading.sheet import Problems, Sheet, flags, listed
from neoanalytics.loading.typed import as_text, frame_sheet

_OFFER = re.compile(r",? or load it with [\w ]*--encoding| If the value is meant so, give --\w+")
"""The reader's advice about options that only `load` has."""
_SYNONYMS = {
    "community": (
        "communityid",
        "cluster",
        "clusterid",
        "group",
        "groupid",
        "circle",
        "class",
        "set",
    ),
    "node": ("nodeid", "member", "id", "key", "name"),
}


@dataclass(frozen=True, eq=False)
class Columns:
    """Some columns of a table, as text."""

    _sheet: Sheet
    _columns: dict[str, pa.Array]

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    def __getitem__(self, name: str) -> list[str]:
        return list(self._columns[name].fill_null("").to_pylist())

    def __len__(self) -> int:
        return len(self._sheet)

    @property
    def notes(self) -> tuple[str, ...]:
        """What the reader decided on the user's behalf."""
        return tuple(_OFFER.sub("", note) for note in self._sheet.notes)

    def where(self, row: int) -> str:
        """The file and line of a row, for a message."""
        return self._sheet.where(row)


def read_columns(
    source: str | os.PathLike[str] | pd.DataFrame,
    names: Sequence[str],
    *,
    optional: Sequence[str] = (),
) -> Columns:
    """The columns `names`, which have no empty cell, and those of `optional` that exist.

    A table without a header has exactly `names`, and then any of `optional`. Of two names, the
    second is that of the column whose values repeat less, such as the nodes of communities.

    >>> read_columns(pd.DataFrame({"Cluster": [1], "ID": ["007"]}), ["community", "node"])["node"]
    ['007']
    """
    if isinstance(source, pd.DataFrame):
        sheet = frame_sheet(source, "The DataFrame")
    else:
        sheet = _file_sheet(Path(source), names, optional)
    header = sheet.names or [*_order(sheet, names), *optional][: len(sheet.columns)]
    places = _places(header, [*names, *optional])
    if not set(names) <= set(places) or len(header) < len(sheet.columns):
        raise InputError(
            f"{sheet.origin} starts with {listed(sheet.names or sheet.row(0))}. "
            f"Give it a header with the columns {listed(names)}."
        )
    columns = {name: as_text(sheet.columns[place]) for name, place in places.items()}
    problems = Problems()
    for name in names:
        _check_filled(sheet, name, columns[name], problems)
    problems.report()
    return Columns(sheet, columns)


def _file_sheet(path: Path, names: Sequence[str], optional: Sequence[str]) -> Sheet:
    """The table with the most of these columns, among those in a file or an archive."""

    def judge(cells: Sequence[str]) -> int:
        found = _places(cells, [*names, *optional])
        return NAMED if set(names) <= set(found) else PERHAPS if found else NO

    try:
        sheets = [s for file in read_files(path, []) for s in read_sheets(file, Reading(), judge)]
    except InputError as error:
        raise type(error)(_OFFER.sub("", str(error))) from None
    return max(sheets, key=lambda sheet: judge(sheet.names or ()))


def _order(sheet: Sheet, names: Sequence[str]) -> Sequence[str]:
    """The names of the first columns of a table without a header."""
    if len(names) != 2 or len(sheet.columns) < 2:
        return names
    first, second = (column.unique() for column in sheet.columns[:2])
    if len(first) == len(sheet) > len(second):
        sheet.note(f"no header; the first column never repeats, so it was read as the {names[1]}.")
        return names[::-1]
    if len(first) > len(second) and are_counters(first) and are_counters(second):
        raise InputError(
            f"{sheet.origin} has no header, and either column may be the {names[1]}. Add a first "
            f"line with the words {names[0]} and {names[1]}, in the order of the columns."
        )
    return names


def _places(header: Sequence[str], names: Sequence[str]) -> dict[str, int]:
    """The column of each name that the header has, in any case or as a synonym."""
    simple = [simplified(parse_field(cell).name or cell) for cell in header]
    places: dict[str, int] = {}
    for name in names:
        spellings = (simplified(name), simplified(name) + "s", *_SYNONYMS.get(name, ()))
        found = (simple.index(spelling) for spelling in spellings if spelling in simple)
        if (place := next((p for p in found if p not in places.values()), None)) is not None:
            places[name] = place
    return places


def _check_filled(sheet: Sheet, name: str, column: pa.Array, problems: Problems) -> None:
    empty = flags(pc.equal(column.fill_null(""), ""))
    problems.add(sheet, empty, lambda _: f"the {name} is empty.", "Fill or remove such rows.")
