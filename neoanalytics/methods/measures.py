"""A measure for every subject, in which nothing counts twice.

Owners hang from *hubs*: a relationship from the node at which a route meets it, and anything else
from itself. Each owner has one hub, and a subject reaches a hub once, however many paths lead
there. So values are summed by hub first, and the work on pairs does not grow with the owners.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from neoanalytics import limits
from neoanalytics.graph.arrays import Bools, Floats, Ints, distinct, ranges, sparse
from neoanalytics.graph.measures import Function, Way
from neoanalytics.graph.routes import Path
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.projection import paths

_BYTES_PER_PAIR = 40
_LEAST_PRIOR = 2.0
"""However much subjects differ, a lone value is outweighed by the overall mean."""


@dataclass(frozen=True, eq=False)
class Tally:
    """For each subject: the measure, and how many values it rests on."""

    values: Floats
    """A sum or count of nothing is 0, and any other measure of nothing is NaN."""
    counts: Ints


@dataclass(frozen=True, eq=False)
class Reach:
    """Which owners count for which subjects: subject `rows[i]` reaches hub `at[i]`, once."""

    subjects: int
    hubs: int
    rows: Ints
    at: Ints
    hub: Ints | None = None
    """Each owner's hub, unless it is its own."""

    def tally(self, function: Function, values: Floats | None = None) -> Tally:
        """`function` of each subject's owners' `values`, of which NaN is missing.

        Without values, each owner has 1. To take only some owners, make the others NaN.

        >>> shared = Reach(2, 3, rows=np.array([0, 0, 1]), at=np.array([0, 1, 1]))
        >>> shared.tally("sum", np.array([1.0, 2.0, 4.0])).values.tolist()
        [3.0, 2.0]
        """
        return self.gathered(function, self.by_hub(function, values))

    def by_hub(self, function: Function, values: Floats | None = None) -> Tally:
        """The half of `tally` that goes through the owners. It serves any rows of these hubs."""
        hub = np.arange(self.hubs) if self.hub is None else self.hub
        if values is not None and np.isnan(values.sum()):
            hub, values = hub[present := ~np.isnan(values)], values[present]
        hub = hub.astype(np.intp, copy=False)
        counts = np.bincount(hub, minlength=self.hubs)
        if values is None or function == "count":
            return Tally(counts.astype(np.float64), counts)
        return Tally(_combined(function, hub, values, self.hubs), counts)

    def gathered(self, function: Function, by_hub: Tally) -> Tally:
        """The other half, which goes through the pairs."""
        counts = np.bincount(self.rows, by_hub.counts[self.at], self.subjects).astype(np.int64)
        values = _combined(function, self.rows, by_hub.values[self.at], self.subjects)
        if function == "mean":
            values /= np.where(counts > 0, counts, np.nan)
        return Tally(values, counts)

    def is_shared(self, by_hub: Tally) -> bool:
        """Whether any value counts for several subjects."""
        return bool(by_hub.counts[np.bincount(self.at, minlength=self.hubs) > 1].any())

    def merged(self, rows: Ints, groups: Ints, size: int) -> Reach:
        """That of `size` groups, where subject `rows[i]` is in `groups[i]`, and may be in many."""
        pair, member = _matches(self.rows, rows, self.subjects)
        both = distinct(groups[member].astype(np.int64) * self.hubs + self.at[pair])
        return replace(self, subjects=size, rows=both // self.hubs, at=both % self.hubs)

    def whole(self) -> Reach:
        """That of all subjects as one, whose tally is the total."""
        at = np.flatnonzero(np.bincount(self.at, minlength=self.hubs))
        return replace(self, subjects=1, rows=np.zeros(len(at), np.intp), at=at)

    def reached(self) -> Bools:
        """Which owners count for any subject."""
        hubs = np.bincount(self.at, minlength=self.hubs) > 0
        return hubs if self.hub is None else hubs[self.hub]

    def pairs(self) -> tuple[Ints, Ints]:
        """Each subject with each of its owners, as two arrays in no order."""
        if self.hub is None:
            return self.rows, self.at
        owners, pair = _matches(self.hub, self.at, self.hubs)
        return self.rows[pair], owners

    def split(self, parts: Ints, size: int, values: Floats | None = None) -> sparse.csr_array:
        """(subjects, size) sums of `values`, or counts, by each owner's part, such as its month.

        An owner whose part is negative, or whose value is NaN, is left out.
        """
        weights = np.ones(len(parts)) if values is None else values
        owners = np.flatnonzero((parts >= 0) & ~np.isnan(weights))
        hub = owners if self.hub is None else self.hub[owners]
        by_hub = sparse.csr_array((weights[owners], (hub, parts[owners])), shape=(self.hubs, size))
        ones = np.ones(len(self.rows)), (self.rows, self.at)
        return sparse.csr_array(ones, shape=(self.subjects, self.hubs)) @ by_hub


def reach_of(graph: TypedGraph, way: Way, subjects: Ints) -> Reach:
    """What the nodes `subjects` reach. A path never uses a relationship twice in a row.

    Owners are numbered as a type's relationships lie in the graph, or as a label's nodes do.
    """
    size, nodes = len(subjects), len(graph.nodes)
    if not way.owner.is_type:
        members = graph.nodes.carrying([way.owner.name])
        rows, at = _arrivals(graph, way.path, subjects)
        number, inside = np.cumsum(members) - 1, members[at]
        return Reach(size, int(members.sum()), rows[inside], number[at[inside]])
    *before, (kind, forwards) = way.path
    span = graph.span(kind)
    start, end = graph.start[span], graph.end[span]
    if before and (forwards is None or before[-1][0] == kind):
        rows, at = paths.reach(graph, way.path, subjects, relationships=True).nonzero()
        return Reach(size, len(start), rows, at)
    if forwards is not None:
        rows, at = _arrivals(graph, tuple(before), subjects)
        return Reach(size, nodes, rows, at, start if forwards else end)
    row = _rows_of(subjects, nodes)
    firsts = np.flatnonzero(row[start] >= 0)
    seconds = np.flatnonzero((row[end] >= 0) & (start != end))
    rows = np.concatenate([row[start[firsts]], row[end[seconds]]])
    return Reach(size, len(start), rows, np.concatenate([firsts, seconds]))


def prior_weight(means: Tally, squares: Floats) -> float:
    """How many values at the overall mean are added to each subject's own, to order by a mean.

    It is the variance within subjects over that between them, as a one-way analysis of variance
    estimates both (Bühlmann and Straub, 1970). `squares` is each subject's sum of squared values.
    Where subjects differ no more than chance would make them, it is the mean count.
    """
    held = means.counts > 0
    counts, values = means.counts[held].astype(np.float64), means.values[held]
    groups, total = len(counts), counts.sum()
    if groups < 2 or total == groups:
        return _LEAST_PRIOR
    within = max((squares[held] - counts * values**2).sum(), 0.0) / (total - groups)
    spread = counts @ (values - counts @ values / total) ** 2 - (groups - 1) * within
    between = spread / (total - counts @ counts / total)
    return float(max(within / between if between > 0 else total / groups, _LEAST_PRIOR))


def drawn_in(means: Tally, overall: float, weight: float) -> Floats:
    """Each mean, drawn towards the `overall` one by how few values it has.

    >>> drawn_in(Tally(np.array([5.0, 4.5]), np.array([1, 18])), 3.0, 2.0).round(2).tolist()
    [3.67, 4.35]
    """
    return (means.values * means.counts + overall * weight) / (means.counts + weight)


def _combined(function: Function, places: Ints, values: Floats, size: int) -> Floats:
    """For each of `size` places, the least or the greatest of its values, or else their sum."""
    if function not in ("min", "max"):
        return np.bincount(places, values, size).astype(np.float64, copy=False)
    found = np.full(size, np.nan)
    (np.fmin if function == "min" else np.fmax).at(found, places, values)
    return found


def _arrivals(graph: TypedGraph, path: Path, subjects: Ints) -> tuple[Ints, Ints]:
    """Each subject's row with each node at which `path` ends.

    While no node is reached from two subjects, one array says whose each is, and SciPy is spared.
    """
    if not any(first[0] == second[0] for first, second in pairwise(path)):
        row = _rows_of(subjects, len(graph.nodes))
        for step in path:
            tails, heads = paths.arcs_of(graph, *step)
            brought = row[tails]
            heads, brought = heads[brought >= 0], brought[brought >= 0]
            row = np.full(len(row), -1, np.int32)
            row[heads] = brought
            if not np.array_equal(row[heads], brought):
                break
        else:
            at = np.flatnonzero(row >= 0)
            return row[at], at
    return paths.reach(graph, path, subjects).nonzero()


def _rows_of(subjects: Ints, size: int) -> Ints:
    row = np.full(size, -1, np.int32)
    row[subjects] = np.arange(len(subjects))
    return row


def _matches(left: Ints, right: Ints, size: int) -> tuple[Ints, Ints]:
    """The places in `left` and in `right` of every pair of equal numbers, all below `size`."""
    counts = np.bincount(right, minlength=size)
    if counts.max(initial=0) <= 1:
        place = _rows_of(right, size)[left]
        found = np.flatnonzero(place >= 0)
        return found, place[found]
    each, stops = counts[left], np.cumsum(counts)[left]
    limits.MEMORY.check(
        int(each.sum()) * _BYTES_PER_PAIR,
        "Pairing each subject with all that it reaches needs about",
        "Choose a route on which subjects share less",
    )
    order = np.argsort(right, kind="stable")
    return np.repeat(np.arange(len(left)), each), order[ranges(stops - each, stops)]
