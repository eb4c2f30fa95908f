"""Reading relationships' properties into columns, which the graph's memo keeps.

Values arrive with their relationships' ids. Parallel relationships lie in the order of their ids,
so their values stay together across columns, whenever each is read. Whoever calls checks that the
graph held still.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import partial

import neo4j
import numpy as np
import pyarrow as pa

from neoanalytics import cypher, limits
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.columns import Layers
from neoanalytics.graph.encoding import (
    SECONDS_A_DAY,
    SECONDS_A_MONTH,
    SURVEYED,
    Survey,
    survey_from,
    survey_piece,
)
from neoanalytics.graph.memo import Piece
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.store import expressions
from neoanalytics.store.census import read_survey
from neoanalytics.store.connection import Connection
from neoanalytics.store.failures import TransactionTooLargeError
from neoanalytics.store.node_table import IdIndex, indexer
from neoanalytics.store.properties import ITEMS_A_CHUNK, surveys_by_group
from neoanalytics.store.relationship_scan import RelationshipScan
from neoanalytics.store.scan import CHUNK, Part, integers

_DATED = "CASE WHEN 1 <= held.year <= 9999 THEN {} END"
"""A date that Python cannot hold counts as missing."""
_MICROSECONDS = _DATED.format("{0}.epochSeconds * 1000000 + {0}.microsecond")
_CLOCK = "(held.hour * 3600 + held.minute * 60 + held.second) * 1000000 + held.microsecond"
_LAYERS: dict[str, tuple[str, pa.DataType]] = {
    "INTEGER": ("held", pa.int64()),
    "FLOAT": ("held", pa.float64()),
    "STRING": ("held", pa.large_string()),
    "BOOLEAN": ("held", pa.bool_()),
    "DATE": (_DATED.format("duration.inDays(date('1970-01-01'), held).days"), pa.date32()),
    "ZONED DATETIME": (_MICROSECONDS.format("held"), pa.timestamp("us", "UTC")),
    "LOCAL DATETIME": (
        _MICROSECONDS.format("datetime({datetime: held, timezone: 'UTC'})"),
        pa.timestamp("us"),
    ),
    "ZONED TIME": (_CLOCK, pa.time64("us")),
    "LOCAL TIME": (_CLOCK, pa.time64("us")),
    "DURATION": (
        f"held.months * {SECONDS_A_MONTH} + held.days * {SECONDS_A_DAY} + held.seconds",
        pa.duration("s"),
    ),
    "LIST<INTEGER>": ("toIntegerList(held)", pa.large_list(pa.int64())),
    "LIST<FLOAT>": ("held", pa.large_list(pa.float64())),
    "LIST<NOTHING>": ("held", pa.large_list(pa.float64())),
    "LIST<STRING>": ("held", pa.large_list(pa.large_string())),
    "LIST<BOOLEAN>": ("held", pa.large_list(pa.bool_())),
    "VECTOR": (expressions.coordinates("held"), pa.large_list(pa.float64())),
}
"""For each stored type: the plain value that travels, and the array that it goes into."""
_OTHER = "''", pa.large_binary()
"""Of a point or a list of times, a column holds only that there is one."""
_BYTES_PER_RELATIONSHIP, _BYTES_PER_ITEM = 64, 24
"""Sorting a type holds eight integers a relationship, and a value is copied twice."""
_GONE = np.iinfo(np.int64).max
"""The id of a relationship that was deleted after the graph was read."""


@dataclass(frozen=True)
class RelationshipColumns:
    """The properties of the relationships of `graph`, which was read whole from `connection`."""

    connection: Connection
    graph: TypedGraph

    def survey(self) -> dict[str, Survey]:
        def count() -> Piece:
            small = [kind for kind in self.graph.types if self._size([kind]) <= SURVEYED]
            branches = [f"MATCH ()-[n{expressions.types_of(small)}]->() RETURN n"] if small else []
            branches += [
                f"MATCH ()-[n:{cypher.name(kind)}]->() RETURN n LIMIT {SURVEYED}"
                for kind in self.graph.types
                if kind not in small
            ]
            match = f"CALL () {{ {' UNION ALL '.join(branches)} }}"
            rows = read_survey(self.connection, match, "type(n)") if branches else []
            return {kind: survey_piece(own) for kind, own in surveys_by_group(rows).items()}

        kept = self.graph.memo.get("relationships' survey", count)
        return {kind: survey_from(kept.get(kind, {})) for kind in self.graph.types}

    def layers(self, name: str, types: Collection[str]) -> dict[str, Layers]:
        """The property `name`, for those of `types` that have it."""
        memo, items = self.graph.memo, self._items(name, types)
        if unread := [kind for kind in items if memo.peek(["column", kind, name]) is None]:
            self._read_column(name, unread, sum(items[kind] for kind in unread))
        return {kind: _unpacked(memo.peek(["column", kind, name]) or {}) for kind in items}

    def _items(self, name: str, types: Collection[str]) -> dict[str, int]:
        """For each of `types` that has the property, its values and list entries."""
        known = dict(self.graph.memo.peek(["items", name]) or {})
        if new := [kind for kind in types if kind not in known]:
            query = cypher.query("extract/relationship_items", types=expressions.types_of(new))
            found = {row["type"]: row["items"] for row in self.connection.read(query, name=name)}
            known |= dict.fromkeys(new) | found
            self.graph.memo.put(["items", name], known)
        return {kind: known[kind] for kind in types if known[kind] is not None}

    def _read_column(self, name: str, types: list[str], items: int) -> None:
        size = self._size(types)
        limits.MEMORY.check(
            size * _BYTES_PER_RELATIONSHIP + items * _BYTES_PER_ITEM,
            f"Reading {name!r} of {size:,} relationships needs about",
            "Choose a smaller property",
        )
        self._read_ids([kind for kind in types if self.graph.memo.peek(["ids", kind]) is None])
        room = self.graph.memo.scratch()

        def convert(row: neo4j.Record) -> tuple[Ints, pa.Array]:
            _, arrow_type = _LAYERS.get(row["form"], _OTHER)
            return room.hold(integers(row, "ids")), pa.array(row["values"], arrow_type)

        cases = " ".join(f"WHEN '{form}' THEN {value}" for form, (value, _) in _LAYERS.items())
        value = f"CASE form {cases} ELSE {_OTHER[0]} END"
        query = partial(cypher.query, "extract/relationship_values", value=value)
        most = min(CHUNK, ITEMS_A_CHUNK * size // (items + 1))
        found = self._read(query, types, convert, most, name=name)
        for kind in types:
            ids = (self.graph.memo.peek(["ids", kind]) or {})["ids"]
            self.graph.memo.put(["column", kind, name], _packed(_aligned(found.pop(kind, []), ids)))

    def _read_ids(self, types: list[str]) -> None:
        index, room = indexer(self.graph.nodes), self.graph.memo.scratch()

        def convert(row: neo4j.Record) -> tuple[Ints, Ints]:
            pairs = _pairs(index(integers(row, "starts")), index(integers(row, "ends")))
            return room.hold(pairs), room.hold(integers(row, "ids"))

        found = self._read(partial(cypher.query, "extract/relationship_ids"), types, convert, CHUNK)
        for kind in types:
            parts, span = found.pop(kind, []), self.graph.span(kind)
            pairs = room.joined([pairs for pairs, _ in parts], np.int64)
            ids = room.joined([ids for _, ids in parts], np.int64)
            del parts
            order = np.lexsort((ids, pairs))
            ours = _pairs(self.graph.start[span], self.graph.end[span])
            self.graph.memo.put(["ids", kind], {"ids": _matched(ours, pairs[order], ids[order])})

    def _read(
        self,
        query: Callable[..., str],
        types: list[str],
        convert: Callable[[neo4j.Record], Part],
        most: int,
        **parameters: str,
    ) -> dict[str, list[Part]]:
        """The rows of `query` by type: at once if `types` are small, else in chunks of `most`."""
        given = {"types": types, **parameters}

        def typed(row: neo4j.Record) -> tuple[str, Part] | None:
            return (row["type"], convert(row)) if row["ids"] else None

        def rows() -> Iterable[tuple[str, Part] | None]:
            if self._size(types) <= most:
                match = f"MATCH (a)-[r{expressions.types_of(types)}]->(b)"
                try:
                    return map(typed, self.connection.read(query(match=match), **given))
                except TransactionTooLargeError:
                    pass  # a scan's chunks can be split
            assert self.graph.nodes.ids is not None
            scan = RelationshipScan(self.connection, query, typed, max(most, 1), given)
            return scan.of(self.graph.nodes.ids, self.connection.counts().relationships)

        found = defaultdict(list)
        for kind, part in filter(None, rows() if types else ()):
            found[kind].append(part)
        return found

    def _size(self, types: Iterable[str]) -> int:
        return sum(span.stop - span.start for span in map(self.graph.span, types))


def _pairs(start: Ints, end: Ints) -> Ints:
    """Both ends in one sortable integer, which is negative if either was not read."""
    return (start.astype(np.int64) << 32) | end


def _matched(ours: Ints, theirs: Ints, ids: Ints) -> Ints:
    """For each of the sorted pairs `ours`, the id of its equal among the sorted pairs `theirs`."""
    if np.array_equal(ours, theirs):
        return ids
    at = theirs.searchsorted(ours) + np.arange(len(ours)) - ours.searchsorted(ours)
    return np.append(ids, _GONE)[np.where(at < theirs.searchsorted(ours, "right"), at, -1)]


def _aligned(parts: list[tuple[Ints, pa.Array]], ids: Ints) -> Layers:
    """The values of the relationships `ids`, from parts that pair some ids with values."""
    layers = []
    for arrow_type in sorted({values.type for _, values in parts}, key=str):
        holders, values = zip(*(part for part in parts if part[1].type == arrow_type), strict=True)
        at = IdIndex(np.concatenate(holders))(ids)
        layers.append(pa.concat_arrays(values).take(pa.array(at, mask=at < 0)))
    return layers


def _packed(layers: Layers) -> Piece:
    """Each layer in Arrow's own format, which is read back from a mapped file without a copy."""
    piece = {}
    for layer in layers:
        batch, sink = pa.record_batch({"values": layer}), pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, batch.schema) as writer:
            writer.write_batch(batch)
        piece[str(layer.type)] = np.frombuffer(sink.getvalue(), np.uint8)
    return piece


def _unpacked(piece: Piece) -> Layers:
    return [pa.ipc.open_stream(pa.py_buffer(own)).read_next_batch()[0] for own in piece.values()]
