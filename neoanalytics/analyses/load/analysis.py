"""`load`."""

import os
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from neoanalytics import cypher
from neoanalytics.analyses.shared.base import require
from neoanalytics.errors import InputError
from neoanalytics.loading.advice import advising_in
from neoanalytics.loading.options import Reading, reading_files
from neoanalytics.results.loading import Load
from neoanalytics.store.connection import Connection

if TYPE_CHECKING:
    from neoanalytics.loading.tables import Tables


class Loading:
    _connection: Connection

    @reading_files
    def load(
        self,
        *files: Any,
        demo: bool = False,
        replace: bool = False,
        append: bool = False,
        dry_run: bool = False,
        confirm: Callable[[str], bool] | None = None,
        **options: Any,
    ) -> Load:
        """Load files, folders or the demo graph, all checked first; or run Cypher scripts.

        In place of paths, `files` may be a DataFrame of nodes and one of relationships (or the
        latter alone), a NetworkX graph or a `Graph`. A database that holds any graph but the
        untouched demo needs `replace` or `append`. Before the graph of a server other than the
        local one is replaced, or a script runs there, `confirm`, if given, gets the question and
        may answer no. `dry_run` returns the plan, and writes nothing.

        Source: this package's own rules, in docs/files.md and docs/database.md.

        ```python
        import networkx as nx
        import neoanalytics as na

        with na.connect() as db:
            plan = db.load(nx.karate_club_graph(), label="Member", replace=True, dry_run=True)
        assert plan.labels == {"Member": 34}
        ```
        """
        from neoanalytics.loading.scripts import names_a_script
        from neoanalytics.store.load.routes import load, rehearse

        require(bool(files) or demo, "Give the files to load, or --demo for the demo graph.")
        require(not (files and demo), "Give files or --demo, not both.")
        require(not (replace and append), "Give --replace or --append, not both.")
        modes = {"replace": replace, "append": append}
        parameters = {"demo": demo, **modes, **({"dry_run": True} if dry_run else {}), **options}
        paths = [Path(file) for file in files if isinstance(file, str | os.PathLike)]
        if paths and len(paths) == len(files) and all(map(names_a_script, paths)):
            return self._run_scripts(paths, options, parameters, confirm)
        read = partial(_checked, files, options)
        if dry_run:
            loaded = rehearse(self._connection, read, **modes)
        else:
            loaded = load(self._connection, read, confirm=confirm, **modes)
        tables = loaded.tables
        return Load(
            nodes=len(tables.keys),
            relationships=len(tables.start),
            labels=_counts(tables.label_sets, np.bincount(tables.label_set).tolist()),
            relationship_types=_counts(
                [(name,) for name in tables.types], np.bincount(tables.kind).tolist()
            ),
            plan=tables.plan,
            symmetric=tables.symmetric,
            dry_run=dry_run,
            parameters=parameters,
            notes=tables.notes + loaded.notes,
        )

    def _run_scripts(
        self,
        paths: Sequence[Path],
        options: dict[str, Any],
        parameters: dict[str, Any],
        confirm: Callable[[str], bool] | None,
    ) -> Load:
        from neoanalytics.loading.scripts import read_script
        from neoanalytics.store.load.scripts import Contents, load_scripts

        unused = ", ".join(f"--{name.replace('_', '-')}" for name in options if name != "encoding")
        require(not unused, f"{unused} cannot be used with a Cypher script. Leave it out.")
        scripts = [read_script(path, Reading(**options).encoding) for path in paths]
        added, notes = Contents(Counter(), Counter()), tuple[str, ...]()
        if not (dry_run := "dry_run" in parameters):
            modes = {mode: parameters[mode] for mode in ("replace", "append")}
            added, notes = load_scripts(self._connection, scripts, confirm=confirm, **modes)
        return Load(
            nodes=added.nodes.total(),
            relationships=added.relationships.total(),
            labels=_counts(list(added.nodes), list(added.nodes.values())),
            relationship_types=_counts(
                [(name,) for name in added.relationships], list(added.relationships.values())
            ),
            plan=tuple(script.step for script in scripts),
            dry_run=dry_run,
            parameters=parameters,
            notes=(*(note for script in scripts for note in script.notes), *notes),
        )


@advising_in("keywords")
def _checked(files: Sequence[Any], options: dict[str, Any], existing: Collection[str]) -> "Tables":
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


def _read(files: Sequence[Any], options: dict[str, Any], existing: Collection[str]) -> "Tables":
    """The tables of whatever `load` was given. No files at all stand for the demo."""
    import pandas as pd

    from neoanalytics.loading import frames, read_tables
    from neoanalytics.loading.demo import demo_tables
    from neoanalytics.loading.tables import Tables

    if files and all(isinstance(file, str | os.PathLike) for file in files):
        return read_tables(files, existing=existing, traced=True, **options)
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


def _counts(names: Sequence[Sequence[str]], sizes: Sequence[int]) -> dict[str, int]:
    """How many rows have each name, commonest first, where `sizes[i]` rows have `names[i]`."""
    counts: dict[str, int] = {}
    for group, size in zip(names, sizes, strict=False):
        for name in group if size else ():
            counts[name] = counts.get(name, 0) + size
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))
