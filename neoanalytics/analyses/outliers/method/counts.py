"""Checks on how many ties a node has: far more or fewer than its peers, or none at all."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from neoanalytics.analyses.outliers.method.checks import (
    FEWEST_PEERS,
    Check,
    Facts,
    Form,
    against_peers,
    median,
)
from neoanalytics.analyses.outliers.method.tails import SMALLEST, rule_chance, two_sided_chances
from neoanalytics.analyses.outliers.method.ties import Tie
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.routes import Route, reverse

_NEARLY_ALL = 0.9  # where more than a tenth lack a tie, it is optional
_ALL_BUT_A_FEW = 0.98  # stricter, since a second tie is often merely rare
_MANY_REPEATS = 3  # below that, the relationships only repeat the count of neighbours
_CLIFF = 4  # times the zeros that there are, which leaves room for the noise of small counts
_SMALL_BY = 10  # a count this many times below the median shows how likely a 0 is


def count_checks(
    label: str, ties: Sequence[Tie], onward: Mapping[str, Sequence[Tie]], subtypes: Ints
) -> Iterator[Check]:
    """For the peers that `ties` leave. `onward` has the ties of every label."""
    for tie in ties:
        yield from _far("neighbours", tie.counts, tie.route)
        if tie.repeats is not None and tie.repeats.max(initial=0) >= _MANY_REPEATS:
            yield from _far("relationships", tie.relationships, tie.route)
        yield from _missing(tie, subtypes, label)
        yield from _exactly_one(tie)
        # Beyond a shared neighbour, a count tells of that neighbour and not of this node.
        for second in () if tie.shared or tie.route.end == label else onward[tie.route.end]:
            if second.to_many and second.route.path != reverse(tie.route.path):
                paths = second.relationships[tie.heads] * (
                    1 if tie.repeats is None else tie.repeats
                )
                totals = np.bincount(tie.tails, paths, tie.size)
                yield from _far("paths", totals, tie.route, second.route)


def _far(form: Form, counts: np.ndarray, *routes: Route) -> Iterator[Check]:
    """Among the peers that have any, since many kinds of tie are only for some."""
    rows = np.flatnonzero(counts)
    values = counts[rows].astype(np.float64)
    if len(rows) >= FEWEST_PEERS and values.min() < values.max():
        chances = two_sided_chances(values, 1)
        yield Check(form, rows, chances, values, against_peers(values), routes)


def _missing(tie: Tie, subtypes: Ints, label: str) -> Iterator[Check]:
    """Having none is no surprise where many have only a few, nor in a subtype that has none."""
    holds = tie.counts > 0
    rows = np.flatnonzero(_expected(holds, subtypes))
    lacking = ~holds[rows]
    if len(rows) < FEWEST_PEERS or not 0 < lacking.mean() <= 1 - _NEARLY_ALL:
        return
    if tie.route.end == label and not tie.to_many:  # the top of a hierarchy, or a chain's end
        lacking &= ~np.isin(rows, tie.heads)
    held = tie.counts[holds]
    by_law = _chance_of_none(held, int(lacking.sum()))
    chance = max(by_law, float(rule_chance(lacking.mean())), SMALLEST)
    facts = Facts(0, median(held), tie.size, len(held))
    values = tie.counts[rows].astype(np.float64)
    chances, routes = np.where(lacking, chance, 1), (tie.route,)
    yield Check("missing", rows, chances, values, lambda _: facts, routes, accrues=tie.to_many)


def _expected(holds: Bools, subtypes: Ints) -> Bools:
    """The nodes of those sets of labels of which most have the tie."""
    return np.asarray((2 * np.bincount(subtypes, holds) > np.bincount(subtypes))[subtypes])


def _chance_of_none(counts: Ints, lacking: int) -> float:
    """That a count is 0, if the positive `counts` simply run on downwards.

    It is by the binomial, Poisson or negative binomial law that fits their lower half, and at least
    as likely as each of the smallest counts. Where those would give far more zeros than are
    `lacking`, the counts do not run on, and having one is a rule.
    """
    centre = median(counts)
    variance = 2 * float(np.mean((centre - counts).clip(min=0) ** 2))
    if not variance or (counts == 1).sum() / centre > _CLIFF * (lacking + 2):
        return 0.0
    excess, small = variance / centre - 1, np.ceil(centre / _SMALL_BY)
    fitted = np.exp(-centre * (np.log1p(excess) / excess if excess else 1))
    return float(max(fitted, np.mean(counts <= small) / small))


def _exactly_one(tie: Tie) -> Iterator[Check]:
    """A second customer of an order, where all but a few have just one."""
    single, several = int((tie.counts == 1).sum()), tie.counts > 1
    if several.any() and single >= _ALL_BUT_A_FEW * tie.size:
        chances = np.where(several, rule_chance(several.mean()), 1)
        values = tie.counts.astype(np.float64)

        def facts(place: int) -> Facts:
            return Facts(values[place], 1, tie.size, single)

        yield Check("exactly one", np.arange(tie.size), chances, values, facts, (tie.route,))
