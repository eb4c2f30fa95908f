"""A cheap model of how λ depends on who shares a supernode, for judging moves.

A merge scales weights by about (1 + w) / 2, so those of s nodes merged in pairs fade as s^−f,
with f = log2(2 / (1 + w)). A supernode's share of λ is then about Σu × Σv × s^−2f, where u and v
are the eigenvector entries that its members would have alone.
"""

from dataclasses import dataclass

import numpy as np

from neoanalytics.analyses.summarize.method.branches import Branches
from neoanalytics.analyses.summarize.method.objective import Coarsening, Objective
from neoanalytics.analyses.summarize.method.spectrum import Spectrum
from neoanalytics.graph.arrays import Floats, Ints

_STEPS = 20  # of power iteration, from the graph's own eigenvectors
_LEAST_RATIO = 1e-3  # keeps the shares finite where a summary has lost nearly all of λ


@dataclass(frozen=True, eq=False)
class Shares:
    """The model, fitted to one summary. It holds for summaries near that one."""

    alone: tuple[Floats, Floats, Floats]
    """(n,) each: u, v and ones."""
    retained: Floats
    """(n + 1,) s^−2f for each size s."""
    ratio: float
    """The summary's λ over the graph's."""

    @classmethod
    def of(cls, objective: Objective, summary: Coarsening) -> "Shares":
        weights, supernode = objective.links.matrix, summary.supernode
        fading = float(np.log2(2 / (1 + weights.data.mean())))
        retained = summary.sums.sizes**-fading
        guess = objective.spectrum.gathered(supernode, retained)
        spectrum = Spectrum.of(summary.links, _STEPS, guess)
        retained /= max(spectrum.value, _LEAST_RATIO * objective.eigenvalue)
        right, left = ((vector * retained)[supernode] for vector in (spectrum.right, spectrum.left))
        alone = weights @ right, weights.T @ left, np.ones(len(supernode))
        by_size = np.maximum(np.arange(len(supernode) + 1), 1) ** (-2 * fading)
        return cls(alone, by_size, summary.eigenvalue / objective.eigenvalue)

    def gain(self, branches: Branches, nodes: Ints, anchors: Ints) -> tuple[Floats, Floats]:
        """Each move's fall in structural distance, and the share of λ that it puts at stake."""
        source, target = branches.supernode, branches.supernode[anchors]
        held = [np.bincount(source, part).astype(np.float64) for part in self.alone]
        carried = [branches.totals(part) for part in self.alone]
        before, arriving = self._share(*held), nodes != anchors
        rest = (whole[source] - part for whole, part in zip(held, carried, strict=True))
        departure = (self._share(*rest) - before[source])[nodes]
        joined = (
            whole[target] * arriving + part[nodes]
            for whole, part in zip(held, carried, strict=True)
        )
        arrival = self._share(*joined) - before[target] * arriving
        gain = abs(1 - self.ratio) - np.abs(1 - self.ratio * (1 + departure + arrival))
        return gain, np.abs(departure) + np.abs(arrival) + before[source[nodes]] + before[target]

    def _share(self, right: Floats, left: Floats, size: Floats) -> Floats:
        return right * left * self.retained[size.astype(np.int64)]
