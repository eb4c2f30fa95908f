"""Likeness in all tags and categories at once, which finds a topic that no single tag names."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.pagerank import smooth
from neoanalytics.stats.rows import rarity, tf_idf

_TOLERANCE = 0.02  # in standard scores: coarse, as they only rank, and it keeps the walk short
_COMPARED, _POOL, _DRAWS = 20, 300, 1_000  # bounds the work, and still resolves `STRICT_LEVEL`
"""So many exemplars at most are compared with so many draws from a pool of other peers."""
_WALKERS, _MEETINGS = 8, 3  # one node's own tags are too few to show its topic
"""A node's surroundings are the first peers that some random walks from it meet."""
_WALKS, _STEPS = 2_000, 6  # a sample; six steps leave room for other types between peers
_STANDARD_ERRORS = 4.0  # so many, because smoothing over unrelated ties blurs the ranking
"""Tied nodes are alike if their cosine passes that of strangers by this much."""


@dataclass(frozen=True, eq=False)
class Tags:
    """The binary attributes of the exemplars' peers, as TF-IDF rows of length 1."""

    graph: AttributedGraph
    peers: Bools
    rows: sparse.csr_array
    follow_ties: bool
    """Whether tied peers have like tags. Only then does a node's surroundings speak for it."""

    @classmethod
    def of(cls, graph: AttributedGraph, peers: Bools) -> "Tags | None":
        """None if no tag tells two peers apart."""
        held = graph.attributes.binary.astype(np.float64)
        held.data *= np.repeat(peers, np.diff(held.indptr))
        rows = tf_idf(held, np.sqrt(rarity(frequencies(graph, peers))))
        if not rows.data.any():
            return None
        return cls(graph, peers, rows, _follow_ties(graph.adjacency, rows, peers))

    def likeness(self, mass: Floats) -> Floats:
        """(n, k) standard scores of each peer's likeness to the peers weighted by each column."""
        mass = mass * self.peers[:, None]
        excess = mass / mass.sum(axis=0) - self.peers[:, None] / self.peers.sum()
        scores = self._standard(self.rows @ (self.rows.T @ excess))
        if not self.follow_ties:
            return scores
        around = smooth(self.graph.adjacency, np.column_stack([scores, self.peers]), _TOLERANCE)
        return self._standard(around[:, :-1] / np.maximum(around[:, -1:], 1e-12))

    def chance(self, exemplars: Ints) -> float:
        """How often as many random peers have as large a sum of cosines between them."""
        random, chosen = np.random.default_rng(0), exemplars[:_COMPARED]
        others = np.setdiff1d(np.flatnonzero(self.peers), chosen, assume_unique=True)
        pool = np.r_[chosen, random.permutation(others)[:_POOL]]
        cosines = self._cosines(pool, random)
        sets = random.random((_DRAWS, len(pool))).argsort(axis=1)[:, : len(chosen)]
        sets[0] = np.arange(len(chosen))
        sums = cosines[sets[:, :, None], sets[:, None, :]].sum(axis=(1, 2))
        return float(np.mean(sums >= sums[0] - 1e-9))

    def _cosines(self, nodes: Ints, random: np.random.Generator) -> Floats:
        """Of the centred rows of `nodes`, with those of their surroundings if they count."""
        met = [np.repeat(nodes, _WALKERS if self.follow_ties else 1)]
        for _ in range(_MEETINGS * self.follow_ties):
            met.append(_next_peers(self.graph.adjacency, met[-1], self.peers, random))
        ends = np.column_stack(met).ravel()
        owners = np.repeat(np.arange(len(nodes)), len(ends) // len(nodes))
        shape = len(nodes), len(self.peers)
        rows = sparse.csr_array((np.ones(len(ends)), (owners, ends)), shape) @ self.rows
        products = (rows @ rows.T).toarray()
        products += products.mean() - products.mean(axis=0) - products.mean(axis=1)[:, None]
        lengths = np.sqrt(np.maximum(products.diagonal(), 1e-12))
        np.fill_diagonal(products, 0)
        return np.asarray(products / lengths / lengths[:, None])

    def _standard(self, scores: Floats) -> Floats:
        among = scores[self.peers]
        spread = np.maximum(among.std(axis=0), 1e-9)
        return np.asarray((scores - among.mean(axis=0)) / spread * self.peers[:, None])


def frequencies(graph: AttributedGraph, peers: Bools) -> Floats:
    """(b,) the share of `peers` with each binary attribute; in a part, that of the whole graph."""
    if peers.all() or len(graph.nodes) < graph.node_count:
        return graph.attributes.frequency
    return np.asarray(peers.astype(np.float64) @ graph.attributes.binary / peers.sum())


def _follow_ties(adjacency: sparse.csr_array, rows: sparse.csr_array, peers: Bools) -> bool:
    """Whether a short walk from a peer ends at a peer with more like tags than a random one has."""
    random = np.random.default_rng(0)
    starts: Ints = random.permutation(np.flatnonzero(peers))[:_WALKS]
    ends = _next_peers(adjacency, starts, peers, random)
    starts, ends = starts[ends != starts], ends[ends != starts]
    strangers = np.roll(ends, 1)
    starts, ends, strangers = (nodes[starts != strangers] for nodes in (starts, ends, strangers))
    if len(starts) < 2:
        return False
    gain = rows[starts].multiply(rows[ends] - rows[strangers]).sum(axis=1)
    return bool(gain.mean() * np.sqrt(len(gain)) > _STANDARD_ERRORS * gain.std())


def _next_peers(
    adjacency: sparse.csr_array, starts: Ints, peers: Bools, random: np.random.Generator
) -> Ints:
    """The first other peer on a random walk from each start, or the start if it meets none."""
    degrees, ends = np.diff(adjacency.indptr), starts.copy()
    walking = degrees[starts] > 0
    for _ in range(_STEPS):
        at = ends[walking]
        ends[walking] = adjacency.indices[adjacency.indptr[at] + random.integers(degrees[at])]
        walking &= ~peers[ends] | (ends == starts)
    return np.where(walking, starts, ends)
