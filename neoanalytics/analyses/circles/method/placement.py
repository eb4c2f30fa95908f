"""Placing circles on a plane, so that those which overlap are near each other."""

from collections.abc import Sequence

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.stats.groups import listed_membership


def overlap_distances(members: Sequence[Ints]) -> Floats:
    """Section 6.1's distances: 1 − |A ∩ B| / min(|A|, |B|).

    >>> overlap_distances([np.array([0, 1]), np.array([1, 2, 3])]).tolist()
    [[0.0, 0.5], [0.5, 0.0]]
    """
    sizes = np.array([len(some) for some in members])
    ones = listed_membership(members, max(some.max() for some in members) + 1)
    return 1 - (ones @ ones.T).toarray() / np.minimum.outer(sizes, sizes)


def place(members: Sequence[Ints]) -> Floats:
    """(circles, 2) points by metric multidimensional scaling, the same every time."""
    from sklearn.manifold import smacof

    distances = overlap_distances(members)
    if not distances.any():
        return np.zeros((len(members), 2))
    points, _ = smacof(distances, n_init=4, eps=1e-5, random_state=0, normalized_stress=False)
    return np.asarray(points)
