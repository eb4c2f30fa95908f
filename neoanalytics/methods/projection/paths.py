"""Which nodes a relation sequence joins, by sparse products rather than by listing paths."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from neoanalytics import limits
from neoanalytics.graph.arrays import Bools, Floats, Ints, sparse
from neoanalytics.graph.routes import Path, Route, spell_path
from neoanalytics.graph.typed import TypedGraph

_BYTES_PER_PAIR = 80  # an entry in each of the matrices that one step holds at once


@dataclass(frozen=True, eq=False)
class _Step:
    kind: str
    tail: Ints
    head: Ints
    weights: Floats
    relationship: Ints
    """Of each arc, among those of its type. A step that goes either way has two arcs of each."""


def can_end(graph: TypedGraph, path: Path) -> Bools:
    """The nodes at which the last step of `path` arrives."""
    arrives = np.zeros(len(graph.nodes), bool)
    arrives[arcs_of(graph, *path[-1])[1]] = True
    return arrives


def arcs_of(graph: TypedGraph, kind: str, forwards: bool | None) -> tuple[Ints, Ints]:
    """The tails and heads of one step."""
    start, end = graph.start[graph.span(kind)], graph.end[graph.span(kind)]
    if forwards is None:
        return np.concatenate([start, end]), np.concatenate([end, start])
    return (start, end) if forwards else (end, start)


def arrivals(graph: TypedGraph, route: Route, starts: Ints) -> sparse.csr_array:
    """(starts, nodes) ones where `route` leads. It leads nowhere if a type has been left out."""
    if not all(kind in graph.types for kind, _ in route.path):
        return sparse.csr_array((len(starts), len(graph.nodes)))
    reached = reach(graph, route.path, starts)
    reached.data *= graph.nodes.carrying([route.end])[reached.indices]
    reached.eliminate_zeros()
    return reached


def reach(
    graph: TypedGraph,
    path: Path,
    starts: Ints,
    weights: Floats | None = None,
    *,
    relationships: bool = False,
) -> sparse.csr_array:
    """(starts, nodes): non-zero where a path leads. None uses a relationship twice in a row.

    With `weights`, one for each relationship, an entry is the sum over its paths of the product
    of their weights. A relationship of weight 0 is on no path. With `relationships`, the columns
    are those of the last step's type, in place of the nodes at which they end.
    """
    size = len(graph.nodes)
    present = np.ones(len(graph.start)) if weights is None else (weights > 0).astype(np.float64)
    steps = _steps(graph, path, present)
    limits.MEMORY.check(
        _most_pairs(steps, starts, size, relationships) * _BYTES_PER_PAIR,
        f"Following {spell_path(path)} from {len(starts):,} nodes needs up to",
        "Use a shorter sequence, one that avoids the hubs, or a narrower --label",
    )
    joined = _follow(steps, starts, size, relationships, count=False)
    if weights is None:
        return joined
    # Rounding may leave a residue where paths cancel, so the first pass says which pairs exist.
    rows, columns = joined.nonzero()
    if len(rows):
        sums = _follow(_steps(graph, path, weights), starts, size, relationships, count=True)
        sums.sort_indices()
        joined.data = np.maximum(sums[rows, columns], np.finfo(float).tiny)
    return joined


def _steps(graph: TypedGraph, path: Path, weights: Floats) -> list[_Step]:
    steps = []
    for kind, forwards in path:
        own, (tail, head) = weights[graph.span(kind)], arcs_of(graph, kind, forwards)
        relationship = np.arange(len(tail)) % len(own)
        steps.append(_Step(kind, tail, head, own[relationship], relationship))
    return steps


def _most_pairs(steps: list[_Step], starts: Ints, size: int, relationships: bool) -> float:
    """An upper bound on the entries of any matrix that `_follow` builds."""
    most = 0.0
    for length, last in enumerate(steps, 1):
        walks: Floats = np.ones(size)
        for step in steps[length - 1 :: -1]:
            walks = np.bincount(step.tail, walks[step.head], size).astype(np.float64)
        at_nodes = length == len(steps) and not relationships
        ends = len(np.unique(last.head)) if at_nodes else len(last.head)
        most = max(most, np.minimum(walks[starts], ends).sum())
    return most


def _follow(
    steps: list[_Step], starts: Ints, size: int, relationships: bool, *, count: bool
) -> sparse.csr_array:
    """Paths are tracked by their last relationship, so that its repeats can be subtracted."""
    at_nodes = _matrix(np.arange(len(starts)), starts, np.ones(len(starts)), len(starts), size)
    on_last = None
    for place, step in enumerate(steps):
        number, final = np.arange(len(step.tail)), place == len(steps) - 1
        targets, width = (step.head, size) if final else (number, len(number))
        if final and relationships:
            targets, width = step.relationship, int(step.relationship.max()) + 1
        reached = at_nodes @ _matrix(step.tail, targets, step.weights, size, width)
        if on_last is not None and steps[place - 1].kind == step.kind:
            before, after = _repeats(steps[place - 1], step)
            sizes = len(steps[place - 1].tail), width
            reached = reached - on_last @ _matrix(
                before, targets[after], step.weights[after], *sizes
            )
        reached.eliminate_zeros()
        if not count:
            reached.data[:] = 1
        if not final:
            on_last = reached
            at_nodes = reached @ _matrix(number, step.head, np.ones(width), width, size)
    return reached


def _repeats(step: _Step, following: _Step) -> tuple[Ints, Ints]:
    """The pairs of arcs by which a walk would use one relationship twice in a row."""
    count = int(step.relationship.max()) + 1
    firsts = np.arange(0, len(following.tail), count)
    before = np.tile(np.arange(len(step.tail)), len(firsts))
    after = np.add.outer(firsts, step.relationship).ravel()
    meeting = step.head[before] == following.tail[after]
    return before[meeting], after[meeting]


def _matrix(rows: Ints, columns: Ints, values: Floats, *shape: int) -> sparse.csr_array:
    return sparse.csr_array((values, (rows, columns)), shape=(shape[0], shape[1]))
