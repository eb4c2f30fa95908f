"""Properties from a snapshot, which takes in each column when it is first read."""

from collections.abc import Callable, Sequence

import numpy as np

from neoanalytics import cypher
from neoanalytics.graph.arrays import Ints, Objects
from neoanalytics.graph.encoding import (
    Encoding,
    Numbers,
    Survey,
    Tokens,
    Values,
    survey_from,
    survey_piece,
)
from neoanalytics.graph.memo import Piece
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.texts import Texts
from neoanalytics.store import expressions
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import Naming, indexer
from neoanalytics.store.properties import Neo4jProperties


class SnapshotProperties(Neo4jProperties):
    """A column is one property of all the nodes with some sets of labels.

    It is kept when all those are asked for, and then serves any part of them. What runs write is
    never kept, as a snapshot outlives our own writes. Anyone else's commit during a read ends the
    snapshot, and the column with it.
    """

    def __init__(self, connection: Connection, naming: Naming, stored: Nodes) -> None:
        super().__init__(connection, naming)
        self._stored = stored

    def survey(self, nodes: Nodes, names: Sequence[str] = ()) -> Survey:
        sets, whole = self._sets(nodes)
        if not whole or any(map(cypher.may_be_written, names)):
            return super().survey(nodes, names)
        skipped = [name for name in self._skipped(nodes, names) if not cypher.may_be_written(name)]
        name, memo = ["survey", sets, list(names), skipped], self._stored.memo
        if (kept := memo.peek(name)) is not None:
            return survey_from(kept)
        found = super().survey(nodes, names)
        if not any(map(cypher.may_be_written, found)):
            memo.put(name, survey_piece(found))
        return found

    def values(self, nodes: Nodes, encodings: Sequence[Encoding]) -> list[Values]:
        def read(places: list[int]) -> list[Piece]:
            found = Neo4jProperties.values(self, nodes, [encodings[at] for at in places])
            return [_piece(values, np.asarray(nodes.ids)) for values in found]

        if not self._sets(nodes)[0]:
            return super().values(nodes, encodings)
        ways = [(e.property, e.kind, expressions.value("stored", e, "n")) for e in encodings]
        index = indexer(nodes)
        return [_values(piece, index(piece["ids"])) for piece in self._columns(nodes, ways, read)]

    def texts(self, nodes: Nodes, names: Sequence[str]) -> list[Objects]:
        def read(places: list[int]) -> list[Piece]:
            found = Neo4jProperties.texts(self, nodes, [names[at] for at in places])
            return [{"ids": nodes.ids, **Texts.of(texts).entries("texts")} for texts in found]

        if not self._sets(nodes)[0]:
            return super().texts(nodes, names)
        index, columns = indexer(nodes), []
        for piece in self._columns(nodes, [(name, "as text") for name in names], read):
            rows, column = index(piece["ids"]), np.full(len(nodes), "", object)
            column[rows[rows >= 0]] = Texts.stored(piece, "texts")[rows >= 0]
            columns.append(column)
        return columns

    def _columns(
        self,
        nodes: Nodes,
        ways: Sequence[tuple[str, ...]],
        read: Callable[[list[int]], list[Piece]],
    ) -> list[Piece]:
        """For each property and way to read it, a piece that covers `nodes`."""
        sets, whole = self._sets(nodes)
        names, memo = [["column", sets, *way] for way in ways], self._stored.memo
        found = {at: piece for at, name in enumerate(names) if (piece := memo.peek(name))}
        if missing := [at for at in range(len(ways)) if at not in found]:
            found |= dict(zip(missing, read(missing), strict=True))
            for at in missing if whole else ():
                if not cypher.may_be_written(ways[at][0]):
                    memo.put(names[at], found[at])
        return [found[at] for at in range(len(ways))]

    def _sets(self, nodes: Nodes) -> tuple[list[int], bool]:
        """The sets of labels of `nodes` if they are the snapshot's, and whether none is missing."""
        stored = self._stored
        if not len(nodes) or (nodes.origin, nodes.label_sets) != (stored.origin, stored.label_sets):
            return [], False
        sets = np.flatnonzero(nodes.set_sizes)
        return sets.tolist(), len(nodes) == stored.set_sizes[sets].sum()


def _piece(values: Values, ids: Ints) -> Piece:
    if isinstance(values, Tokens):
        return {"ids": ids[values.rows], **Texts.of(values.texts).entries("texts")}
    return {"ids": ids[values.rows], "places": values.places, "values": values.values}


def _values(piece: Piece, rows: Ints) -> Values:
    """The piece's values for those nodes that have a row, in arrays of their own."""
    known = np.flatnonzero(rows >= 0)
    if "values" in piece:
        return Numbers(rows[known], piece["places"][known], piece["values"][known])
    return Tokens(rows[known], Texts.stored(piece, "texts").arrow(known))
