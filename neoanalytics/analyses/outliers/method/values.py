"""Checks on a number or a category: is it extreme, or out of place among the node's company?"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from neoanalytics.analyses.outliers.method.checks import (
    FEWEST_PEERS,
    Check,
    Facts,
    against_peers,
    median,
)
from neoanalytics.analyses.outliers.method.company import FEWEST_PAIRS, Company
from neoanalytics.analyses.outliers.method.tails import (
    SMALLEST,
    rule_chance,
    two_sided_chances,
    upper_chances,
)
from neoanalytics.graph.arrays import Floats, Ints, Objects
from neoanalytics.graph.encoding import Kind
from neoanalytics.language.words import last_word
from neoanalytics.stats.chance import binomial_surprise

_FEWEST_OTHERS = 3  # with fewer, the odd one could as well be the neighbour
_TELLING = 0.4
"""Company that agrees less than this, where chance is 0 and always is 1, predicts nothing."""
_MOST = 0.75  # of a company must agree, since a bare majority is no rule to break
_PRIOR_TIES = 10  # a rare value leans on the overall agreement until it has so many ties
_QUANTILES = (0.15, 0.5, 0.85)  # about one standard deviation either way, yet robust
_LEAST_SPREAD, _SPREAD_UNIT = 0.02, 0.5  # in deviations and in spreads: finer gaps are noise
_ENDS_AND_MIDDLE = np.array([0.05, 0.5, 0.95])  # short of the extremes, which may be outliers


def number_checks(
    name: str, unit: Kind, values: Floats, companies: Sequence[Company]
) -> Iterator[Check]:
    """`values` has one number for each peer, or NaN."""
    rows = np.flatnonzero(~np.isnan(values))
    held = values[rows]
    if len(rows) < FEWEST_PEERS or held.min() == held.max():
        return
    distinct, places, counts = np.unique(held, return_inverse=True, return_counts=True)
    chances = two_sided_chances(held, median(np.diff(distinct)))
    yield Check("number", rows, chances, held, against_peers(held), name=name, unit=unit)
    shares = np.full(len(values), np.nan)
    shares[rows] = ((np.cumsum(counts) - counts / 2) / len(rows))[places]

    def agreement(company: Company) -> float:
        gaps = np.abs(np.subtract(*(shares[side] for side in company.pairs)))
        gaps = gaps[~np.isnan(gaps)]
        return 1 - gaps.mean() / by_chance if len(gaps) >= FEWEST_PAIRS else 0.0

    by_chance = np.abs(shares[rows] - np.random.default_rng(0).permutation(shares[rows])).mean()
    if companies and by_chance and agreement(best := max(companies, key=agreement)) >= _TELLING:
        codes = np.full(len(values), -1)
        codes[rows] = places
        yield from _number_nearby(name, unit, distinct, codes, best)


def _number_nearby(
    name: str, unit: Kind, distinct: Floats, codes: Ints, company: Company
) -> Iterator[Check]:
    """The distance from the company's median, over its own and the usual spread of a company."""
    circles = company.circles
    theirs = codes[circles.indices]
    circle = np.repeat(np.arange(circles.shape[0]), np.diff(circles.indptr))[theirs >= 0]
    ordered = np.sort(circle << 32 | theirs[theirs >= 0]) & 0xFFFFFFFF
    sizes = np.bincount(circle, minlength=circles.shape[0])
    others = sizes[company.circle_of] - company.includes_self
    rows = np.flatnonzero((codes >= 0) & (others >= _FEWEST_OTHERS))
    if len(rows) < FEWEST_PEERS:
        return
    first, others = (np.cumsum(sizes) - sizes)[company.circle_of[rows]], others[rows]

    def quantile(share: float) -> Ints:
        at = first + np.ceil(share * others).astype(np.int64) - 1
        return np.asarray(ordered[at + (company.includes_self & (ordered[at] >= codes[rows]))])

    circular = _is_named_longitude(name) and distinct[-1] - distinct[0] <= 360
    skewed = unit == "number" and not circular and _is_skewed(distinct)
    scaled = np.log(distinct) if skewed else distinct

    def between(ones: Ints, others: Ints) -> Floats:
        gap = np.abs(scaled[ones] - scaled[others])
        return np.asarray(np.minimum(gap, 360 - gap) if circular else gap)

    low, middle, high = map(quantile, _QUANTILES)
    distance, spread = between(codes[rows], middle), scaled[high] - scaled[low]
    least = max(_LEAST_SPREAD * scaled[codes[rows]].std(), median(np.diff(scaled)))
    apart = distance / (spread + max(median(spread), least))
    near, far = (codes[side] for side in company.pairs)
    gaps = np.sort(between(near, far)[(near >= 0) & (far >= 0)])
    as_far = 1 - np.searchsorted(gaps, distance / 2) / (len(gaps) + 1)
    chances = np.maximum(upper_chances(apart, _SPREAD_UNIT), as_far ** np.ceil(_MOST * others))

    def facts(at: int) -> Facts:
        own, usual = distinct[codes[rows[at]]], distinct[middle[at]]
        return Facts(own, usual, others[at], through=company.through(rows[at]))

    difference = distinct[codes[rows]] - distinct[middle]
    yield Check("number nearby", rows, chances, difference, facts, company.routes, name, unit)


def _is_named_longitude(name: str) -> bool:
    return "longitude" in name.lower() or last_word(name) in ("lon", "lng", "long")


def _is_skewed(distinct: Floats) -> bool:
    """Whether ratios say more of these ascending numbers than differences do."""
    low, middle, high = distinct[(_ENDS_AND_MIDDLE * len(distinct)).astype(int)]
    return bool(distinct[0] > 0 and high - middle > 2 * (middle - low))


def category_checks(
    name: str, texts: Objects, codes: Ints, companies: Sequence[Company]
) -> Iterator[Check]:
    """Most of a node's company has one value, and the node has another. Code -1 is none."""
    holders = np.flatnonzero(codes >= 0)
    shares = np.bincount(codes[holders], minlength=len(texts)) / max(len(holders), 1)
    by_chance = shares @ shares
    if len(holders) < FEWEST_PEERS or by_chance == 1 or not companies:
        return

    def agreement(company: Company) -> float:
        near, far = (codes[side] for side in company.pairs)
        same = (near == far)[(near >= 0) & (far >= 0)]
        return (same.mean() - by_chance) / (1 - by_chance) if len(same) >= FEWEST_PAIRS else 0.0

    company = max(companies, key=agreement)
    if (telling := agreement(company)) < _TELLING:
        return
    ones = np.ones(len(holders), np.float32)
    held = sparse.csr_array((ones, (holders, codes[holders])), (len(codes), len(texts)))
    tallies = sparse.csr_array(company.circles @ held)
    others = company.total((codes >= 0).astype(np.float64))
    rows = np.flatnonzero((codes >= 0) & (others >= _FEWEST_OTHERS))
    if len(rows) < FEWEST_PEERS:
        return
    circle, own, others = company.circle_of[rows], codes[rows], others[rows]
    same = tallies[circle, own] - company.includes_self
    commonest, most = (column[circle] for column in _largest(tallies))
    odd = (commonest != own) & (most >= _MOST * others)
    prior = shares[own] + (1 - shares[own]) * telling
    rate = (np.bincount(own, same)[own] - same + _PRIOR_TIES * prior) / (
        np.bincount(own, others)[own] - others + _PRIOR_TIES
    )
    agreeing = same / others
    as_odd = np.searchsorted(np.sort(agreeing[odd]), agreeing, "right") / len(rows)
    rate = rate.clip(1e-9, 1 - 1e-9)
    by_rate = np.exp(-others * binomial_surprise(np.minimum(agreeing, rate), rate))
    chances = np.maximum(by_rate, rule_chance(as_odd))
    chances = np.where(odd, chances.clip(min=SMALLEST), 1)

    def facts(at: int) -> Facts:
        value, usual = texts[own[at]], texts[commonest[at]]
        return Facts(value, usual, int(others[at]), most[at], through=company.through(rows[at]))

    yield Check("category", rows, chances, agreeing, facts, company.routes, name, "category")


def _largest(tallies: sparse.csr_array) -> tuple[Ints, Ints]:
    """Each row's column with the largest count, and that count."""
    filled = np.flatnonzero(np.diff(tallies.indptr))
    best = np.zeros(tallies.shape[0], np.int64)
    packed = tallies.data.astype(np.int64) << 32 | tallies.indices
    best[filled] = np.maximum.reduceat(packed, tallies.indptr[filled])
    return best & 0xFFFFFFFF, best >> 32
