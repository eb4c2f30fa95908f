"""JSON and JSON Lines: APOC's exports, node-link graphs, and lists of records."""

import json
import re
from collections.abc import Iterator
from typing import Any

from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_brackets
from neoanalytics.loading.exports import apoc
from neoanalytics.loading.exports.graphs import Edge, Node, graph_sheets, parsing
from neoanalytics.loading.sheet import Sheet
from neoanalytics.loading.typed import mapping_columns, typed_sheet

_TEXT = re.compile(rb'"(?:[^"\\]++|\\.)*+"?')
_SPACE = re.compile(r"\s*")
_LINKS = ("links", "edges", "relationships", "rels")
_ENDS = (("source", "target"), ("from", "to"), ("start", "end"), ("fromId", "toId"))
_NESTED = ("data", "attributes", "properties")


def read_json(data: bytes, origin: str) -> list[Sheet]:
    records = list(documents(data, origin))
    if len(records) == 1 and isinstance(records[0][1], list):
        records = [(f"record {at}", record) for at, record in enumerate(records[0][1], 1)]
    with parsing(origin, "a graph in JSON"):
        if sheets := apoc.json_sheets(records, origin):
            return sheets
        graph = _graph_in(records[0][1]) if len(records) == 1 else None
        if graph is not None:
            return _node_link(graph, origin)
        rows = [record for _, record in records]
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
    for graph in (document, document.get("elements"), document.get("graph")):
        if isinstance(graph, dict) and any(
            isinstance(graph.get(n), list | dict) for n in ("nodes", *_LINKS[:2])
        ):
            return {"directed": document.get("directed")} | graph
    return None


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
    undirected = (
        graph.get("directed") is False or graph.get("options", {}).get("type") == "undirected"
    )
    sheets = graph_sheets(origin, nodes, edges, undirected)
    sheets[1].types_optional = True
    return sheets if nodes else sheets[1:]


def _by_place(ends: list[tuple[Any, Any]], keys: list[Any]) -> list[tuple[Any, Any]]:
    """D3's links count the nodes from 0. Where the keys are numbers too, such an end dangles."""
    if any(type(key) is int for key in keys):
        return ends
    return [(keys[start], keys[end]) for start, end in ends]


def _flat(entry: dict[str, Any]) -> dict[str, Any]:
    """A node or link together with the attributes that some tools keep one level down."""
    for name in _NESTED:
        if isinstance(entry.get(name), dict):
            rest = {key: v for key, v in entry.items() if key not in (name, "position", "selected")}
            return dict(entry[name] | rest)
    return entry


def _plain(value: Any) -> Any:
    """NetworkX writes a tuple as a list, and D3 puts the whole node at a link's end."""
    if isinstance(value, dict):
        return value.get("id")
    return tuple(value) if isinstance(value, list) else value
