"""Tests against chance, and the tails and shuffles that they rest on."""

from math import lgamma

import numpy as np
from numpy.typing import ArrayLike

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.on_demand import OnDemand
from neoanalytics.stats import LEVEL

special = OnDemand("scipy.special")  # `abstract` needs only what NumPy can do


def more_than_luck(passed: int, tests: int) -> bool:
    """Whether more of some independent tests passed than their `LEVEL` lets through by luck.

    >>> more_than_luck(1, 1), more_than_luck(5, 100), more_than_luck(10, 100)
    (True, False, True)
    """
    return round(float(special.bdtrc(passed - 1, tests, LEVEL)), 12) <= LEVEL


def hypergeometric_tail(
    holders: Floats, members: Floats, all_holders: Floats, everyone: Floats
) -> Floats:
    """The chance that random members include as many holders, or a close bound above it.

    Past the mode the hypergeometric terms fall ever faster, so a geometric series bounds them.
    """

    def ways(total: Floats, chosen: Floats) -> Floats:
        return -np.log1p(total) - special.betaln(total - chosen + 1, chosen + 1)

    lacking, without = members - holders, everyone - all_holders
    first = np.exp(ways(all_holders, holders) + ways(without, lacking) - ways(everyone, members))
    ratio = (all_holders - holders) * lacking / ((holders + 1) * (without - lacking + 1))
    unlikely = holders * everyone > members * all_holders
    return np.where(unlikely, np.minimum(first / np.maximum(1 - ratio, 1e-300), 1), 1.0)


def log_ways(size: int, chosen: int) -> float:
    """The log of the number of ways to choose so many out of `size`."""
    return lgamma(size + 1) - lgamma(chosen + 1) - lgamma(size - chosen + 1)


def poisson_surprise(counts: ArrayLike, means: ArrayLike) -> Floats:
    """−log of Chernoff's bound on a Poisson count of at least `counts`. It never underflows."""
    means = np.maximum(means, 1e-12)
    beyond = np.maximum(counts, means)
    return np.asarray(beyond * np.log(beyond / means) - beyond + means)


def binomial_surprise(shares: Floats, rates: Floats) -> Floats:
    """The same, for each trial, on a share of successes as far from their rate, on its side."""
    with np.errstate(all="ignore"):  # by NumPy, which spares `outliers` the import of SciPy's
        sides = (shares, rates), (1 - shares, 1 - rates)
        return np.asarray(sum(np.where(own > 0, own * np.log(own / by), 0) for own, by in sides))


def shuffled_within(kinds: Ints, order: Ints) -> Ints:
    """For each place, the place of its kind that the random permutation `order` deals it.

    >>> shuffled_within(np.array([0, 1, 0, 1]), np.array([3, 2, 1, 0])).tolist()
    [2, 3, 0, 1]
    """
    dealt = np.empty_like(order)
    dealt[np.argsort(kinds, kind="stable")] = order[np.argsort(kinds[order], kind="stable")]
    return dealt
