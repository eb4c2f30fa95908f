"""Finding the snapshot of a database's present state, and building it.

A snapshot's *head* names the state that it serves and the edition of its other files. It is
written last, so a snapshot appears at once.
"""

import os
import secrets
from contextlib import ExitStack, suppress
from dataclasses import asdict, astuple, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from neoanalytics import __version__, cypher, limits, progress
from neoanalytics.graph.memo import Piece
from neoanalytics.graph.model import Model
from neoanalytics.graph.nodes import NUMBER_COLUMNS, TEXT_COLUMNS, Nodes, Origin
from neoanalytics.graph.texts import Texts
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.store import cache
from neoanalytics.store.connection import Connection
from neoanalytics.store.extraction import read_graph
from neoanalytics.store.node_table import Naming
from neoanalytics.store.snapshot import pieces
from neoanalytics.store.snapshot.shelf import Shelf

State = tuple[str, str]

_LAYOUT = 4
"""Raise it when a piece's arrays, how one is worked out, or the model's rules change."""
_HEAD, _LOCK = "head", "lock"
_DISK_PER_NODE, _DISK_PER_RELATIONSHIP = 60, 16


@dataclass(frozen=True)
class Snapshot:
    place: Path
    head: Piece
    state: State

    @classmethod
    def find(cls, connection: Connection, naming: Naming, state: State) -> "Snapshot | None":
        """The snapshot of exactly this state."""
        place = place_of(connection, naming)
        head = place and cache.is_ours(place) and pieces.read(place / _HEAD, place.name)
        if not place or not head or head["state"] != list(state):
            return None
        if any(head.get(name) != value for name, value in _conditions(connection).items()):
            return None
        with suppress(OSError):
            os.utime(place)
        return cls(place, head, state)

    @cached_property
    def model(self) -> Model:
        return Model.from_dict(self.head["model"])

    def graph(self) -> TypedGraph | None:
        """None if its file is damaged or gone."""
        shelf = Shelf(self.place, self.head["edition"])
        stored = shelf.peek("stored")
        if stored is None:
            return None
        key, names, text_keys = stored["naming"]
        columns = {name: stored[name] for name in NUMBER_COLUMNS}
        columns |= {name: Texts.stored(stored, name).column() for name in stored["texts"]}
        nodes = Nodes(
            label_sets=tuple(map(tuple, stored["label_sets"])),
            origin=Origin(*self.state, key, tuple(names), text_keys),
            model=self.model,
            search=None,
            memo=shelf.within("nodes"),
            **columns,
        )
        ends = stored["offsets"], stored["start"], stored["end"]
        return TypedGraph(nodes, tuple(stored["types"]), *ends, tuple(stored["notes"]), memo=shelf)

    def serve(self, state: State, **changes: Any) -> "Snapshot":
        """Write the head, for `state`. Raises `OSError`."""
        head = {**self.head, "state": list(state), **changes}
        pieces.write(self.place / _HEAD, self.place.name, head)
        return Snapshot(self.place, head, state)


def place_of(connection: Connection, naming: Naming) -> Path | None:
    """None where we cannot tell who is reading, since users may see different parts of a graph."""
    if connection.uri is None or not connection.user:
        return None
    return cache.place_of(connection.uri, connection.database, connection.user, astuple(naming))


def started(connection: Connection) -> list[str]:
    """When the databases last started, if this user may ask.

    A restored backup can repeat a stamp with other data, so a restart ends a snapshot too.
    """
    rows = connection.read_if_allowed(cypher.query("extract/started"))
    return [str(row["started"]) for row in rows]


def _conditions(connection: Connection) -> dict[str, Any]:
    """What a head must say, beside the state."""
    release = [__version__, _LAYOUT]
    return {"release": release, "started": started(connection), "counts": [*connection.counts()]}


def is_possible(connection: Connection, naming: Naming) -> bool:
    """Whether a snapshot is wanted, and within the budget of disk."""
    return bool(place_of(connection, naming)) and 0 < _size(connection) <= limits.DISK.value


def snapshot_graph(connection: Connection, naming: Naming) -> tuple[TypedGraph, bool] | None:
    """Read the graph into a new snapshot, and say whether it held still. None if none can be kept.

    Of several commands, one builds it and the others wait for that.
    """
    place = place_of(connection, naming)
    if place is None or not (size := _size(connection)):
        return None
    from neoanalytics.store.local.files import locked

    with ExitStack() as stack:
        try:
            cache.prepare(place)
            stack.enter_context(locked(place / _LOCK, "Waiting for another command's snapshot"))
            state = connection.state()
            if (found := Snapshot.find(connection, naming, state)) and (graph := found.graph()):
                return graph, True
            _empty(place)
            cache.make_room(place, size)
            graph, settled = read_graph(connection, naming, place)
        except OSError as error:
            _explain(place, error)
            return None
        if settled:
            try:
                graph = _saved(graph, place, _conditions(connection))
            except OSError as error:
                _empty(place)
                _explain(place, error)
        return graph, settled


def _size(connection: Connection) -> int:
    """About how much disk its snapshot needs, or 0 if the graph is too small to be worth one."""
    nodes, relationships = connection.counts()
    size = nodes * _DISK_PER_NODE + relationships * _DISK_PER_RELATIONSHIP
    return size if nodes + relationships >= cache.SMALLEST else 0


def _saved(graph: TypedGraph, place: Path, conditions: dict[str, Any]) -> TypedGraph:
    nodes, edition = graph.nodes, secrets.token_hex(8)
    assert nodes.origin is not None
    database, stamp, *naming = astuple(nodes.origin)
    texts = [name for name in TEXT_COLUMNS if getattr(nodes, name) is not None]
    stored: dict[str, Any] = {"naming": naming, "texts": texts}
    stored |= {name: getattr(nodes, name) for name in ("label_sets", *NUMBER_COLUMNS)}
    stored |= {name: getattr(graph, name) for name in ("types", "notes", "offsets", "start", "end")}
    for name in texts:
        stored |= Texts.of(getattr(nodes, name)).entries(name)
    shelf = Shelf(place, edition)
    with progress.task("Saving the snapshot"):
        mapped = shelf.store("stored", stored) is not stored
    head = {"edition": edition, **conditions}
    state = database, stamp
    snapshot = Snapshot(place, head, state).serve(state, model=asdict(nodes.model))
    return (mapped and snapshot.graph()) or replace(
        graph, nodes=replace(nodes, memo=shelf.within("nodes")), memo=shelf
    )


def _empty(place: Path) -> None:
    """Delete the head first, and then all but the lock. Whoever has mapped a file keeps it."""
    for file in (place / _HEAD, *place.glob("*")):
        if file.name != _LOCK:
            with suppress(OSError):
                file.unlink()


def _explain(place: Path, error: OSError) -> None:
    progress.note(
        f"No snapshot can be kept in {place.parent}: {error.strerror or error}. So the next "
        "command will read the graph again. NEOANALYTICS_GRAPH_CACHE chooses another folder."
    )
