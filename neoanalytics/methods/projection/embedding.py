"""An embedding as one attribute: which of a few typical nodes each node is nearest to."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.encoding import Encoding, Numbers, Tokens
from neoanalytics.graph.nodes import Nodes
from neoanalytics.methods.projection.matrix import finite

_FITTED = 2_000  # rows; the main directions show in a sample
_MOST_GROUPS = 12  # each becomes a value that a reader has to tell from the others
_SMALLEST_GROUP = 3  # on average, since a pair is no group
_MARGIN = 1.1  # one shuffle shows the strength of chance only roughly


def as_category(encoding: Encoding, numbers: Numbers, nodes: Nodes) -> tuple[Encoding, Tokens]:
    """Each node's value is `like` the most typical node of its group, if there are groups."""
    numbers = finite(numbers)
    holders, row = np.unique(numbers.rows, return_inverse=True)
    vectors = np.zeros((len(holders), numbers.places.max(initial=0) + 1))
    vectors[row, numbers.places] = numbers.values
    group, typical = cosine_groups(vectors)
    texts = [f"like {name}" for name in nodes.shown(holders[typical], labelled=False)]
    members = {text: holders[group == place] for place, text in enumerate(texts)}
    grouped = group >= 0
    tokens = Tokens(holders[grouped], pa.array(texts, pa.large_string()).take(group[grouped]))
    return replace(encoding, nodes=nodes, members=members), tokens


def cosine_groups(vectors: Floats) -> tuple[Ints, Ints]:
    """Each row's group, and each group's most central row, by k-means on the cosine.

    There is one group more than there are directions in which the rows vary more than they do
    with each column shuffled. If there is no such direction, every row's group is -1.
    """
    from neoanalytics.stats.clustering import k_means, nearest  # here, to spare `abstract` SciPy
    from neoanalytics.stats.rows import unit

    size, rng = len(vectors), np.random.default_rng(0)
    nothing = np.full(size, -1), np.empty(0, np.int64)
    if size < 2 * _SMALLEST_GROUP:
        return nothing
    centred = unit(vectors)
    centred -= centred.mean(axis=0)
    fitted = np.sort(rng.permutation(size)[:_FITTED])
    _, strengths, directions = np.linalg.svd(centred[fitted], full_matrices=False)
    chance = np.linalg.norm(rng.permuted(centred[fitted], axis=0), 2)
    count = int((strengths > _MARGIN * chance + 1e-9).sum())
    if not count:
        return nothing
    points = unit(centred @ directions[:count].T)
    wanted = min(count + 1, _MOST_GROUPS, size // _SMALLEST_GROUP)
    _, group = np.unique(nearest(points, k_means(points[fitted], wanted, rng)), return_inverse=True)
    rows = [np.flatnonzero(group == place) for place in range(group.max() + 1)]
    return group, np.array([own[(centred[own] @ centred[own].sum(0)).argmax()] for own in rows])
