"""The links of a projection under `--weight`: what a measure makes them weigh, and the strong."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from neoanalytics import limits
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Ints, distinct, ranges, sparse
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.routes import Path, Route
from neoanalytics.graph.scope import Scope
from neoanalytics.language.words import listing
from neoanalytics.methods.projection.edges import Edges, followed_types, shared_routes
from neoanalytics.methods.projection.paths import arcs_of
from neoanalytics.methods.weights import ByMeasure

_BYTES_PER_PATH = 120  # its ends and owners, and the orders that sort them
_ROUNDING = 1e-9
"""The mean of equal weights may pass them by this share."""

Borne = tuple[Ints, Ints, Ints]
"""The start and the end of some paths, each with an owner that lies on it."""


def measured(
    weights: ByMeasure, scope: Scope, kept: Bools, links: Edges, symmetric: Sequence[str] = ()
) -> Edges:
    """Those `links` among the `kept` nodes that weigh more than 0 in their direction, each once.

    `symmetric` types go both ways, like the model's. Raises `InputError` if the measure's
    owner lies on none.
    """
    rows = np.flatnonzero(kept)
    parts = _borne(weights, scope, rows, links, symmetric)
    start, end, owner = (np.concatenate(own) for own in zip(*parts, strict=True))
    inside, number = kept[start] & kept[end] & (owner >= 0), np.cumsum(kept) - 1
    start, end, owner = number[start[inside]], number[end[inside]], owner[inside]
    if not len(owner):
        raise InputError(_elsewhere(weights, scope))
    pairs = np.minimum(start, end) * len(rows) + np.maximum(start, end)
    arcs, values = weights.of_ties(start * len(rows) + end, owner)
    arcs, values = arcs[values > 0], values[values > 0]
    edges, totals = weights.of_ties(pairs, owner)
    return Edges(start[arcs], end[arcs], values, totals[pairs[edges].searchsorted(pairs[arcs])])


def strong_links(graph: AttributedGraph) -> AttributedGraph:
    """Without each link that weighs less than the mean link of both its ends.

    So every node keeps its heaviest link, and equal weights change nothing.
    """
    links = graph.adjacency.copy()
    means = links.sum(axis=1) / np.maximum(graph.degrees, 1)
    least = np.minimum(np.repeat(means, graph.degrees), means[links.indices])
    links.data[links.data < least * (1 - _ROUNDING)] = 0
    links.eliminate_zeros()
    if links.nnz == graph.adjacency.nnz:
        return graph
    arcs = sparse.csr_array(graph.arcs.multiply(links.sign()))
    arcs.sort_indices()
    return replace(
        graph,
        adjacency=links,
        arcs=arcs,
        degrees=np.diff(links.indptr),
        edge_count=links.nnz // 2,
        scope=replace(graph.scope, thinned=True),
    )


def _borne(
    weights: ByMeasure, scope: Scope, rows: Ints, links: Edges, symmetric: Sequence[str]
) -> Iterator[Borne]:
    graph, owners = weights.graph, weights.at_relationships()
    direct = graph.of_types(scope.types) & (owners >= 0)
    yield graph.start[direct], graph.end[direct], owners[direct]
    back = direct & graph.of_types({*graph.symmetric, *symmetric})
    yield graph.end[back], graph.start[back], owners[back]
    shared = shared_routes(graph, scope, rows)
    for path in filter(None, [scope.via, *(own.path for own in scope.routes if own not in shared)]):
        yield from _along(weights, path, rows)
    if shared:
        yield from _through(weights, shared, rows, links)


def _along(weights: ByMeasure, path: Path, starts: Ints, *, end: bool = False) -> Iterator[Borne]:
    """The owners among the steps of each path, the nodes between them, and perhaps its `end`."""
    graph, start, at, last = weights.graph, starts, starts, np.full(len(starts), -1)
    if not all(kind in graph.types for kind, _ in path):
        return
    of_relationships, of_nodes = weights.at_relationships(), weights.at_nodes()
    held: list[Ints] = []
    for place, (kind, forwards) in enumerate(path, 1):
        (tails, heads), span = arcs_of(graph, kind, forwards), graph.span(kind)
        walk, arc = _matching(at, tails)
        taken = span.start + arc % (span.stop - span.start)
        fresh = taken != last[walk]
        walk, last, at = walk[fresh], taken[fresh], heads[arc[fresh]]
        met = [of_relationships[last], *([of_nodes[at]] if end or place < len(path) else [])]
        start, held = start[walk], [own[walk] for own in held]
        held += [own for own in met if (own >= 0).any()]
    yield from ((start, at, owners) for owners in held or [np.full(len(at), -1)])


def _through(weights: ByMeasure, routes: list[Route], rows: Ints, links: Edges) -> Iterator[Borne]:
    """The owners on the ways from two linked nodes to each neighbour that they share."""
    nodes, halves = weights.graph.nodes, []
    for route in routes:
        for start, at, owners in _along(weights, route.path, rows, end=True):
            halves.append(np.stack([start, at, owners])[:, nodes.carrying([route.end])[at]])
    if not halves:
        return
    (start, at, owners), size = np.concatenate(halves, axis=1).astype(np.int64), len(nodes)
    reached = sparse.csr_array((np.ones(len(at), bool), (start, at)), shape=(size, size))
    near, far = np.divmod(distinct(rows[links.start] * size + rows[links.end]), size)
    _check(int(np.diff(reached.indptr)[np.concatenate([near, far])].sum()) // 10)
    pair, neighbour = reached[near].multiply(reached[far]).nonzero()
    for side in (near, far):
        shared, half = _matching(side[pair] * size + neighbour, start * size + at)
        yield near[pair[shared]], far[pair[shared]], owners[half]


def _matching(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """The places in `left` and in `right` of every pair of equal numbers."""
    order = np.argsort(right, kind="stable")
    firsts, stops = right[order].searchsorted(left), right[order].searchsorted(left, "right")
    _check(int((stops - firsts).sum()))
    return np.repeat(np.arange(len(left)), stops - firsts), order[ranges(firsts, stops)]


def _check(paths: int) -> None:
    limits.MEMORY.check(
        paths * _BYTES_PER_PATH,
        "Weighing every path by a measure needs about",
        "Use a shorter sequence, one that avoids the hubs, or a bare property as --weight",
    )


def _elsewhere(weights: ByMeasure, scope: Scope) -> str:
    owner, types = weights.measure.owner, followed_types(scope)
    made = "single relationships" if types is None else listing(types)
    place = "as a step" if owner.is_type else "between two steps"
    return (
        f"--weight {weights.measure}: no {owner} lies on the links, which follow {made}. "
        f"Change --weight, or give a --via that has {owner} {place}."
    )
