"""Pajek's `.net` files. NetworkX parses the lines, a section at a time.

Given a whole file, it would merge vertices with the same label, and read `*Arcs` after `*Edges`,
or a list of neighbours, as something else.
"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_field, check_memory
from neoanalytics.loading.exports.graphs import Edge, Node, drawn_sheets, keys_by_label, parsing
from neoanalytics.loading.sheet import Sheet, quoted

Lines = list[tuple[int, str]]

_HEADING = re.compile(r'\*(\w+)\s*(?::\s*\d+\s*(?:"([^"]*)")?)?(.*)')
_VERTEX = re.compile(r'(\d+)\s*(?:"((?:[^"\\]|\\.)*)"|(\S+))?(.*)')
_MEMORY_A_VERTEX, _MEMORY_A_BYTE = 1_000, 100
_SIDES = ("Left", "Right")


def read_pajek(data: bytes, origin: str) -> list[Sheet]:
    check_memory(_MEMORY_A_BYTE * len(data), origin)
    nodes: list[Node] = []
    edges: list[Edge] = []
    undirected: list[bool] = []
    with parsing(origin, "Pajek"):
        for where, section, relation, rest, lines in _sections(data.decode(), origin):
            if section == "vertices" and not nodes:
                nodes = _vertices([int(size) for size in rest.split()], lines, origin)
            elif section in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
                found = _links(_pairs(section, lines, nodes), len(nodes), origin)
                edges += [(a, b, {"type": relation, **v}) for a, b, v in found]
                undirected += [section.startswith("edges")] * len(found)
            elif section != "network" or nodes:
                raise InputError(f"{where}: *{section} is not read. Save the one network as .net.")
    keys = keys_by_label(nodes)
    edges = [(keys[start], keys[end], values) for start, end, values in edges]
    named = [(keys[node], values) for node, values in nodes]
    return drawn_sheets(origin, named, edges, np.array(undirected, bool))


def _sections(text: str, origin: str) -> list[tuple[str, str, str | None, str, Lines]]:
    found: list[tuple[str, str, str | None, str, Lines]] = []
    for number, line in enumerate(map(str.strip, re.split(r"\r\n?|\n", text)), 1):
        if heading := _HEADING.fullmatch(line):
            found.append(
                (f"{origin}, line {number}", heading[1].lower(), heading[2], heading[3], [])
            )
        elif line and not line.startswith("%"):
            found[-1][-1].append((number, line))
    check_field(max((len(line) for *_, lines in found for _, line in lines), default=0), origin)
    return found


def _vertices(sizes: list[int], lines: Lines, origin: str) -> list[Node]:
    """Vertices need no line of their own. A second size is that of the first of two sides."""
    import networkx as nx

    check_memory(_MEMORY_A_VERTEX * sizes[0], origin)
    nodes: dict[str, dict[str, Any]] = {str(number): {} for number in range(1, sizes[0] + 1)}
    further = []
    for number, line in lines:
        found = _VERTEX.fullmatch(line)
        if not found or nodes.get(found[1]) != {}:
            raise InputError(
                f"{origin}, line {number}: {quoted(line)} is not a further one of "
                f"{sizes[0]:,} vertices. Correct its number, or the count after *Vertices."
            )
        nodes[found[1]]["label"] = re.sub(r'\\(["\\])', r"\1", found[2] or found[3] or "")
        further += [f"{found[1]} {found[1]} {found[4]}"] * bool(found[4].strip())
    for key, values in nx.parse_pajek([f"*vertices {len(further)}", *further]).nodes(data=True):
        nodes[key] |= {name: value for name, value in values.items() if name != "id"}
    for place, values in enumerate(nodes.values() if len(sizes) > 1 else ()):
        values["labels"] = _SIDES[place >= sizes[1]]
    return list(nodes.items())


def _pairs(section: str, lines: Lines, nodes: list[Node]) -> Iterator[tuple[int, str]]:
    """A section's lines as those of `*Arcs`. A matrix of two sides has one in its rows."""
    shift = sum(values.get("labels") == _SIDES[0] for _, values in nodes)
    for row, (number, line) in enumerate(lines, 1):
        if section == "matrix":
            cells = enumerate(line.split(), 1 + shift)
            yield from ((number, f"{row} {at} {cell}") for at, cell in cells if float(cell))
        elif section.endswith("list"):
            first, *others = line.split()
            yield from ((number, f"{first} {other}") for other in others)
        else:
            yield number, line


def _links(lines: Iterator[tuple[int, str]], count: int, origin: str) -> list[Edge]:
    import networkx as nx

    plain: list[Edge] = []
    further = []
    for number, line in lines:
        start, end, *rest = [*line.split(None, 2), ""][:3]
        if not all(key.isdecimal() and 0 < int(key) <= count for key in (start, end)):
            raise InputError(
                f"{origin}, line {number}: {quoted(line)} does not join two of the {count:,} "
                "vertices. Correct its numbers."
            )
        if any(rest):
            further.append(f"{int(start)} {int(end)} {rest[0]}")
        else:
            plain.append((str(int(start)), str(int(end)), {}))
    parsed = nx.parse_pajek(["*vertices 0", "*arcs", *further]).edges(data=True)
    return plain + [
        (a, b, {{"l": "label"}.get(k, k): v for k, v in d.items()}) for a, b, d in parsed
    ]
