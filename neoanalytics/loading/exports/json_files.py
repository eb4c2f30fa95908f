"""JSON and JSON Lines: APOC's exports, node-link graphs, and lists of records."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_brackets
from neoanalytics.loading.exports import apoc
from neoanalytics.loading.exports.graphs import (
    Edge,
    Node,
    drawn_sheets,
    graph_sheets,
    merged,
    parsing,
)
from neoanalytics.loading.sheet import Sheet
from neoanalytics.loading.typed import mapping_columns, typed_sheet

_TEXT = re.compile(rb'"(?:[^"\\]++|\\.)*+"?')
_SPACE = re.compile(r"\s*")
_LINKS = ("links", "edges", "relationships", "rels")
_ENDS = (("source", "target"), ("from", "to"), ("start", "end"), ("fromId", "toId"))
_NESTED = ("data", "attributes", "properties")
_GROUPS = (None, "nodes", "edges")
_CYTOSCAPE_STATE = (
    *("group", "position", "renderedPosition", "style", "css", "scratch", "removed"),
    *("selected", "selectable", "locked", "grabbed", "grabbable", "pannable"),
)
_LAYOUT = {"x", "y", "size", "color"}
_GEPHI_DRAWING = (("x", "y", "z", "size", "color"), ("color",))


def read_json(data: bytes, origin: str) -> list[Sheet]:
    records = list(documents(data, origin))
    if len(records) == 1 and isinstance(records[0][1], list):
        records = [(f"record {at}", record) for at, record in enumerate(records[0][1], 1)]
    with parsing(origin, "a graph in JSON"):
        if sheets := apoc.json_sheets(records, origin):
            return sheets
        rows = [record for _, record in records]
        if graph := (_graph_in(rows[0]) if len(rows) == 1 else None) or _by_group(rows):
            return _node_link(graph, origin)
        nested = any(isinstance(value, dict | list) for value in rows[0].values())
        if len(rows) == 1 and nested and {"id", "source"}.isdisjoint(rows[0]):
            raise _no_graph(origin)
        columns = mapping_columns(rows, origin)
    sheet = typed_sheet(origin, list(columns), columns.values())
    places = [place for place, _ in records]
    sheet.line = places.__getitem__
    return [sheet]


def documents(data: bytes, origin: str) -> Iterator[tuple[str, Any]]:
    """The values in UTF-8 text, one after another, each with its line."""
    check_brackets(data, origin, _TEXT)
    text, decoder = data.decode(), json.JSONDecoder()
    place, counted, line = 0, 0, 1
    while (blank := _SPACE.match(text, place)) and (place := blank.end()) < len(text):
        line, counted = line + text.count("\n", counted, place), place
        try:
            value, place = decoder.raw_decode(text, place)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{origin}, line {getattr(error, 'lineno', line)}: this is not valid JSON "
                f"({getattr(error, 'msg', 'a value is too large')}). Export the graph again."
            ) from None
        yield f"line {line}", value


def _no_graph(origin: str) -> InputError:
    return InputError(
        f"{origin} is JSON without nodes. Give `nodes` and `links`, an export of APOC's, or a "
        "list of records."
    )


def _graph_in(document: dict[str, Any]) -> dict[str, Any] | None:
    """The object with the nodes and links: the document, or Cytoscape's `elements`."""
    elements = document.get("elements")
    elements = _by_group(elements) if isinstance(elements, list) else elements
    for graph in (document, elements, document.get("graph")):
        if isinstance(graph, dict) and any(
            isinstance(graph.get(n), list | dict) for n in ("nodes", *_LINKS[:2])
        ):
            return {"directed": document.get("directed")} | graph
    return None


def _by_group(elements: list[Any]) -> dict[str, Any] | None:
    """Cytoscape's one list of nodes and edges, in which an edge is known by its ends."""
    graph: dict[str, Any] = {"nodes": [], "edges": []}
    for element in elements:
        if not (isinstance(element, dict) and _is_cytoscape_s(element)):
            return None
        linking = None not in map(element["data"].get, _ENDS[0])
        graph[element.get("group") or ("edges" if linking else "nodes")].append(element)
    return graph


def _is_cytoscape_s(entry: dict[str, Any]) -> bool:
    own = entry.keys() <= {"data", "classes", *_CYTOSCAPE_STATE}
    return own and isinstance(entry.get("data"), dict) and entry.get("group") in _GROUPS


def _node_link(graph: dict[str, Any], origin: str) -> list[Sheet]:
    """As NetworkX, D3, Cytoscape.js, Graphology and vis.js write it."""
    entries = graph.get("nodes") or []
    if isinstance(entries, dict):
        entries = [{"id": key} | values for key, values in entries.items()]
    rows = [_flat(entry) if isinstance(entry, dict) else {"id": entry} for entry in entries]
    links = [_flat(link) for name in _LINKS for link in graph.get(name) or ()]
    if "adjacency" in graph:
        raise InputError(f"{origin} lists neighbours. Write it with networkx.node_link_data.")
    if not rows and not links:
        raise _no_graph(origin)
    key = next((name for name in ("id", "key") if any(name in row for row in rows)), None)
    source, target = next((p for p in _ENDS if any(p[0] in link for link in links[:1])), _ENDS[0])
    ends = [(_plain(link.pop(source, None)), _plain(link.pop(target, None))) for link in links]
    keys = [_plain(row.pop(key, None)) if key else place for place, row in enumerate(rows)]
    if all(type(end) is int and 0 <= end < len(rows) for pair in ends for end in pair):
        if not {str(end) for pair in ends for end in pair} <= set(map(str, keys)):
            ends = _by_place(ends, keys)
    elif key is None:
        keys = [row.get("name") for row in rows]
    if graph.get("multigraph"):
        links = [{name: v for name, v in link.items() if name != "key"} for link in links]
    nodes: list[Node] = list(zip(keys, rows, strict=True))
    edges: list[Edge] = [(*pair, link) for pair, link in zip(ends, links, strict=True)]
    undirected = np.array([_take_direction(link, graph) for link in links], bool)
    if _is_gephi_s(graph):
        for link in links:
            link.pop("key", None)  # a mere number
        sheets = drawn_sheets(origin, nodes, edges, undirected, _GEPHI_DRAWING)
    else:
        sheets = graph_sheets(origin, nodes, edges, undirected)
    sheets[1].types_optional = True
    return sheets if nodes else sheets[1:]


def _take_direction(link: dict[str, Any], graph: dict[str, Any]) -> bool:
    """Whether a link is undirected. Graphology, and so Gephi, marks each that is."""
    if "options" in graph and isinstance(link.get("undirected"), bool):
        return bool(link.pop("undirected"))
    return graph.get("directed") is False or graph.get("options", {}).get("type") == "undirected"


def _is_gephi_s(graph: dict[str, Any]) -> bool:
    """Whether Gephi signed it, or it is Graphology's with a whole layout on every node."""
    about, nodes = graph.get("attributes"), graph.get("nodes") or ()
    if isinstance(about, dict) and str(about.get("creator")).startswith("Gephi"):
        return True
    laid_out = (isinstance(n, dict) and set(n.get("attributes") or ()) >= _LAYOUT for n in nodes)
    return "options" in graph and bool(nodes) and all(laid_out)


def _by_place(ends: list[tuple[Any, Any]], keys: list[Any]) -> list[tuple[Any, Any]]:
    """D3's links count the nodes from 0. Where the keys are numbers too, such an end dangles."""
    if any(type(key) is int for key in keys):
        return ends
    return [(keys[start], keys[end]) for start, end in ends]


def _flat(entry: dict[str, Any]) -> dict[str, Any]:
    """A node or link together with the attributes that some tools keep one level down."""
    for name in _NESTED:
        if isinstance(entry.get(name), dict):
            state = _CYTOSCAPE_STATE if _is_cytoscape_s(entry) else ("position", "selected")
            rest = {key: v for key, v in entry.items() if key not in (name, *state) and v != ""}
            return merged(entry[name], rest)
    return entry


def _plain(value: Any) -> Any:
    """NetworkX writes a tuple as a list, and D3 puts the whole node at a link's end."""
    if isinstance(value, dict):
        return value.get("id")
    return tuple(value) if isinstance(value, list) else value
