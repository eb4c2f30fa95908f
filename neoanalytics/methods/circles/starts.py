"""First guesses at an ego's circles."""

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.methods.circles.egonet import Egonet, Traits
from neoanalytics.methods.circles.moves import SMALLEST, construct
from neoanalytics.methods.circles.refinement import STEERING, affordable
from neoanalytics.methods.communities.arrays import GraphArrays
from neoanalytics.methods.louvain import louvain

RESOLUTIONS = (0.25, 0.5, 1.0, 2.0, 4.0)
"""People have both wide and narrow circles, so the friends are split at several scales."""

_FEWEST_GROUPS, _MOST_GROUPS, _TRIES = 10, 200, 1_000_000
"""Only the largest groups become starts. Refining one tries every node, so a hub gets fewer."""


def structural_starts(egonet: Egonet, random: np.random.Generator) -> list[Ints]:
    """Groups of friends who know each other, each with the ego."""
    first, second = egonet.friendships()
    most = np.clip(_TRIES // len(egonet.nodes), _FEWEST_GROUPS, _MOST_GROUPS)
    starts: list[Ints] = []
    for resolution in RESOLUTIONS:
        groups = louvain(len(egonet.nodes), first, second, resolution, random)
        sizes = np.bincount(groups)
        largest = np.argsort(-sizes, kind="stable")[:most]
        for group in largest[sizes[largest] >= SMALLEST - 1]:
            inside = groups == group
            inside[egonet.ego] = True
            starts.append(np.flatnonzero(inside))
    return starts


def grown_starts(
    graph: GraphArrays, egonet: Egonet, count: int, random: np.random.Generator
) -> list[Ints]:
    """Up to `count` circles grown by Algorithm 2, each from the ego and a random friend.

    A circle is steered by that friend's attributes, or a random few if it has many. Every friend
    is a seed once before any is again, and is then steered by one attribute, for variety.
    """
    rows = graph.attribute_starts
    described = np.flatnonzero(rows[egonet.nodes + 1] > rows[egonet.nodes])
    friends = random.permutation(described[described != egonet.ego])
    seeds = np.resize(friends, min(count, len(friends) * STEERING)).tolist()
    steering = [
        random.permutation(graph.attributes[rows[node] : rows[node + 1]]).astype(np.int64)[
            : STEERING if place < len(friends) else 1
        ]
        for place, node in enumerate(egonet.nodes[seeds].tolist())
    ]
    starts = []
    for span in affordable(egonet, len(seeds)):
        traits = Traits.of(graph, egonet, np.concatenate(steering[span]))
        for seed, attributes in zip(seeds[span], steering[span], strict=True):
            starts.append(construct(egonet, traits.only(attributes), seed, random))
    return [start for start in starts if len(start) >= SMALLEST]
