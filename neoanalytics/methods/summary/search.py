"""The whole search: the initial merging, then refinement."""

from dataclasses import dataclass

import numpy as np

from neoanalytics import progress
from neoanalytics.methods.summary.moves import Mover
from neoanalytics.methods.summary.objective import Coarsening, Objective
from neoanalytics.methods.summary.refinement import affordable_sweeps, refine
from neoanalytics.methods.summary.start import initial_merges


@dataclass(frozen=True, eq=False)
class Search:
    summary: Coarsening
    history: tuple[float, ...]
    """The exact distance after the initial merging, and of each summary that replaced it."""
    sweeps: int


def summarize(
    objective: Objective,
    count: int,
    *,
    balance: float = 0.0,
    sweeps: int | None = None,
    seed: int = 0,
) -> Search:
    """`count` connected supernodes of low distance D. The graph has no more components than that.

    Merges and moves also pay `balance` × `count` × Σ (size / n)² for uneven sizes. That is
    `balance` for equal sizes and `count` times as much for one giant, beside the two distances.
    """
    crowding = balance * 2 * count / objective.links.node_count**2
    sweeps = affordable_sweeps(objective) if sweeps is None else sweeps
    sweeps = sweeps if count < objective.links.node_count else 0
    with progress.task("Merging"):
        start = objective.measure(initial_merges(objective, count, crowding))
    best, history = start, [start.distance]
    mover = Mover(objective, crowding, np.random.default_rng(seed))
    with progress.task("Refining", sweeps) as advance:
        for best, done in refine(mover, start, sweeps):
            if best.distance < history[-1]:
                history.append(best.distance)
            advance(done)
    return Search(best, tuple(history), sweeps)
