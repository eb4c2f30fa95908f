"""Whether a circle is more than a search would find among random neighbours.

Take a random graph with the same degrees, and random attributes. The chance of a circle's ties and
of its best trait together is multiplied by the number of sets of friends of its size s, and by
s(s − 1), which shares the level out among the sizes. So the test holds for any search.
"""

import math

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints, ranges
from neoanalytics.methods.circles.egonet import Egonet
from neoanalytics.methods.communities.chance import linkage_chance
from neoanalytics.methods.traits import LEVEL


def linkage(egonet: Egonet, members: Ints) -> tuple[int, float]:
    """The ties among a circle's friends, and the log of the chance of so many."""
    friends = members[members != egonet.ego]
    inside = np.zeros(len(egonet.nodes), bool)
    inside[friends] = True
    ends = egonet.neighbours[ranges(egonet.starts[friends], egonet.starts[friends + 1])]
    ties, size = np.array([np.count_nonzero(inside[ends]) // 2]), np.array([len(friends)])
    stubs: Floats = egonet.degrees[friends].sum(keepdims=True) - size
    return int(ties[0]), float(linkage_chance(ties, size, stubs, int(egonet.volume) // 2)[0])


def is_significant(size: int, friends: int, log_ties_chance: float, trait_chance: float) -> bool:
    """For a circle of `size` of the ego's `friends`. Without a trait, `trait_chance` is 1.

    >>> [is_significant(5, 50, *chances) for chances in ((-25, 1), (-15, 1), (-15, 1e-5))]
    [True, False, True]
    """
    product = log_ties_chance + math.log(max(trait_chance, 1e-300))
    both = product + math.log1p(-product) if product > -math.inf else product  # Fisher's method
    sets = math.lgamma(friends + 1) - math.lgamma(size + 1) - math.lgamma(friends - size + 1)
    return both + sets + math.log(max(size * (size - 1), 1)) <= math.log(LEVEL)
