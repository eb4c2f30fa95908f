"""Normality: how well some attributes hold a community together and set it apart.

With p(i,j) = k_i k_j / 2m, each attribute f that a member has earns

    x(f) = (I(f) − I_min) / (|C|² − I_min) − E(f) / (T + E(f)),

where I(f) = Σ (A_ij − p(i,j)) x_i x_j and I_min = −Σ p(i,j) over ordered member pairs, and E and T
are as in `tallies`. Normality is w·x for the best weights w, the *focus*, that a norm allows.
This is the paper's equation 10 as its authors' released scorer computes it.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.groups.arrays import GraphArrays
from neoanalytics.stats import ROUNDING

if TYPE_CHECKING:  # which would import Numba
    from neoanalytics.analyses.score.method.tallies import Tallies

Norm = Literal["l1", "l2", "top-k"]


@dataclass(frozen=True, eq=False)
class Merits:
    """The attributes of each community, best first. Of equal ones, the earlier column leads."""

    count: int
    """The number of communities."""
    community: Ints
    attribute: Ints
    rank: Ints
    merit: Floats
    """x(f)."""
    agreement: Floats
    """E(f)."""
    mean: Floats
    """The members' mean value: for a binary attribute, the share that has it."""

    @classmethod
    def of(cls, graph: GraphArrays, tallies: "Tallies") -> "Merits":
        totals, entries, community = tallies.totals, tallies.entries, tallies.community
        floor = (totals.volume**2 / graph.volume)[community]
        sizes = tallies.sizes[community]
        consistency = (entries.links - entries.mass**2 / graph.volume + floor) / (sizes**2 + floor)
        agreement = np.where(entries.agreement > ROUNDING, entries.agreement, 0.0)
        merit = consistency - ratio(agreement, totals.inner_surprise[community] + agreement)
        order = np.lexsort((tallies.attribute, -merit.round(12), community))
        counts = np.bincount(community, minlength=len(tallies.sizes))
        rank = np.arange(len(order)) - (np.cumsum(counts) - counts)[community]
        ordered = (tallies.attribute[order], rank, merit[order], agreement[order])
        return cls(len(counts), community, *ordered, (entries.amount / sizes)[order])

    def weights(self, norm: Norm, k: int = 1) -> Floats:
        """Each entry's weight in its community's focus.

        `l1` takes the best attribute, and `top-k` the best `k` in equal parts. `l2` takes all
        with positive merit, in proportion to it, or the best one where none has.
        """
        if norm == "l2":
            positive = np.where(self.merit > ROUNDING, self.merit, 0.0)
            length = np.sqrt(self.total(positive**2))[self.community]
            return np.where(length > 0, ratio(positive, length), self.rank == 0)
        chosen = (self.rank < (k if norm == "top-k" else 1)).astype(np.float64)
        return chosen / self.total(chosen)[self.community]

    def normality(self, weights: Floats) -> Floats:
        """For each community, w·x. NaN where no member has an attribute."""
        return np.where(self.total(weights) > 0, self.total(weights * self.merit), np.nan)

    def exonerated(self, weights: Floats, cut: Floats) -> Floats:
        """The share of the cut that is not held against each community.

        A cut edge counts against it by its surprise times its ends' agreement, averaged over
        the focus. NaN without a cut or a focus.
        """
        return 1 - ratio(self.total(weights * self.agreement), self.total(weights) * cut, np.nan)

    def focus(self, weights: Floats) -> list[Ints]:
        """For each community, its entries that have weight."""
        chosen = np.flatnonzero(weights)
        return np.split(chosen, np.searchsorted(self.community[chosen], np.arange(1, self.count)))

    def total(self, values: Floats) -> Floats:
        return np.bincount(self.community, values, self.count).astype(np.float64)


def ratio(top: Floats, bottom: Floats | Ints, otherwise: float = 0.0) -> Floats:
    """`top / bottom`, and `otherwise` where `bottom` is not positive."""
    return np.divide(top, bottom, out=np.full(np.shape(top), otherwise), where=bottom > 0)
