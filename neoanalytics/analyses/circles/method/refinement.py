"""Algorithm 1: infer each circle's focus, reshape the circle under it, and repeat.

The circles of several egonets are appraised together, since a call to NumPy costs more than all
the arithmetic of a small one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from neoanalytics.analyses.circles.method.egonet import TraitReader
from neoanalytics.analyses.circles.method.moves import STEERING, Steering, reshape
from neoanalytics.analyses.score.method.normality import Merits, Norm
from neoanalytics.analyses.score.method.tallies import tally
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.methods.groups.arrays import Communities
from neoanalytics.stats import ROUNDING


@dataclass(frozen=True, eq=False)
class Circle:
    members: Ints
    """Places in the egonet, ascending, with the ego's."""
    normality: float
    """NaN if no member has an attribute."""
    attributes: Ints
    weights: Floats
    shares: Floats
    """The focus, heaviest first, with the members' mean value of each attribute."""


class Candidates(NamedTuple):
    """Circles of one egonet, a row each, with the heaviest attributes of each focus."""

    inside: Bools
    normality: Floats
    attributes: Ints
    counts: Ints
    weights: Floats


def appraise(
    readers: Sequence[TraitReader], groups: Sequence[Bools], norm: Norm
) -> list[list[Circle]]:
    """Each egonet's groups, with their best focus and the normality under it."""
    merits = _merits(readers, groups)
    weights = merits.weights(norm)
    rows = (row for some in groups for row in some)
    circles = [
        Circle(row.nonzero()[0], normality, merits.attribute[at], weights[at], merits.mean[at])
        for row, normality, at in zip(
            rows, merits.normality(weights).tolist(), merits.focus(weights), strict=False
        )
    ]
    return [circles[start:end] for start, end in pairwise(accumulate(map(len, groups), initial=0))]


def refine(
    readers: Sequence[TraitReader],
    starts: Sequence[Bools],
    norm: Norm,
    loyalties: Sequence[float],
) -> list[Candidates]:
    """Improve each start, once a loyalty, until neither a new focus nor a move raises it.

    The objective is the normality less the loyalty times the share of the start's members that
    were dropped. At 0, this is the printed algorithm.
    """
    origins = [np.concatenate([some] * len(loyalties)) for some in starts]
    found = _candidates(readers, [some.copy() for some in origins], norm)
    active = [
        _Refining(reader, circles, origin, np.array(loyalties).repeat(len(some)))
        for reader, circles, origin, some in zip(readers, found, origins, starts, strict=True)
    ]
    while active := [each for each in active if len(each.rows) and each.try_moves()]:
        tried = _candidates([each.reader for each in active], [each.moved for each in active], norm)
        for each, circles in zip(active, tried, strict=True):
            each.keep_better(circles)
    return found


def distinct(circles: Bools) -> tuple[list[int], list[int]]:
    """A row of each kind, in the order of their first, and the kind of every row.

    >>> distinct(np.array([[True, True], [True, False], [True, True]]))
    ([2, 1], [0, 1, 0])
    """
    keys = circles.view(f"V{circles.shape[1]}").ravel().tolist()
    rows = dict(zip(keys, range(len(keys)), strict=True))
    kinds = dict(zip(rows, range(len(rows)), strict=True))
    return list(rows.values()), list(map(kinds.__getitem__, keys))


class _Refining:
    """The circles of one egonet, which change in place. `rows` are those that may still gain."""

    def __init__(
        self, reader: TraitReader, circles: Candidates, origins: Bools, loyalties: Floats
    ) -> None:
        self.reader, self.circles, self.origins = reader, circles, origins
        self.prices = loyalties / origins.sum(axis=1)
        self.worth = circles.normality + loyalties
        (self.rows,) = circles.counts.nonzero()

    def try_moves(self) -> bool:
        """Whether any circle would change under its present focus. Those are then in `moved`."""
        rows, circles = self.rows, self.circles
        steering, before = (
            Steering(circles.attributes[rows], circles.counts[rows]),
            circles.inside[rows],
        )
        after = reshape(
            self.reader,
            steering,
            circles.weights[rows],
            before,
            self.origins[rows],
            self.prices[rows],
        )
        changed = (after != before).any(axis=1)
        self.rows, self.moved = rows[changed], after[changed]
        return len(self.rows) > 0

    def keep_better(self, tried: Candidates) -> None:
        kept = (tried.inside & self.origins[self.rows]).sum(axis=1)
        worth = tried.normality + self.prices[self.rows] * kept
        (better,) = (worth > self.worth[self.rows] + ROUNDING).nonzero()
        self.rows = self.rows[better]
        for old, new in zip((self.worth, *self.circles), (worth, *tried), strict=True):
            old[self.rows] = new[better]


def _candidates(
    readers: Sequence[TraitReader], groups: Sequence[Bools], norm: Norm
) -> list[Candidates]:
    """`appraise`, as far as the moves need it. Groups often coincide, and are then scored once."""
    kinds = [distinct(some) for some in groups]
    merits = _merits(readers, [some[rows] for some, (rows, _) in zip(groups, kinds, strict=True)])
    weights = merits.weights(norm)
    (steers,) = ((weights != 0) & (merits.rank < STEERING)).nonzero()
    cells, shape = (merits.community[steers], merits.rank[steers]), (merits.count, STEERING)
    attributes, heaviest = np.zeros(shape, np.int64), np.zeros(shape)
    attributes[cells], heaviest[cells] = merits.attribute[steers], weights[steers]
    firsts = accumulate((len(rows) for rows, _ in kinds), initial=0)
    at = np.array(
        [first + kind for first, (_, own) in zip(firsts, kinds, strict=False) for kind in own],
        np.int64,
    )
    counts = np.bincount(cells[0], minlength=merits.count)
    scored = merits.normality(weights), attributes, counts, heaviest
    columns: list[Any] = [each[at] for each in scored]
    bounds = pairwise(accumulate(map(len, groups), initial=0))
    return [
        Candidates(some, *(column[start:end] for column in columns))
        for some, (start, end) in zip(groups, bounds, strict=True)
    ]


def _merits(readers: Sequence[TraitReader], groups: Sequence[Bools]) -> Merits:
    sizes = np.concatenate([[0], *(some.sum(axis=1) for some in groups)])
    members = [
        reader.egonet.nodes[some.nonzero()[1]] for reader, some in zip(readers, groups, strict=True)
    ]
    graph = readers[0].graph
    return Merits.of(graph, tally(graph, Communities(sizes.cumsum(), np.concatenate(members))))
