"""The weights of `--weight`, and the weighted arcs that PageRank follows."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.measures import Weight
from neoanalytics.methods.signatures import Steps
from neoanalytics.methods.weights import ByMeasure


@dataclass(frozen=True, eq=False)
class Weights:
    weight: Weight
    values: Floats
    """One for each relationship. By a measure, one of a tie's relationships has all its weight."""
    missing: Bools | None
    """Which have no number, if any. By a bare property they weigh 1."""
    positive_only: bool = False
    """Whether negative weights were made 0."""

    @property
    def name(self) -> str:
        return self.weight.name

    @classmethod
    def of_measure(cls, by: ByMeasure, aimless: Bools) -> "Weights":
        """A tie is all that joins two nodes in one direction, or in either if it is `aimless`.

        A node's value lies on each of its relationships with a node of another label.
        """
        graph, owners = by.graph, by.at_relationships()
        start, end = graph.start.astype(np.int64), graph.end.astype(np.int64)
        if not by.measure.owner.is_type:
            first, second = by.at_nodes()[start], by.at_nodes()[end]
            owners = np.where((first < 0) | (second < 0), np.maximum(first, second), -1)
        turned = aimless & (start > end)
        pairs = np.where(turned, end, start) * len(graph.nodes) + np.where(turned, start, end)
        bearers, found = by.of_ties(2 * pairs + aimless, owners)
        values = np.zeros(len(owners))
        values[bearers] = found
        return cls(by.weight, values, (owners < 0) | np.isnan(by.values)[owners])


def arcs_of(steps: Steps, weights: Floats | None) -> sparse.csr_array:
    """(n, n) each relationship forwards, and back too if it is symmetric and no loop."""
    graph = steps.graph
    values = np.ones(len(graph.start)) if weights is None else weights
    back = np.zeros(len(values), bool)
    for step in steps.all:
        back[step.span] = not step.direction
    back &= graph.start != graph.end
    start, end = np.r_[graph.start, graph.end[back]], np.r_[graph.end, graph.start[back]]
    return summed(start, end, np.r_[values, values[back]], len(graph.nodes))


def summed(start: Ints, end: Ints, weights: Floats, size: int) -> sparse.csr_array:
    """Arcs among `size` nodes, in which parallel ones add up."""
    return sparse.csr_array((weights, (start, end)), shape=(size, size))
