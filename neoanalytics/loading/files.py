"""Users' files as one checked graph."""

import gc
import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from neoanalytics import progress
from neoanalytics.errors import InputError
from neoanalytics.language.words import listing
from neoanalytics.loading.archives import File, read_files
from neoanalytics.loading.assembly import assemble
from neoanalytics.loading.data_importer import is_model, read_model
from neoanalytics.loading.exports import graphrag
from neoanalytics.loading.exports.dialects import translate
from neoanalytics.loading.fields import parse_field
from neoanalytics.loading.formats import read_sheets
from neoanalytics.loading.headers import judge_header
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import Sheet
from neoanalytics.loading.tables import Tables

FilePath = str | os.PathLike[str]


def read_tables(
    paths: FilePath | Iterable[FilePath],
    *,
    existing: Collection[str] = (),
    traced: bool = False,
    **options: Any,
) -> Tables:
    """The graph in some files, folders and archives, in any order and format.

    `Movie=films.csv` gives a label or a type to one file. When appending, `existing` has the keys
    in the database: relationships may name them, and nodes may not. `traced` fills `Tables.where`.
    Raises `InputError`, with file and line, unless everything is in order.
    """
    reading = Reading(**options)
    entries = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not entries:
        raise InputError("No file was given. Name a file of nodes, of relationships, or both.")
    groups = [group for entry in entries for group in _split(entry)]
    reader = _Reader(reading)
    with progress.task("Reading the files", len(groups) + 1) as advance, _uncollected():
        for given, path in groups:
            reader.read(path, given)
            advance(1)
        sheets = translate(reader.sheets)
        if not any(map(len, sheets)):
            raise InputError(
                f"{listing(list(dict.fromkeys(sheet.origin for sheet in reader.sheets)))} is empty "
                "but for a header. Give a file with rows in it."
            )
        return assemble(sheets, reading, existing, traced=traced)


@contextmanager
def _uncollected() -> Iterator[None]:
    """Pause the cycle collector, which would walk a parser's growing objects again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _split(entry: FilePath) -> Iterator[tuple[str | None, Path]]:
    """The files of `Label:Label=header.csv,part.csv`, as `neo4j-admin import` takes them."""
    text, given = os.fspath(entry), None
    name, _, rest = text.partition("=")
    if name and rest and not os.path.lexists(text) and Path(name).name == name:
        given, text = name, rest
    several = not os.path.lexists(text) and os.path.lexists(text.split(",")[0])
    return ((given, Path(path)) for path in (text.split(",") if several else [text]))


class _Reader:
    """Reads file after file. A header without rows applies to the files that follow it."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._heading: Sheet | None = None
        self.sheets: list[Sheet] = []

    def read(self, path: Path, given: str | None) -> None:
        notes: list[str] = []
        files = read_files(path, notes)
        if any(map(is_model, files)):
            found = read_model(files, self._reading)
        else:
            files = graphrag.without_extras(files, notes)
            found = [sheet for file in files for sheet in self._sheets_of(file, given)]
        for sheet in found:
            sheet.grouped |= len(files) > 1
        found[0].notes[:0] = notes
        self.sheets += found

    def _sheets_of(self, file: File, given: str | None) -> list[Sheet]:
        judge = partial(judge_header, reading=self._reading)
        sheets = read_sheets(file, self._reading, judge, self._heading)
        for sheet in sheets:
            sheet.given = given or sheet.given
            if not len(sheet) and any(parse_field(name).declared for name in sheet.names or ()):
                self._heading = sheet
            elif self._heading is not None and sheet.names not in (None, self._heading.names):
                self._heading = None
        return sheets
