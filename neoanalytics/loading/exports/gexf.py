"""GEXF, through NetworkX's parser. A graph is undirected unless it says otherwise."""

import io
import re
from typing import Any
from xml.parsers import expat

from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_memory, check_nesting
from neoanalytics.loading.exports.graphs import drawn_sheets, parsing
from neoanalytics.loading.sheet import Sheet, quoted

_MEMORY_A_TAG = 1_000
_NAMESPACE = re.compile(rb"""(<gexf\b[^>]*?\sxmlns=)(["'])[^"']*\2""")
_KNOWN_NAMESPACE = rb'\1"http://www.gexf.net/1.2draft"'


def read_gexf(data: bytes, origin: str) -> list[Sheet]:
    import networkx as nx

    check_memory(_MEMORY_A_TAG * data.count(b"<"), origin)
    with parsing(origin, "GEXF"):
        outline = _Outline(data, origin)
        graph = nx.read_gexf(io.BytesIO(_NAMESPACE.sub(_KNOWN_NAMESPACE, data, count=1)))
    if graph.number_of_edges() < outline.edges:
        raise InputError(f"{origin}: some edges have the same id. Give each one of its own.")
    node_defaults, edge_defaults = (graph.graph.get(f"{of}_default", {}) for of in ("node", "edge"))
    nodes = [(node, node_defaults | values) for node, values in graph.nodes(data=True)]
    edges = [(a, b, _own(edge_defaults | values)) for a, b, values in graph.edges(data=True)]
    return drawn_sheets(origin, nodes, edges, not graph.is_directed())


def _own(values: dict[str, Any]) -> dict[str, Any]:
    """An edge's attributes without `id`, which only numbers it."""
    return {name: value for name, value in values.items() if name != "id"}


class _Outline:
    """Checks what NetworkX lets pass: entities, depth, repeated nodes and ends that name none."""

    def __init__(self, data: bytes, origin: str) -> None:
        self._parser, self._origin = expat.ParserCreate("utf-8", " "), origin
        self._nodes: set[str | None] = set()
        self._ends: dict[str | None, int] = {}
        self._depth = self._deepest = self.edges = 0
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.EntityDeclHandler = lambda *_: self._refuse(
            "entities are not read. Remove them"
        )
        self._parser.Parse(data, True)
        for end, line in self._ends.items():
            if end not in self._nodes:
                self._refuse(f"the end {quoted(end)} is not the id of any node. Add the node", line)
        if not self._nodes:
            self._refuse("this XML starts with 'gexf', but has no node. Export the graph again")

    def _refuse(self, text: str, line: int = 0) -> None:
        raise InputError(f"{self._origin}, line {line or self._parser.CurrentLineNumber}: {text}.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(" ")[2]
        self._depth += 1
        if self._depth > self._deepest:
            self._deepest = self._depth
            check_nesting(self._depth, f"{self._origin}, line {self._parser.CurrentLineNumber}")
        if tag == "node":
            if (key := attributes.get("id")) in self._nodes:
                self._refuse(f"the key {quoted(key)} is a duplicate. Give each node its own")
            self._nodes.add(key)
        elif tag == "edge":
            self.edges += 1
            for end in ("source", "target"):
                self._ends.setdefault(attributes.get(end), self._parser.CurrentLineNumber)

    def _end(self, _name: str) -> None:
        self._depth -= 1
