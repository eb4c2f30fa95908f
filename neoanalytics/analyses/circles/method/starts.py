"""First guesses at an ego's circles."""

from itertools import pairwise

import numpy as np

from neoanalytics.analyses.circles.method.egonet import Egonet, TraitReader
from neoanalytics.analyses.circles.method.moves import SMALLEST, STEERING, Steering, construct
from neoanalytics.graph.arrays import Bools, ranges
from neoanalytics.methods.louvain import partitions

RESOLUTIONS = (0.25, 0.5, 1.0, 2.0, 4.0)
"""People have both wide and narrow circles, so the friends are split at several scales."""

_FEWEST_GROUPS, _MOST_GROUPS, _TRIES = 10, 200, 1_000_000
"""Only the largest groups become starts. Refining one tries every node, so a hub gets fewer."""


def structural_starts(egonet: Egonet, random: np.random.Generator) -> Bools:
    """Groups of friends who know each other, each with the ego."""
    size = len(egonet.nodes)
    groups = partitions(size, *egonet.friendships(), RESOLUTIONS, random)
    rows = np.arange(len(groups))[:, None]
    sizes = np.bincount((groups + size * rows).ravel(), None, groups.size).reshape(groups.shape)
    most = min(max(_TRIES // size, _FEWEST_GROUPS), _MOST_GROUPS)
    largest = (-sizes).argsort(kind="stable")[:, :most]
    starts: Bools = (groups[:, None] == largest[..., None])[sizes[rows, largest] >= SMALLEST - 1]
    starts[:, egonet.ego] = True
    return starts


def grown_starts(reader: TraitReader, count: int, random: np.random.Generator) -> Bools:
    """Up to `count` circles grown by Algorithm 2, each from the ego and a random friend.

    A circle is steered by that friend's attributes, or a random few if it has many. Every friend
    is a seed once before any is again, and is then steered by one attribute, for variety.
    """
    graph, egonet = reader.graph, reader.egonet
    first = graph.attribute_starts[egonet.nodes].astype(np.int64)
    last = graph.attribute_starts[egonet.nodes + 1].astype(np.int64)
    last[egonet.ego] = first[egonet.ego]
    (friends,) = (last > first).nonzero()
    if not len(friends):
        return np.zeros((0, len(egonet.nodes)), np.bool_)
    random.shuffle(friends)
    seeds = friends[np.arange(min(count, len(friends) * STEERING)) % len(friends)]
    first, last = first[seeds], last[seeds]
    attributes, held = graph.attributes[ranges(first, last)].astype(np.int64), last - first
    ends = held.cumsum()
    for start, end in pairwise([0, *ends.tolist()]):
        random.shuffle(attributes[start:end])
    counts = np.minimum(held, STEERING)
    counts[len(friends) :] = 1
    at = (ends - held)[:, None] + np.arange(STEERING) % counts[:, None]
    starts = construct(reader, Steering(attributes[at], counts), seeds, random)
    return starts[starts.sum(axis=1) >= SMALLEST]
