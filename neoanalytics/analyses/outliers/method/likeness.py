"""Checks on a list of tags or an embedding: is the node unlike its company?"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from neoanalytics.analyses.outliers.method.checks import FEWEST_PEERS, Check, Facts, median
from neoanalytics.analyses.outliers.method.company import FEWEST_PAIRS, Company
from neoanalytics.analyses.outliers.method.tails import rule_chance, upper_chances
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.stats.rows import main_directions, tf_idf, unit

_DIMENSIONS = 64  # each is a dense column for every peer
_FITTED = 5_000  # rows; the main directions show in a sample
_COSINE_UNIT = 0.02  # a smaller difference between cosines means nothing to a reader
_TELLING = 0.5  # where it is hardly so, to be unlike one's company is no surprise
"""By how many standard deviations company must be more alike than strangers are."""
_GULF = 6  # halfway is then three deviations out, where an ordinary peer seldom lies
"""With so many median deviations between the usual likeness and strangers', likeness is a rule."""


def tag_checks(name: str, tags: sparse.csr_array, companies: Sequence[Company]) -> Iterator[Check]:
    """Tags are compared by their topics, so that related ones count as alike."""
    if not companies or np.count_nonzero(np.diff(tags.indptr)) < FEWEST_PEERS:
        return
    if (found := _unlikeness(topics(tags), companies)) is None:
        return
    company, rows, _, _, chances = found
    tagged = np.diff(tags.indptr) > 0  # also those whose tags are too rare to have a topic
    others = company.total(tagged.astype(np.float64)).astype(np.int64)
    compared = np.flatnonzero(tagged & (others > 0))

    def shared(peer: int) -> tuple[int, int]:
        own = tags.indices[tags.indptr[peer] : tags.indptr[peer + 1]]
        return int(np.isin(own, tags[company.others(peer)].indices).sum()), len(own)

    theirs = sparse.csr_array(company.circles @ tags)
    near, tag = tags[compared].nonzero()
    held = theirs[company.circle_of[compared[near]], tag] > company.includes_self
    shares = np.bincount(near, held) / np.bincount(near)
    usual, shares = median(shares), shares[compared.searchsorted(rows)]

    def facts(at: int) -> Facts:
        part, whole = shared(rows[at])
        return Facts(shares[at], usual, others[rows[at]], part, whole, company.through(rows[at]))

    chances = np.where(shares < usual, chances, 1)
    yield Check("tags", rows, chances, shares, facts, company.routes, name, "category")


def embedding_checks(name: str, vectors: Floats, companies: Sequence[Company]) -> Iterator[Check]:
    """`vectors` has a row for each peer, all zero where it has none."""
    if (found := _unlikeness(unit(vectors), companies)) is None:
        return
    company, rows, others, cosines, chances = found
    usual = median(cosines)

    def facts(at: int) -> Facts:
        return Facts(cosines[at], usual, others[at], through=company.through(rows[at]))

    chances = np.where(cosines < usual, chances, 1)
    yield Check("embedding", rows, chances, cosines, facts, company.routes, name, "embedding")


def topics(tags: sparse.csr_array) -> Floats:
    """(n, ≤ 64) unit rows: the TF-IDF of `tags` along its main directions in a sample."""
    rng, size = np.random.default_rng(0), tags.shape[0]
    weighted = tf_idf(tags)
    if tags.shape[1] <= _DIMENSIONS:
        return weighted.toarray()
    sample = weighted[np.sort(rng.permutation(size)[:_FITTED])]
    used = np.unique(sample.indices)
    return np.asarray(unit(weighted[:, used] @ main_directions(sample[:, used], _DIMENSIONS, rng)))


def _unlikeness(
    points: Floats, companies: Sequence[Company]
) -> tuple[Company, Ints, Ints, Floats, Floats] | None:
    """The most alike company, the peers that have any, its size, their mean cosine and chances."""
    holds = np.count_nonzero(points, axis=1) > 0

    def telling(company: Company) -> float:
        near, far = company.pairs
        near, far = (side[holds[near] & holds[far]] for side in (near, far))
        if len(near) < FEWEST_PAIRS:
            return 0.0
        strangers = _cosines(points[near], points[np.roll(far, 1)])
        gain = _cosines(points[near], points[far]).mean() - strangers.mean()
        return float(gain / max(strangers.std(), 1e-9))

    if not companies or telling(company := max(companies, key=telling)) < _TELLING:
        return None
    others = company.total(holds.astype(np.float64)).astype(np.int64)
    rows = np.flatnonzero(holds & (others > 0))
    if len(rows) < FEWEST_PEERS:
        return None
    sums = company.total(points)[rows]
    cosines = _cosines(points[rows], sums) / others[rows]
    fits = _cosines(points[rows], unit(sums))
    strangers = _cosines(np.random.default_rng(0).permutation(points[rows]), unit(sums)).mean()
    near, far = company.pairs
    pairs = _cosines(points[near], points[far])[holds[near] & holds[far]]
    broken = _broken_rule(fits, strangers, cosines, others[rows], pairs)
    return (
        company,
        rows,
        others[rows],
        cosines,
        np.minimum(upper_chances(-fits, _COSINE_UNIT), broken),
    )


def _broken_rule(
    fits: Floats, strangers: float, cosines: Floats, others: Ints, pairs: Floats
) -> Floats:
    """The chance of fitting more as `strangers` do than as usual, if those two lie far apart.

    It is at least the chance that half of so many `others`, drawn from all `pairs`, are as unlike.
    """
    usual = median(fits)
    if usual - strangers < _GULF * median(np.abs(fits - usual)):
        return np.ones(len(fits))
    odd = fits < (usual + strangers) / 2
    unlike = (np.searchsorted(np.sort(pairs), cosines, "right") + 1) / (len(pairs) + 1)
    drawn = (4 * unlike).clip(max=1) ** (others / 2)  # at most 2^others ways to choose that half
    return np.where(odd, np.maximum(rule_chance(odd.mean()), drawn), 1)


def _cosines(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", first, second), np.float64)
