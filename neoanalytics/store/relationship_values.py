"""Reading one property of every relationship."""

from functools import partial

import neo4j
import numpy as np

from neoanalytics import cypher, limits
from neoanalytics.graph.arrays import Ints, Objects, objects
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.projection.matrix import BYTES_PER_ITEM
from neoanalytics.store import expressions
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import indexer
from neoanalytics.store.properties import native
from neoanalytics.store.relationship_scan import RelationshipScan
from neoanalytics.store.scan import CHUNK, integers


def read_relationship_values(
    connection: Connection, graph: TypedGraph, name: str
) -> tuple[TypedGraph, Objects]:
    """The relationships between the nodes of `graph`, read again with one property."""
    items = connection.read(cypher.query("extract/relationship_items"), name=name)[0]["items"]
    limits.MEMORY.check(
        (items + len(graph.start)) * BYTES_PER_ITEM,
        f"Reading {name!r} of {len(graph.start):,} relationships needs about",
        "Choose a smaller property",
    )
    count = connection.counts().relationships
    query = partial(cypher.query, "extract/relationship_values", value=expressions.held("r[$name]"))
    index = indexer(graph.nodes)

    def convert(row: neo4j.Record) -> tuple[str, Ints, Ints, Objects]:
        start, end = index(integers(row, "starts")), index(integers(row, "ends"))
        values = native(row["values"] or [None] * len(start))
        known = (start >= 0) & (end >= 0) & (row["type"] not in cypher.OWN_TYPES)
        return row["type"], start[known], end[known], values[known]

    assert graph.nodes.ids is not None
    reader = RelationshipScan(connection, query, convert, CHUNK, {"name": name})
    parts = [part for part in reader.of(graph.nodes.ids, count) if len(part[1])]
    if not parts:
        none = np.empty(0, np.int32)
        return TypedGraph.build(graph.nodes, (), none, none, none)[0], objects([])
    kinds, starts, ends, values = zip(*parts, strict=True)
    types = tuple(sorted(set(kinds)))
    kind = np.repeat([types.index(name) for name in kinds], [len(part) for part in starts])
    ordered, order = TypedGraph.build(
        graph.nodes, types, kind, *map(np.concatenate, (starts, ends))
    )
    return ordered, np.concatenate(values)[order]
