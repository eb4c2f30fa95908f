"""Whether a database is fit to be analysed."""

from dataclasses import dataclass
from typing import Any

from neoanalytics import cypher, progress
from neoanalytics.errors import InputError, StoreError
from neoanalytics.store.connection import Connection


@dataclass(frozen=True)
class State:
    occupied: bool
    """Whether it holds any node of the user's."""
    unfinished: dict[str, Any] | None
    """The properties of the `:NA_Load` marker of a load that is running or was cut off."""


def read_state(connection: Connection) -> State:
    return State(*connection.read(cypher.query("write/load_state"))[0])


def ensure_ready(connection: Connection) -> None:
    """Refuse an empty or half-loaded database, but give a new local one the demo graph.

    A database that is ready costs one trivial query.
    """
    state = read_state(connection)
    local = connection.local
    if local is not None and local.is_new:
        with local.exclusive():
            state = read_state(connection)
            if local.is_new and not (state.occupied or state.unfinished):
                _load_demo(connection)
                state = State(occupied=True, unfinished=None)
            local.mark_used()
    if state.unfinished:
        raise StoreError(unfinished_message(state.unfinished))
    if not state.occupied:
        raise InputError(
            "The database is empty. Load your graph with `neoanalytics load NODES.csv "
            "RELS.csv`, or the demo with `neoanalytics load --demo`."
        )


def unfinished_message(marker: dict[str, Any]) -> str:
    """What is wrong while this marker stands, and the ways out."""
    again = "with --replace again" if marker["replace"] else "again, which continues it"
    return (
        f"A load into this database is unfinished: {marker['done']:,} of {marker['total']:,} "
        f"nodes and relationships have arrived. Unless it is still running, run the same `load` "
        f"{again}. To keep the graph as it is instead, run `MATCH (l:NA_Load) DELETE l` in Neo4j."
    )


def _load_demo(connection: Connection) -> None:
    from neoanalytics.loading.demo import demo_tables
    from neoanalytics.store.load.bolt import load_at_once

    tables = demo_tables()
    load_at_once(connection, tables, {}, replace=False)
    progress.note(
        f"The local database is new, so it now holds the demo graph of films and people "
        f"({len(tables.keys):,} nodes, model-labelled). `neoanalytics load` replaces it with yours."
    )
