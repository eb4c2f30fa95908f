"""The peers that a node keeps company with: those tied to it, or sharing a neighbour with it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from neoanalytics.analyses.outliers.method.ties import Tie
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.routes import Route
from neoanalytics.methods.simple_graph import adjacency_of

FEWEST_PAIRS = 30  # fewer do not show whether company agrees
_FREE_PAIRS, _PAIRS_A_TIE = 200_000, 10  # keeps the pairs through hubs linear in the ties
_SAMPLED, _SAMPLED_A_PEER = 4_000, 4  # pairs, which only choose a company and give its shares


@dataclass(frozen=True, eq=False)
class Company:
    """Each peer belongs to one circle, a row of `circles`, or to none."""

    routes: tuple[Route, ...]
    circles: sparse.csr_array
    """(circles, peers) ones."""
    circle_of: Ints
    """(peers,) the last circle is empty, for those without any."""
    centres: Ints | None = None
    """The graph's node that each circle shares. Such a circle includes the peer itself."""

    @property
    def includes_self(self) -> bool:
        return self.centres is not None

    def through(self, peer: int) -> int | None:
        return None if self.centres is None else int(self.centres[self.circle_of[peer]])

    def others(self, peer: int) -> Ints:
        circle = self.circle_of[peer]
        own = self.circles.indices[self.circles.indptr[circle] : self.circles.indptr[circle + 1]]
        return own[own != peer]

    def total(self, values: Floats) -> Floats:
        """For each peer, the sum of `values` over the others in its circle."""
        sums = (self.circles @ values)[self.circle_of]
        if self.includes_self:
            inside = self.circle_of < self.circles.shape[0] - 1
            sums[inside] -= values[inside]
        return np.asarray(sums)

    @cached_property
    def pairs(self) -> tuple[Ints, Ints]:
        """A sample of peers, each with one other of its circle."""
        rng, sizes = np.random.default_rng(0), np.diff(self.circles.indptr)[self.circle_of]
        able = np.flatnonzero(sizes > self.includes_self)
        near = rng.choice(able, min(_SAMPLED, _SAMPLED_A_PEER * len(able))) if len(able) else able
        places = self.circles.indptr[self.circle_of[near]] + rng.integers(sizes[near])
        far = self.circles.indices[places]
        return near[near != far], far[near != far]


def direct_company(ties: Sequence[Tie], size: int) -> tuple[tuple[Route, ...], sparse.csr_array]:
    """The routes and the simple graph of the ties among peers."""
    once = [tie for tie in ties if tie.route.path[0][1] is not False]
    tails = np.concatenate([tie.tails for tie in once])
    heads = np.concatenate([tie.heads for tie in once])
    return tuple(tie.route for tie in once), adjacency_of(tails, heads, size)


def linked(routes: tuple[Route, ...], adjacency: sparse.csr_array) -> Company:
    """Each peer's circle is its row of `adjacency`."""
    size = adjacency.shape[0]
    ones = np.ones(adjacency.nnz, np.float32)
    indptr = np.append(adjacency.indptr, adjacency.indptr[-1])
    circles = sparse.csr_array((ones, adjacency.indices, indptr), (size + 1, size))
    return Company(routes, circles, np.arange(size))


def shared_companies(ties: Sequence[Tie]) -> Iterator[Company]:
    """By each tie to another label. Pairs are listed only where they are few."""
    for tie in (tie for tie in ties if tie.shared):
        if not tie.to_many:
            only = tie.counts[tie.tails] == 1
            circle_of = np.full(tie.size, len(tie.ends))
            circle_of[tie.tails[only]] = tie.heads[only]
            ones, shape = np.ones(len(tie.tails), np.float32), (len(tie.ends) + 1, tie.size)
            circles = sparse.csr_array((ones, (tie.heads, tie.tails)), shape)
            yield Company((tie.route,), circles, circle_of, tie.ends)
        elif tie.sharers @ tie.sharers <= _FREE_PAIRS + _PAIRS_A_TIE * len(tie.tails):
            matrix = tie.matrix()
            near, far = (matrix @ matrix.T).nonzero()
            yield linked((tie.route,), adjacency_of(near, far, tie.size))
