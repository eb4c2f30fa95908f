"""How close two nodes must be to count as alike (τ). Nothing here depends on the data's units."""

import numpy as np

from neoanalytics.analyses.focus.method.space import Space, distances_from
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.stats.chance import binomial_surprise

_LEAST, _LARGEST = 0.01, 0.6  # equal exemplars would give 0, and strangers are 1 apart
_ENOUGH_EXEMPLARS = 5  # from here on their ten pairs give a median of their own
_COMPARED_NODES, _SAMPLED_EDGES = 300, 100_000  # samples, which do for a median
_TRIED = np.geomspace(
    _LEAST, _LARGEST, 25
)  # each about a fifth longer than the last, which does for a cut


def likeness_scale(space: Space, exemplars: Ints, lengths: Floats, *, whole: bool) -> float:
    """The median distance between exemplars.

    A few exemplars look closer than they are, as the focus was chosen to make them so. Then the
    scale is at least that of the graph's own edges, if the `whole` graph is there to show it.
    """
    scale = 0.0
    if len(exemplars) > 1:
        scale = float(np.median(_pair_distances(space, exemplars[:_COMPARED_NODES])))
    if len(exemplars) < (_ENOUGH_EXEMPLARS if whole else 2):
        scale = max(scale, _scale_of_edges(space, lengths))
    return float(np.clip(scale, _LEAST, _LARGEST))


def _scale_of_edges(space: Space, lengths: Floats) -> float:
    """The median of the short edges: those below the length at which they most exceed chance."""
    if not len(lengths):
        return 0.0
    size = len(space.points)
    strangers = np.random.default_rng(0).choice(size, min(size, _COMPARED_NODES), replace=False)
    pairs = np.sort(_pair_distances(space, strangers))
    edges = np.sort(lengths[:: max(1, len(lengths) // _SAMPLED_EDGES)])
    linked = np.searchsorted(edges, _TRIED, side="right") / len(edges)
    chance = (np.searchsorted(pairs, _TRIED, side="right") + 1) / (len(pairs) + 2)
    excess = binomial_surprise(linked, chance) * np.sign(linked - chance)
    short = edges[edges <= _TRIED[excess.argmax()]]
    return float(np.median(short)) if len(short) else 0.0


def _pair_distances(space: Space, nodes: Ints) -> Floats:
    rows = (distances_from(space, space.points[node], nodes[:at]) for at, node in enumerate(nodes))
    return np.concatenate(list(rows))
