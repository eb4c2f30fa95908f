"""What the exemplars' ties say: who is close to them, and the group that they lie in.

Closeness is personalised PageRank over degree^0.7, from up to five folds of the exemplars. The
folds' square roots are added, so that being near several counts for more than being next to one.
Each fold is also held out in turn: how far down the order its exemplars then come tells how large
their group is, and whether they have one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics.analyses.focus.method.chance import chance_of_places
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.pagerank import walk

_FOLDS = 5  # each is one more walk, and five exemplars get one each
_LEAST_MASS = 5e-7
"""For each edge. It bounds a walk's work, whatever the size of the graph."""
_DEGREE_POWER = 0.7
"""At 0 hubs come first, and at 1 nodes with a single tie."""
_RISE = 1.02  # a sweep wobbles, so its first dip need not be the group's edge
"""A minimum of conductance counts once the sweep has risen so far above it."""
_LEVEL_WITH = 0.85  # a held-out place is uncertain, and too small a group loses members
"""A node with this share of a held-out exemplar's closeness could as well have come before it."""
_HELD_OUT = (0.25, 0.75)  # quartiles, so that one stray exemplar does not set the size
_SLACK = 1.5  # a quarter of the group still lies beyond the upper quartile
"""A group reaches the first of those quantiles of the held-out places, and this times the last."""


@dataclass(frozen=True, eq=False)
class Ties:
    """The walk from some exemplars."""

    graph: AttributedGraph
    folds: list[Ints]
    peers: Bools
    """(n,) the nodes of the exemplars' types."""
    visits: Floats
    """(n, folds) personalised PageRank, which adds up to at most 1 over all folds."""
    roots: Floats
    """(n, folds) the square roots of closeness."""
    damped: Floats
    """(n, 1) what visits are divided by."""

    @classmethod
    def of(cls, graph: AttributedGraph, exemplars: Ints, peers: Bools) -> "Ties":
        folds = [exemplars[first::_FOLDS] for first in range(min(_FOLDS, len(exemplars)))]
        starts = np.zeros((len(peers), len(folds)))
        for column, fold in enumerate(folds):
            starts[fold, column] = 1 / len(exemplars)
        strengths = _strengths(graph)
        visits = walk(graph.adjacency, starts, _LEAST_MASS, strengths=strengths)
        damped = strengths[:, None] ** _DEGREE_POWER
        return cls(graph, folds, peers, visits, np.sqrt(visits / damped), damped)

    @property
    def exemplars(self) -> Ints:
        return np.sort(np.concatenate(self.folds))

    def lift(self, without: int | None = None) -> Floats:
        """(n,) closeness over that of the average peer, perhaps with one fold held out."""
        closeness = (self.roots @ (np.arange(len(self.folds)) != without)) ** 2
        return np.asarray(closeness / (closeness[self.peers].mean() or 1.0))

    def held_out_lift(self) -> Floats:
        """Each exemplar's lift by the other folds."""
        return np.concatenate([self.lift(place)[fold] for place, fold in enumerate(self.folds)])

    @cached_property
    def chance(self) -> float:
        """How often as many random peers would be as close to each other."""
        graph, damped = self.graph, self.damped
        before = self.visits.cumsum(axis=1)
        read, unseen = len(graph.nodes) / graph.node_count, np.zeros(len(self.folds))
        if read < 1:
            started = np.cumsum([len(fold) for fold in self.folds]) / len(self.exemplars)
            unseen = (started - before.sum(axis=0)) / damped.mean()
        return chance_of_places(before / damped, self.folds, self.peers, unseen, read)

    def group(self) -> Ints:
        """The sorted nodes, of any type, up to the first minimum of conductance among the closest.

        It is empty if no walk from an exemplar reaches another.
        """
        exemplars, places = self.exemplars, self._held_out_places()
        if not len(places):
            return exemplars[:0]
        lift = self.lift()
        lift[exemplars] = np.inf
        order = np.argsort(-lift, kind="stable")[: np.count_nonzero(lift)]
        stops = 1 + np.flatnonzero(self.peers[order])
        fewest, most = (np.quantile(places, _HELD_OUT) * (1, _SLACK)).astype(int)
        stops = stops[:most]
        swept = sweep(self.graph, order[: stops[-1]])[stops - 1][len(exemplars) - 1 :]
        risen = np.append(swept > _RISE * np.minimum.accumulate(swept), True).argmax()
        size = np.clip(len(exemplars) + swept[:risen].argmin(), min(fewest, len(stops)), None)
        return np.sort(order[: stops[size - 1]])

    def _held_out_places(self) -> Ints:
        """For each exemplar that the others reach, the size that their group needs to hold it."""
        exemplars, others = self.exemplars, self.peers.copy()
        others[exemplars] = False
        places = []
        for place, fold in enumerate(self.folds):
            lift = self.lift(place)
            rivals = lift[others]
            places += [
                np.count_nonzero(rivals > _LEVEL_WITH * own) for own in lift[fold] if own > 0
            ]
        return np.array(places, np.int64) + len(exemplars)


def sweep(graph: AttributedGraph, order: Ints) -> Floats:
    """For each prefix of `order`, cut / volume, over that of a random set of that volume."""
    strengths = _strengths(graph)
    among = graph.adjacency[order][:, order].tocoo()
    inner = np.bincount(np.maximum(*among.coords), among.data, len(order)).cumsum()
    volume = strengths[order].cumsum()
    whole = strengths.sum() * graph.node_count / len(graph.nodes)
    return np.asarray((1 - inner / volume + 1e-9) / (1 - volume / whole + 1e-9))


def _strengths(graph: AttributedGraph) -> Floats:
    """(n,) weighted degrees, with an edge that was not read as heavy as the average. Never 0."""
    adjacency = graph.adjacency
    usual = adjacency.data.mean() if adjacency.nnz else 1.0
    unread = np.maximum(graph.degrees, 1) - np.diff(adjacency.indptr)
    return np.asarray(adjacency.sum(axis=1) + usual * unread)
