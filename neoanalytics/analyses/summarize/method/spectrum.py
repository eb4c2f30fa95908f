"""The leading eigenvalue λ: its exact value, and estimates that guide the search."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from neoanalytics.analyses.summarize.method.links import Links
from neoanalytics.graph.arrays import Floats, Ints

_DENSE = 100  # nodes; a direct method is quick here, and ARPACK fails on the very smallest
_RESTARTS = 50  # if ARPACK needs more, the spectrum is crowded and inverse iteration takes over
_TINY = 1e-150  # its square is still a float above 0
_SHIFT = 0.25  # damps the swing of bipartite graphs
_FLOOR = 1e-4  # lets λ move to a region where the guess has nothing


def leading_eigenvalue(links: Links) -> float:
    """The spectral radius of the adjacency matrix: the largest over its components, 0 if acyclic.

    >>> round(leading_eigenvalue(Links.of(sparse.csr_array([[0, 0.8], [0.2, 0]]))), 9)
    0.4
    """
    matrix = _on_cycles(links)
    size = matrix.shape[0]
    if size == 0:
        return 0.0
    scale = float(matrix.data.max())
    matrix.data /= scale
    if size <= _DENSE and links.symmetric:
        return scale * float(np.linalg.eigvalsh(matrix.toarray())[-1])
    if size <= _DENSE:
        return scale * _by_inverse_iteration(matrix)
    start = np.ones(size)
    try:
        if links.symmetric:
            values = linalg.eigsh(matrix, 1, which="LA", v0=start, tol=1e-9, maxiter=_RESTARTS)[0]
        else:
            values = linalg.eigs(matrix, 1, which="LR", v0=start, tol=1e-13, maxiter=_RESTARTS)[0]
    except linalg.ArpackError:
        return scale * _by_inverse_iteration(matrix)
    return scale * float(values[0].real)


def _on_cycles(links: Links) -> sparse.csr_array:
    """The arcs inside strong components, which alone decide λ, among the nodes that have any."""
    matrix = links.matrix.tocsr()
    matrix.eliminate_zeros()
    if not links.symmetric:
        _, component = csgraph.connected_components(matrix, connection="strong")
        matrix.data *= np.repeat(component, np.diff(matrix.indptr)) == component[matrix.indices]
        matrix.eliminate_zeros()
    used = np.flatnonzero(np.diff(matrix.indptr))
    return matrix if len(used) == matrix.shape[0] else matrix[used][:, used]


def _by_inverse_iteration(matrix: sparse.csr_array) -> float:
    """Noda's iteration, in which an upper bound falls to λ.

    It suits long rings and chains, whose crowded spectra stall ARPACK but whose factors are small.
    """
    identity = sparse.eye_array(matrix.shape[0])
    vector = np.ones(matrix.shape[0])
    bound = float(matrix.sum(axis=1).max())
    for _ in range(1_000):
        shift = bound * (1 + 1e-13)
        factors = linalg.splu(sparse.csc_array(shift * identity - matrix), diag_pivot_thresh=0)
        solved = factors.solve(vector)
        if not (solved > 0).all():  # the shift has met λ within rounding
            break
        previous, bound = bound, shift - float((vector / solved).min())
        if previous - bound < 1e-13 * bound:
            break
        vector = np.maximum(solved / solved.max(), _TINY)
    return bound


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Estimates of λ and of its right and left eigenvectors u and v, with v·u = 1."""

    value: float
    right: Floats
    left: Floats

    @classmethod
    def of(cls, links: Links, steps: int, guess: tuple[Floats, Floats] | None = None) -> "Spectrum":
        """Take `steps` of shifted power iteration from `guess`, or from constant vectors."""
        right, left = guess or (np.ones(links.node_count),) * 2
        right = _iterate(links.matrix, right, steps)
        left = right if links.symmetric else _iterate(links.matrix.T, left, steps)
        norm = np.sqrt(max(float((left * right).sum()), _TINY))
        right, left = right / norm, left / norm
        return cls(float((left * (links.matrix @ right)).sum()), right, left)

    def gathered(self, supernode: Ints, factor: Floats) -> tuple[Floats, Floats]:
        """A guess at a summary's eigenvectors: each supernode's sum of entries times `factor`."""
        right, left = (np.bincount(supernode, vector) for vector in (self.right, self.left))
        return right * factor, left * factor

    def change(self, links: Links) -> Floats:
        """(m,) the first-order change of λ if one link is merged (Purohit et al., KDD 2014).

        The estimate treats the link's two ends differently, so this is the mean of both ways.
        """
        (u_a, u_b), (v_a, v_b) = self.right[links.ends.T], self.left[links.ends.T]
        there, back = np.maximum(links.weights.T, 0)
        shared = u_a * v_a + u_b * v_b
        outflow = (1 + back) / 2 * (self.value * u_a - there * u_b)
        outflow += (1 + there) / 2 * (self.value * u_b - back * u_a)
        gain = (v_a + v_b) / 2 * outflow + back * u_a * v_b + there * u_b * v_a
        change = (gain - self.value * shared) / np.maximum(1 - shared, 1e-9)
        return np.clip(change, -self.value, self.value)


def _iterate(matrix: sparse.coo_array, vector: Floats, steps: int) -> Floats:
    vector = vector / vector.max() + _FLOOR
    for _ in range(steps):
        product = matrix @ vector
        vector = product / max(float(product.max()), _TINY) + _SHIFT * vector
        vector /= vector.max()
    return vector
