"""GraphML as a sheet of nodes and a sheet of relationships."""

from dataclasses import dataclass, field, replace
from xml.parsers import expat

import numpy as np
import pyarrow as pa

from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_columns, check_memory, check_nesting
from neoanalytics.loading.exports.apoc import json_lists
from neoanalytics.loading.exports.graphs import note_drawing
from neoanalytics.loading.fields import KINDS, Role
from neoanalytics.loading.sheet import TEXT, Sheet, quoted, trimmed

_OWN_COLUMNS = {"node": {"id": "id"}, "edge": {"source": ":START_ID", "target": ":END_ID"}}
_LABEL_NAMES = {"node": ("labels", "labelV"), "edge": ("label", "labelE", "type", "Edge Label")}
_MEMORY_A_TAG = 200
_NO = ("false", "0")
_DRAWN_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")
"""Where yEd writes what an element is called."""
_LAYOUT = ("x", "y", "size", "r", "g", "b")
"""The keys in which Gephi writes a node's place, size and colour. It may add `z`."""
_AGAIN = "\0again"
_LABEL_COLUMNS = {"node": ":LABEL", "edge": ":TYPE"}


@dataclass
class _Key:
    name: str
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
    text: str = ""
    """What stands in it before a child, as the words of yEd's labels do."""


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
        self._keys: dict[tuple[str, str], _Key] = {}
        """By domain and id, since APOC gives a node's and an edge's key the same id."""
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
        used |= {i: None for (of, i), k in self._keys.items() if k.default and of in (tag, "all")}
        check_columns(len(used), self._origin)
        check_memory(16 * len(used) * len(elements), self._origin)
        columns = {
            header: [element.attributes.get(name) for element in elements]
            for name, header in _OWN_COLUMNS[tag].items()
        }
        exported = any("labels" in element.attributes for element in self._elements)
        keys = {identity: self._key(identity, tag) for identity in used}
        drawn = [] if exported else self._take_layout(keys)
        names = [key.name for key in keys.values()]
        label = next((name for name in _LABEL_NAMES[tag] if name in names), None)
        for identity, key in keys.items():
            own = key.name == label and not identity.endswith(_AGAIN)
            header = _LABEL_COLUMNS[tag] if own else _header(key, keys)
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
        listed = {_header(key, keys) for key in keys.values() if key.items}
        for place, header in enumerate(columns):
            if header in listed or (exported and header.endswith(":string")):
                arrays[place] = json_lists(arrays[place])
        lines = [element.line for element in elements]
        sheet = Sheet(
            self._origin,
            list(columns),
            arrays,
            lambda row: f"line {lines[row]}",
            holds=Role.ID if tag == "node" else Role.START,
            types_optional=True,
            undirected=np.array([e.attributes.get("directed") in _NO for e in elements], bool),
        )
        note_drawing(sheet, drawn)
        return sheet

    def _key(self, identity: str, tag: str) -> _Key:
        identity = identity.removesuffix(_AGAIN)
        found = (self._keys.get((of, identity)) for of in (tag, "all", *_OWN_COLUMNS, "graph"))
        return next(filter(None, found), _Key(identity))

    def _take_layout(self, keys: dict[str, _Key]) -> list[str]:
        """Remove Gephi's layout from `keys`, and name it. Its `label` is what a node is called."""
        if not all(self._keys.get(("node", name), _Key("")).name == name for name in _LAYOUT):
            return []
        if "label" in keys and all(key.name != "name" for key in keys.values()) and "x" in keys:
            keys["label"] = replace(keys["label"], name="name")
        return [name for name in (*_LAYOUT, "z") if keys.pop(name, None)]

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
            self._keys[_identity(attributes)] = _key(attributes)
        if self._text and self._open:
            self._open[-1].text = self._open[-1].text or "".join(self._text).strip()
        self._open.append(element)
        if len(self._open) > self._deepest:
            self._deepest = len(self._open)
            check_nesting(self._deepest, f"{self._origin}, line {element.line}")
        self._text.clear()

    def _end(self, _name: str) -> None:
        element = self._open.pop()
        text = element.text + "".join(self._text)
        self._text.clear()
        if element.tag == "data" and text.strip():
            data, key = self._open[-1].data, element.attributes.get("key", "data")
            # APOC writes a type or labels, and then any property of the same name.
            again = key in data and key in _LABEL_NAMES.get(self._open[-1].tag, ())
            data[key + _AGAIN if again else key] = text
        elif element.tag == "default" and self._open[-1].tag == "key":
            self._keys[_identity(self._open[-1].attributes)].default = text
        elif element.tag in _DRAWN_LABELS and text.strip():
            owner = next((e for e in reversed(self._open) if e.tag in _OWN_COLUMNS), element)
            owner.data.setdefault("name" if owner.tag == "node" else "label", text)


def _identity(attributes: dict[str, str]) -> tuple[str, str]:
    return attributes.get("for", "all"), attributes.get("id", "")


def _key(attributes: dict[str, str]) -> _Key:
    kind = attributes.get("attr.type", "string").lower()
    name = attributes.get("attr.name") or attributes.get("id") or "data"
    suffix = f":{kind}" if kind in KINDS and "attr.list" not in attributes else ":string"
    return _Key(name, suffix, items=attributes.get("attr.list"))


def _header(key: _Key, keys: dict[str, _Key]) -> str:
    """NetworkX declares a name once for each type among its values; they share one column."""
    kinds = {KINDS[other.suffix[1:]] for other in keys.values() if other.name == key.name}
    mixed = ":double" if kinds == {"integer", "float"} else ":string"
    return key.name + (f":{kinds.pop()}" if len(kinds) == 1 else mixed)


def _labels(text: str | None) -> str | None:
    """Neo4j exports labels as `:Person:Actor`."""
    return text.strip()[1:].replace(":", ";") if text and text.strip().startswith(":") else text
