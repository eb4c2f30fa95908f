"""Whether a circle is more than a search would find among random neighbours.

Take a random graph with the same degrees, and random attributes. The chance of a circle's ties and
of its best trait together is multiplied by the number of sets of friends of its size s, and by
s(s − 1), which shares the level out among the sizes. So the test holds for any search.
"""

import math
from collections.abc import Sequence

import numpy as np

from neoanalytics.analyses.circles.method.egonet import Egonet
from neoanalytics.analyses.score.method.chance import linkage_chance
from neoanalytics.graph.arrays import Bools
from neoanalytics.stats import LEVEL
from neoanalytics.stats.chance import log_ways


def linkage(egonets: Sequence[Egonet], circles: Sequence[Bools]) -> list[tuple[int, float]]:
    """For all their circles in turn: the ties among its friends, and the log of their chance."""
    columns = []
    for egonet, some in zip(egonets, circles, strict=True):
        rows, places, ties = egonet.friends_in(some)
        columns.append([np.bincount(rows, each) for each in (ties, None, egonet.degrees[places])])
    ends, sizes, degrees = np.concatenate(columns, axis=1).astype(np.int64)
    chances = linkage_chance(ends // 2, sizes, degrees - sizes, int(egonets[0].volume) // 2)
    return list(zip((ends // 2).tolist(), chances.tolist(), strict=True))


def is_significant(size: int, friends: int, log_ties_chance: float, trait_chance: float) -> bool:
    """For a circle of `size` of the ego's `friends`. Without a trait, `trait_chance` is 1.

    >>> [is_significant(5, 50, *chances) for chances in ((-25, 1), (-15, 1), (-15, 1e-5))]
    [True, False, True]
    """
    product = log_ties_chance + math.log(max(trait_chance, 1e-300))
    both = product + math.log1p(-product) if product > -math.inf else product  # Fisher's method
    tries = log_ways(friends, size) + math.log(max(size * (size - 1), 1))
    return both + tries <= math.log(LEVEL)
