"""The Parquet tables of Microsoft's GraphRAG. They are relational tables, beside other files."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from neoanalytics.loading.archives import File
from neoanalytics.loading.sheet import Sheet, listed

_TABLE = re.compile(
    r"(?:create_final_)?(entities|relationships|documents|text_units|communities|"
    r"community_reports|covariates)(?:\.parquet)?"
)
_ESSENTIAL = {"entities", "relationships"}


def without_extras(files: list[File], notes: list[str]) -> list[File]:
    """Of GraphRAG's folder only the tables, without the embeddings and the graph's snapshot."""
    names = [PurePath(file.name).name for file in files]
    found = [_TABLE.fullmatch(name) for name in names]
    kept = [file for file, table in zip(files, found, strict=True) if table]
    marked = all(b"human_readable_id" in file.data for file in kept)
    if not marked or not {table[1] for table in found if table} >= _ESSENTIAL:
        return files
    if skipped := [name for name, table in zip(names, found, strict=True) if not table]:
        notes.append(f"Skipped {listed(skipped)}, which are not among GraphRAG's tables.")
    return kept


def group(sheets: Sequence[Sheet]) -> None:
    """Have GraphRAG's tables read as those of a folder are, even if they were named one by one."""
    tables = {
        sheet: found[1]
        for sheet in sheets
        if "human_readable_id" in (sheet.names or ()) and (found := _TABLE.fullmatch(sheet.title))
    }
    for sheet, title in tables.items() if set(tables.values()) >= _ESSENTIAL else ():
        sheet.title, sheet.grouped = title, True
