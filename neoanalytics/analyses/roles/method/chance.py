"""Are there roles at all? Those found from half of each node's neighbours must foretell the rest.

Clustering splits any graph, and in a sparse random one the parts even look tight. But there a
node's ties are independent of each other, so its role on one half says nothing about the other.
"""

import warnings
from typing import NamedTuple

import numpy as np
from scipy import sparse, stats
from sklearn.exceptions import ConvergenceWarning

from neoanalytics.analyses.roles.method.clustering import scale
from neoanalytics.graph.arrays import Ints
from neoanalytics.methods.signatures import Profiles, Steps
from neoanalytics.stats.chance import hypergeometric_tail
from neoanalytics.stats.clustering import euclidean_k_means
from neoanalytics.stats.groups import membership

_MOST_NODES, _MOST_TIES = 20_000, 200_000  # bounds the time; real roles show in a sample
_DEPTH = 2  # steps; longer paths are not counted by their first neighbour


class Ties(NamedTuple):
    """A row for each pair of a member and one of its neighbours."""

    owner: Ints
    """The member's place among the members."""
    paths: Profiles
    """The member's paths through that neighbour."""


def chance_of_roles(
    steps: Steps, members: Ints, length: int, scaling: str, count: int, seed: int
) -> float:
    """At most this share of graphs with random ties foretell their held-out halves as well.

    The members are clustered on a random half of their neighbours. Among the other half, some
    cluster must then have too many with some sequence (a hypergeometric tail) or, under the
    scaling `size`, too many for its members (a binomial one), after Bonferroni's correction.
    """
    random = np.random.default_rng(seed)
    members = random.permutation(members)[:_MOST_NODES]
    owner, paths = ties_of(steps, members, length, random)
    seen = random.random(len(owner)) < 0.5
    if seen.all() or not seen.any():
        return 1.0
    sums = sparse.csr_array((seen, (owner, np.arange(len(owner)))), (len(members), len(owner)))
    halves = Profiles(sums.astype(np.int64) @ paths.counts, paths.sequences)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        cluster = euclidean_k_means(scale(halves, scaling), min(count, len(members)), seed, 2)

    held_out = membership(cluster[owner[~seen]])
    having = (paths.counts[np.flatnonzero(~seen)] > 0).astype(np.float64)
    hits, everywhere = sparse.coo_array(held_out @ having), having.sum(axis=0)
    sizes, total = held_out.sum(axis=1), np.array(having.shape[0], np.float64)
    chances = [hypergeometric_tail(hits.data, sizes[hits.row], everywhere[hits.col], total)]
    if scaling == "size":
        shares = np.bincount(cluster)[: len(sizes)] / len(members)
        chances.append(np.asarray(stats.binom.sf(sizes - 1, total, shares)))
    tries = count * (np.count_nonzero(everywhere) + len(chances) - 1)
    return float(min(np.concatenate(chances).min() * tries, 1))


def ties_of(steps: Steps, members: Ints, length: int, random: np.random.Generator) -> Ties:
    """Paths of up to two steps, by their first neighbour. Of very many ties, a random part."""
    size, kinds = len(steps.graph.nodes), len(steps.all)
    place = np.full(size, -1)
    place[members] = np.arange(len(members))
    leaving = [step.leaving(place >= 0) for step in steps.all]
    kind = np.repeat(np.arange(kinds), [len(step.tail) for step in leaving])
    codes = np.concatenate([place[step.tail] * size + step.head for step in leaving])
    pairs, pair = np.unique(codes, return_inverse=True)
    kept = (random.random(len(pairs)) * len(pairs) < _MOST_TIES)[pair]
    kind, (pairs, pair) = kind[kept], np.unique(codes[kept], return_inverse=True)

    rows, columns, counts = pair, kind, np.ones(len(pair), np.int64)
    if length >= _DEPTH:
        back = np.array([step.reverse for step in steps.all])[kind]
        onward = _degrees(steps)[pairs[pair] % size]
        onward -= sparse.csr_array((counts, (np.arange(len(pair)), back)), onward.shape)
        loops = (members[pairs // size] == pairs % size)[pair].astype(np.int64)
        onward -= sparse.csr_array((loops, (np.arange(len(pair)), kind)), onward.shape)
        second = onward.tocoo()
        rows, counts = np.append(rows, pair[second.row]), np.append(counts, second.data)
        columns = np.append(columns, (kind[second.row] + 1) * kinds + second.col)
    occurring, columns = np.unique(columns, return_inverse=True)
    sequences = tuple(
        steps.names((code,) if code < kinds else divmod(code - kinds, kinds))
        for code in occurring.tolist()
    )
    matrix = sparse.csr_array((counts, (rows, columns)), (len(pairs), len(occurring)))
    return Ties(pairs // size, Profiles(matrix, sequences))


def _degrees(steps: Steps) -> sparse.csr_array:
    """(nodes, steps) how many arcs of each step leave each node."""
    tails = np.concatenate([step.tail for step in steps.all])
    kinds = np.repeat(np.arange(len(steps.all)), [len(step.tail) for step in steps.all])
    shape = len(steps.graph.nodes), len(steps.all)
    return sparse.csr_array((np.ones(len(tails), np.int64), (tails, kinds)), shape)
