"""Parts of a projected graph, each read from Neo4j without the rest."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from neoanalytics import cypher, progress
from neoanalytics.errors import GraphChangedError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.measures import Weight
from neoanalytics.graph.model import Model
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.routes import spell_path
from neoanalytics.methods.projection import matrix
from neoanalytics.methods.projection.choice import split_attribute_via, uses_default
from neoanalytics.methods.projection.edges import Edges, require_edges, resolve
from neoanalytics.methods.projection.notes import projection_notes, property_note
from neoanalytics.model.view import bookkeeping_notes, sieve_of
from neoanalytics.store import census, expressions
from neoanalytics.store.connection import Connection
from neoanalytics.store.extraction import check_memory
from neoanalytics.store.node_table import Naming, indexer
from neoanalytics.store.properties import Neo4jProperties
from neoanalytics.store.scan import integers, read_at
from neoanalytics.store.surroundings_nodes import Directory
from neoanalytics.store.surroundings_worker import Whereabouts
from neoanalytics.store.vocabulary import read_vocabulary

CHANGED = "The graph changed while it was read, so the result may mix several of its states."
_HUB = 64
_FEW_PATHS = 5_000_000
_PATHS_A_RELATIONSHIP = 100


def needs_whole_graph(connection: Connection, projection: Projection, model: Model) -> str | None:
    """Why parts of this projection cannot be read by themselves, if they cannot.

    The server lists every path of a sequence, which through a large hub would never end.
    """
    for option in ("largest_component", "signatures", "about", *projection.lens.filters):
        if option in projection.parameters():
            return f"--{option.replace('_', '-')} depends on all of it"
    if projection.weight is not None and (
        projection.strong_links or not census.holds_numbers(connection, projection, model)
    ):
        return "--weight depends on all of it"
    own = [model.labels[name] for name in projection.label if name in model.labels]
    for label in (own or model.labels.values()) if uses_default(projection) else ():
        for name in (name for name, known in label.properties.items() if known.kind == "embedding"):
            return f"the groups of the embedding {name} depend on all of it"
    if projection.via is None and not projection.attribute_via:
        return None
    labels, types = read_vocabulary(connection)
    paths = {
        split_attribute_via(text, types, model.symmetric)[0] for text in projection.attribute_via
    }
    relationships = connection.counts().relationships
    most = max(_FEW_PATHS, _PATHS_A_RELATIONSHIP * relationships)
    for path in sorted(
        {*paths, resolve(projection, labels, types, model.symmetric).via}, key=spell_path
    ):
        if census.estimate_paths(connection, path) > most:
            return f"{spell_path(path)} has too many paths for Neo4j to list"
    return None


class Neo4jSurroundings:
    """The `Surroundings` of a projection. What concerns the whole graph is aggregated once."""

    def __init__(
        self, connection: Connection, naming: Naming, projection: Projection, model: Model
    ) -> None:
        self._given: Connection | None = connection
        self._naming, self._projection = naming, projection
        self.state = connection.state()
        local = connection.local is not None
        self._whereabouts = Whereabouts(connection.uri, connection.database, local, self.state[0])
        labels, types = read_vocabulary(connection)
        scope = resolve(projection, labels, types, model.symmetric)
        weight = None if projection.weight is None else Weight(projection.weight)
        scope = replace(scope, weight=weight)
        self._scope = scope = replace(scope, sieve=sieve_of(model, projection.lens))
        member = expressions.member("n", scope)
        with progress.task("Counting the projection"):
            weighing = census.read_weighing(connection, scope, weight.name) if weight else None
            self._links = expressions.links(scope, weighing, model.symmetric)
            size, self._edge_count = self._count(hub=_HUB)
            require_edges(size, self._edge_count)
            self._census = census.read_census(connection, naming, projection, scope, types, model)
            self._directory = Directory(connection, naming, model, self.state, member)
        self._notes = bookkeeping_notes(model) + projection_notes(
            scope,
            self._edge_count,
            property_note(weighing, scope) if weighing else "",
            self._census,
        )

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_given": None}

    def nodes(self) -> Nodes:
        """Whoever lists all nodes goes on to read many parts, so all degrees are counted now."""
        nodes = self._directory.everything(self._connection)
        if len(self._counted[0]) < len(nodes):
            self._count(hub=0)
        return nodes

    def locate(self, names: Sequence[str]) -> list[str]:
        return self._directory.locate(self._connection, names)

    def read(self, keys: Sequence[str], hops: int) -> AttributedGraph:
        connection, keys = self._connection, self.locate(keys)
        seeds = self._directory.ids(keys)
        inner, reached, edges = self._expand(np.unique(seeds), hops)
        nodes = self._directory.read(connection, reached)
        index = indexer(nodes)
        places = index(seeds)
        if (places < 0).any() or nodes.keys_at(places) != tuple(keys):
            raise GraphChangedError(
                "Nodes were deleted or replaced while the graph was read. Run the command again."
            )
        if self._given is not None:
            self._directory.remember(nodes)
        encodings = self._census.encodings
        matrix.check_memory(len(nodes), encodings, len(nodes) / self._census.size)
        values = Neo4jProperties(connection, self._naming).final_values(nodes, encodings)
        start, end = index(edges.start), index(edges.end)
        known = (start >= 0) & (end >= 0)
        part = AttributedGraph.from_edges(
            nodes,
            start[known],
            end[known],
            matrix.assemble(self._census, values, nodes),
            None if edges.weights is None else edges.weights[known],
        )
        return replace(
            part,
            degrees=self._degrees(part, inner),
            edge_count=self._edge_count,
            node_count=self._census.size,
            projection=self._projection,
            scope=self._scope,
            notes=self._notes + (() if connection.state() == self.state else (CHANGED,)),
        )

    @property
    def _connection(self) -> Connection:
        return self._given or self._whereabouts.connect()

    def _count(self, hub: int) -> tuple[int, int]:
        """The projection's nodes and edges. Keeps the degrees from `hub` up, in order of id."""
        member = expressions.member("n", self._scope)
        query = cypher.query("extract/projected_counts", member=member, links=self._links)
        row = self._connection.read(query, hub=hub)[0]
        ids, degrees = integers(row, "hubs"), integers(row, "degrees").astype(np.int32)
        order = np.argsort(ids)
        self._counted = ids[order], degrees[order]
        return row["nodes"], row["edges"]

    def _expand(self, seeds: Ints, hops: int) -> tuple[Ints, Ints, Edges]:
        """The ids nearer than `hops`, those within `hops`, and the edges of the first by id."""
        inner, reached = seeds[:0], seeds
        starts, ends, weights = [seeds[:0]], [seeds[:0]], [np.empty(0)]
        for _ in range(hops):
            frontier = np.setdiff1d(reached, inner)
            more = sum(row["count"] for row in self._ask("degree", frontier))
            held = sum(map(len, starts)) + more
            check_memory(min(len(reached) + more, self._census.size), held, "Ask about fewer nodes")
            for row in self._ask("projected_edges", frontier):
                here, there = integers(row, "ids"), integers(row, "others")
                for outgoing in (True, False) if row["outgoing"] is None else (row["outgoing"],):
                    starts.append(here if outgoing else there)
                    ends.append(there if outgoing else here)
                    weights.append(np.array(row["weights"], np.float64))
            inner, reached = reached, np.unique(np.concatenate([reached, *starts, *ends]))
        values = None if self._projection.weight is None else np.concatenate(weights)
        return inner, reached, Edges(np.concatenate(starts), np.concatenate(ends), values)

    def _degrees(self, part: AttributedGraph, inner: Ints) -> Ints:
        """Inner nodes have all their edges in `part`, and some others were counted beforehand."""
        ids, index, degrees = np.asarray(part.nodes.ids), indexer(part.nodes), part.degrees.copy()
        counted, theirs = self._counted
        at = np.searchsorted(counted, ids)
        known = at < np.searchsorted(counted, ids, side="right")
        degrees[known] = theirs[at[known]]
        for row in self._ask("projected_degrees", np.setdiff1d(ids[~known], inner)):
            degrees[index(integers(row, "ids"))] = integers(row, "degrees")
        return np.maximum(degrees, part.degrees)

    def _ask(self, file: str, ids: Ints) -> list[Any]:
        return read_at(self._connection, cypher.query(f"extract/{file}", links=self._links), ids)
