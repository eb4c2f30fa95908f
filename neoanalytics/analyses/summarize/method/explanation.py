"""Making sense of a summary: centroids, traits, entropy, and the nodes that stay unmerged."""

import numpy as np
from scipy import sparse, special

from neoanalytics import parallel
from neoanalytics.analyses.summarize.method.objective import Coarsening, Objective
from neoanalytics.analyses.summarize.method.vectors import Vectors
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributes import Attributes
from neoanalytics.methods.traits import Found, find_traits
from neoanalytics.stats import LEVEL
from neoanalytics.stats.groups import group_means, membership

_TRAITS = 3  # as many as a group's traits, and as a sentence can hold
_FAINTEST, _BESIDE_STRONGEST = 0.02, 0.35  # fainter ones would only blur the reason
"""A difference is named if it is this strong, and at least this share of the strongest."""
_FULL_DEVIATIONS = 3
"""A mean this many standard deviations away is as striking as a tag that only members have."""
_NUMBER_TRIALS, _FEWEST_NUMBERS = 15_000, 6
"""Traits try this many pairs of a supernode and a number, but at least so many numbers."""
_BINS = 10  # equal ranges of a number, so that it has an entropy at all
_COLUMNS_AT_ONCE = 32  # bounds the memory of the filled copies


def centroids(attributes: Attributes, supernode: Ints) -> tuple[Floats, sparse.csr_array]:
    """(k, q) the means of the values present, in their own units, and (k, b) each tag's share."""
    members = membership(supernode)
    means = np.empty((members.shape[0], attributes.numeric_count))
    for span in parallel.spans(attributes.numeric_count, _COLUMNS_AT_ONCE):
        present = ~np.isnan(attributes.numeric[:, span])
        totals = members @ np.where(present, attributes.numeric[:, span], 0.0)
        with np.errstate(invalid="ignore"):
            means[:, span] = totals / (members @ present)
    return means, group_means(attributes.binary, supernode).sorted_indices()


def traits(attributes: Attributes, supernode: Ints, means: Floats) -> list[list[Found]]:
    """The traits of each supernode, whose numeric attributes have the `means`.

    Either all members have a trait, or so many that a random group hardly would. That proves
    nothing, since they were merged for being alike. Where supernodes and numbers are both many,
    only the numbers that tell supernodes apart best are tried.
    """
    sizes, ignored = np.bincount(supernode), np.zeros(len(attributes), bool)
    between = sizes @ np.nan_to_num(means - attributes.mean) ** 2
    best_first = np.argsort(-between / np.maximum(attributes.deviation**2, 1e-300), kind="stable")
    ignored[best_first[max(_NUMBER_TRIALS // len(sizes), _FEWEST_NUMBERS) :]] = True
    found = find_traits(attributes, membership(supernode), level=np.inf, ignored=ignored)
    return [
        [trait for trait in group if trait.chance <= LEVEL or trait.holders == size]
        for group, size in zip(found, sizes.tolist(), strict=True)
    ]


def unmerged(
    objective: Objective, summary: Coarsening, attributes: Attributes
) -> tuple[Ints, Floats, Ints]:
    """Nodes that are a supernode alone and unlike their neighbours (section 6.3), the most first.

    Only neighbours with the same properties compare. Each node comes with its *contrast*, which is
    its mean squared distance to them over that of all such links, and is above 1. Those links,
    (m, 2), come last.
    """
    vectors, ends, size = objective.vectors, objective.links.ends, objective.links.node_count
    kinds = _kinds(attributes)
    ends = ends[kinds[ends[:, 0]] == kinds[ends[:, 1]]]
    if not np.isfinite(objective.scatter) or not len(ends):
        return np.empty(0, np.int64), np.empty(0), ends
    apart = vectors.squares[ends].sum(axis=1) - 2 * vectors.pair_dots(ends)
    degrees = np.bincount(ends.ravel(), minlength=size)
    contrast = np.bincount(ends.ravel(), np.repeat(apart, 2), size) / np.maximum(degrees, 1)
    contrast /= max(float(apart.mean()), 1e-12)
    nodes = np.flatnonzero((summary.sums.sizes[summary.supernode] == 1) & (contrast > 1 + 1e-9))
    nodes = nodes[np.argsort(-contrast[nodes].round(9), kind="stable")]
    return nodes, contrast[nodes], ends


def differences(
    vectors: Vectors, attributes: Attributes, nodes: Ints, ends: Ints
) -> list[list[tuple[int, bool]]]:
    """For each of `nodes`, the attributes in which it differs most from its neighbours by `ends`.

    Each comes with whether the node has more of it than they do.
    """
    place = np.full(len(vectors.sizes), -1)
    place[nodes] = np.arange(len(nodes))
    tails, heads = place[ends.ravel()], ends[:, ::-1].ravel()
    around = vectors.summed(tails[tails >= 0], heads[tails >= 0])
    gaps = vectors.dense[nodes] - around.dense / around.sizes[:, None]
    gaps[np.isnan(attributes.numeric[nodes])] = 0
    return _largest(attributes, gaps, sparse.csr_array(vectors.tags[nodes] - _shares(around)))


def entropies(vectors: Vectors, supernode: Ints) -> Floats:
    """(k,) the entropy of each supernode's values, in bits. Section 6.1 reports their mean.

    It is summed over the attributes, and a numeric one is cut into ten equal ranges.
    """
    sizes = np.bincount(supernode)
    tags = vectors.summed(supernode).tags.tocoo()
    shares = tags.data / sizes[tags.row]
    total = np.zeros(len(sizes))
    np.add.at(total, tags.row, special.entr(shares) + special.entr(1 - shares))
    for column in vectors.dense.T:
        cells = supernode * _BINS + np.minimum(column * _BINS, _BINS - 1).astype(np.int64)
        counts = np.bincount(cells, minlength=len(sizes) * _BINS).reshape(-1, _BINS)
        total += special.entr(counts / sizes[:, None]).sum(axis=1)
    return total / np.log(2)


def _shares(sums: Vectors) -> sparse.csr_array:
    shares = sums.tags.copy()
    shares.data /= np.repeat(sums.sizes, np.diff(shares.indptr))
    return shares


def _kinds(attributes: Attributes) -> Ints:
    """(n,) a number that is equal for the nodes to which the same properties apply."""
    kinds = np.zeros(len(attributes.numeric), np.int64)
    for first in attributes.offsets:
        if first < len(attributes) and not (applies := attributes.applies(first)).all():
            kinds = np.unique(2 * kinds + applies, return_inverse=True)[1]
    return kinds


def _largest(
    attributes: Attributes, gaps: Floats, tag_gaps: sparse.csr_array
) -> list[list[tuple[int, bool]]]:
    """Each row's largest differences: `gaps` of scaled numbers, `tag_gaps` of shares."""
    gaps = gaps / (_FULL_DEVIATIONS * np.maximum(attributes.deviation / attributes.extent, 1e-12))
    numbers = np.argsort(-np.abs(gaps), axis=1, kind="stable")[:, :_TRAITS]
    largest, tags = np.take_along_axis(gaps, numbers, axis=1).clip(-1, 1), tag_gaps.tocoo()
    row = np.concatenate([np.repeat(np.arange(len(gaps)), numbers.shape[1]), tags.row])
    attribute = np.concatenate([numbers.ravel(), gaps.shape[1] + tags.col])
    gap = np.concatenate([largest.ravel(), tags.data])
    order = np.lexsort((attribute, -np.abs(gap), row))
    row, attribute, gap = row[order], attribute[order], gap[order]
    first = np.searchsorted(row, row)
    named = np.abs(gap) >= np.maximum(_FAINTEST, _BESIDE_STRONGEST * np.abs(gap[first]))
    found: list[list[tuple[int, bool]]] = [[] for _ in gaps]
    for at in np.flatnonzero(named & (np.arange(len(row)) - first < _TRAITS)).tolist():
        found[row[at]].append((int(attribute[at]), bool(gap[at] > 0)))
    return found
