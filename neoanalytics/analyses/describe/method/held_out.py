"""How well descriptions tell members that they were not fitted to."""

from collections.abc import Sequence

import numpy as np

from neoanalytics import parallel
from neoanalytics.analyses.describe.method.mining import Terrain, describe_group
from neoanalytics.graph.arrays import Ints

FOLDS = 3  # each describes every group again, and a group of three still has one member in each


def held_out_f1(
    terrain: Terrain, groups: Sequence[Ints], folds: Ints, scheduler: str | None = None
) -> list[float]:
    """For each group, the F1 of descriptions that never saw the nodes that they are tried on.

    Each fold is taken out of the graph, the rest of the group is described afresh, and that
    description is applied to the fold. Hits and misses are summed over the folds.
    """
    if not groups:
        return []
    shared = (terrain, groups, folds)
    counts = parallel.map_batches(
        _tried, shared, range(FOLDS), description="Trying held-out nodes", scheduler=scheduler
    )
    hits, chosen = np.sum(counts, axis=0).T
    return list((2 * hits / (chosen + [len(group) for group in groups])).tolist())


def folds_for(groups: Sequence[Ints], priority: Ints) -> Ints:
    """Each node's fold. Nodes are dealt out group by group, so that each group is spread evenly.

    >>> folds_for([np.array([0, 2, 4])], np.arange(6)).tolist()
    [0, 0, 1, 1, 2, 2]
    """
    first = np.full(len(priority), len(groups))
    for place in reversed(range(len(groups))):
        first[groups[place]] = place
    return np.argsort(np.lexsort((priority, first))) % FOLDS


def _tried(shared: tuple[Terrain, Sequence[Ints], Ints], fold: int) -> Ints:
    """(groups, 2) the members in the fold that a description selects, and all that it selects."""
    terrain, groups, folds = shared
    hidden, seen = folds == fold, np.flatnonzero(folds != fold)
    rest, counts = terrain.among(seen), np.zeros((len(groups), 2), np.int64)
    for place, group in enumerate(groups):
        known = np.searchsorted(seen, group[~hidden[group]])
        if len(known) and (found := describe_group(rest, known, polished=True)):
            chosen = terrain.matcher.matches(found.query) & hidden
            counts[place] = chosen[group].sum(), chosen.sum()
    return counts
