"""Neo4j as the `Source` of analyses."""

from neoanalytics import cypher
from neoanalytics.errors import InputError
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.store import cache
from neoanalytics.store.connection import Connection
from neoanalytics.store.extraction import read_graph, read_neighbourhood
from neoanalytics.store.node_table import Naming


class Neo4jSource:
    """Reads through one connection, and keeps the typed graph for as long as it is current."""

    def __init__(self, connection: Connection, naming: Naming) -> None:
        self.connection = connection
        self.naming = naming
        self._current: tuple[tuple[str, str], TypedGraph] | None = None

    def typed_graph(self) -> TypedGraph:
        self._prepare()
        state = self.connection.state()
        if self._current and self._current[0] == state:
            return self._current[1]
        self._current = None
        graph = cache.load(self.connection, self.naming, state)
        if graph is None:
            graph, settled = read_graph(self.connection, self.naming)
            if not settled:
                return graph
            cache.save(self.connection, self.naming, graph)
        assert graph.nodes.origin is not None
        self._current = (graph.nodes.origin.database, graph.nodes.origin.stamp), graph
        return graph

    def neighbourhood(self, ego: str, steps: int) -> tuple[TypedGraph, int]:
        self._prepare()
        return read_neighbourhood(self.connection, self.naming, ego, steps)

    def _prepare(self) -> None:
        """Refuse an empty or half-loaded database; give a new local one the demo."""
        if not self.connection.read(cypher.query("extract/any_node")):
            raise InputError(
                "The database is empty. Load your graph with `neoanalytics load NODES.csv "
                "RELS.csv`, or the demo with `neoanalytics load --demo`."
            )
