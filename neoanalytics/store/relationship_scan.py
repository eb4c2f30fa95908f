"""Visiting every relationship in bounded chunks: by its id, or else from its start node.

The block format of Enterprise and Aura scatters relationships' ids up to 2^60. It keeps them with
their nodes, though, so that following each node's outgoing relationships costs little.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, NamedTuple

import neo4j
import numpy as np

from neoanalytics import cypher
from neoanalytics.graph.arrays import Ints
from neoanalytics.parallel import map_batches
from neoanalytics.store.connection import SESSIONS, Connection
from neoanalytics.store.failures import TransactionTooLargeError
from neoanalytics.store.scan import (
    MOST_SHARES,
    RESIDUES,
    Part,
    Spans,
    integers,
    planned_for,
    read_spans,
    scan,
    spans_of,
)

_HUB_CHUNKS = 4
"""Each share of a hub walks all its relationships, so a share is as large as this many chunks."""


class _Starts(NamedTuple):
    """Some nodes' outgoing relationships: all of them, or one share `of` several."""

    ids: Ints
    share: int = 0
    of: int = 1


@dataclass(frozen=True)
class RelationshipScan(Generic[Part]):
    """Runs a query for chunks of about `most` relationships, and converts each row as it arrives.

    `query(match=…)` continues from `(a)-[r]->(b)`, and its rows count what they cover as `seen`.
    """

    connection: Connection
    query: Callable[..., str]
    convert: Callable[[neo4j.Record], Part]
    most: int
    parameters: Mapping[str, Any] = field(default_factory=dict)

    def of(self, nodes: Ints, count: int) -> list[Part]:
        """Parts with every relationship that leaves one of `nodes`. The database has `count`."""
        by_id = self._query("extract/relationships_by_id", count)
        found = scan(
            self.connection,
            "relationship",
            count,
            lambda spans: self._read(by_id, spans=spans),
            lambda part: part[1],
            self.most,
            partial(self._from_nodes, nodes, count),
        )
        return [part for part, _ in found]

    def _query(self, file: str, count: int) -> str:
        return planned_for(self.query(match=cypher.clauses(file)), count)

    def _read(self, query: str, **chunk: Any) -> list[tuple[Part, int]]:
        rows = self.connection.read(query, **chunk, **self.parameters)
        return [(self.convert(row), row["seen"]) for row in rows]

    def _from_nodes(self, nodes: Ints, count: int, first: int) -> list[tuple[Part, int]]:
        """The relationships with ids from `first` on."""
        query = self._query("extract/relationships_by_start", count)

        def read(query: str, starts: _Starts) -> list[tuple[Part, int]]:
            ids, share, of = starts
            try:
                return self._read(
                    query, ids=ids.tolist(), first=first, residues=RESIDUES, share=share, of=of
                )
            except TransactionTooLargeError:
                if of >= MOST_SHARES:
                    raise
            if len(ids) > 1:
                halves = [_Starts(half) for half in np.array_split(ids, 2)]
            else:
                halves = [_Starts(ids, half, 2 * of) for half in (share, share + of)]
            return [part for half in halves for part in read(query, half)]

        chunks = _chunks(*self._degrees(nodes), self.most)
        outcomes = map_batches(
            read, query, chunks, description="Reading relationships", threads=SESSIONS
        )
        return [part for parts in outcomes for part in parts]

    def _degrees(self, nodes: Ints) -> tuple[Ints, Ints]:
        """Those of `nodes` that relationships leave, and how many leave each."""
        query = cypher.query("extract/out_degrees")

        def read(spans: Spans) -> list[Ints]:
            (row,) = self.connection.read(query, spans=spans)
            return [np.stack([integers(row, "ids"), integers(row, "degrees")])]

        parts = read_spans(read, spans_of(nodes), "degree")
        ids, degrees = np.hstack([np.empty((2, 0), np.int64), *parts])
        return ids, degrees


def _chunks(ids: Ints, degrees: Ints, most: int) -> list[_Starts]:
    """Neighbouring nodes together, with at most `most` relationships, and each hub apart."""
    size = max(1, min(most // 2, max(int(degrees.sum()) // SESSIONS + 1, most // 30)))
    hub = degrees > size
    chunks = []
    for place in np.flatnonzero(hub).tolist():
        of = -(-int(degrees[place]) // (_HUB_CHUNKS * most))
        chunks += [_Starts(ids[place : place + 1], share, of) for share in range(of)]
    cuts = np.flatnonzero(np.diff(np.cumsum(degrees[~hub]) // size)) + 1
    return chunks + [_Starts(part) for part in np.split(ids[~hub], cuts) if len(part)]
