"""The nodes and edges of a projection."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from neoanalytics import limits
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Floats, Ints, distinct, sparse
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.routes import Route
from neoanalytics.graph.scope import Path, Scope, reverse
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.projection.paths import arrivals, can_end, reach
from neoanalytics.methods.projection.shared import strongest_links
from neoanalytics.methods.signatures import parse_sequence


@dataclass(frozen=True, eq=False)
class Edges:
    """Directed edges, which may repeat and hold loops."""

    start: Ints
    end: Ints
    weights: Floats | None
    totals: Floats | None = None
    """By a measure: what each edge weighs together with the one in the other direction."""

    def among(self, kept: Bools) -> Edges:
        """The edges between `kept` nodes, which are numbered afresh."""
        inside = kept[self.start] & kept[self.end]
        number = np.cumsum(kept, dtype=np.int32) - 1
        weights, totals = (None if x is None else x[inside] for x in (self.weights, self.totals))
        return Edges(number[self.start[inside]], number[self.end[inside]], weights, totals)

    def positive(self) -> Edges:
        """Without those whose two directions together weigh zero or less."""
        if self.weights is None or self.totals is None:
            return self
        kept = self.totals > 0
        return Edges(self.start[kept], self.end[kept], self.weights[kept], self.totals[kept])

    def count(self, size: int) -> int:
        """How many pairs of the `size` nodes they join."""
        low, high = np.minimum(self.start, self.end), np.maximum(self.start, self.end)
        return len(distinct((low.astype(np.int64) * size + high)[low != high]))


def resolve(
    projection: Projection,
    labels: Collection[str],
    types: Collection[str],
    symmetric: Collection[str] = (),
) -> Scope:
    """The scope of `projection` in a graph with these labels and types. Raises `InputError`."""
    for kind, given, known in (
        ("label", projection.label, labels),
        ("relationship type", projection.relationship, types),
    ):
        for name in given:
            if name not in known:
                raise unknown(kind, name, sorted(known))
    if projection.via is None:
        return Scope(projection.label, projection.relationship or None)
    via = parse_path(projection.via, types, symmetric)
    return Scope(projection.label, projection.relationship, via)


def parse_path(text: str, types: Collection[str], symmetric: Collection[str] = ()) -> Path:
    """The sequence `text`, in which a `symmetric` type goes either way."""
    limits.QUERY_SIZE.check(len(text), "The sequence has", "Shorten it")
    path = parse_sequence(text, sorted(types))
    limits.STEPS.check(len(path), "The sequence has", "Shorten it")
    return tuple((kind, None if kind in symmetric else forwards) for kind, forwards in path)


def followed_types(scope: Scope) -> list[str] | None:
    """The types that edges are made of. None is all."""
    steps = [step for path in (scope.via, *(route.path for route in scope.routes)) for step in path]
    return None if scope.types is None else sorted({*scope.types, *(kind for kind, _ in steps)})


def members(graph: TypedGraph, scope: Scope) -> Bools:
    """The nodes in `scope`."""
    if scope.labels:
        return np.any([graph.nodes.with_label(label) for label in scope.labels], axis=0)
    if scope.via:
        return can_end(graph, scope.via) | can_end(graph, reverse(scope.via))
    return np.ones(len(graph.nodes), bool)


def edges_of(graph: TypedGraph, scope: Scope, kept: Bools, weights: Floats | None) -> Edges:
    """The edges between the `kept` nodes, numbered among those."""
    direct = graph.of_types(scope.types)
    if weights is not None:
        direct &= weights > 0
    back = direct & graph.of_types(graph.symmetric)
    start = np.concatenate([graph.start[direct], graph.end[back]])
    end = np.concatenate([graph.end[direct], graph.start[back]])
    values = None if weights is None else np.concatenate([weights[direct], weights[back]])
    rows = np.flatnonzero(kept).astype(np.int32)
    for joined in _indirect(graph, scope, rows, weights):
        start, end = np.concatenate([start, rows[joined.row]]), np.concatenate([end, joined.col])
        values = None if values is None else np.concatenate([values, joined.data])
    return Edges(start, end, values).among(kept)


def shared_routes(graph: TypedGraph, scope: Scope, rows: Ints) -> list[Route]:
    """The routes that lead from the nodes `rows` to neighbours, and not back to such nodes."""
    return [route for route in scope.routes if not graph.nodes.carrying([route.end])[rows].all()]


def shared_steps(scope: Scope) -> list[str] | None:
    """The types that are followed, if all links go through shared neighbours."""
    shared = all(route.end not in scope.labels for route in scope.routes)
    return followed_types(scope) if shared and scope.types == () and not scope.via else None


def _indirect(
    graph: TypedGraph, scope: Scope, rows: Ints, weights: Floats | None
) -> Iterator[sparse.coo_array]:
    """(rows, nodes) the edges that are paths, and those through shared neighbours."""
    shared = shared_routes(graph, scope, rows)
    for path in filter(None, (scope.via, *(own.path for own in scope.routes if own not in shared))):
        yield reach(graph, path, rows, weights).tocoo()
    if shared:
        first, *others = (arrivals(graph, route, rows) for route in shared)
        near, far = strongest_links(sum(others, first))
        usual = 1.0 if weights is None else weights[graph.of_types(followed_types(scope))].mean()
        ends = np.concatenate([near, far]), rows[np.concatenate([far, near])]
        yield sparse.coo_array((np.full(2 * len(near), usual), ends), (len(rows), len(graph.nodes)))


def largest_component(edges: Edges, size: int) -> Bools:
    """The nodes of the largest component. Of equal ones, it is the one with the first key."""
    from scipy.sparse.csgraph import connected_components

    ones = np.ones(len(edges.start), bool)
    links = sparse.csr_array((ones, (edges.start, edges.end)), shape=(size, size))
    _, component = connected_components(links, directed=False)
    return np.equal(component, component[np.bincount(component)[component].argmax()])


def require_edges(nodes: int, edges: int) -> None:
    if not edges:
        raise InputError(
            f"No edge joins the {nodes:,} projected nodes. Give --about in place of --label, which "
            "links them through shared neighbours, or name the path with --via, such as "
            "'ACTED_IN,~ACTED_IN'. "
            "`neoanalytics schema` shows which labels each type joins."
        )
