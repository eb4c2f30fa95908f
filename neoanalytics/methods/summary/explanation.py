"""Making sense of a summary: centroids, labels, entropy, and the nodes that stay unmerged."""

import numpy as np
from scipy import sparse, special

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


def centroids(attributes: Attributes, supernode: Ints) -> tuple[Floats, sparse.csr_array]:
    """(k, q) the means of the values present, in their own units, and (k, b) each tag's share."""
    size = len(supernode)
    membership = sparse.csr_array((np.ones(size), (supernode, np.arange(size))))
    present = ~np.isnan(attributes.numeric)
    with np.errstate(invalid="ignore"):
        means = membership @ np.where(present, attributes.numeric, 0.0)
        means /= membership @ present
    shares = sparse.csr_array(membership @ attributes.binary)
    shares.data /= np.repeat(np.bincount(supernode), np.diff(shares.indptr))
    shares.sort_indices()
    return means, shares


def labels(attributes: Attributes, sums: Vectors) -> list[str]:
    """For each group, the attributes that set it furthest apart from the whole graph, in words."""
    usual = _scaled(attributes, attributes.mean - attributes.low)
    return [
        ", ".join(_traits(attributes, means - usual, tags, shares - attributes.frequency[tags]))
        for means, tags, shares in map(sums.centroid, range(len(sums.sizes)))
    ]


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
    return [
        (node, float(contrast[node]), _differences(attributes, vectors, node, around, at))
        for at, node in enumerate(nodes.tolist())
    ]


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


def _differences(
    attributes: Attributes, vectors: Vectors, node: int, around: Vectors, place: int
) -> list[str]:
    own, own_tags, _ = vectors.centroid(node)
    theirs, their_tags, shares = around.centroid(place)
    tags = np.union1d(own_tags, their_tags)
    gaps = np.isin(tags, own_tags).astype(np.float64)
    gaps[np.searchsorted(tags, their_tags)] -= shares
    return _traits(attributes, own - theirs, tags, gaps, absences=True)


def _traits(
    attributes: Attributes, gaps: Floats, tags: Ints, tag_gaps: Floats, absences: bool = False
) -> list[str]:
    """The largest differences, in words: `gaps` of scaled numbers, `tag_gaps` of shares."""
    deviations = np.maximum(_scaled(attributes, attributes.deviation), 1e-12)
    numeric = np.minimum(np.abs(gaps) / deviations / _FULL_DEVIATIONS, 1)
    strength = np.concatenate([numeric, np.abs(tag_gaps) if absences else tag_gaps])
    traits = []
    for at in np.argsort(-strength, kind="stable")[:_TRAITS].tolist():
        if strength[at] < max(_FAINTEST, _BESIDE_STRONGEST * strength.max()):
            break
        if at < len(gaps):
            traits.append(f"{'high' if gaps[at] > 0 else 'low'} {attributes.names[at]}")
        else:
            name = attributes.names[len(gaps) + tags[at - len(gaps)]]
            traits.append(name if tag_gaps[at - len(gaps)] > 0 else f"no {name}")
    return traits


def _scaled(attributes: Attributes, amounts: Floats) -> Floats:
    return amounts / np.where(attributes.high > attributes.low, attributes.high - attributes.low, 1)
