"""Neo4j as the `Source` of analyses."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from neoanalytics.errors import LimitError
from neoanalytics.graph.arrays import Objects
from neoanalytics.graph.encoding import Survey
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.model import Model, Structure
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.sample import Drawn
from neoanalytics.graph.source import Read, Surroundings
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.model.source import ModelledSource, structure_of
from neoanalytics.model.view import suits_parts
from neoanalytics.parallel import Outcome
from neoanalytics.store.connection import Connection
from neoanalytics.store.extraction import check_memory, read_graph, read_neighbourhood
from neoanalytics.store.load.readiness import ensure_ready
from neoanalytics.store.node_table import Naming
from neoanalytics.store.properties import Neo4jProperties
from neoanalytics.store.sampling import read_drawn, read_model
from neoanalytics.store.snapshot.columns import SnapshotProperties
from neoanalytics.store.snapshot.current import Snapshot, State, is_possible, snapshot_graph

if TYPE_CHECKING:
    from neoanalytics.graph.attributed import AttributedGraph
    from neoanalytics.graph.columns import Column, Layers
    from neoanalytics.graph.inventory import Inventory
    from neoanalytics.store.surroundings import Neo4jSurroundings

_ATTEMPTS = 2


class Neo4jSource(ModelledSource):
    """Reads through one connection, and keeps what it last read for as long as that is current.

    The projection's modules are imported on first use, as the typed commands do not need them.
    """

    def __init__(self, connection: Connection, naming: Naming) -> None:
        self.connection = connection
        self.naming = naming
        self._current: tuple[State, TypedGraph] | None = None
        self._model: tuple[State, Model] | None = None
        self._projected: tuple[State, AttributedGraph] | None = None
        self._reader: tuple[Projection, Neo4jSurroundings] | None = None

    def properties(self) -> Neo4jProperties:
        if (current := self._current) and current[1].memo.lasting:
            return SnapshotProperties(self.connection, self.naming, current[1].nodes)
        return Neo4jProperties(self.connection, self.naming)

    def typed_graph(self, lens: Lens | None = None, labels: tuple[str, ...] = ()) -> TypedGraph:
        return self._through(self._stored(in_memory=True), lens, labels).graph

    def structure(self, lens: Lens | None = None, *, unread: bool = False) -> Structure:
        from neoanalytics.store.schema import read_joins

        if not unread or (lens is not None and lens.filters):
            return super().structure(lens)
        model = self.model(lens)
        return structure_of(model, read_joins(self.connection, model), {}, lens or Lens())

    def neighbourhood(
        self, ego: str, steps: int, lens: Lens | None = None
    ) -> tuple[TypedGraph, int]:
        lens = lens or Lens()
        if not suits_parts(lens, model := self.model(lens)):
            graph = self.typed_graph(lens)
            return graph, graph.nodes.find(ego)
        part, place = read_neighbourhood(self.connection, self.naming, model, ego, steps)
        graph = self._view(part, lens, whole=False).graph
        index = graph.nodes.index_of(part.nodes.keys[place])
        return graph, graph.nodes.find(ego) if index is None else index

    def reader(self) -> Read:
        return lambda query, parameters: list(map(dict, self.connection.read(query, **parameters)))

    def node_values(self, nodes: Nodes, name: str) -> Objects:
        return self.properties().stored(nodes, name)

    def relationship_columns(
        self, names: Sequence[str], lens: Lens | None = None, types: Collection[str] | None = None
    ) -> tuple[TypedGraph, list["Column"]]:
        read = super().relationship_columns
        (graph, columns), state = self._undisturbed(lambda: read(names, lens, types))
        return graph if state else replace(graph, notes=_noted(graph.notes, state)), columns

    def attributed_graph(self, projection: Projection) -> "AttributedGraph":
        if self._projected:
            read_in, graph = self._projected
            if graph.projection == projection and read_in == self.connection.state():
                return graph
            self._projected = None
        graph, state = self._undisturbed(lambda: self._project(projection))
        if state:
            self._projected = state, graph
        return replace(graph, notes=_noted(graph.notes, state))

    def spreads_whole(self, projection: Projection) -> bool:
        """It does if there is a snapshot to make it from, and memory for it."""
        ensure_ready(self.connection)
        try:
            if not (is_possible(self.connection, self.naming) and self._stored().memo.lasting):
                return False
            self.attributed_graph(projection)
        except LimitError:
            return False
        return True

    def surroundings(self, projection: Projection) -> Surroundings:
        from neoanalytics.methods.projection.parts import HeldSurroundings
        from neoanalytics.store.surroundings import Neo4jSurroundings, needs_whole_graph

        ensure_ready(self.connection)
        if self._reader:
            last, reader = self._reader
            if last == projection and reader.state == self.connection.state():
                return reader
        model = self.model(projection.lens)
        if reason := needs_whole_graph(self.connection, projection, model):
            graph = self.attributed_graph(projection)
            note = f"The whole graph was read, because {reason}."
            return HeldSurroundings(replace(graph, notes=(*graph.notes, note)))
        reader = Neo4jSurroundings(self.connection, self.naming, projection, model)
        self._reader = projection, reader
        return reader

    def inventory(self, labels: Sequence[str], lens: Lens | None = None) -> "Inventory":
        from neoanalytics.store.schema import read_inventory

        return read_inventory(self.connection, self.naming, labels, self.model(lens))

    def _inferred(self) -> Model:
        ensure_ready(self.connection)
        state = self.connection.state()
        if self._current and self._current[0] == state:
            return self._current[1].nodes.model
        if not (self._model and self._model[0] == state):
            found = Snapshot.find(self.connection, self.naming, state)
            self._model = state, found.model if found else read_model(self.connection, self.naming)
        return self._model[1]

    def _stored(self, *, in_memory: bool = False) -> TypedGraph:
        """For work `in_memory`, a graph that would not fit there is refused before it is read."""
        ensure_ready(self.connection)
        state = self.connection.state()
        held = self._current[1] if self._current and self._current[0] == state else None
        if in_memory:
            check_memory(*(len(held.nodes), len(held.start)) if held else self.connection.counts())
        if held:
            return held
        self._current = self._viewed = None
        found = Snapshot.find(self.connection, self.naming, state)
        graph = found.graph() if found else None
        if graph is None:
            reading = self.connection, self.naming
            graph, settled = snapshot_graph(*reading) or read_graph(*reading)
            if not settled:
                return graph
        graph = replace(graph, nodes=replace(graph.nodes, search=self.properties().search))
        assert graph.nodes.origin is not None
        self._current = (graph.nodes.origin.database, graph.nodes.origin.stamp), graph
        return graph

    def _layers(self, stored: TypedGraph, name: str, types: Collection[str]) -> "dict[str, Layers]":
        from neoanalytics.store.relationship_columns import RelationshipColumns

        return RelationshipColumns(self.connection, stored).layers(name, types)

    def _surveys(self, stored: TypedGraph) -> dict[str, Survey]:
        from neoanalytics.store.relationship_columns import RelationshipColumns

        return RelationshipColumns(self.connection, stored).survey()

    def _drawn(self, stored: TypedGraph) -> Drawn:
        sizes = {kind: (span := stored.span(kind)).stop - span.start for kind in stored.types}
        return read_drawn(self.connection, sizes)

    def _undisturbed(self, read: Callable[[], Outcome]) -> tuple[Outcome, State | None]:
        """What `read` returns, and the state that lasted throughout, if any attempt saw one."""
        ensure_ready(self.connection)
        state = self.connection.state()
        for _ in range(_ATTEMPTS):
            outcome = read()
            before, state = state, self.connection.state()
            if state == before:
                return outcome, state
        return outcome, None


def _noted(notes: tuple[str, ...], state: State | None) -> tuple[str, ...]:
    from neoanalytics.store.surroundings import CHANGED

    return notes if state or CHANGED in notes else (*notes, CHANGED)
