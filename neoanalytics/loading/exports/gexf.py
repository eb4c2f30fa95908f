"""GEXF 1.1 to 1.3. A graph is undirected unless it says otherwise, and so may each edge."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_memory, check_nesting
from neoanalytics.loading.exports.gexf_values import Clock, value_of
from neoanalytics.loading.exports.graphs import Edge, drawn_sheets, merged, parsing
from neoanalytics.loading.sheet import Sheet, listed, quoted

_MEMORY_A_TAG = 1_000
_DEFAULT_WEIGHT = 1.0

Tag = dict[str, str]


@dataclass
class _Attribute:
    title: str
    kind: str
    line: int
    default: str | None = None
    has_bars: bool = False
    """Whether any value has a `|`, which then parts the items of all its lists."""


@dataclass
class _Element:
    """A node or an edge, as written."""

    tag: Tag
    line: int
    values: dict[str, list[Tag]] = field(default_factory=dict)
    spells: list[Tag] = field(default_factory=list)
    own: dict[str, Any] = field(default_factory=dict)


def read_gexf(data: bytes, origin: str) -> list[Sheet]:
    check_memory(_MEMORY_A_TAG * data.count(b"<"), origin)
    with parsing(origin, "GEXF"):
        return _Document(data, origin).sheets()


class _Document:
    """Collects elements as expat meets them. Entities are refused, and never fetched."""

    def __init__(self, data: bytes, origin: str) -> None:
        self._parser, self._origin = expat.ParserCreate("utf-8", " "), origin
        self._graph: Tag = {}
        self._attributes: dict[str, dict[str, _Attribute]] = {
            "node": {},
            "edge": {"weight": _Attribute("weight", "double", 0)},
        }
        self._elements: dict[str, list[_Element]] = {"node": [], "edge": []}
        self._open: list[tuple[str, Tag]] = []
        self._within: list[_Element] = []
        self._text: list[str] = []
        self._deepest = 0
        self._changing: dict[str, None] = {}
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.CharacterDataHandler = self._text.append
        self._parser.EntityDeclHandler = lambda *_: self._refuse(
            "entities are not read. Remove them"
        )
        self._parser.Parse(data, True)
        self._clock = Clock(self._graph.get("timeformat"), self._graph.get("timezone"))

    def sheets(self) -> list[Sheet]:
        nodes: dict[str | None, dict[str, Any]] = {}
        for node in self._elements["node"]:
            if (key := node.tag.get("id")) in nodes:
                cause = f"the key {quoted(key)} is a duplicate. Give each node its own"
                self._refuse(cause, node.line)
            nodes[key] = self._properties(node, "node", {"pid": node.tag.get("pid")})
        links = list(self._links(nodes))
        if not nodes:
            self._refuse("this XML starts with 'gexf', but has no node. Export the graph again")
        edges = [edge for edge, _ in links]
        if any("weight" in values for _, _, values in edges):
            edges = [(a, b, {"weight": _DEFAULT_WEIGHT, **values}) for a, b, values in edges]
        undirected = np.array([flag for _, flag in links], bool)
        sheets = drawn_sheets(self._origin, list(nodes.items()), edges, undirected)
        if self._changing:
            sheets[0].note(
                f"the values of {listed(list(self._changing))} change over time. Each property "
                "holds the last one listed, and one that ends in _history holds them all."
            )
        return sheets

    def _links(self, nodes: dict[str | None, Any]) -> Iterator[tuple[Edge, bool]]:
        """Each edge, and whether it is undirected. A `mutual` one is two in a directed graph."""
        default = self._graph.get("defaultedgetype")
        for edge in self._elements["edge"]:
            start, end = edge.tag.get("source"), edge.tag.get("target")
            for key in (start, end):
                if key not in nodes:
                    cause = f"the end {quoted(key)} is not the id of any node. Add the node"
                    self._refuse(cause, edge.line)
            weight = self._value(
                _Attribute("weight", "double", 0), edge.tag.get("weight"), edge.line
            )
            values = self._properties(
                edge, "edge", {"type": edge.tag.get("kind"), "weight": weight}
            )
            values.pop("networkx_key", None)  # its number among parallel edges
            direction = edge.tag.get("type", default)
            both = direction == "mutual" and default == "directed"
            yield (start, end, values), not (both or direction == "directed")
            if both and start != end:
                yield (end, start, values), False

    def _properties(self, element: _Element, sort: str, own: dict[str, Any]) -> dict[str, Any]:
        attributes = self._attributes[sort]
        found = {
            a.title: self._value(a, a.default, a.line) for a in attributes.values() if a.default
        }
        for identity, tags in element.values.items():
            if not (attribute := attributes.get(identity)):
                cause = f"no attribute has the id {quoted(identity)}. Declare it"
                self._refuse(cause, element.line)
                continue
            values = [self._value(attribute, tag.get("value"), element.line) for tag in tags]
            found[attribute.title] = values[-1]
            if len(values) > 1:
                self._changing[attribute.title] = None
                history = [[v, *self._clock.span(t)] for v, t in zip(values, tags, strict=True)]
                found[f"{attribute.title}_history"] = json.dumps(history, default=str)
        own = {**element.own, "label": element.tag.get("label"), **own}
        own |= self._clock.lifetime(element.tag, element.spells)
        return merged(
            found, {name: value for name, value in own.items() if value not in (None, "")}
        )

    def _value(self, attribute: _Attribute, text: str | None, line: int) -> Any:
        try:
            return None if text is None else value_of(text, attribute.kind, attribute.has_bars)
        except ValueError:
            cause = f"{quoted(text)} in {quoted(attribute.title)} is no {attribute.kind}"
            return self._refuse(f"{cause}. Correct it, or change the attribute's type", line)

    def _refuse(self, text: str, line: int = 0) -> Any:
        raise InputError(f"{self._origin}, line {line or self._parser.CurrentLineNumber}: {text}.")

    def _start(self, name: str, tag: Tag) -> None:
        space, _, name = name.rpartition(" ")
        line = self._parser.CurrentLineNumber
        if name in self._elements:
            element = _Element(tag, line)
            if name == "node" and self._within:
                tag.setdefault("pid", self._within[-1].tag.get("id", ""))
            self._elements[name].append(element)
            self._within.append(element)
        elif self._within:
            self._describe(self._within[-1], "viz" if space.endswith("viz") else name, tag)
        elif name == "graph":
            self._graph = tag
        elif name == "attribute" and self._open:
            attribute = _Attribute(tag.get("title") or tag["id"], tag.get("type", "").lower(), line)
            self._attributes.setdefault(self._open[-1][1].get("class", ""), {})[tag["id"]] = (
                attribute
            )
        self._open.append((name, tag))
        self._text.clear()
        if len(self._open) > self._deepest:
            self._deepest = len(self._open)
            check_nesting(self._deepest, f"{self._origin}, line {line}")

    def _describe(self, element: _Element, name: str, tag: Tag) -> None:
        if name == "attvalue":
            identity = tag.get("for", tag.get("id", ""))
            element.values.setdefault(identity, []).append(tag)
            sort = "edge" if "source" in element.tag else "node"
            if "|" in tag.get("value", "") and identity in self._attributes[sort]:
                self._attributes[sort][identity].has_bars = True
        elif name in ("spell", "slice"):
            element.spells.append(tag)
        elif name == "parent":
            element.own.setdefault("parents", []).append(tag.get("for"))
        elif name == "viz":
            element.own["viz"] = True

    def _end(self, _name: str) -> None:
        name, _ = self._open.pop()
        if name in self._elements:
            self._within.pop()
        elif name == "default" and self._open[-1][0] == "attribute":
            group, attribute = (tag for _, tag in self._open[-2:])
            self._attributes[group.get("class", "")][attribute["id"]].default = "".join(self._text)
