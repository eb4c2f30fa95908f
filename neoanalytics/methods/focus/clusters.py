"""The whole method, on a graph in memory or on parts of one that are read as clusters grow."""

from dataclasses import dataclass

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.source import Surroundings
from neoanalytics.methods.focus.explanation import Cluster, explain
from neoanalytics.methods.focus.search import Grown, grow_all, is_group, select
from neoanalytics.methods.focus.space import Axis, axes_of, centre_on, distances_from, space_of
from neoanalytics.methods.focus.steering import Request, Steering, steer
from neoanalytics.methods.focus.terrain import Terrain, survey


@dataclass(frozen=True, eq=False)
class Clustering:
    """The clusters of `graph`: those with the most exemplars first, then the largest."""

    graph: AttributedGraph
    steering: Steering
    clusters: list[Cluster]


def focused_clusters(graph: AttributedGraph, request: Request) -> Clustering:
    """The focused clusters and outliers of a whole graph."""
    steering = steer(graph, request)
    axes = axes_of(graph.attributes, steering.focus)
    terrain, cores = survey(graph, space_of(axes, steering.focus), steering, request)
    grown = grow_all(terrain, cores, request.scheduler)
    clustering = _finish(graph, steering, axes, terrain, grown, request)
    doubtful = not steering.significant and not terrain.space.discrete.any()
    if doubtful and not (request.keep_exemplars or request.as_published):
        # Among many numbers, a few are always close. They count if they lead to a real group.
        theirs = (cluster.members for cluster in clustering.clusters if len(cluster.exemplars))
        if not any(is_group(graph, terrain, members) for members in theirs):
            raise InputError(
                "The exemplars have nothing in common beyond chance: they are close in "
                f"{', '.join(steering.focus.names[:3])}, but no group around them is. Add "
                "exemplars, link the nodes another way with --via, or give --weights."
            )
    return clustering


def local_clusters(surroundings: Surroundings, request: Request) -> Clustering:
    """The clusters that grow from the exemplars, reading on until no unread node could join."""
    keys = {*request.exemplars, *request.dissimilar}
    graph = surroundings.read(sorted(keys), 1)
    steering = steer(graph, request)
    while True:
        axes = axes_of(graph.attributes, steering.focus)
        terrain, cores = survey(graph, space_of(axes, steering.focus), steering, request)
        grown = grow_all(terrain, cores, request.scheduler)
        unread = set(graph.nodes.keys_at(_unread(terrain, cores, grown))) - keys
        if not unread:
            return _finish(graph, steering, axes, terrain, grown, request)
        keys |= unread
        graph = surroundings.read(sorted(keys), 1)


def _unread(terrain: Terrain, cores: list[Ints], grown: list[Grown]) -> Ints:
    """The neighbours of the clusters that are within reach of a seed, and whose edges we lack."""
    network, space = terrain.network, terrain.space
    inside = np.unique(np.concatenate([*cores, *(cluster.members for cluster in grown)]))
    ends = np.unique(network.indices[network.edges_of(inside)]).astype(np.int64)
    ends = ends[~network.complete[ends]]
    gaps = [distances_from(space, centre_on(space, core[0]), ends) for core in cores]
    return ends[np.min(gaps, axis=0) <= terrain.reach]


def _finish(
    graph: AttributedGraph,
    steering: Steering,
    axes: list[Axis],
    terrain: Terrain,
    grown: list[Grown],
    request: Request,
) -> Clustering:
    exemplars = graph.nodes.find_all(request.exemplars)
    clusters = [
        explain(graph.attributes, axes, terrain, cluster, exemplars)
        for cluster in select(graph, terrain, grown, request)
    ]
    clusters.sort(key=lambda c: (-len(c.exemplars), -len(c.members), c.conductance, c.members[0]))
    return Clustering(graph, steering, clusters)
