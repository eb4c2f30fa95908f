"""Grow every core, merge the duplicates, and keep the clusters that are more than chance."""

from typing import NamedTuple

import numpy as np
from scipy import special

from neoanalytics.analyses.focus.method.growth import Scratch, among, grow
from neoanalytics.analyses.focus.method.outliers import Norm, find_outliers, without_misfits
from neoanalytics.analyses.focus.method.space import distances_from
from neoanalytics.analyses.focus.method.steering import Request
from neoanalytics.analyses.focus.method.terrain import Terrain
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.parallel import map_batches
from neoanalytics.stats import LEVEL

_BATCHES = 32  # enough to keep all cores busy, and few since each has scratch for all nodes
LEAST_NEW = 1 / 3
"""A cluster is a duplicate unless more than this share of its members are in no larger one."""
_LISTED_LEVEL = LEVEL / 10  # looser than `SEARCHED_LEVEL`, by which a listed cluster is judged
_INNER_MEMBERS = 0.9  # the share of members within the radius, so that a stray does not stretch it
_SAMPLED_NODES = 1_000  # the share of nodes like a cluster is estimated again for every cluster


class Grown(NamedTuple):
    """Sorted members, and the nodes that belong with them and do not fit."""

    members: Ints
    outliers: Ints
    norm: Norm | None = None
    """That of the members, if it has been worked out."""


def grow_all(terrain: Terrain, cores: list[Ints], scheduler: str | None) -> list[Grown]:
    """What each core grows into, on all cores of the machine or on a Dask cluster."""
    batches = [cores[first::_BATCHES] for first in range(min(_BATCHES, len(cores)))]
    outcomes = map_batches(
        _grow_batch, terrain, batches, description="Growing clusters", scheduler=scheduler
    )
    return [grown for outcome in outcomes for grown in outcome]


def _grow_batch(terrain: Terrain, cores: list[Ints]) -> list[Grown]:
    network, space = terrain.network, terrain.space
    scratch = Scratch.blank(len(network.strength))
    grown = (grow(network, space, c, terrain.reach, terrain.as_published, scratch) for c in cores)
    return [Grown(np.sort(members), np.sort(structural)) for members, structural in grown]


def select(
    graph: AttributedGraph, terrain: Terrain, grown: list[Grown], request: Request
) -> list[Grown]:
    """The distinct clusters, with their outliers."""
    network, space = terrain.network, terrain.space

    def large(members: Ints) -> bool:
        return len(members) >= request.min_size or bool(network.pinned[members].any())

    grown = [cluster for cluster in grown if large(cluster.members)]
    if request.as_published:
        return _merge_equal(grown)
    exemplary = np.zeros(len(graph.nodes), bool)
    exemplary[graph.nodes.find_all(request.exemplars)] = True
    cleaned = (without_misfits(network, space, c.members, terrain.least_tolerance) for c in grown)
    clusters = _merge_similar(
        terrain,
        [
            members
            for members in filter(large, cleaned)
            if request.local or exemplary[members].any() or is_group(graph, terrain, members)
        ],
    )
    norms = [Norm.of(space, members, terrain.least_tolerance) for members in clusters]
    outliers = find_outliers(graph, network, space, clusters, norms)
    return list(map(Grown, clusters, outliers, norms))


def is_group(graph: AttributedGraph, terrain: Terrain, members: Ints) -> bool:
    """Whether the members have a cycle, and keep more edges among them than chance would.

    Either that share of their edges is nearer to all than to their share of the graph, or it is
    significantly above the share of edges that end in any node like them.
    """
    network, space = terrain.network, terrain.space
    ends = network.indices[network.edges_of(members)]
    inner, edges = np.count_nonzero(among(ends, members)) // 2, len(ends) // 2
    volume = len(ends) / len(network.indices)
    if inner < len(members):
        return False
    if 2 * inner > edges * (1 + volume):
        return True
    centre = Norm.of(space, members, terrain.least_tolerance).centre
    radius = np.sort(distances_from(space, centre, members))[int(_INNER_MEMBERS * len(members))]
    sample = np.arange(0, len(graph.nodes), max(1, len(graph.nodes) // _SAMPLED_NODES))
    degrees = graph.degrees[sample]
    alike = degrees[distances_from(space, centre, sample) <= radius].sum() / max(degrees.sum(), 1)
    return bool(special.bdtrc(inner - 1, edges, max(alike, volume)) <= _LISTED_LEVEL)


def _merge_equal(grown: list[Grown]) -> list[Grown]:
    merged: dict[bytes, Grown] = {}
    for members, outliers, _ in grown:
        earlier = merged.get(members.tobytes(), Grown(members, outliers))
        merged[members.tobytes()] = Grown(members, np.union1d(earlier.outliers, outliers))
    return list(merged.values())


def _merge_similar(terrain: Terrain, clusters: list[Ints]) -> list[Ints]:
    """Drop each cluster that lies mostly in larger ones, which take over its pinned members."""
    kept: list[Ints] = []
    home = np.full(len(terrain.network.pinned), -1)
    for members in sorted(clusters, key=lambda members: (-len(members), members[0])):
        new = members[home[members] < 0]
        if len(new) > LEAST_NEW * len(members):
            home[new] = len(kept)
            kept.append(members)
        elif len(pinned := new[terrain.network.pinned[new]]):
            homes = home[members]
            home[pinned] = heir = np.bincount(homes[homes >= 0]).argmax()
            kept[heir] = np.union1d(kept[heir], pinned)
    return kept
