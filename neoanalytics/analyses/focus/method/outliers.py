"""Outliers: nodes that belong to a cluster by their edges, and deviate in a focus attribute."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from neoanalytics.analyses.focus.method.blocks import block_odds
from neoanalytics.analyses.focus.method.growth import Network, among
from neoanalytics.analyses.focus.method.space import ABSENT, Space
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph

_DEVIATIONS = 4.0  # so many, because every neighbour is tried in every focus attribute
"""A number deviates this many robust standard deviations from the members' median."""
_MAD_TO_DEVIATION = 1.4826  # of a normal distribution, over its median absolute deviation
_USUAL = 0.75  # with a bare majority, to differ is nothing unusual
"""A node can deviate from a discrete value that this share of the members have."""
_UNANIMOUS = 0.9  # to lose membership takes more agreement than to be called an outlier
MOST_OUTLIERS = 0.15  # well above `_EXPECTED_OUTLIERS`, which a sound group may have
"""If more of a group deviate, it has no norm to deviate from."""
_EXPECTED_OUTLIERS = 0.1  # on held-out planted graphs, a lower one missed several for each false
"""The prior, as outliers for each member. A lower one misses more, and a higher one flags more."""
_KEPT = np.array([0.0, 0.5, 0.8]).reshape(-1, 1, 1)
"""Some outliers differ in every focus attribute, some in half, and some in few."""
_FEW_TIES = 1 / 3  # well under half, since the members' own edges vary too
"""A stranger has at most this part of the median member's inner edges, in number and in share."""


class Norm(NamedTuple):
    """What is usual in a cluster, for each focus attribute."""

    centre: Floats
    """The median number, or the commonest code."""
    tolerance: Floats
    """How far from it a value may lie. Infinite where the members do not agree."""

    @classmethod
    def of(cls, space: Space, members: Ints, least: float) -> "Norm":
        """The norm of `members`. No numeric tolerance is below `least`."""
        points = space.points[members]
        centre = medians(points)
        spread = _MAD_TO_DEVIATION * medians(np.abs(points - centre))
        tolerance = np.maximum(_DEVIATIONS * spread, least)
        for axis in np.flatnonzero(space.discrete):
            codes = points[:, axis]
            counts = np.bincount(codes[codes > ABSENT].astype(np.int64), minlength=1)
            centre[axis] = counts.argmax()
            tolerance[axis] = 0.5 if counts.max() >= _USUAL * len(members) else np.inf
        return cls(centre, tolerance)

    def excess(self, space: Space, nodes: Ints) -> Floats:
        """(nodes, F) distances from the centre in tolerances: above 1 deviates, NaN is unknown."""
        gaps = np.abs(space.points[nodes] - self.centre)
        return np.where(space.discrete, np.minimum(gaps, 1.0), gaps) / self.tolerance


def medians(points: Floats) -> Floats:
    """Each column's median without its NaNs, which sort last. NaN for a column of nothing else."""
    ordered = np.sort(points, axis=0)
    if not np.isnan(ordered[-1]).any():
        return (ordered[(len(points) - 1) // 2] + ordered[len(points) // 2]) / 2
    present, columns = np.count_nonzero(~np.isnan(points), axis=0), np.arange(points.shape[1])
    return (ordered[(present - 1) // 2, columns] + ordered[present // 2, columns]) / 2


def without_misfits(network: Network, space: Space, members: Ints, least: float) -> Ints:
    """`members` less those that deviate or barely touch the rest, unless pinned.

    Lacking a tag or category counts only while few members lack any that is nearly unanimous.
    Weights hide the edges of a stranger who happens to be alike, so here edges are counted.
    """
    deviates = Norm.of(space, members, least).excess(space, members) > 1
    unanimous = space.discrete & (deviates.mean(axis=0) <= 1 - _UNANIMOUS)
    unanimous &= deviates[:, unanimous].any(axis=1).mean() <= MOST_OUTLIERS
    degree = network.indptr[members + 1] - network.indptr[members]
    inside = among(network.indices[network.edges_of(members)], members)
    links = np.bincount(np.repeat(np.arange(len(members)), degree), inside, len(members))
    ties = np.column_stack([links, links / np.maximum(degree, 1)])
    stranger = (ties <= medians(ties) * _FEW_TIES).all(axis=1)
    odd = deviates[:, unanimous | ~space.discrete].any(axis=1)
    return members[~(stranger | odd) | network.pinned[members]]


def find_outliers(
    graph: AttributedGraph, network: Network, space: Space, clusters: list[Ints], norms: list[Norm]
) -> list[Ints]:
    """For each cluster, the neighbours that deviate from its norm and yet belong with it.

    A neighbour needs two edges to the members. It belongs if their share of its edges is nearer
    to all than to chance. One that is in no other cluster also belongs if its edges and the
    attributes in which it does agree make that likelier than not.
    """
    placed = np.zeros(len(graph.nodes), bool)
    for members in clusters:
        placed[members] = True
    modelled = cache(lambda: block_odds(graph.adjacency, clusters, _EXPECTED_OUTLIERS))
    whole, found = len(graph.nodes) == graph.node_count, []
    for place, (members, norm) in enumerate(zip(clusters, norms, strict=True)):
        ends, links = np.unique(network.indices[network.edges_of(members)], return_counts=True)
        outside = ~among(ends, members)
        neighbours, inner = ends[outside].astype(np.int64), links[~outside].sum()
        excess, links = norm.excess(space, neighbours), links[outside]
        degree, volume = graph.degrees[neighbours], graph.degrees[members].sum()
        belongs = 2 * links > degree * (1 + volume / max(2 * graph.edge_count, 1))
        odd, free = (links >= 2) & (excess > 1).any(axis=1), ~placed[neighbours]
        if (doubtful := odd & free & ~belongs).any():
            if whole and 2 * inner < volume and (odds := modelled()) is not None:
                by_edges = odds[place, neighbours[doubtful]]
            else:
                share, prior = (inner + 1) / (volume + 2), _EXPECTED_OUTLIERS * len(members)
                by_edges = _edge_evidence(links[free], degree[free], share, doubtful[free])
                by_edges += np.log(prior / free.sum())
            telling = np.isfinite(norm.tolerance)
            gaps, discrete = excess[free][:, telling], space.discrete[telling]
            belongs[doubtful] = by_edges + _attribute_evidence(gaps, discrete, doubtful[free]) > 0
        found.append(neighbours[belongs & odd])
    return found


def _edge_evidence(links: Ints, degree: Ints, member_share: float, asked: Bools) -> Floats:
    """The log-likelihood ratio of `links` of `degree` edges, for a member against a neighbour.

    It is returned for the neighbours `asked`. A member's links are binomial. Neighbours come from
    groups that are closer to the cluster or farther from it, so theirs are beta-binomial, with the
    spread that they show.
    """
    share = min((links.sum() + 1) / (degree.sum() + 2), member_share)
    surplus = ((links - share * degree) ** 2).sum() / (share * (1 - share)) - degree.sum()
    correlation = np.clip(surplus / max((degree * (degree - 1.0)).sum(), 1), 1e-6, 0.5)
    inward, outward = np.array([share, 1 - share]) * (1 / correlation - 1)
    links, others = links[asked], (degree - links)[asked]
    member = links * np.log(member_share) + others * np.log1p(-member_share)
    neighbour = special.betaln(links + inward, others + outward) - special.betaln(inward, outward)
    return np.asarray(member - neighbour)


def _attribute_evidence(excess: Floats, discrete: Bools, asked: Bools) -> Floats:
    """The same for the attributes, if an outlier keeps each with one of the chances in `_KEPT`.

    A number that is kept is normal around the centre, and a neighbour's is as likely anywhere
    within the tolerance.
    """
    agrees = excess <= 1
    by_chance = (agrees.sum(axis=0) + 1) / (len(excess) + 2)
    bell = _DEVIATIONS * np.sqrt(2 / np.pi) * np.exp(-((_DEVIATIONS * excess[asked]) ** 2) / 2)
    ratio = np.where(discrete, agrees[asked], bell) / by_chance
    each = np.nansum(np.log(_KEPT * ratio + 1 - _KEPT), axis=2)
    return np.asarray(np.logaddexp.reduce(each) - np.log(len(_KEPT)))
