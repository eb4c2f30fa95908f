"""Roles (Li and Lin, section 4.2): clusters of nodes with like profiles, wherever they are."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import euclidean_distances, pairwise_distances_argmin, silhouette_samples

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.signatures import Profiles
from neoanalytics.parallel import map_batches
from neoanalytics.stats.clustering import euclidean_k_means
from neoanalytics.stats.groups import by_size, group_means
from neoanalytics.stats.rows import rarity, tf_idf

MOST_CHOSEN = 12  # each count is a clustering of its own, and more roles are hard to read
FITTED = {"kmeans": 20_000, "hierarchical": 3_000}
"""How many nodes each method clusters. Any others join the nearest centre."""
_JUDGED = 2_000  # a silhouette compares every pair of these nodes
_STARTS = 6  # k-means can stall in a poor split, and each further start costs as much again


@dataclass(frozen=True, eq=False)
class Clustering:
    """Roles, numbered from the largest."""

    role: Ints
    distance: Floats
    """Each node's distance from its role's centre."""
    contrast: Floats
    """(roles, sequences) the members' mean scaled value, less that of all other nodes."""
    silhouette: float | None
    fitted: int


def scale(profiles: Profiles, scaling: str) -> sparse.csr_array:
    """Profiles as points. `size` is log(1 + count), which tells busy nodes from quiet ones.

    `shape` also weighs each sequence by its rarity (smoothed IDF), and gives the sequences of
    k steps together a length of 1/k. What a node does then counts, not how often, and its own
    steps count for more than its neighbours'.
    """
    points = profiles.counts.astype(np.float64)
    points.data = np.log1p(points.data)
    if scaling == "shape" and points.nnz:
        holders = np.bincount(points.indices, minlength=points.shape[1])
        weights = 1 + rarity((1 + holders) / (1 + points.shape[0]))
        lengths = np.array([len(sequence) for sequence in profiles.sequences])
        blocks = {k: lengths == k for k in np.unique(lengths).tolist()}
        points = sparse.hstack(
            [tf_idf(points[:, b], weights[b]) / k for k, b in blocks.items()], "csr"
        )
    points.indices, points.indptr = points.indices.astype(np.int32), points.indptr.astype(np.int32)
    return points


def find_roles(points: sparse.csr_array, count: int | None, method: str, seed: int) -> Clustering:
    """Cluster `points` by k-means or by Ward's linkage into at most `count` roles.

    Without `count`, it is the largest from 2 to 12 whose silhouette, averaged over roles, is
    within one standard error of the best. Evenly good roles are thus left whole, while a poor
    one that merely holds all the rest leads to a finer count.
    """
    size = points.shape[0]
    shuffled = np.random.default_rng(seed).permutation(size)
    fitted = shuffled[: max(FITTED[method], count or 0)]
    sample = points[fitted]
    distinct = len(np.unique((sample @ np.random.default_rng(0).random(sample.shape[1])).round(9)))
    role: Ints = np.zeros(size, np.int64)
    silhouette = None
    if min(distinct, count or distinct) > 1:
        counts = [min(count, distinct)] if count else range(2, min(MOST_CHOSEN, distinct) + 1)
        k_means = partial(euclidean_k_means, sample, seed=seed, starts=_STARTS)
        cluster = k_means if method == "kmeans" else _ward(sample)
        labels, silhouette = _best(sample, cluster, list(counts))
        if len(fitted) < size:
            role = pairwise_distances_argmin(points, group_means(sample, labels).toarray())
        role[fitted] = labels
    role = by_size(role)
    centres, sizes = group_means(points, role).toarray(), np.bincount(role)[:, None]
    others = (points.sum(axis=0) - centres * sizes) / np.maximum(size - sizes, 1)
    distance = euclidean_distances(points, centres)[np.arange(size), role]
    return Clustering(role, distance, centres - others, silhouette, len(fitted))


def _ward(sample: sparse.csr_array) -> Callable[[int], Ints]:
    tree = hierarchy.linkage(squareform(euclidean_distances(sample), checks=False), "ward")
    return lambda count: hierarchy.fcluster(tree, count, "maxclust")


def _best(
    sample: sparse.csr_array, cluster: Callable[[int], Ints], counts: list[int]
) -> tuple[Ints, float | None]:
    distances = euclidean_distances(sample[:_JUDGED])

    def attempt(_: None, count: int) -> tuple[Ints, Floats | None]:
        """The labels, and each role's mean silhouette."""
        labels = by_size(cluster(count))
        judged = by_size(labels[:_JUDGED])
        if not 0 < judged.max() < len(judged) - 1:
            return labels, None
        widths = silhouette_samples(distances, judged, metric="precomputed")
        return labels, np.bincount(judged, widths) / np.bincount(judged)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        attempts = map_batches(attempt, None, counts, description="Clustering profiles")
    judged = [(labels, widths) for labels, widths in attempts if widths is not None]
    if not judged:
        return attempts[0][0], None
    best = max((widths for _, widths in judged), key=np.mean)
    enough = best.mean() - best.std() / np.sqrt(len(best))
    labels, widths = [one for one in judged if one[1].mean() >= enough][-1]
    return labels, float(widths.mean())
