"""Tables in memory as the `Source` of analyses."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.graph.arrays import Ints, Objects, objects
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.encoding import Encoding, Survey, Values
from neoanalytics.graph.inventory import Inventory, Labels
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Surroundings
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.loading.memory_values import encoded, survey_of
from neoanalytics.loading.tables import Tables
from neoanalytics.methods.projection import edges
from neoanalytics.methods.projection.choice import reserved_properties
from neoanalytics.methods.projection.parts import HeldSurroundings
from neoanalytics.methods.projection.whole import project, read_attributes

_KEY = "id"
_NAMES = ("name", "title")


class MemorySource:
    """Answers as Neo4j would after loading the tables. It is also their `Properties`."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._columns = {**tables.node_properties, _KEY: tables.keys}
        self._keys = tables.keys.cast(pa.large_string())
        self._order = pc.sort_indices(self._keys).to_numpy().astype(np.int64)

    def typed_graph(self) -> TypedGraph:
        return self._sorted[0]

    def neighbourhood(self, ego: str, steps: int) -> tuple[TypedGraph, int]:
        graph = self.typed_graph()
        return graph, graph.nodes.find(ego)

    def node_values(self, nodes: Nodes, name: str) -> Objects:
        return _python_values(self._columns.get(name), self._rows(nodes))

    def relationship_values(self, name: str) -> tuple[TypedGraph, Objects]:
        graph, order = self._sorted
        return graph, _python_values(self._tables.relationship_properties.get(name), order)

    def attributed_graph(self, projection: Projection) -> AttributedGraph:
        return project(self, self, projection)

    def surroundings(self, projection: Projection) -> Surroundings:
        return HeldSurroundings(self.attributed_graph(projection))

    def inventory(self, labels: Sequence[str]) -> Inventory:
        graph, order = self._sorted
        nodes, projection = graph.nodes, Projection(label=tuple(labels))
        kept = edges.members(graph, edges.resolve(projection, nodes.label_counts(), graph.types))
        groups = {labels: nodes.label_set == at for at, labels in enumerate(nodes.label_sets)}
        on_relationships = self._tables.relationship_properties
        return Inventory(
            {labels: int(group.sum()) for labels, group in groups.items()},
            _connections(graph),
            {
                labels: survey_of(self._columns, self._order[group & kept])
                for labels, group in groups.items()
            },
            {kind: survey_of(on_relationships, order[graph.span(kind)]) for kind in graph.types},
            read_attributes(graph, np.flatnonzero(kept), self, projection)[0],
        )

    def reserved(self) -> dict[str, str]:
        return reserved_properties(_KEY, _NAMES, ())

    def survey(self, nodes: Nodes, names: Sequence[str] = ()) -> Survey:
        columns = {name: c for name, c in self._columns.items() if not names or name in names}
        return survey_of(columns, self._rows(nodes))

    def values(self, nodes: Nodes, encodings: Sequence[Encoding]) -> list[Values]:
        rows = self._rows(nodes)
        return [encoded(self._columns[encoding.property].take(rows)) for encoding in encodings]

    @cached_property
    def _sorted(self) -> tuple[TypedGraph, Ints]:
        """The typed graph, and the tables' row of each of its relationships."""
        tables = self._tables
        place = np.empty(len(self._order), np.int32)
        place[self._order] = np.arange(len(place))
        used, kind = np.unique(tables.kind, return_inverse=True)
        types = tuple(tables.types[entry] for entry in used)
        return TypedGraph.build(self._nodes(), types, kind, place[tables.start], place[tables.end])

    def _nodes(self) -> Nodes:
        tables = self._tables
        keys = self._keys.take(self._order).to_numpy(zero_copy_only=False)
        texts = [
            column.cast(pa.large_string())
            for name in _NAMES
            if (column := self._columns.get(name)) is not None
            and not pa.types.is_nested(column.type)
        ]
        names = pc.coalesce(*texts, self._keys).take(self._order).to_numpy(zero_copy_only=False)
        label_sets = [tuple(sorted(labels)) for labels in tables.label_sets]
        distinct = {labels: at for at, labels in enumerate(sorted(set(label_sets)))}
        label_set = np.array([distinct[labels] for labels in label_sets], np.int32)
        names = np.where(names == "", keys, names)
        return Nodes(keys, names, tuple(distinct), label_set[tables.label_set[self._order]])

    def _rows(self, nodes: Nodes) -> Ints:
        """The tables' row of each of `nodes`."""
        if len(nodes) == len(self._order):
            return self._order
        return np.asarray(pc.index_in(pa.array(nodes.keys, pa.large_string()), self._keys))


def _python_values(column: pa.Array | None, rows: Ints) -> Objects:
    return objects([None] * len(rows) if column is None else column.take(rows).to_pylist())


def _connections(graph: TypedGraph) -> dict[tuple[Labels, str, Labels], int]:
    sets, of_node = graph.nodes.label_sets, graph.nodes.label_set.astype(np.int64)
    counts: Counter[tuple[Labels, str, Labels]] = Counter()
    for kind in graph.types:
        span = graph.span(kind)
        pairs = of_node[graph.start[span]] * len(sets) + of_node[graph.end[span]]
        for pair, count in zip(*np.unique(pairs, return_counts=True), strict=True):
            counts[sets[pair // len(sets)], kind, sets[pair % len(sets)]] = int(count)
    return counts
