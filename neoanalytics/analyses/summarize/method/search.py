"""The whole search: the initial merging, then refinement."""

from dataclasses import dataclass

import numpy as np

from neoanalytics import progress
from neoanalytics.analyses.summarize.method.moves import Mover
from neoanalytics.analyses.summarize.method.objective import Coarsening, Objective
from neoanalytics.analyses.summarize.method.rates import reach
from neoanalytics.analyses.summarize.method.refinement import affordable_sweeps, merges_for, refine
from neoanalytics.analyses.summarize.method.start import initial_merges
from neoanalytics.graph.arrays import Ints

_GIANT_SHARE, _GIANT_TIMES = 1 / 3, 5  # both, since of two or three supernodes one is always large
CASCADE_BALANCE = 0.05
"""The balance that suits `keep_cascades`: a large supernode mixes its members too well."""


@dataclass(frozen=True, eq=False)
class Search:
    summary: Coarsening
    history: tuple[float, ...]
    """The exact distance after the initial merging, and of each summary that replaced it."""
    sweeps: int
    balance: float


def summarize(
    objective: Objective,
    count: int,
    *,
    balance: float = 0.0,
    sweeps: int | None = None,
    seed: int = 0,
    keep_cascades: bool = False,
    if_lopsided: float = 0.0,
) -> Search:
    """`count` connected supernodes of low distance D. The graph has no more components than that.

    Merges and moves also pay `balance` × `count` × Σ (size / n)² for uneven sizes. That is
    `balance` for equal sizes and `count` times as much for one giant, beside the two distances.
    If the initial merging is lopsided, it is done again with the larger balance `if_lopsided`.
    With `keep_cascades`, they pay as well for joining nodes of unlike reach.
    """
    guide = objective.with_features(reach(objective.links)) if keep_cascades else objective
    crowding = 2 * count / objective.links.node_count**2
    sweeps = affordable_sweeps(objective) if sweeps is None else sweeps
    sweeps = sweeps if count < objective.links.node_count else 0
    with progress.task("Merging"):
        best = guide.measure(initial_merges(guide, count, balance * crowding))
        if if_lopsided > balance and is_lopsided(best):
            balance = if_lopsided
            best = guide.measure(initial_merges(guide, count, balance * crowding))
    summary = objective.remeasure(best) if keep_cascades else best
    history = [summary.distance]
    mover = Mover(guide, balance * crowding, np.random.default_rng(seed))
    with progress.task("Refining", sweeps) as advance:
        for found, done in refine(mover, best, sweeps):
            if found is not best:
                best, summary = found, objective.remeasure(found) if keep_cascades else found
                history.append(summary.distance)
            advance(done)
    return Search(summary, tuple(history), sweeps, balance)


def by_groups(objective: Objective, labels: Ints) -> Search:
    """The summary whose supernodes are the connected parts of groups. A negative label is none."""
    alone = np.where(labels < 0, -1 - np.arange(len(labels)), labels)
    summary = objective.measure(merges_for(objective.links, alone, np.empty(0, np.int64)))
    return Search(summary, (summary.distance,), 0, 0.0)


def is_lopsided(summary: Coarsening) -> bool:
    """Whether one supernode holds over a third of the nodes, and five times the mean."""
    sizes = summary.sums.sizes
    return bool(sizes.max() > sizes.sum() * max(_GIANT_SHARE, _GIANT_TIMES / len(sizes)))
