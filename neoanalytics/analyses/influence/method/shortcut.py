"""Choosing seeds on a summary of the graph, and pulling them back to its nodes (AnT)."""

from dataclasses import replace
from math import ceil

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from neoanalytics.analyses.influence.method.selection import Selection, select_seeds
from neoanalytics.analyses.influence.method.topics import TopicGraph, any_of
from neoanalytics.analyses.summarize.method import Objective, summarize
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributes import Attributes

_UNIFORM = 0.02  # the probability in the data of the paper's authors, as in `summarize`
_BALANCE = 0.1  # one giant supernode would offer a single seed for much of the graph
_LEADERS = 0.15  # hubs that shared a supernode cost spread
"""This share of the supernodes is meant for the most influential nodes, each alone."""
_LOOKAHEAD = 3  # steps; the promise only picks candidates, which sampling then judges
_CANDIDATES = 3  # with one seed a supernode, many seeds lost to a random partition
"""For each seed, this many of the most promising nodes may be chosen whatever their supernode."""


def topic_summary(graph: TopicGraph, reduction: float, fewest: int = 1) -> Ints:
    """Each node's supernode, in a summary that serves every topic mix.

    It makes the share `reduction` of the merges that the components allow, but leaves at least
    `fewest` supernodes. Edges get one probability, both ways.
    """
    shape = (graph.node_count,) * 2
    arcs = sparse.csr_array((np.ones(len(graph.start)), (graph.start, graph.end)), shape=shape)
    possible = graph.node_count - csgraph.connected_components(arcs, directed=False)[0]
    merges = min(round(reduction * possible), graph.node_count - fewest)
    attributes = _attributes(graph, ceil(_LEADERS * (possible - merges)))
    objective = Objective.of(sparse.csr_array((arcs + arcs.T).sign() * _UNIFORM), attributes)
    count = graph.node_count - merges
    return summarize(objective, count, balance=_BALANCE, sweeps=0).summary.supernode


def _attributes(graph: TopicGraph, leaders: int) -> Attributes:
    """Outgoing probabilities summed by topic, so that nodes of like influence are merged.

    The most influential nodes also get a tag each, which keeps likely seeds apart.
    """
    size, topics = graph.node_count, graph.topics.shape[1]
    strength = np.column_stack([np.bincount(graph.start, topic, size) for topic in graph.topics.T])
    order = np.argsort(-_promise(graph.chances(np.full(topics, 1 / topics))), kind="stable")
    tags = sparse.eye_array(size, format="csc")[:, order[:leaders]].tocsr()
    return Attributes.of([""] * (topics + leaders), strength.astype(np.float64), tags)


def seeds_through(
    chances: sparse.csr_array, supernode: Ints, budget: int, seed: int, best: bool
) -> Selection:
    """Select `budget` of the supernodes' best members, or else supernodes and a random member.

    Sampling sees a supernode in parts: its best member, which may be a seed, and the rest. The
    chance from one part to another is that of reaching one random node of the other. A supernode
    may hold several good seeds, so with `best` the most promising nodes are such parts as well.
    """
    promise = _promise(chances)
    delegates = _strongest(supernode, promise)
    if best:
        promising = np.argsort(-promise, kind="stable")[: _CANDIDATES * budget]
        delegates = np.concatenate([delegates, np.setdiff1d(promising, delegates)])
    count = len(delegates)
    part = count + supernode
    part[delegates] = np.arange(count)
    arcs, sizes = chances.tocoo(), np.bincount(part)
    start, end = part[arcs.row], part[arcs.col]
    model = any_of(len(sizes), start, end, arcs.data / sizes[end])
    selection = select_seeds(model, budget, seed, targets=part, eligible=count)
    if not best:
        delegates = _strongest(supernode, np.random.default_rng([seed, 2]).random(len(supernode)))
    ties = [replace(tie, best=delegates[tie.best]) for tie in selection.ties]
    return replace(selection, seeds=delegates[selection.seeds], ties=ties)


def _strongest(supernode: Ints, merit: Floats) -> Ints:
    """Each supernode's member of highest merit."""
    order = np.argsort(-merit, kind="stable")
    return order[np.unique(supernode[order], return_index=True)[1]]


def _promise(chances: sparse.csr_array) -> Floats:
    """(n,) the expected number of successful walks of up to `_LOOKAHEAD` steps from each node."""
    promise = np.ones(chances.shape[0])
    for _ in range(_LOOKAHEAD):
        promise = 1 + chances @ promise
    return promise
