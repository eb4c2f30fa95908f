"""Refinement: sweeps of many moves each. A summary is only replaced by one of lower exact D.

Most sweeps explore: they also make moves that lose a little, fewer and fewer as they cool, and
every few sweeps the summary that they have reached is measured. The last ones only descend.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csgraph

from neoanalytics import parallel
from neoanalytics.analyses.summarize.method.branches import Branches
from neoanalytics.analyses.summarize.method.links import Links, pair_graph
from neoanalytics.analyses.summarize.method.moves import Mover
from neoanalytics.analyses.summarize.method.objective import Coarsening, Objective
from neoanalytics.analyses.summarize.method.shares import Shares
from neoanalytics.graph.arrays import Floats, Ints

_LINK_VISITS, _VALUES_A_VISIT = 1_100_000, 100  # the budget of work; values add to a visit
_FEWEST_SWEEPS, _MOST_SWEEPS = 8, 250  # a large graph still gets some, and a tiny one ends soon
_MEASURED_EVERY = 10  # sweeps, since the exact λ costs far more than a sweep's estimate
_HEAT, _SWEEPS_TO_COOL = 0.1, 100  # a short run has no time to undo many bad moves
"""The first temperature, as a share of a merge's mean cost. Under 100 sweeps it is lower."""


def affordable_sweeps(objective: Objective) -> int:
    """The default number of sweeps: more for smaller graphs, where they cost little."""
    vectors = objective.vectors
    values = (vectors.dense.size + vectors.tags.nnz) / len(vectors.sizes)
    work = len(objective.links.ends) * (1 + values / _VALUES_A_VISIT)
    return int(np.clip(_LINK_VISITS / work, _FEWEST_SWEEPS, _MOST_SWEEPS))


def refine(mover: Mover, start: Coarsening, sweeps: int) -> Iterator[tuple[Coarsening, int]]:
    """Yield the best summary so far, and how many more sweeps it took."""
    descents = min(sweeps, 2 + sweeps // 16)  # few, since each is measured exactly
    mean_cost = start.attribute_distance / max(len(start.merges), 1)
    heats = np.linspace(_HEAT * min(1, sweeps / _SWEEPS_TO_COOL) * mean_cost, 0, sweeps - descents)
    importance = mover.objective.spectrum.right * mover.objective.spectrum.left
    # What is merged last fades least, so the links that matter most to λ go last.
    order = np.argsort(importance[mover.objective.links.ends].prod(axis=1), kind="stable")
    best = explorer = start
    for span in parallel.spans(len(heats), _MEASURED_EVERY):
        explorer = _explore(mover, explorer, heats[span], order)
        best = explorer if _is_better(explorer, best) else best
        yield best, span.stop - span.start
    for _ in range(descents):
        best = _descend(mover, best, attempts=min(3 + sweeps // 10, 8))  # each is measured too
        yield best, 1


def merges_for(links: Links, supernode: Ints, preferred: Ints) -> Ints:
    """Links that merge each connected part of each supernode, `preferred` ones first, in order."""
    inner = supernode[links.ends[:, 0]] == supernode[links.ends[:, 1]]
    others = inner.copy()
    others[preferred] = False
    queue = np.concatenate([preferred[inner[preferred]], np.flatnonzero(others)])
    ranked = pair_graph(links.node_count, links.ends[queue], np.arange(len(queue)) + 1)
    return queue[np.sort(csgraph.minimum_spanning_tree(ranked).data).astype(np.int64) - 1]


def _explore(mover: Mover, summary: Coarsening, heats: Floats, order: Ints) -> Coarsening:
    """The summary after one sweep at each temperature, whether it is better or not."""
    objective, supernode = mover.objective, summary.supernode
    shares = Shares.of(objective, summary)
    for heat in heats:
        branches = Branches.of(objective.links.ends, supernode, mover.random)
        moves = mover.propose(branches, objective.vectors.summed(supernode), shares, heat)
        supernode = branches.moved(moves.nodes, moves.anchors)
    return objective.measure(merges_for(objective.links, supernode, order))


def _descend(mover: Mover, summary: Coarsening, attempts: int) -> Coarsening:
    """The summary after one checked sweep. If its moves raise D, the safer half is tried."""
    objective = mover.objective
    branches = Branches.of(objective.links.ends, summary.supernode, mover.random)
    moves = mover.propose(branches, summary.sums, Shares.of(objective, summary), 0.0)
    for _ in range(attempts):
        if not len(moves.nodes):
            break
        supernode = branches.moved(moves.nodes, moves.anchors)
        trial = objective.measure(merges_for(objective.links, supernode, summary.merges))
        if _is_better(trial, summary):
            return trial
        moves = moves.safer_half()
    return summary


def _is_better(summary: Coarsening, other: Coarsening) -> bool:
    return summary.distance < other.distance - 1e-9
