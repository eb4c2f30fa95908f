"""Reading every node or relationship in bounded chunks, by spans of internal ids."""

from collections.abc import Callable
from typing import Literal, TypeVar

import neo4j
import numpy as np

from neoanalytics import cypher
from neoanalytics.graph.arrays import Ints
from neoanalytics.parallel import map_batches, spans
from neoanalytics.store.batches import in_batches
from neoanalytics.store.connection import SESSIONS, Connection
from neoanalytics.store.failures import TransactionTooLargeError

Part = TypeVar("Part")
Spans = list[list[int]]
"""Pairs of a first and a last id."""

CHUNK = 100_000
RESIDUES = 1_000_003
"""A prime. Ids that follow any pattern fall evenly into its remainders, and so into shares."""
_SPARSEST = 4
"""At most this many ids are tried for each node or relationship that there is."""
MOST_SHARES = 1024
_GLANCE, _LISTED, _ALL = 100, 5_000, 2**62


def scan(
    connection: Connection,
    what: Literal["node", "relationship"],
    count: int,
    read: Callable[[Spans], list[Part]],
    size: Callable[[Part], int],
    most: int = CHUNK,
    scattered: Callable[[int], list[Part]] | None = None,
) -> list[Part]:
    """The parts that `read` returns for spans which cover all `count` nodes or relationships.

    Ids are usually dense but for the gaps that the bulk importer leaves, so a little more than
    the first `count` are tried blindly, up to `most` at a time. Only if that leaves some unread
    does the server scan for the range of the others. A range that is mostly gaps is never tried:
    `scattered(first)` reads all from the id `first` on, by default after listing their ids.
    """
    match = cypher.clauses(f"extract/all_{what}_ids")

    def dense(first: int, stop: int) -> list[Part]:
        chunk = max(min(most, (stop - first) // SESSIONS + 1), CHUNK // 10)
        chunks = [[[first + s.start, first + s.stop - 1]] for s in spans(stop - first, chunk)]
        return read_spans(read, chunks, what)

    def bounds(first: int, limit: int) -> neo4j.Record:
        query = cypher.query("extract/id_range", match=match)
        return connection.read(query, first=first, limit=limit)[0]

    def is_sparse(low: int, high: int) -> bool:
        return high - low > _SPARSEST * count + CHUNK // 10

    def sparse(first: int) -> list[Part]:
        if scattered:
            return scattered(first)
        return read_spans(read, spans_of(_listed(connection, match, first)), what)

    tried = count + count // 32
    if count >= CHUNK:  # a glance at the first few may spare a long pass that finds nothing
        low, high = bounds(0, _GLANCE)
        if low is not None and is_sparse(low, high):
            return sparse(0)
        tried = tried if low is not None and low < tried else 0
    parts = dense(0, tried)
    if sum(map(size, parts)) < count:
        low, high = bounds(tried, _ALL)
        if low is not None:
            parts += sparse(tried) if is_sparse(low, high) else dense(low, high + 1)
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


def read_at(connection: Connection, query: str, ids: Ints) -> list[neo4j.Record]:
    """The records of `query`, which takes a list of `$ids`, for one batch of them after another."""
    batches = in_batches(lambda at: connection.read(query, ids=ids[at].tolist()), len(ids), _LISTED)
    return [row for rows in batches for row in rows]


def integers(record: neo4j.Record, column: str) -> Ints:
    values = record[column]
    return np.fromiter(values, np.int64, len(values))


def _listed(connection: Connection, match: str, first: int, share: int = 0, of: int = 1) -> Ints:
    """The ids from `first` on, in ever more shares while the server cannot list them at once."""
    query = cypher.query("extract/id_list", match=match)
    try:
        row = connection.read(query, first=first, residues=RESIDUES, share=share, of=of)[0]
        return integers(row, "ids")
    except TransactionTooLargeError:
        if of >= MOST_SHARES:
            raise
    halves = (_listed(connection, match, first, half, 2 * of) for half in (share, share + of))
    return np.concatenate(list(halves))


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
