"""Nodes and edges with dictionaries of attributes, as NetworkX and the graph formats have them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools
from neoanalytics.loading.fields import Role
from neoanalytics.loading.sheet import Sheet, listed
from neoanalytics.loading.typed import mapping_columns, typed_sheet

Node = tuple[Any, Mapping[Any, Any]]
Edge = tuple[Any, Any, Mapping[Any, Any]]

_DRAWING = ("graphics", "LabelGraphics", "edgeAnchor", "viz")


def graph_sheets(
    origin: str, nodes: Sequence[Node], edges: Sequence[Edge], undirected: Bools | bool
) -> list[Sheet]:
    """A sheet of nodes, whose keys are their `str`, and one of relationships."""
    keys = {"id": [_key(node) for node, _ in nodes]}
    ends = {"source": [_key(e[0]) for e in edges], "target": [_key(e[1]) for e in edges]}
    first = own_sheet(origin, Role.ID, keys, mapping_columns([n[1] for n in nodes], origin))
    second = own_sheet(origin, Role.START, ends, mapping_columns([e[2] for e in edges], origin))
    first.line = lambda row: f"node {nodes[row][0]!r}"
    second.line = lambda row: f"edge {edges[row][:2]!r}"
    second.undirected = undirected
    return [first, second]


def drawn_sheets(
    origin: str,
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    undirected: Bools | bool,
    drawing: tuple[Sequence[str], Sequence[str]] = ((), ()),
) -> list[Sheet]:
    """The same for a format in which `label` is a node's name, and an edge's type if any.

    `drawing` has the further attributes of nodes, and of edges, that are a layout and no data.
    """
    of_nodes, of_edges = ((*_DRAWING, *own) for own in drawing)
    named = [(key, _renamed(data, "name", of_nodes)) for key, data in nodes]
    typed = [(start, end, _renamed(data, "type", of_edges)) for start, end, data in edges]
    sheets = graph_sheets(origin, named, typed, undirected)
    sheets[1].types_optional = True
    drawn = [name for name in of_nodes if any(name in data for _, data in nodes)]
    drawn += [name for name in of_edges if any(name in data for _, _, data in edges)]
    note_drawing(sheets[0], drawn)
    return sheets


def note_drawing(sheet: Sheet, names: Sequence[str]) -> None:
    if names := list(dict.fromkeys(names)):
        sheet.note(f"left out {listed(names)}, which only says how to draw the graph.")


def merged(data: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """A user's attributes with the format's own. Where they clash, the user's are `original_…`."""
    moved = {f"original_{n}": data[n] for n in own if data.get(n) not in (None, own[n])}
    return {**data, **own, **moved}


def keys_by_label(nodes: Sequence[Node]) -> dict[Any, Any]:
    """Each numbered node's key: its `label` as in NetworkX, unless any is missing or repeated."""
    labels = [str(data.get("label", "")) for _, data in nodes]
    unique = all(labels) and max(Counter(labels).values(), default=1) == 1
    return {node: label if unique else node for (node, _), label in zip(nodes, labels, strict=True)}


def own_sheet(origin: str, holds: Role, own: dict[str, Any], data: dict[str, Any]) -> Sheet:
    """Our columns come first, so that they keep their roles beside data of the same name."""
    sheet = typed_sheet(origin, [*own, *data], [*own.values(), *data.values()])
    sheet.holds = holds
    return sheet


@contextmanager
def parsing(origin: str, format_name: str) -> Iterator[None]:
    """Turn whatever a parser raises on a malformed file into an `InputError`."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # NetworkX's parsers let every kind of error out
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(
            f"{origin} cannot be read as {format_name} ({cause!r}). Correct it, or export it again."
        ) from error


def _key(node: Any) -> str | None:
    return None if node is None else str(node)


def _renamed(data: Mapping[Any, Any], name: str, drawing: Sequence[str]) -> dict[Any, Any]:
    """`label` as `name`. Beside one that differs, it is kept as the `caption`."""
    found = {key: value for key, value in data.items() if key not in drawing}
    label = found.pop("label", None)
    if label not in (None, "") and found.get(name) in (None, str(label)):
        found[name] = str(label)
    elif label not in (None, ""):
        found.setdefault("caption", str(label))
    return found
