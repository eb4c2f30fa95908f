"""A community's cut edges one by one, with how far each is exonerated, for drawing."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph


@dataclass(frozen=True, eq=False)
class Boundary:
    """Parallel arrays, with an entry for each edge from a member to an outsider."""

    member: Ints
    outsider: Ints
    surprise: Floats
    agreement: Floats
    """How alike the two ends are, from 0 to 1, averaged over the focus."""

    @classmethod
    def of(cls, graph: AttributedGraph, members: Ints, focus: Mapping[int, float]) -> "Boundary":
        rows, ends = graph.adjacency[members].nonzero()
        cut = ~np.isin(ends, members)
        member, outsider = members[rows[cut]], ends[cut]
        expected = graph.degrees[member] / (2 * graph.edge_count) * graph.degrees[outsider]
        columns, weights = np.array(list(focus), np.int64), np.array(list(focus.values()))
        values, binary = graph.attributes.scaled[:, columns], ~graph.attributes.is_numeric[columns]
        here, there = values[member], values[outsider]
        # For binary values, [a = b] is 1 − a − b + 2ab.
        agreeing = (
            here.multiply(there) @ (weights * (1 + binary))
            - (here + there) @ (weights * binary)
            + weights[binary].sum()
        )
        agreement = agreeing / weights.sum() if len(focus) else np.ones(len(member))
        return cls(member, outsider, 1 - np.minimum(1, expected), np.clip(agreement, 0, 1))

    @property
    def exonerated(self) -> Floats:
        """From 0 to 1. Its mean is the community's exonerated share."""
        return 1 - self.surprise * self.agreement
