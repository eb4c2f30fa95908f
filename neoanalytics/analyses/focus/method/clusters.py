"""The whole method, on a graph in memory or on parts of one that are read as clusters grow."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from neoanalytics.analyses.focus.method.around import group_around, holds, is_slice, reconcile
from neoanalytics.analyses.focus.method.chance import too_dense_for_chance
from neoanalytics.analyses.focus.method.explanation import Cluster, explain
from neoanalytics.analyses.focus.method.ranking import Ranking, rank
from neoanalytics.analyses.focus.method.search import Grown, grow_all, is_group, select
from neoanalytics.analyses.focus.method.space import (
    Axis,
    axes_of,
    centre_on,
    distances_from,
    space_of,
)
from neoanalytics.analyses.focus.method.steering import (
    UNFOCUSED,
    Request,
    Steering,
    peers_of,
    steer,
)
from neoanalytics.analyses.focus.method.tags import Tags
from neoanalytics.analyses.focus.method.terrain import Terrain, survey
from neoanalytics.analyses.focus.method.ties import Ties
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.source import Surroundings
from neoanalytics.stats import SEARCHED_LEVEL, STRICT_LEVEL

_WIDENINGS, _WIDTH = 3, 200
"""In a part of a graph, so many times are the edges of so many of the closest nodes read."""


@dataclass(frozen=True, eq=False)
class Clustering:
    """The clusters of `graph`: those with the most exemplars first, then the largest."""

    graph: AttributedGraph
    steering: Steering
    exemplars: Ints
    clusters: list[Cluster]
    ranking: Ranking
    alike_in: tuple[str, ...]
    """Where the exemplars are alike beyond chance: in `attributes`, in `ties`, or not at all."""

    @property
    def has_their_group(self) -> bool:
        """Whether several exemplars are together in a cluster that is beyond chance."""
        return any(cluster.significant and len(cluster.exemplars) > 1 for cluster in self.clusters)


class _Search(NamedTuple):
    """The clusters that a focus leads to."""

    steering: Steering
    axes: list[Axis]
    terrain: Terrain
    cores: list[Ints]
    grown: list[Grown]

    @classmethod
    def of(cls, graph: AttributedGraph, steering: Steering, request: Request) -> "_Search | None":
        if not steering.focus.names:
            return None
        axes = axes_of(graph.attributes, steering.focus)
        terrain, cores = survey(graph, space_of(axes, steering.focus), steering, request)
        return cls(steering, axes, terrain, cores, grow_all(terrain, cores, request.scheduler))

    def unread(self) -> Ints:
        """The clusters' neighbours that are within reach of a seed, and whose edges we lack."""
        network, space = self.terrain.network, self.terrain.space
        inside = np.unique(np.concatenate([*self.cores, *(c.members for c in self.grown)]))
        ends = np.unique(network.indices[network.edges_of(inside)]).astype(np.int64)
        ends = ends[~network.complete[ends]]
        gaps = [distances_from(space, centre_on(space, core[0]), ends) for core in self.cores]
        return ends[np.min(gaps, axis=0) <= self.terrain.reach]

    def clusters(self, graph: AttributedGraph, request: Request) -> list[Cluster]:
        exemplars, terrain = graph.nodes.find_all(request.exemplars), self.terrain
        return [
            explain(graph.attributes, self.axes, terrain, grown, exemplars)._replace(
                significant=terrain.chance <= SEARCHED_LEVEL
                or too_dense_for_chance(graph, grown.members)
            )
            for grown in select(graph, terrain, self.grown, request)
        ]


def focused_clusters(graph: AttributedGraph, request: Request) -> Clustering:
    """The focused clusters and outliers of a whole graph."""
    search = _Search.of(graph, steer(graph, request), request)
    clusters = search.clusters(graph, request) if search else []
    if search and _is_coincidence(graph, search, clusters, request):
        search, clusters = None, []
    return _finish(graph, search, clusters, request)


def local_clusters(surroundings: Surroundings, request: Request) -> Clustering:
    """The clusters that grow from the exemplars, reading on until no unread node could join."""
    keys = {*request.exemplars, *request.dissimilar}
    graph = surroundings.read(sorted(keys), 1)
    steering, widenings = steer(graph, request), 0
    while True:
        search = _Search.of(graph, steering, request)
        unread = set(graph.nodes.keys_at(search.unread())) - keys if search else set()
        if not unread:
            clusters = search.clusters(graph, request) if search else []
            if widenings < _WIDENINGS and _needs_ties(clusters, steering, request):
                unread, widenings = set(_closest_unread(graph, request)) - keys, widenings + 1
            if not unread:
                return _finish(graph, search, clusters, request)
        keys |= unread
        graph = surroundings.read(sorted(keys), 1)


def _is_coincidence(
    graph: AttributedGraph, search: _Search, clusters: list[Cluster], request: Request
) -> bool:
    """Among many numbers, a few are always close. They count if they lead to a real group."""
    trusted = search.steering.significant or search.terrain.space.discrete.any()
    if trusted or request.keep_exemplars or request.as_published:
        return False
    return not any(is_group(graph, search.terrain, c.members) for c in clusters if len(c.exemplars))


def _needs_ties(clusters: list[Cluster], steering: Steering, request: Request) -> bool:
    """Whether a focus that we learned may have missed the exemplars' group."""
    if request.weights or request.as_published:
        return False
    return not holds(clusters, len(request.exemplars)) or is_slice(clusters, steering)


def _closest_unread(graph: AttributedGraph, request: Request) -> tuple[str, ...]:
    exemplars = graph.nodes.find_all(request.exemplars)
    lift = Ties.of(graph, exemplars, peers_of(graph, exemplars)).lift()
    unread = np.flatnonzero(np.diff(graph.adjacency.indptr) < graph.degrees)
    return graph.nodes.keys_at(unread[np.argsort(-lift[unread], kind="stable")[:_WIDTH]])


def _finish(
    graph: AttributedGraph, search: _Search | None, clusters: list[Cluster], request: Request
) -> Clustering:
    """Add what the exemplars' ties say: the ranking, and their group if the focus missed it."""
    steering = search.steering if search else UNFOCUSED
    exemplars = graph.nodes.find_all(request.exemplars)
    clusters.sort(key=lambda c: (-len(c.exemplars), -len(c.members), c.conductance, c.members[0]))
    if not len(exemplars):
        return Clustering(graph, steering, exemplars, clusters, Ranking(exemplars, np.empty(0)), ())
    ties = Ties.of(graph, exemplars, peers_of(graph, exemplars))
    tags = None if request.weights else Tags.of(graph, ties.peers)
    alike = {
        "attributes": steering.chance <= STRICT_LEVEL
        or bool(tags and tags.chance(exemplars) <= STRICT_LEVEL),
        "ties": ties.chance <= STRICT_LEVEL,
    }
    if alike["attributes"] and clusters and holds(clusters[:1], len(exemplars)):
        # The exemplars were not searched for, so their cluster needs less proof than the others.
        clusters[0] = clusters[0]._replace(significant=True)
    if _needs_ties(clusters, steering, request):
        around = group_around(ties, (search.axes, search.terrain) if search else None, request)
        clusters = reconcile(around, clusters, steering) if around else clusters
    first = np.zeros(len(graph.nodes), bool)
    for cluster in clusters:
        if cluster.significant and len(cluster.exemplars) and not cluster.by_ties:
            first[cluster.members] = True
    space = search.terrain.space if search else None
    ranking = rank(ties, tags, space, first, graph.nodes.find_all(request.dissimilar))
    alike_in = tuple(way for way, beyond_chance in alike.items() if beyond_chance)
    return Clustering(graph, steering, exemplars, clusters, ranking, alike_in)
