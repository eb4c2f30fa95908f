"""Cytoscape's SIF: a node, a type, and any number of targets on each line."""

import re

from neoanalytics.errors import InputError
from neoanalytics.language.words import counted
from neoanalytics.loading.contents import check_memory
from neoanalytics.loading.exports.graphs import graph_sheets
from neoanalytics.loading.sheet import Sheet, quoted

_MEMORY_A_BYTE = 100


def read_sif(data: bytes, origin: str) -> list[Sheet]:
    """Tabs part the fields if the file has any, and else spaces do. Repeats count once."""
    check_memory(_MEMORY_A_BYTE * len(data), origin)
    mark = "\t" if b"\t" in data else None
    nodes: dict[str, None] = {}
    links: list[tuple[str, str, str]] = []
    for number, line in enumerate(re.split(r"\r\n?|\n", data.decode()), 1):
        cells = list(filter(None, map(str.strip, line.split(mark))))
        if len(cells) == 2:
            raise InputError(
                f"{origin}, line {number}: {quoted(line)} has a type and no target. Complete it."
            )
        nodes |= dict.fromkeys(cells[:1] + cells[2:])
        links += [(cells[0], cells[1], target) for target in cells[2:]]
    edges = [(start, end, {"type": kind}) for start, kind, end in dict.fromkeys(links)]
    sheets = graph_sheets(origin, [(node, {}) for node in nodes], edges, False)
    if len(edges) < len(links):
        sheets[1].note(f"left out {counted(len(links) - len(edges), 'repeat')}, as Cytoscape does.")
    return sheets
