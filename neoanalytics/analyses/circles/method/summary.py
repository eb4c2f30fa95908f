"""A few circles that stand for all: normal ones that cover many nodes and differ in focus.

The objective of section 5.1 is α × mean normality + β × coverage + γ × diversity. Diversity is
the summary's share of the leading attributes that *any circle* has, where the paper divides by
all attributes: with thousands of those, its diversity is always near 0.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints

Weights = tuple[float, float, float]
"""Of normality, coverage and diversity. They sum to 1."""

_TIE = 1e-12  # gains this close differ by rounding alone


@dataclass(frozen=True, eq=False)
class Offer:
    """The circles to choose from."""

    members: Sequence[Ints]
    normality: Floats
    """0 where it is undefined."""
    focus: Ints
    """Each circle's leading attribute, numbered from 0 without gaps; −1 for none."""
    node_count: int

    def measures(self, chosen: Sequence[int]) -> tuple[float, float, float]:
        """The mean normality, coverage and diversity of some circles."""
        covered = {node for place in chosen for node in self.members[place].tolist()}
        foci = set(self.focus[list(chosen)].tolist()) - {-1}
        normality = float(self.normality[list(chosen)].mean())
        return normality, len(covered) / self.node_count, len(foci) / self._focus_count

    def greedy(self, count: int, weights: Weights) -> list[int]:
        """`count` circles, each the one that adds most; of equal ones, the first.

        Where no normality is negative, this reaches at least 1 − 1/e of the best objective.

        >>> members = [np.array(some) for some in ([0, 1, 2], [0, 1], [3])]
        >>> offer = Offer(members, np.array([0.5, 0.6, 0.1]), np.array([0, 0, 1]), 4)
        >>> offer.greedy(2, (1, 0, 0)), offer.greedy(2, (0, 1, 0))
        ([1, 0], [0, 2])
        """
        count = min(count, len(self.members))
        circle = np.repeat(np.arange(len(self.members)), [len(some) for some in self.members])
        member = np.concatenate(self.members)
        uncovered = np.ones(member.max() + 1)
        unseen = np.append(np.ones(self._focus_count), 0.0)
        chosen: list[int] = []
        while len(chosen) < count:
            gains = (
                weights[0] * self.normality / count
                + weights[1] * np.bincount(circle, uncovered[member]) / self.node_count
                + weights[2] * unseen[self.focus] / self._focus_count
            )
            gains[chosen] = -np.inf
            best = int(np.argmax(gains >= gains.max() - _TIE))
            uncovered[self.members[best]] = unseen[self.focus[best]] = 0
            chosen.append(best)
        return chosen

    @property
    def _focus_count(self) -> int:
        return max(1, int(self.focus.max()) + 1)
