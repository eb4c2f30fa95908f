"""GraphML as a sheet of nodes and a sheet of relationships."""

from dataclasses import dataclass, field
from xml.parsers import expat

import numpy as np
import pyarrow as pa

from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_columns, check_memory, check_nesting
from neoanalytics.loading.exports.apoc import json_lists
from neoanalytics.loading.fields import KINDS, Role
from neoanalytics.loading.sheet import TEXT, Sheet, quoted, trimmed

_OWN_COLUMNS = {"node": {"id": "id"}, "edge": {"source": ":START_ID", "target": ":END_ID"}}
_LABEL_NAMES = {"node": ("labels", "labelV"), "edge": ("label", "labelE", "type", "Edge Label")}
_MEMORY_A_TAG = 200
_NO = ("false", "0")
_LABEL_COLUMNS = {"node": ":LABEL", "edge": ":TYPE"}


@dataclass
class _Key:
    name: str
    domain: str
    suffix: str = ":string"
    default: str | None = None
    items: str | None = None
    """The type of a list's items. APOC writes lists as JSON."""


@dataclass
class _Element:
    tag: str
    line: int
    attributes: dict[str, str]
    data: dict[str, str] = field(default_factory=dict)


def read_graphml(data: bytes, origin: str) -> list[Sheet]:
    """The nodes and edges of a GraphML file. Nested graphs are flattened."""
    check_memory(_MEMORY_A_TAG * data.count(b"<"), origin)
    parser = expat.ParserCreate("utf-8", " ")
    document = _Document(parser, origin)
    try:
        parser.Parse(data, True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(
            f"{origin}, line {parser.CurrentLineNumber}: this is not well-formed XML ({error}). "
            "Export the graph again."
        ) from None
    return [document.sheet("node"), document.sheet("edge")]


class _Document:
    """Collects keys and elements as expat meets them. Entities are refused, and never fetched."""

    def __init__(self, parser: expat.XMLParserType, origin: str) -> None:
        self._parser, self._origin = parser, origin
        self._keys: dict[str, _Key] = {}
        self._elements: list[_Element] = []
        self._open: list[_Element] = []
        self._text: list[str] = []
        self._deepest = 0
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = lambda *_: self._refuse("entities are not read. Remove them")

    def sheet(self, tag: str) -> Sheet:
        """All nodes, or all edges."""
        elements = [element for element in self._elements if element.tag == tag]
        used = dict.fromkeys(key for element in elements for key in element.data)
        used |= {i: None for i, k in self._keys.items() if k.default and k.domain in (tag, "all")}
        check_columns(len(used), self._origin)
        check_memory(16 * len(used) * len(elements), self._origin)
        columns = {
            header: [element.attributes.get(name) for element in elements]
            for name, header in _OWN_COLUMNS[tag].items()
        }
        keys = {identity: self._keys.get(identity, _Key(identity, tag)) for identity in used}
        names = [key.name for key in keys.values()]
        label = next((name for name in _LABEL_NAMES[tag] if name in names), None)
        for identity, key in keys.items():
            header = _LABEL_COLUMNS[tag] if key.name == label else _header(key, keys)
            earlier = columns.get(header, [key.default] * len(elements))
            columns[header] = [
                e.data.get(identity, v) for e, v in zip(elements, earlier, strict=True)
            ]
        if label is None and any(e.attributes.get(_LABEL_NAMES[tag][0]) for e in elements):
            columns[_LABEL_COLUMNS[tag]] = [
                e.attributes.get(_LABEL_NAMES[tag][0]) for e in elements
            ]
        if ":LABEL" in columns:
            columns[":LABEL"] = [_labels(text) for text in columns[":LABEL"]]
        arrays = [trimmed(pa.array(values, TEXT)) for values in columns.values()]
        exported = any("labels" in element.attributes for element in self._elements[:1])
        listed = {_header(key, keys) for key in keys.values() if key.items}
        for place, header in enumerate(columns):
            if header in listed or (exported and header.endswith(":string")):
                arrays[place] = json_lists(arrays[place])
        lines = [element.line for element in elements]
        return Sheet(
            self._origin,
            list(columns),
            arrays,
            lambda row: f"line {lines[row]}",
            holds=Role.ID if tag == "node" else Role.START,
            types_optional=True,
            undirected=np.array([e.attributes.get("directed") in _NO for e in elements], bool),
        )

    def _refuse(self, text: str) -> None:
        raise InputError(f"{self._origin}, line {self._parser.CurrentLineNumber}: {text}.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(" ")[2]
        if not self._open and tag != "graphml":
            self._refuse(f"this XML starts with {quoted(tag)}. Export the graph as GraphML or GEXF")
        if tag == "hyperedge":
            self._refuse("hyperedges have no counterpart in Neo4j. Make each of them a node")
        element = _Element(tag, self._parser.CurrentLineNumber, attributes)
        parent = self._open[-1].tag if self._open else ""
        if tag in _OWN_COLUMNS and parent == "graph":
            self._elements.append(element)
            if self._open[-1].attributes.get("edgedefault") == "undirected":
                attributes.setdefault("directed", "false")
        elif tag == "key":
            self._keys[attributes.get("id", "")] = _key(attributes)
        self._open.append(element)
        if len(self._open) > self._deepest:
            self._deepest = len(self._open)
            check_nesting(self._deepest, f"{self._origin}, line {element.line}")
        self._text.clear()

    def _end(self, _name: str) -> None:
        element, text = self._open.pop(), "".join(self._text)
        self._text.clear()
        if element.tag == "data" and text.strip():
            self._open[-1].data[element.attributes.get("key", "data")] = text
        elif element.tag == "default" and self._open[-1].tag == "key":
            self._keys[self._open[-1].attributes.get("id", "")].default = text
        elif element.tag in ("NodeLabel", "EdgeLabel") and text.strip():  # as yEd writes them
            owner = next((e for e in reversed(self._open) if e.tag in _OWN_COLUMNS), element)
            owner.data.setdefault("name" if owner.tag == "node" else "label", text)


def _key(attributes: dict[str, str]) -> _Key:
    kind = attributes.get("attr.type", "string").lower()
    name = attributes.get("attr.name") or attributes.get("id") or "data"
    suffix = f":{kind}" if kind in KINDS and "attr.list" not in attributes else ":string"
    return _Key(name, attributes.get("for", "all"), suffix, items=attributes.get("attr.list"))


def _header(key: _Key, keys: dict[str, _Key]) -> str:
    """NetworkX declares a name once for each type among its values; they share one column."""
    kinds = {KINDS[other.suffix[1:]] for other in keys.values() if other.name == key.name}
    mixed = ":double" if kinds == {"integer", "float"} else ":string"
    return key.name + (f":{kinds.pop()}" if len(kinds) == 1 else mixed)


def _labels(text: str | None) -> str | None:
    """Neo4j exports labels as `:Person:Actor`."""
    return text.strip()[1:].replace(":", ";") if text and text.strip().startswith(":") else text
