"""Making sense of a summary: centroids, labels, entropy, and the nodes that stay unmerged."""

import numpy as np
from scipy import sparse, special

from neoanalytics import parallel
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributes import Attributes
from neoanalytics.methods.summary.objective import Coarsening, Objective
from neoanalytics.methods.summary.vectors import Vectors

_TRAITS = 3
_FAINTEST, _BESIDE_STRONGEST = 0.02, 0.35
"""A trait is named if it is this strong, and at least this share of the strongest."""
_FULL_DEVIATIONS = 3
"""A mean this many standard deviations away is as striking as a tag that only members have."""
_BINS = 10
_COLUMNS_AT_ONCE = 32


def centroids(attributes: Attributes, supernode: Ints) -> tuple[Floats, sparse.csr_array]:
    """(k, q) the means of the values present, in their own units, and (k, b) each tag's share."""
    size = len(supernode)
    membership = sparse.csr_array((np.ones(size), (supernode, np.arange(size))))
    means = np.empty((membership.shape[0], attributes.numeric_count))
    for span in parallel.spans(attributes.numeric_count, _COLUMNS_AT_ONCE):
        present = ~np.isnan(attributes.numeric[:, span])
        totals = membership @ np.where(present, attributes.numeric[:, span], 0.0)
        with np.errstate(invalid="ignore"):
            means[:, span] = totals / (membership @ present)
    shares = sparse.csr_array(membership @ attributes.binary)
    shares.data /= np.repeat(np.bincount(supernode), np.diff(shares.indptr))
    shares.sort_indices()
    return means, shares


def labels(attributes: Attributes, sums: Vectors) -> list[str]:
    """For each group, the attributes that set it furthest apart from the whole graph, in words."""
    gaps = sums.dense / sums.sizes[:, None] - _scaled(attributes, attributes.mean - attributes.low)
    excess = _shares(sums)
    excess.data = np.maximum(excess.data - attributes.frequency[excess.indices], 0)
    return [", ".join(traits) for traits in _traits(attributes, gaps, excess)]


def unmerged(
    objective: Objective, summary: Coarsening, attributes: Attributes, most: slice
) -> list[tuple[int, float, list[str]]]:
    """Nodes that are a supernode alone and unlike their neighbours (section 6.3), the most first.

    Each comes with its *contrast*, which is its mean squared distance to its neighbours over that
    of all edges and is above 1, and with the traits in which it differs from them.
    """
    vectors, ends = objective.vectors, objective.links.ends
    if not np.isfinite(objective.scatter):
        return []
    apart = vectors.squares[ends].sum(axis=1) - 2 * vectors.pair_dots(ends)
    size = objective.links.node_count
    degrees = np.bincount(ends.ravel(), minlength=size)
    contrast = np.bincount(ends.ravel(), np.repeat(apart, 2), size) / np.maximum(degrees, 1)
    contrast /= max(float(apart.mean()), 1e-12)
    nodes = np.flatnonzero((summary.sums.sizes[summary.supernode] == 1) & (contrast > 1 + 1e-9))
    nodes = nodes[np.argsort(-contrast[nodes], kind="stable")][most]
    place = np.full(size, -1)
    place[nodes] = np.arange(len(nodes))
    tails, heads = objective.links.neighbours
    around = vectors.summed(place[tails][place[tails] >= 0], heads[place[tails] >= 0])
    gaps = vectors.dense[nodes] - around.dense / around.sizes[:, None]
    gaps[np.isnan(attributes.numeric[nodes])] = 0
    traits = _traits(attributes, gaps, sparse.csr_array(vectors.tags[nodes] - _shares(around)))
    return list(zip(nodes.tolist(), contrast[nodes].tolist(), traits, strict=True))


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


def _traits(attributes: Attributes, gaps: Floats, tag_gaps: sparse.csr_array) -> list[list[str]]:
    """Each row's largest differences, in words: `gaps` of scaled numbers, `tag_gaps` of shares."""
    gaps = gaps / (_FULL_DEVIATIONS * np.maximum(_scaled(attributes, attributes.deviation), 1e-12))
    numbers = np.argsort(-np.abs(gaps), axis=1, kind="stable")[:, :_TRAITS]
    largest, tags = np.take_along_axis(gaps, numbers, axis=1).clip(-1, 1), tag_gaps.tocoo()
    row = np.concatenate([np.repeat(np.arange(len(gaps)), numbers.shape[1]), tags.row])
    attribute = np.concatenate([numbers.ravel(), gaps.shape[1] + tags.col])
    gap = np.concatenate([largest.ravel(), tags.data])
    order = np.lexsort((attribute, -np.abs(gap), row))
    row, attribute, gap = row[order], attribute[order], gap[order]
    first = np.searchsorted(row, row)
    named = np.abs(gap) >= np.maximum(_FAINTEST, _BESIDE_STRONGEST * np.abs(gap[first]))
    traits: list[list[str]] = [[] for _ in gaps]
    for at in np.flatnonzero(named & (np.arange(len(row)) - first < _TRAITS)).tolist():
        more, less = ("high ", "low ") if attribute[at] < gaps.shape[1] else ("", "no ")
        traits[row[at]].append((more if gap[at] > 0 else less) + attributes.names[attribute[at]])
    return traits


def _scaled(attributes: Attributes, amounts: Floats) -> Floats:
    return amounts / np.where(attributes.high > attributes.low, attributes.high - attributes.low, 1)
