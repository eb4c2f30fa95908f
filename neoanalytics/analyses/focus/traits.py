"""The traits of focused clusters, and of the exemplars."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.attributes import Attributes
from neoanalytics.methods.traits import Background, Found, find_traits
from neoanalytics.results.traits import Trait, named
from neoanalytics.stats import LEVEL

if TYPE_CHECKING:
    from neoanalytics.analyses.focus.method import Clustering
    from neoanalytics.analyses.focus.method.explanation import Cluster


@dataclass(frozen=True)
class SharedNeighbour(Trait):
    """A link to one node of another type, as a trait."""

    neighbour: int = field(default=0, repr=False)


def cluster_traits(
    graph: AttributedGraph, clusters: "Sequence[Cluster]"
) -> list[tuple[Trait, ...]]:
    """Each cluster's traits. Those of one that no attribute marks are its shared neighbours."""
    traits = named(graph.attributes, _find(graph, [cluster.members for cluster in clusters]))
    return [
        own or (_shared_neighbours(graph, cluster.members) if cluster.by_ties else ())
        for cluster, own in zip(clusters, traits, strict=True)
    ]


def exemplar_traits(clustering: "Clustering") -> list[tuple[Found, Trait]]:
    """The focus attributes as traits of the exemplars, whether or not chance explains them."""
    attributes = clustering.graph.attributes
    unfocused = ~np.isin(attributes.names, clustering.steering.focus.names)
    (found,) = _find(clustering.graph, [clustering.exemplars], np.inf, unfocused)
    return [(trait, Trait.of(attributes, trait)) for trait in found]


def _find(
    graph: AttributedGraph, groups: list[Ints], level: float = LEVEL, ignored: Bools | None = None
) -> list[list[Found]]:
    """A part of a graph knows how common each tag is in the whole, but no number's spread."""
    attributes, background = graph.attributes, Background.of(graph.attributes)
    if len(graph.nodes) < graph.node_count:
        comparable = np.array([attributes.comparable(f) for f in range(len(attributes))], np.int64)
        holders = np.rint(attributes.frequency * graph.node_count).astype(np.int64)
        background = replace(background, comparable=comparable, holders=holders)
        ignored = attributes.is_numeric | (False if ignored is None else ignored)
    rows = np.unique(np.concatenate([np.empty(0, np.int64), *groups]))
    inside, groups = attributes.take(rows), [np.searchsorted(rows, group) for group in groups]
    return find_traits(inside, groups, level=level, ignored=ignored, background=background)


def _shared_neighbours(graph: AttributedGraph, members: Ints) -> tuple[Trait, ...]:
    """Ties to nodes of other types as traits, such as a director whom many of the films have."""
    _, kinds = graph.nodes.types()
    alike = np.isin(kinds, kinds[members])
    peers, others = np.flatnonzero(alike), np.flatnonzero(~alike)
    if not len(others) or len(graph.nodes) < graph.node_count:
        return ()
    ties = graph.adjacency[peers][:, others]
    neighbours = Attributes.of([""] * len(others), np.empty((len(peers), 0)), ties)
    (found,) = find_traits(neighbours, [np.searchsorted(peers, members)])
    ends = [int(others[trait.attribute]) for trait in found]
    return tuple(
        SharedNeighbour(f"tied to {name}", x.share, x.elsewhere, f"a tie to {name}", neighbour=end)
        for end, name, x in zip(ends, graph.nodes.shown(ends, labelled=True), found, strict=True)
    )
