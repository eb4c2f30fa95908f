"""The cluster that the exemplars' ties give, where their attributes give none."""

import numpy as np

from neoanalytics.analyses.focus.method.chance import set_apart, too_dense_for_chance
from neoanalytics.analyses.focus.method.explanation import Cluster, explain
from neoanalytics.analyses.focus.method.outliers import MOST_OUTLIERS, Norm
from neoanalytics.analyses.focus.method.search import LEAST_NEW, Grown
from neoanalytics.analyses.focus.method.space import Axis
from neoanalytics.analyses.focus.method.steering import Request, Steering
from neoanalytics.analyses.focus.method.terrain import Terrain
from neoanalytics.analyses.focus.method.ties import Ties
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.stats import LEVEL, STRICT_LEVEL

_HELD = 0.75  # not all, so that a wrong exemplar or two do not discard the focus
_CERTAIN = 1e-8  # far past any level, since it overrules the count of outliers
"""A focus as unlikely as this is trusted, however many deviate from it."""
_SAME = 0.8  # at that overlap, a second cluster would only repeat the first
"""Two groups with this F1 are one."""


def holds(clusters: list[Cluster], exemplar_count: int) -> bool:
    """Whether most exemplars are in a cluster, each with another."""
    together = {node for c in clusters if len(c.exemplars) > 1 for node in c.exemplars.tolist()}
    return len(together) >= _HELD * exemplar_count


def is_slice(clusters: list[Cluster], steering: Steering) -> bool:
    """Whether the exemplars' cluster has so many outliers that it may be a slice of a group."""
    theirs = max(clusters, key=lambda cluster: len(cluster.exemplars))
    everyone = len(theirs.members) + len(theirs.outliers)
    return len(theirs.outliers) > MOST_OUTLIERS * everyone and steering.chance > _CERTAIN


def reconcile(around: Cluster, clusters: list[Cluster], steering: Steering) -> list[Cluster]:
    """The cluster by ties, and the focused ones that add to it; or those alone if they are as good.

    `clusters` has the one with the most exemplars first.
    """
    group = _with_outliers(around)
    if holds(clusters, len(around.exemplars)):
        theirs = _with_outliers(clusters[0])
        overlap = 2 * np.isin(theirs, group).sum() / (len(theirs) + len(group))
        if overlap >= _SAME or not around.significant:
            return clusters
    others = (c for c in clusters if c.significant and len(c.exemplars) < 2)
    new = [c for c in others if np.isin(c.members, group, invert=True).mean() > LEAST_NEW]
    return [around, *new] if steering.significant else [around]


def _with_outliers(cluster: Cluster) -> Ints:
    return np.array([*cluster.members, *cluster.outliers], np.int64)


def group_around(
    ties: Ties, focused: tuple[list[Axis], Terrain] | None, request: Request
) -> Cluster | None:
    """The peers in the exemplars' group. They have none unless they are closer than random nodes.

    Its conductance is that of the group with the nodes of other types that link it. If there is a
    focus, those who deviate from the group in it are its outliers.
    """
    graph, exemplars, chance = ties.graph, ties.exemplars, ties.chance
    group = ties.group() if chance <= LEVEL else exemplars[:0]
    if not len(group) and request.keep_exemplars and not focused:
        group = exemplars
    if not len(members := group[ties.peers[group]]):
        return None
    cluster = Cluster(members, exemplars, 0.0, {}, {})
    if focused:
        axes, terrain = focused
        norm = Norm.of(terrain.space, members, terrain.least_tolerance)
        odd = (norm.excess(terrain.space, members) > 1).any(axis=1) & ~np.isin(members, exemplars)
        if odd.mean() > MOST_OUTLIERS:
            odd[:] = False
        grown = Grown(members[~odd], members[odd])
        cluster = explain(graph.attributes, axes, terrain, grown, exemplars)
    if len(cluster.members) < request.min_size and not request.keep_exemplars:
        return None
    dense = set_apart(graph, group) or too_dense_for_chance(graph, group)
    return cluster._replace(
        conductance=_conductance(graph, group),
        by_ties=True,
        significant=dense and chance <= STRICT_LEVEL,
    )


def _conductance(graph: AttributedGraph, group: Ints) -> float:
    rows = graph.adjacency[group]
    return float(np.clip(1 - rows[:, group].sum() / (rows.sum() or 1.0), 0, 1))
