"""Reading every node or relationship in bounded chunks, by spans of internal ids."""

from collections.abc import Callable
from typing import Literal, TypeVar

import neo4j
import numpy as np

from neoanalytics import cypher
from neoanalytics.graph.arrays import Ints
from neoanalytics.parallel import map_batches, spans
from neoanalytics.store.connection import SESSIONS, Connection
from neoanalytics.store.failures import TransactionTooLargeError

Part = TypeVar("Part")
Spans = list[list[int]]
"""Pairs of a first and a last id."""

CHUNK = 100_000


def scan(
    connection: Connection,
    what: Literal["node", "relationship"],
    count: int,
    read: Callable[[Spans], list[Part]],
    size: Callable[[Part], int],
    most: int = CHUNK,
) -> list[Part]:
    """The parts that `read` returns for spans which cover all `count` nodes or relationships.

    Ids are usually dense but for the gaps that the bulk importer leaves, so a little more than
    the first `count` are tried blindly, up to `most` at a time. Only if that leaves some unread
    does the server scan for where the others lie.
    """
    tried = count + count // 32
    chunk = max(min(most, tried // SESSIONS + 1), CHUNK // 10)
    parts = read_spans(read, [[[s.start, s.stop - 1]] for s in spans(tried, chunk)], what)
    if sum(map(size, parts)) < count:
        rest = connection.read(cypher.query(f"extract/{what}_spans"), first=tried)
        parts += read_spans(read, _chunks([[row["first"], row["last"]] for row in rest]), what)
    return parts


def planned_for(query: str, relationships: int) -> str:
    """`query`, which seeks relationships by id, with a plan of its own for this order of size.

    For a handful of relationships Neo4j scans them all for each id instead, and it would reuse
    that plan, in quadratic time, after the graph has grown.
    """
    version, _, rest = query.partition("\n")
    return f"{version}\nWITH 0 AS digits_{len(str(relationships))}\n{rest}"


def spans_of(ids: Ints) -> list[Spans]:
    """Chunks of spans that cover exactly `ids`."""
    ids = np.unique(ids)
    breaks = np.flatnonzero((np.diff(ids, prepend=-2) != 1) | (ids % CHUNK == 0))
    lasts = ids[np.append(breaks[1:], len(ids))[: len(breaks)] - 1]
    return _chunks(np.column_stack([ids[breaks], lasts]).tolist())


def read_spans(read: Callable[[Spans], list[Part]], chunks: list[Spans], what: str) -> list[Part]:
    """`read` each chunk, on several sessions at once."""
    outcomes = map_batches(
        _read_or_split, read, chunks, description=f"Reading {what}s", threads=SESSIONS
    )
    return [part for parts in outcomes for part in parts]


def integers(record: neo4j.Record, column: str) -> Ints:
    values = record[column]
    return np.fromiter(values, np.int64, len(values))


def _chunks(all_spans: Spans) -> list[Spans]:
    chunks: list[Spans] = []
    room = 0
    for first, last in all_spans:
        if last - first >= room:
            chunks.append([])
            room = CHUNK
        chunks[-1].append([first, last])
        room -= last - first + 1
    return chunks


def _read_or_split(read: Callable[[Spans], list[Part]], chunk: Spans) -> list[Part]:
    try:
        return read(chunk)
    except TransactionTooLargeError:
        first, last = chunk[0]
        if len(chunk) > 1:
            halves = chunk[: len(chunk) // 2], chunk[len(chunk) // 2 :]
        elif first < last:
            halves = [[first, (first + last) // 2]], [[(first + last) // 2 + 1, last]]
        else:
            raise
        return [part for half in halves for part in _read_or_split(read, half)]
