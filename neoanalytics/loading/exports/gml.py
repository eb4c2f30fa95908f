"""GML, through NetworkX's parser. A graph is undirected unless it says `directed 1`."""

import re

from neoanalytics.loading.contents import check_brackets, check_memory
from neoanalytics.loading.exports.graphs import drawn_sheets, keys_by_label, parsing
from neoanalytics.loading.sheet import Sheet

_TEXT = re.compile(rb'"[^"]*+"?|#[^\n]*+')
_OPENING = re.compile(r'(?:"[^"]*+"|#[^\n]*+|[^"#[]++)*+\[')
_MEMORY_A_BYTE = 30


def read_gml(data: bytes, origin: str) -> list[Sheet]:
    import networkx as nx

    check_memory(_MEMORY_A_BYTE * len(data), origin)
    check_brackets(data, origin, _TEXT)
    text = data.decode().encode("ascii", "xmlcharrefreplace").decode()
    if (opening := _OPENING.match(text)) and not re.search(r"\bmultigraph\s+1\b", text):
        # Other programs write parallel edges without announcing them.
        text = f"{text[: opening.end()]} multigraph 1 {text[opening.end() :]}"
    with parsing(origin, "GML"):
        graph = nx.parse_gml(text, label=None)
    nodes = list(graph.nodes(data=True))
    keys = keys_by_label(nodes)
    edges = [(keys[start], keys[end], values) for start, end, values in graph.edges(data=True)]
    named = [(keys[node], values) for node, values in nodes]
    return drawn_sheets(origin, named, edges, not graph.is_directed())
