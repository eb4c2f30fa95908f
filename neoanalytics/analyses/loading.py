"""`load`."""

import os
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from neoanalytics import cypher
from neoanalytics.analyses.base import Analyses, require
from neoanalytics.errors import InputError
from neoanalytics.loading.options import FileOptions
from neoanalytics.results.loading import Load
from neoanalytics.store.connection import Connection

if TYPE_CHECKING:
    from neoanalytics.graph.arrays import Ints
    from neoanalytics.loading.tables import Tables


class Loading(Analyses):
    _connection: Connection

    def load(
        self,
        *files: Any,
        demo: bool = False,
        replace: bool = False,
        append: bool = False,
        confirm: Callable[[str], bool] | None = None,
        **options: Unpack[FileOptions],
    ) -> Load:
        """Load files, or the demo graph. Nothing is written until all of it has been checked.

        In place of paths, `files` may be a DataFrame of nodes and one of relationships (or the
        latter alone), a NetworkX graph or a `Graph`. A database that holds any graph but the
        untouched demo needs `replace` or `append`. Before the graph of a server other than the
        local one is replaced, `confirm`, if given, gets the question and may answer no.
        """
        from neoanalytics.store.load.routes import load

        require(bool(files) or demo, "Give the files to load, or --demo for the demo graph.")
        require(not (files and demo), "Give files or --demo, not both.")
        require(not (replace and append), "Give --replace or --append, not both.")
        read = partial(_checked, files, options)
        loaded = load(self._connection, read, replace=replace, append=append, confirm=confirm)
        tables = loaded.tables
        return Load(
            nodes=len(tables.keys),
            relationships=len(tables.start),
            labels=_counts(tables.label_sets, tables.label_set),
            relationship_types=_counts([(name,) for name in tables.types], tables.kind),
            parameters={"demo": demo, "replace": replace, "append": append, **options},
            notes=tables.notes + loaded.notes,
        )


def _checked(files: Sequence[Any], options: FileOptions, existing: Collection[str]) -> "Tables":
    tables = _read(files, options, existing)
    labels = {label for labels in tables.label_sets for label in labels}
    ours = sorted(labels & {*cypher.OWN_LABELS} | {*tables.types} & {*cypher.OWN_TYPES})
    require(not ours, f"{', '.join(ours)} is reserved for results. Rename it, or drop those rows.")
    for key in tables.keys.to_pylist() if existing else ():
        if key in existing:
            raise InputError(
                f"The database already has a node with the id {key!r}. "
                "Leave it out, or give --replace instead of --append."
            )
    return tables


def _read(files: Sequence[Any], options: FileOptions, existing: Collection[str]) -> "Tables":
    """The tables of whatever `load` was given. No files at all stand for the demo."""
    import pandas as pd

    from neoanalytics.loading import frames, read_tables
    from neoanalytics.loading.demo import demo_tables
    from neoanalytics.loading.tables import Tables

    if files and all(isinstance(file, str | os.PathLike) for file in files):
        return read_tables(files, existing=existing, **options)
    match files:
        case [pd.DataFrame() | None as nodes, pd.DataFrame() | None as relationships]:
            return frames.tables_from_frames(nodes, relationships, existing=existing, **options)
        case [pd.DataFrame() as relationships]:
            return frames.tables_from_frames(None, relationships, existing=existing, **options)
        case [graph] if hasattr(graph, "is_multigraph"):
            return frames.tables_from_networkx(graph, existing=existing, **options)
    tables = getattr(files[0], "tables", files[0]) if files else demo_tables()
    require(
        len(files) <= 1 and isinstance(tables, Tables),
        "Give `load` paths, DataFrames of nodes and relationships, a NetworkX graph or a Graph.",
    )
    require(not options, f"{', '.join(options)} can only be used with files. Leave it out.")
    return tables


def _counts(names: Sequence[Sequence[str]], entries: "Ints") -> dict[str, int]:
    """How many rows have each name, commonest first, where row i has `names[entries[i]]`."""
    counts: dict[str, int] = {}
    for group, size in zip(names, np.bincount(entries).tolist(), strict=False):
        for name in group if size else ():
            counts[name] = counts.get(name, 0) + size
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))
