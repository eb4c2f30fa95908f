"""Reading the topic probabilities that `influence` works on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neoanalytics.analyses.base import require
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Floats, Ints, Objects
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.projection.edges import Edges, largest_component
from neoanalytics.words import counted


@dataclass(frozen=True, eq=False)
class Channels:
    """The m relationships that can pass on influence."""

    nodes: Nodes
    start: Ints
    end: Ints
    topics: Floats
    """(m, T)"""
    notes: tuple[str, ...]


def read_channels(
    source: Source, topics: str | None, probability: float | None, projection: Projection
) -> Channels:
    """The relationships with the property `topics`, and all others if `probability` is given."""
    if topics is None:
        graph = source.typed_graph()
        values = np.full(len(graph.start), None)
    else:
        graph, values = source.relationship_values(topics)
    members, used = _chosen(graph, projection)
    given = np.fromiter((value is not None for value in values[used]), bool, len(used))
    require(
        len(used) > 0,
        "No relationship joins two of the chosen nodes. Check --label and --relationship.",
    )
    require(
        topics is None or bool(given.any()),
        f"No relationship has the property {topics!r}. `neoanalytics schema` lists those that "
        "exist. Without topics, give --probability instead.",
    )
    table = _table(graph, values, used[given], topics) if topics else np.empty((0, 1))
    chances = np.full((len(used), table.shape[1]), probability or 0.0)
    chances[given] = table
    notes = graph.notes
    if topics is not None and not given.all():
        rule = f"have probability {probability:g}" if probability else "pass nothing on"
        notes += (
            f"Relationships without {topics!r} ({(~given).sum():,} of {len(used):,}) {rule}.",
        )
    if probability is None:
        used, chances = used[given], table
    start, end = graph.start[used], graph.end[used]
    if projection.largest_component:
        members = largest_component(Edges(start, end, None), len(graph.nodes))
    place, kept = np.cumsum(members) - 1, members[start]
    nodes = graph.nodes.take(np.flatnonzero(members))
    return Channels(nodes, place[start[kept]], place[end[kept]], chances[kept], notes)


def parse_mix(mix: str | Sequence[float] | None) -> Floats | None:
    """The topic shares as numbers.

    >>> parse_mix("0.7, 0.3").tolist()
    [0.7, 0.3]
    """
    if mix is None:
        return None
    problem = f"--mix is {mix!r}. Give a share for each topic, none negative, as in 0.7,0.3."
    try:
        shares = np.array(
            [float(part) for part in (mix.split(",") if isinstance(mix, str) else mix)]
        )
    except (TypeError, ValueError):
        raise InputError(problem) from None
    require(bool((shares >= 0).all()) and 0 < shares.sum() < np.inf, problem)
    return shares


def _chosen(graph: TypedGraph, projection: Projection) -> tuple[Bools, Ints]:
    """Which nodes have one of the labels, and the relationships of the types between them."""
    members = np.full(len(graph.nodes), not projection.label)
    for label in projection.label:
        members |= graph.nodes.with_label(label)
    typed = np.full(len(graph.start), not projection.relationship)
    for kind in projection.relationship:
        typed[graph.span(kind)] = True
    joining = members[graph.start] & members[graph.end] & (graph.start != graph.end)
    return members, np.flatnonzero(typed & joining)


def _table(graph: TypedGraph, values: Objects, used: Ints, name: str) -> Floats:
    """(len(used), T) the lists of the relationships `used`. A lone number is a list of one."""
    rows = [value if isinstance(value, list | tuple) else [value] for value in values[used]]

    def refusal(at: int, problem: str) -> InputError:
        names, which = graph.nodes.names, int(used[at])
        kind = graph.types[graph.type_of(used)[at]]
        return InputError(
            f"{name!r} is {str(values[which])[:60]} on the {kind} from "
            f"{names[graph.start[which]]!r} to {names[graph.end[which]]!r}{problem}. "
            "It must list one probability from 0 to 1 for each topic."
        )

    usual = int(np.bincount([len(row) for row in rows]).argmax())
    for at, row in enumerate(rows):
        if not row or not all(type(item) in (int, float) and 0 <= item <= 1 for item in row):
            raise refusal(at, "")
        if len(row) != usual:
            raise refusal(at, f", where most have {counted(usual, 'topic')}")
    return np.array(rows, dtype=np.float64)
