"""Reading properties in bounded, columnar chunks."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

import neo4j
import numpy as np
import pyarrow as pa

from neoanalytics import cypher
from neoanalytics.graph.arrays import Ints, Objects, objects, ranges
from neoanalytics.graph.encoding import (
    LARGEST,
    NOT_FINITE,
    OTHER,
    TOO_EARLY,
    TOO_LARGE,
    TOO_LATE,
    Encoding,
    Numbers,
    Stock,
    Survey,
    Tokens,
    Values,
)
from neoanalytics.graph.nodes import Nodes
from neoanalytics.methods.projection.choice import reserved_properties, unread
from neoanalytics.parallel import spans
from neoanalytics.store import expressions
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import Naming, indexer
from neoanalytics.store.runs import list_runs
from neoanalytics.store.scan import CHUNK, integers, read_spans, spans_of

ITEMS_A_CHUNK = 500_000
_UNUSABLE = {
    "largest": LARGEST,
    "not_finite": NOT_FINITE,
    "too_large": TOO_LARGE,
    "too_early": TOO_EARLY,
    "too_late": TOO_LATE,
}


class Neo4jProperties:
    """The `Properties` of nodes that were read from this connection."""

    def __init__(self, connection: Connection, naming: Naming) -> None:
        self._connection, self._naming = connection, naming

    def reserved(self) -> dict[str, str]:
        own = [name for run in list_runs(self._connection) for name in run.properties]
        return reserved_properties(self._naming.key_property, self._naming.name_properties, own)

    def survey(self, nodes: Nodes, names: Sequence[str] = ()) -> Survey:
        match = cypher.query("extract/spanned_nodes").removeprefix("CYPHER 5\n")
        query = cypher.query("extract/survey", match=match, group="0")
        parameters = survey_parameters(names, self._skipped(nodes, names))
        return survey_of(self._read(query, nodes, **parameters))

    def texts(self, nodes: Nodes, names: Sequence[str]) -> list[Objects]:
        found, index = {name: np.full(len(nodes), "", object) for name in names}, indexer(nodes)
        query = cypher.query("extract/node_texts")
        for row in self._read(query, nodes, len(names), names=list(found)):
            found[row["name"]][index(integers(row, "ids"))] = objects(row["texts"])
        return [found[name] for name in names]

    def search(self, nodes: Nodes, names: Sequence[str], text: str) -> dict[str, Ints]:
        rows = self._connection.read(cypher.query("extract/search"), names=list(names), text=text)
        found = {row["name"]: indexer(nodes)(integers(row, "ids")) for row in rows}
        return {name: places[places >= 0] for name, places in found.items()}

    def values(self, nodes: Nodes, encodings: Sequence[Encoding]) -> list[Values]:
        return self._values(nodes, encodings, gather=False)

    def final_values(self, nodes: Nodes, encodings: Sequence[Encoding]) -> list[Values]:
        """Like `values`, but the server follows each encoding's path from `nodes`."""
        return self._values(nodes, encodings, gather=True)

    def stored(self, nodes: Nodes, name: str) -> Objects:
        """One property of each node, None where it is missing or the node has been replaced."""
        query = cypher.query(
            "extract/node_values", value=expressions.held("n[$name]"), **self._naming.fragments()
        )
        found, index = np.full(len(nodes), None, object), indexer(nodes)
        assert nodes.keyed is not None
        for row in self._read(query, nodes, name=name):
            at = index(integers(row, "ids"))
            same = ~nodes.keyed[at] | (nodes.keys[at] == objects(row["keys"]))
            found[at[same]] = native(row["values"])[same]
        return found

    def _skipped(self, nodes: Nodes, names: Sequence[str]) -> list[str]:
        return [] if names else unread(self.reserved(), nodes.model)

    def _values(self, nodes: Nodes, encodings: Sequence[Encoding], gather: bool) -> list[Values]:
        found: dict[int, Values] = {}
        for value, group in by_expression(encodings, gather).items():
            query = cypher.query("extract/encoded_values", value=value)
            width = sum(e.stock().items / e.stock().nodes for e in group)
            names = [encoding.property for encoding in group]
            by_name = defaultdict(list)
            for row in self._read(query, nodes, width, names=names):
                by_name[row["name"]].append(row)
            for encoding in group:
                found[id(encoding)] = _decoded(encoding, by_name.pop(encoding.property, []), nodes)
        return [found[id(encoding)] for encoding in encodings]

    def _read(
        self, query: str, nodes: Nodes, width: float = 1, **parameters: Any
    ) -> list[neo4j.Record]:
        """The records of `query` for chunks of `nodes`, each of which gives `width` items."""
        assert nodes.ids is not None
        ids, size = np.sort(nodes.ids), max(1, min(CHUNK // 2, int(ITEMS_A_CHUNK / width)))
        chunks = [chunk for part in spans(len(ids), size) for chunk in spans_of(ids[part])]
        return read_spans(
            lambda chunk: self._connection.read(query, spans=chunk, **parameters), chunks, "value"
        )


def by_expression(encodings: Sequence[Encoding], gather: bool) -> dict[str, list[Encoding]]:
    """Encodings that one query serves, by their value as Cypher on `n` and `stored`."""
    groups = defaultdict(list)
    for encoding in encodings:
        if gather and encoding.path:
            groups[expressions.gathered("n", encoding)].append(encoding)
        else:
            groups[expressions.value("stored", encoding, "n")].append(encoding)
    return groups


def survey_parameters(names: Sequence[str] = (), skipped: Iterable[str] = ()) -> dict[str, Any]:
    """What makes the query `survey` cover `names`, or else all properties but `skipped`."""
    return {"names": list(names) or None, "skipped": list(skipped), **_UNUSABLE}


def survey_of(rows: Iterable[neo4j.Record]) -> Survey:
    """The sum of records from the query `survey`."""
    survey: Survey = {}
    for row in rows:
        form = row["unusable"] or expressions.form_of(row["type"])
        stock = Stock(*row.values("nodes", "items", "shortest", "longest", "characters"))
        if form == OTHER:
            stock = Stock(stock.nodes, stock.nodes, 1, 1)
        forms = survey.setdefault(row["name"], {})
        forms[form] = forms[form] + stock if form in forms else stock
    return survey


def surveys_by_group(
    rows: Iterable[neo4j.Record], name: Callable[[Any], Any] = str
) -> dict[Any, Survey]:
    """A survey for each `name` of the records' groups."""
    groups = defaultdict(list)
    for row in rows:
        groups[name(row["group"])].append(row)
    return {group: survey_of(own) for group, own in groups.items()}


def _decoded(encoding: Encoding, rows: list[neo4j.Record], nodes: Nodes) -> Values:
    ids = np.concatenate([np.empty(0, np.int64), *(integers(row, "ids") for row in rows)])
    items = list(chain.from_iterable(row["values"] for row in rows))
    lengths = np.ones(len(ids), np.int64)
    if expressions.is_list(encoding):
        lengths = np.fromiter(map(len, items), np.int64, len(items))
        items = list(chain.from_iterable(items))
    holders = np.repeat(indexer(nodes)(ids), lengths)
    if encoding.kind == "category":
        return Tokens(holders, pa.array(items, pa.large_string()))
    return Numbers(holders, ranges(np.zeros_like(lengths), lengths), np.array(items, np.float64))


def native(values: list[Any]) -> Objects:
    """The driver's dates and times as Python's own."""
    return objects([v.to_native() if hasattr(v, "to_native") else v for v in values])
