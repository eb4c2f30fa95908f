"""More nodes like these: the exemplars' peers, by their ties, their tags and the focus."""

from typing import NamedTuple

import numpy as np

from neoanalytics.analyses.focus.method.outliers import Norm
from neoanalytics.analyses.focus.method.space import Space, distances_from
from neoanalytics.analyses.focus.method.tags import Tags
from neoanalytics.analyses.focus.method.ties import Ties
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.stats import STRICT_LEVEL

_LEAST_TIES = 0.25  # above 0, so that ties still order the nodes that nothing else does
"""The weight of ties where no exemplar predicts another. It grows by their median log lift."""
_IDLE_TAGS = 0.01
"""The weight of tags that neither follow ties nor join the exemplars: they only break draws."""
_MOST_TAGS = 2.0
"""Standard scores level off here. The extreme ones are those of nodes with few ties."""
_FEEDBACK = 0.1  # a few exemplars show only a few of a topic's tags
"""The share of the peers, those most alike, whose tags sharpen what the exemplars' tags say."""
_TYPICAL = 0.75  # not all, so that one wrong exemplar does not widen the focus
"""A node as near to the exemplars' centre as this share of them has all of their focus."""


class Ranking(NamedTuple):
    """The peers other than the exemplars, most alike first."""

    nodes: Ints
    scores: Floats
    """Falling. Equal scores are in the order of the keys."""


def rank(
    ties: Ties, tags: Tags | None, space: Space | None, first: Bools, dissimilar: Ints
) -> Ranking:
    """Add up the evidence. Nodes marked `first` lead, and the `dissimilar` ones come last."""
    weight = _LEAST_TIES + np.median(np.log1p(ties.held_out_lift()))
    scores = weight * np.log1p(ties.lift())
    if len(dissimilar):
        scores -= weight * np.log1p(Ties.of(ties.graph, dissimilar, ties.peers).lift()) / 2
    if tags:
        scores += _MOST_TAGS * np.tanh(_by_tags(ties, tags) / _MOST_TAGS)
    if space:
        scores += _by_focus(ties, space)
    step = np.ptp(scores) + 1
    scores += step * first
    scores[dissimilar] -= 2 * step
    nodes = np.setdiff1d(np.flatnonzero(ties.peers), ties.exemplars, assume_unique=True)
    nodes = nodes[np.argsort(-scores[nodes], kind="stable")]
    return Ranking(nodes, scores[nodes])


def _by_tags(ties: Ties, tags: Tags) -> Floats:
    if not tags.follow_ties:
        chosen = np.zeros((len(ties.peers), 1))
        chosen[ties.exemplars] = 1
        shared = tags.chance(ties.exemplars) <= STRICT_LEVEL
        return tags.likeness(chosen)[:, 0] * (1.0 if shared else _IDLE_TAGS)
    near = ties.visits.sum(axis=1, keepdims=True) * ties.peers[:, None]
    scores = tags.likeness(near)
    best = (scores >= np.quantile(scores[ties.peers], 1 - _FEEDBACK)) & ties.peers[:, None]
    return tags.likeness(near / near.sum() + best / best.sum())[:, 0]


def _by_focus(ties: Ties, space: Space) -> Floats:
    """(n,) −log of the share of the peers that lie as near to the exemplars' centre."""
    centre = Norm.of(space, ties.exemplars, 1.0).centre
    gaps = distances_from(space, centre, np.arange(len(ties.peers)))
    gaps = np.maximum(gaps, np.quantile(gaps[ties.exemplars], _TYPICAL, method="higher"))
    among = np.sort(gaps[ties.peers])
    return np.asarray(-np.log(np.maximum(among.searchsorted(gaps, "right"), 1) / len(among)))
