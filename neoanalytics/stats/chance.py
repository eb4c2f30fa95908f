"""Tests against chance, and the tails and shuffles that they rest on."""

import numpy as np
import scipy

from neoanalytics.graph.arrays import Floats
from neoanalytics.stats import LEVEL


def more_than_luck(passed: int, tests: int) -> bool:
    """Whether more of some independent tests passed than their `LEVEL` lets through by luck.

    >>> more_than_luck(1, 1), more_than_luck(5, 100), more_than_luck(10, 100)
    (True, False, True)
    """
    return round(float(scipy.special.bdtrc(passed - 1, tests, LEVEL)), 12) <= LEVEL


def hypergeometric_tail(
    holders: Floats, members: Floats, all_holders: Floats, everyone: Floats
) -> Floats:
    """The chance that random members include as many holders, or a close bound above it.

    Past the mode the hypergeometric terms fall ever faster, so a geometric series bounds them.
    """

    def ways(total: Floats, chosen: Floats) -> Floats:
        return -np.log1p(total) - scipy.special.betaln(total - chosen + 1, chosen + 1)

    lacking, without = members - holders, everyone - all_holders
    first = np.exp(ways(all_holders, holders) + ways(without, lacking) - ways(everyone, members))
    ratio = (all_holders - holders) * lacking / ((holders + 1) * (without - lacking + 1))
    unlikely = holders * everyone > members * all_holders
    return np.where(unlikely, np.minimum(first / np.maximum(1 - ratio, 1e-300), 1), 1.0)
