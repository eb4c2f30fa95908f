"""Users' files as one checked graph."""

import os
from collections.abc import Collection, Iterable
from functools import partial
from pathlib import Path
from typing import Unpack

import pyarrow.compute as pc

from neoanalytics import progress
from neoanalytics.errors import InputError
from neoanalytics.loading.assembly import assemble
from neoanalytics.loading.edge_lists import name_edge_list
from neoanalytics.loading.formats import read_sheets
from neoanalytics.loading.headers import Role, judge_header
from neoanalytics.loading.options import FileOptions, Reading
from neoanalytics.loading.parts import Part
from neoanalytics.loading.sheet import Sheet
from neoanalytics.loading.tables import Tables

FilePath = str | os.PathLike[str]


def read_tables(
    paths: FilePath | Iterable[FilePath],
    *,
    existing: Collection[str] = (),
    **options: Unpack[FileOptions],
) -> Tables:
    """The graph in some files of nodes and relationships, in any order and format.

    `Movie=films.csv` gives a label or a type to one file. When appending, `existing` has the keys
    in the database: relationships may name them, and nodes may not. Raises `InputError`, with file
    and line, unless everything is in order.
    """
    reading = Reading(**options)
    entries = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not entries:
        raise InputError("No file was given. Name a file of nodes, of relationships, or both.")
    sheets: list[tuple[Sheet, str | None]] = []
    with progress.task("Reading the files", len(entries) + 1) as advance:
        for given, path in map(_split, entries):
            found = read_sheets(path, reading, partial(judge_header, reading=reading))
            sheets += [(sheet, given) for sheet in found]
            advance(1)
        return assemble(_parts(sheets, reading, existing), reading, existing)


def _split(entry: FilePath) -> tuple[str | None, Path]:
    given, _, rest = os.fspath(entry).partition("=")
    if given and rest and not os.path.lexists(entry) and Path(given).name == given:
        return given, Path(rest)
    return None, Path(entry)


def _parts(
    sheets: list[tuple[Sheet, str | None]], reading: Reading, existing: Collection[str]
) -> list[Part]:
    """Tables without a header take the one in a file before them, or are edge lists."""
    header: list[str] | None = None
    for sheet, _ in sheets:
        if sheet.names is not None:
            header = None if len(sheet) else sheet.names
        elif header and len(header) == len(sheet.columns) and any(":" in name for name in header):
            sheet.names = header
    parts = {sheet: Part.of(sheet, reading, given) for sheet, given in sheets if sheet.names}
    keys = [part.text(Role.ID) for part in parts.values() if part.holds_nodes]

    def is_key(text: str) -> bool:
        return text in existing or any(pc.index(column, text).as_py() >= 0 for column in keys)

    for sheet, given in sheets:
        if sheet not in parts:
            name_edge_list(sheet, reading, is_key)
            parts[sheet] = Part.of(sheet, reading, given)
    return [parts[sheet] for sheet, _ in sheets]
