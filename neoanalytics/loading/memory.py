"""Tables in memory as the `Source` of analyses."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints, Objects, objects
from neoanalytics.graph.arrow_values import as_names, as_texts, encoded, held, survey_of
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.columns import Layers
from neoanalytics.graph.encoding import SURVEYED, Encoding, Survey, Values
from neoanalytics.graph.inventory import Inventory, Labels
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.model import Model
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.sample import Drawn
from neoanalytics.graph.source import Read, Surroundings
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.loading.memory_sample import drawn_from, sample_of
from neoanalytics.loading.tables import Tables
from neoanalytics.methods.projection import edges
from neoanalytics.methods.projection.choice import reserved_properties
from neoanalytics.methods.projection.parts import HeldSurroundings
from neoanalytics.methods.projection.whole import census_of
from neoanalytics.model.inference import infer
from neoanalytics.model.naming import captioned
from neoanalytics.model.source import ModelledSource

_KEY = "id"
_NAMES = ("name", "title")


class MemorySource(ModelledSource):
    """Answers as Neo4j would after loading the tables. It is also their `Properties`."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._columns = {**tables.node_properties, _KEY: tables.keys}
        self._keys = tables.keys.cast(pa.large_string())
        self._order = pc.sort_indices(self._keys).to_numpy().astype(np.int64)

    def properties(self) -> "MemorySource":
        return self

    def typed_graph(self, lens: Lens | None = None, labels: tuple[str, ...] = ()) -> TypedGraph:
        return self.mapped_graph(lens, labels)

    def neighbourhood(
        self, ego: str, steps: int, lens: Lens | None = None
    ) -> tuple[TypedGraph, int]:
        graph = self.typed_graph(lens)
        return graph, graph.nodes.find(ego)

    def reader(self) -> Read:
        raise InputError(
            "Verifying runs Cypher, so it needs a database, and this graph is in memory. Load it "
            "with `db = neoanalytics.connect()` and `db.load(graph)`, and ask `db`."
        )

    def node_values(self, nodes: Nodes, name: str) -> Objects:
        return objects(held(self._column(name).take(self._rows(nodes))).to_pylist())

    def attributed_graph(self, projection: Projection) -> AttributedGraph:
        return self._project(projection)

    def surroundings(self, projection: Projection) -> Surroundings:
        return HeldSurroundings(self.attributed_graph(projection))

    def inventory(self, labels: Sequence[str], lens: Lens | None = None) -> Inventory:
        graph, order = self._sorted
        nodes, projection = replace(graph.nodes, model=self.model(lens)), Projection(tuple(labels))
        kept = edges.members(graph, edges.resolve(projection, nodes.label_counts(), graph.types))
        kept &= bool(labels) | ~nodes.carrying(nodes.model.with_role("bookkeeping"))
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
            census_of(nodes.take(np.flatnonzero(kept)), self),
        )

    def reserved(self) -> dict[str, str]:
        return reserved_properties(_KEY, _NAMES, ())

    def survey(self, nodes: Nodes, names: Sequence[str] = ()) -> Survey:
        columns = {name: c for name, c in self._columns.items() if not names or name in names}
        return survey_of(columns, self._rows(nodes))

    def texts(self, nodes: Nodes, names: Sequence[str]) -> list[Objects]:
        columns = (
            as_names(self._column(name)).take(self._rows(nodes)).fill_null("") for name in names
        )
        return [column.to_numpy(zero_copy_only=False) for column in columns]

    def search(self, nodes: Nodes, names: Sequence[str], text: str) -> dict[str, Ints]:
        rows = self._rows(nodes)
        texts = (as_texts(self._column(name)) for name in names)
        equal = (pc.equal(own, text).fill_null(False).take(rows) for own in texts)
        return {name: np.flatnonzero(own) for name, own in zip(names, equal, strict=True)}

    def values(self, nodes: Nodes, encodings: Sequence[Encoding]) -> list[Values]:
        rows, found = self._rows(nodes), []
        for encoding in encodings:
            wanted = pa.array(rows, mask=nodes.carrying(encoding.skipped))
            found.append(encoded(self._columns[encoding.property].take(wanted), encoding))
        return found

    def _inferred(self) -> Model:
        return self._stored().nodes.model

    def _stored(self) -> TypedGraph:
        return self._sorted[0]

    def _layers(self, stored: TypedGraph, name: str, types: Collection[str]) -> dict[str, Layers]:
        column, order = self._tables.relationship_properties.get(name), self._sorted[1]
        if column is None:
            return {}
        found = {kind: held(column.take(order[stored.span(kind)])) for kind in types}
        return {kind: [own] for kind, own in found.items() if own.null_count < len(own)}

    def _drawn(self, stored: TypedGraph) -> Drawn:
        columns, order = self._tables.relationship_properties, self._sorted[1]
        return {kind: drawn_from(columns, order[stored.span(kind)]) for kind in stored.types}

    def _surveys(self, stored: TypedGraph) -> dict[str, Survey]:
        columns, order = self._tables.relationship_properties, self._sorted[1]
        firsts = {kind: np.sort(order[stored.span(kind)])[:SURVEYED] for kind in stored.types}
        return {kind: survey_of(columns, rows) for kind, rows in firsts.items()}

    def _column(self, name: str) -> pa.Array:
        return self._columns.get(name, pa.nulls(len(self._order)))

    @cached_property
    def _sorted(self) -> tuple[TypedGraph, Ints]:
        """The typed graph, and the tables' row of each of its relationships."""
        tables = self._tables
        place = np.empty(len(self._order), np.int32)
        place[self._order] = np.arange(len(place))
        used, kind = np.unique(tables.kind, return_inverse=True)
        types = tuple(tables.types[entry] for entry in used)
        model = infer(sample_of(tables, self._columns), _KEY, _NAMES)
        nodes = captioned(self._nodes(), model, self, whole=True)
        return TypedGraph.build(nodes, types, kind, place[tables.start], place[tables.end])

    def _nodes(self) -> Nodes:
        tables = self._tables
        keys = self._keys.take(self._order).to_numpy(zero_copy_only=False)
        texts = (as_names(self._column(name)) for name in _NAMES)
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


def _connections(graph: TypedGraph) -> dict[tuple[Labels, str, Labels], int]:
    sets, of_node = graph.nodes.label_sets, graph.nodes.label_set.astype(np.int64)
    counts: Counter[tuple[Labels, str, Labels]] = Counter()
    for kind in graph.types:
        span = graph.span(kind)
        pairs = of_node[graph.start[span]] * len(sets) + of_node[graph.end[span]]
        for pair, count in zip(*np.unique(pairs, return_counts=True), strict=True):
            counts[sets[pair // len(sets)], kind, sets[pair % len(sets)]] = int(count)
    return counts
