"""The weights of `--weight`, and the weighted arcs that PageRank follows."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.methods.signatures import Steps


@dataclass(frozen=True, eq=False)
class Weights:
    name: str
    values: Floats
    """One for each relationship."""
    missing: Bools | None
    """Which have no number and so weigh 1, if any."""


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
