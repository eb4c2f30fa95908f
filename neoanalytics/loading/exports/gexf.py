"""GEXF, through NetworkX's parser. A graph is undirected unless it says otherwise."""

import re
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools
from neoanalytics.loading.contents import check_memory, check_nesting
from neoanalytics.loading.exports.graphs import drawn_sheets, parsing
from neoanalytics.loading.sheet import Sheet, quoted

_MEMORY_A_TAG = 1_000
_NAMESPACE = re.compile(rb"""(<gexf\b[^>]*?\sxmlns=)(["'])[^"']*\2""")
_GEXF = "http://www.gexf.net/1.2draft"
_KNOWN_NAMESPACE = rf'\1"{_GEXF}"'.encode()


def read_gexf(data: bytes, origin: str) -> list[Sheet]:
    from networkx.readwrite.gexf import GEXFReader

    check_memory(_MEMORY_A_TAG * data.count(b"<"), origin)
    with parsing(origin, "GEXF"):
        outline = _Outline(data, origin)
        root = ElementTree.fromstring(_NAMESPACE.sub(_KNOWN_NAMESPACE, data, count=1))
        element = root.find(f"{{{_GEXF}}}graph")
        if element is None:
            raise ValueError("no <graph> in GEXF's namespace")
        undirected = _take_directions(element)
        graph = GEXFReader().make_graph(element)
    found = sorted(graph.edges(data=True), key=lambda edge: int(edge[2]["id"]))
    numbers = [int(values["id"]) for _, _, values in found]
    if len(set(numbers)) < outline.edges:
        raise InputError(
            f"{origin}: some edges have the same key, or stand outside the graph's <edges>. "
            "Correct them, or export the graph again."
        )
    node_defaults, edge_defaults = (graph.graph.get(f"{of}_default", {}) for of in ("node", "edge"))
    nodes = [(node, node_defaults | values) for node, values in graph.nodes(data=True)]
    edges = [(a, b, _own(edge_defaults | values)) for a, b, values in found]
    return drawn_sheets(origin, nodes, edges, undirected[numbers])


def _take_directions(graph: ElementTree.Element) -> Bools:
    """Which edges are undirected. NetworkX takes no mixture, so all become directed and numbered.

    A `mutual` edge is two in a directed graph, and otherwise undirected.
    """
    directed = graph.get("defaultedgetype") == "directed"
    graph.set("defaultedgetype", "directed")
    undirected = []
    for number, edge in enumerate(graph.iter(f"{{{_GEXF}}}edge")):
        kind = edge.get("type")
        undirected.append(kind == "undirected" if directed else kind != "directed")
        edge.set("id", str(number))
        if undirected[-1]:
            edge.set("type", "directed")
    return np.array(undirected, bool)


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
