"""Reading one property of every relationship."""

import numpy as np

from neoanalytics import cypher, limits
from neoanalytics.graph.arrays import Ints, Objects, objects
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.projection.matrix import BYTES_PER_ITEM
from neoanalytics.store import expressions
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import indexer
from neoanalytics.store.properties import native
from neoanalytics.store.scan import Spans, integers, planned_for, scan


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
    count = connection.read(cypher.query("extract/counts"))[0]["relationships"]
    query = planned_for(
        cypher.query("extract/relationship_values", value=expressions.held("r[$name]")), count
    )
    index = indexer(graph.nodes)

    def read(chunk: Spans) -> list[tuple[str, int, Ints, Ints, Objects]]:
        parts = []
        for row in connection.read(query, spans=chunk, name=name):
            start, end = index(integers(row, "starts")), index(integers(row, "ends"))
            values = native(row["values"] or [None] * len(start))
            known = (start >= 0) & (end >= 0) & (row["type"] not in cypher.OWN_TYPES)
            parts.append((row["type"], len(start), start[known], end[known], values[known]))
        return parts

    parts = [p for p in scan(connection, "relationship", count, read, lambda p: p[1]) if len(p[2])]
    if not parts:
        none = np.empty(0, np.int32)
        return TypedGraph.build(graph.nodes, (), none, none, none)[0], objects([])
    kinds, _, starts, ends, values = zip(*parts, strict=True)
    types = tuple(sorted(set(kinds)))
    kind = np.repeat([types.index(name) for name in kinds], [len(part) for part in starts])
    ordered, order = TypedGraph.build(
        graph.nodes, types, kind, *map(np.concatenate, (starts, ends))
    )
    return ordered, np.concatenate(values)[order]
