"""What seeds reach that are chosen without the method."""

import numpy as np
from scipy import sparse

from neoanalytics.analyses.influence.method.cascades import Spread, simulate, simulate_random
from neoanalytics.graph.arrays import Ints

_FEWEST_RUNS, _SHARE_OF_RUNS = 200, 0.2  # a baseline is only set beside the seeds' spread


def top_degree(chances: sparse.csr_array, budget: int) -> Ints:
    """The `budget` nodes that can pass something on to the most others.

    >>> top_degree(sparse.csr_array([[0, 0.9, 0], [0.1, 0, 0.1], [0, 0, 0]]), 2).tolist()
    [1, 0]
    """
    return np.argsort(-np.diff(chances.indptr), kind="stable")[:budget]


def plain_spreads(
    chances: sparse.csr_array, seeds: Ints, spread: Spread, runs: int, seed: int
) -> tuple[Spread, Spread]:
    """Beside the `spread` of `seeds` in `runs`: that of as many of top degree, and at random.

    The first is `spread` itself if the seeds are those of top degree.
    """
    runs, busiest = max(int(_SHARE_OF_RUNS * runs), _FEWEST_RUNS), top_degree(chances, len(seeds))
    if set(busiest.tolist()) != set(seeds.tolist()):
        spread = simulate(chances, busiest, runs, seed + 1)
    return spread, simulate_random(chances, len(seeds), runs, seed + 2)
