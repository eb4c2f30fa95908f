"""Reading all relationships into index arrays: type by type where that suits, else by id."""

from collections import defaultdict
from contextlib import suppress
from functools import partial

import neo4j
import numpy as np

from neoanalytics import cypher
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.scratch import Scratch
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.parallel import cores, map_batches, on_threads
from neoanalytics.store.connection import SESSIONS, Connection
from neoanalytics.store.failures import TransactionTooLargeError
from neoanalytics.store.node_table import IdIndex, indexer
from neoanalytics.store.relationship_scan import RelationshipScan
from neoanalytics.store.scan import integers
from neoanalytics.store.vocabulary import read_vocabulary

Part = tuple[str, Ints]
"""A type, and some of its relationships as `pairs_of` gives them."""

_PACKABLE_IDS = 2**30
_SIGNS = np.int64(-(2**63) + 2**31)
"""The sign bits of both halves of an integer."""
_CHUNK = 300_000
_WORTH_A_QUERY = 50_000
"""Types must hold this many relationships on average to repay the planning of a query each."""


def read_relationships(
    connection: Connection, nodes: Nodes, count: int, scratch: Scratch | None = None
) -> TypedGraph:
    """All relationships between `nodes`. The database holds `count` in all."""
    assert nodes.ids is not None
    index, room = indexer(nodes), scratch or Scratch()
    packed = nodes.ids.max(initial=0) < _PACKABLE_IDS
    if packed and (types := _types_to_read_whole(connection, count)):
        with suppress(TransactionTooLargeError):  # spans, unlike types, can be split
            return assemble(nodes, _by_type(connection, index, types), room)
    return assemble(nodes, _by_id(connection, nodes.ids, index, count, packed, room), room)


def pairs_of(start: Ints, end: Ints) -> Ints:
    """Both indices in one sortable integer, for relationships both of whose nodes were read."""
    known = (start | end) >= 0
    return (start[known].astype(np.int64) << 32) | end[known]


def assemble(nodes: Nodes, parts: list[Part], scratch: Scratch | None = None) -> TypedGraph:
    """The graph of `parts`, sorted by type, start and end, without our own types."""
    by_type, room = defaultdict(list), scratch or Scratch()
    for kind, pairs in parts:
        if len(pairs) and kind not in cypher.OWN_TYPES:
            by_type[kind].append(pairs)
    types = tuple(sorted(by_type))
    offsets = np.cumsum([0, *(sum(map(len, by_type[kind])) for kind in types)])
    start, end = room.empty(offsets[-1], np.int32), room.empty(offsets[-1], np.int32)

    def fill(place: int) -> None:
        pairs = room.joined(by_type[types[place]], np.int64)
        pairs.sort()
        span = slice(offsets[place], offsets[place + 1])
        end[span] = pairs  # keeps the lower half
        start[span] = np.right_shift(pairs, 32, out=pairs)

    list(on_threads(fill, range(len(types)), cores()))
    return TypedGraph(nodes, types, offsets, start, end)


def _types_to_read_whole(connection: Connection, count: int) -> list[str]:
    """The user's types if they are few, indexed and within a chunk each; otherwise none.

    The server then need not look up each relationship's type, which is a third of its work.
    """
    if count < _WORTH_A_QUERY:
        return []
    _, types = read_vocabulary(connection)
    if not len(types) * _WORTH_A_QUERY <= count <= len(types) * _CHUNK:
        return []
    counts = ", ".join(f"COUNT {{ ()-[:{cypher.name(kind)}]->() }}" for kind in types)
    sizes = connection.read(cypher.query("extract/type_counts", counts=counts))[0]["counts"]
    if max(sizes) > _CHUNK:
        return []
    return types if connection.read_if_allowed(cypher.query("extract/type_index")) else []


def _by_type(connection: Connection, index: IdIndex, types: list[str]) -> list[Part]:
    def read(connection: Connection, kind: str) -> Part:
        query = cypher.query("extract/relationships_of_type", type=cypher.name(kind))
        return kind, _unpacked(index, integers(connection.read(query)[0], "ends"))

    return map_batches(
        read, connection, types, description="Reading relationships", threads=SESSIONS
    )


def _by_id(
    connection: Connection, ids: Ints, index: IdIndex, count: int, packed: bool, scratch: Scratch
) -> list[Part]:
    def convert(row: neo4j.Record) -> Part:
        ends = integers(row, "ends")
        if packed:
            return row["type"], scratch.hold(_unpacked(index, ends))
        return row["type"], scratch.hold(pairs_of(index(integers(row, "starts")), index(ends)))

    file = "extract/relationships_packed" if packed else "extract/relationships"
    return RelationshipScan(connection, partial(cypher.query, file), convert, _CHUNK).of(ids, count)


def _unpacked(index: IdIndex, ends: Ints) -> Ints:
    """`pairs_of` for ids that share an integer: each half becomes an index where it stands."""
    halves = index(ends.view(np.int32))
    pairs: Ints = halves.view(np.int64)
    return pairs if halves.min(initial=0) >= 0 else pairs[pairs & _SIGNS == 0]
