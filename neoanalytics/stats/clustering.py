"""k-means, by the cosine unless named otherwise, and the silhouette that chooses its count."""

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Ints
from neoanalytics.stats.rows import Rows, unit

_ROUNDS, _SETTLED = 30, 0.002  # the last few rows to move hardly shift a centre
_TRIALS = 4  # for each seed, near the 2 + log k that scikit-learn takes
_CELLS = 4_000_000  # products at once, which bounds the memory


def k_means(rows: Rows, count: int, random: np.random.Generator, starts: int = 4) -> Rows:
    """The best centres of several starts, for rows of length 1."""
    found = [settle(rows, _seeds(rows, count, random)) for _ in range(starts)]
    return max(found, key=lambda centres: fit(rows, centres))


def settle(rows: Rows, centres: Rows, rounds: int = _ROUNDS) -> Rows:
    """Lloyd's rounds, until hardly a row moves."""
    labels = np.full(len(rows), -1)
    for _ in range(rounds):
        labels, before = nearest(rows, centres), labels
        centres = centres_of(rows, labels, len(centres))
        if np.mean(labels != before) < _SETTLED:
            break
    return centres


def centres_of(rows: Rows, labels: Ints, count: int = 0) -> Rows:
    """The direction of each group's rows, for at least `count` groups."""
    return np.asarray(unit(_sums(rows, labels, max(count, int(labels.max()) + 1))))


def nearest(rows: Rows, centres: Rows) -> Ints:
    parts = np.array_split(rows, 1 + len(rows) * len(centres) // _CELLS)
    return np.concatenate([(part @ centres.T).argmax(axis=1) for part in parts])


def fit(rows: Rows, centres: Rows) -> float:
    """The sum of the rows' cosines with their centres."""
    return float(np.vdot(rows, centres[nearest(rows, centres)]))


def silhouette(rows: Rows, labels: Ints, judged: Ints) -> float:
    """The mean silhouette of the rows `judged`, by cosine distance. A lone row has 0.

    The mean distance to a group is the distance to its mean, so no pair is compared.
    """
    sizes = np.bincount(labels)
    if np.count_nonzero(sizes) < 2:
        return 0.0
    totals, score = _sums(rows, labels, len(sizes)), 0.0
    for part in np.array_split(judged, 1 + len(judged) * len(sizes) // _CELLS):
        products, own = rows[part] @ totals.T, (np.arange(len(part)), labels[part])
        others = sizes[labels[part]] - 1
        inside = 1 - (products[own] - 1) / np.maximum(others, 1)
        products /= np.maximum(sizes, 1).astype(np.float32)
        products[own] = products[:, sizes == 0] = -1
        outside = 1 - products.max(axis=1)
        widths = (outside - inside) / np.maximum(np.maximum(inside, outside), 1e-4)
        score += float(widths[others > 0].sum())
    return score / len(judged)


def _sums(rows: Rows, labels: Ints, count: int) -> Rows:
    """(count, d) the sum of the rows of each label."""
    size = len(labels)
    ones = np.ones(size, np.float32), labels, np.arange(size + 1)
    return np.asarray(sparse.csc_array(ones, (count, size)) @ rows)


def _seeds(rows: Rows, count: int, random: np.random.Generator) -> Rows:
    """Greedy k-means++."""
    chosen = [int(random.integers(len(rows)))]
    distance = (1 - rows @ rows[chosen[0]]).clip(min=0)
    for _ in range(count - 1):
        reach = np.cumsum(distance + 1e-9, dtype=np.float64)
        tried = np.searchsorted(reach, random.random(_TRIALS) * reach[-1])
        after = np.minimum(distance, (1 - rows[tried] @ rows.T).clip(min=0))
        best = int(after.sum(axis=1).argmin())
        chosen.append(int(tried[best]))
        distance = after[best]
    return rows[chosen]


def euclidean_k_means(points: sparse.csr_array, count: int, seed: int, starts: int) -> Ints:
    """Labels by scikit-learn's k-means, for sparse points whose length matters too."""
    from sklearn.cluster import KMeans
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1, "openmp"):  # sums in one order, so that results repeat
        return np.asarray(KMeans(count, n_init=starts, random_state=seed).fit_predict(points))
