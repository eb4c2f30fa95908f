"""The relations and properties of a projection, kept apart so that each can be weighed."""

from collections import defaultdict

import numpy as np
from scipy import sparse

from neoanalytics.analyses.communities.method.relations import Relation
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.routes import spell_path
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import noun_of, plural_of
from neoanalytics.methods.projection.paths import arcs_of, arrivals, reach


def relations_of(typed: TypedGraph, graph: AttributedGraph) -> dict[str, Relation]:
    """One for each type of tie, each path, and each label of shared neighbours, by its name."""
    scope, size = graph.scope, len(graph.nodes)
    rows: Ints = np.arange(size)
    if size < len(typed.nodes):
        rows = np.searchsorted(typed.nodes.keys, graph.nodes.keys)
    number = np.full(len(typed.nodes), -1, np.int32)
    number[rows] = np.arange(size)

    def ties(start: Ints, end: Ints) -> Relation:
        inside = (start >= 0) & (number[end] >= 0)
        return Relation.of_ties(size, start[inside], number[end][inside])

    found = {}
    for kind in typed.types:
        if scope.types is None or kind in scope.types:
            start, end = arcs_of(typed, kind, True)
            found[f"{kind} ties"] = ties(number[start], end)
    paths = [scope.via] if scope.via else []
    pools: dict[str, list[sparse.csr_array]] = defaultdict(list)
    for route in scope.routes:
        if typed.nodes.carrying([route.end])[rows].all():
            paths.append(route.path)
        else:
            pools[route.end].append(arrivals(typed, route, rows))
    for path in paths:
        found[f"{spell_path(path)} paths"] = ties(*reach(typed, path, rows).nonzero())
    for label, (first, *others) in pools.items():
        found[f"shared {plural_of(noun_of(label))}"] = Relation.of_neighbours(sum(others, first))
    if scope.weight is not None:
        found = _weighed(found, graph.adjacency, by_measure=scope.weight.measure is not None)
    return {name: relation for name, relation in found.items() if relation.entries}


def _weighed(
    relations: dict[str, Relation], links: sparse.csr_array, *, by_measure: bool
) -> dict[str, Relation]:
    """Each tie at its link's weight, in units of the mean link.

    Only a measure tells apart the links through shared neighbours, which then become ties too.
    """
    rest = links = (links / links.data.mean()).astype(np.float32)
    pools = {name: own for name, own in relations.items() if own.shared.nnz}
    found = {}
    for name, own in relations.items():
        if name not in pools:
            found[name] = Relation.of_weights(links.multiply(own.ties))
            rest = rest - rest.multiply(own.ties)
    return found | ({" or ".join(pools): Relation.of_weights(rest)} if by_measure else pools)


def circular(graph: AttributedGraph) -> Bools:
    """The encodings that start along a linking route, and so agree with the links in any graph."""
    paths = [graph.scope.via, *(route.path for route in graph.scope.routes)]
    steps = {path[0] for path in paths if path}
    return np.array(
        [
            encoding.kind == "paths" or bool(encoding.path and encoding.path[0] in steps)
            for encoding in graph.attributes.encodings
        ],
        bool,
    )
