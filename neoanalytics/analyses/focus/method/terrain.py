"""The graph as a focus sees it: edges weighted by likeness, and the cores to grow from."""

from dataclasses import dataclass

import numpy as np

from neoanalytics.analyses.focus.method import published
from neoanalytics.analyses.focus.method.chance import chance_of_edges
from neoanalytics.analyses.focus.method.cores import components, seeded_cores, split_at_bridges
from neoanalytics.analyses.focus.method.growth import Network
from neoanalytics.analyses.focus.method.scale import likeness_scale
from neoanalytics.analyses.focus.method.space import Space, edge_distances
from neoanalytics.analyses.focus.method.steering import Request, Steering
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph

_TOLERATED_SCALES = 3  # members that are equal have no spread, and then anything would deviate


@dataclass(frozen=True, eq=False)
class Terrain:
    """All that is needed to grow a core. It is what a Dask worker receives."""

    network: Network
    space: Space
    scale: float
    """The distance between two nodes that are alike (τ), where strangers are 1 apart."""
    as_published: bool
    chance: float
    """How often a random graph has as many edges between nodes that agree in the focus."""

    @property
    def reach(self) -> float:
        """How far a member may lie from its cluster's seed: the geometric mean of τ and 1."""
        return np.inf if self.as_published else float(np.sqrt(self.scale))

    @property
    def least_tolerance(self) -> float:
        """A number that lies this close to a cluster's median does not deviate."""
        return min(_TOLERATED_SCALES * self.scale, 1.0)


def survey(
    graph: AttributedGraph, space: Space, steering: Steering, request: Request
) -> tuple[Terrain, list[Ints]]:
    """Weigh the edges, and find the cores."""
    adjacency, exemplars = graph.adjacency, graph.nodes.find_all(request.exemplars)
    lengths = edge_distances(space, adjacency)
    scale = likeness_scale(space, exemplars, lengths, whole=not request.local)
    heavy = lengths <= scale
    chance = chance_of_edges(graph, space, lengths, np.array([scale, np.sqrt(scale)]))
    if request.as_published:
        similarity = published.similarities(graph, steering.focus, steering.total)
    else:
        similarity = np.square(lengths, out=lengths)
        similarity += scale**2
        np.divide(scale**2, similarity, out=similarity)
    pinned = exemplars if request.keep_exemplars else exemplars[:0]
    weights = similarity if (adjacency.data == 1).all() else similarity * adjacency.data
    network = Network.of(adjacency, weights, graph.degrees, pinned)
    terrain = Terrain(network, space, scale, request.as_published, chance)
    if not request.as_published:
        seeds = (
            exemplars if request.local else np.flatnonzero(np.bincount(adjacency.indices[heavy]))
        )
        seeds = seeds[np.argsort(-network.strength[seeds], kind="stable")]
        cores = seeded_cores(network, space, heavy, seeds, terrain.reach)
        cores = [part for core in cores for part in split_at_bridges(network, adjacency, core)]
        cores = [core for core in cores if not request.local or np.isin(exemplars, core).any()]
    else:
        cores = [] if request.local else published.heavy_cores(adjacency, similarity)
    if request.keep_exemplars or request.local:
        cores += components(adjacency, np.sort(exemplars))
    return terrain, cores
