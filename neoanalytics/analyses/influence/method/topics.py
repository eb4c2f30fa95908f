"""The topic-aware propagation model: a probability for each arc and topic."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class TopicGraph:
    """m arcs without loops, which may repeat."""

    node_count: int
    start: Ints
    end: Ints
    topics: Floats
    """(m, T) the probability that an arc passes on content of each topic, P(u, v)."""

    def both_ways(self) -> "TopicGraph":
        start, end = np.concatenate([self.start, self.end]), np.concatenate([self.end, self.start])
        return TopicGraph(self.node_count, start, end, np.vstack([self.topics, self.topics]))

    def by_degree(self) -> "TopicGraph":
        """One arc for each pair, whose probability is 1 over the in-degree of its end.

        This is the weighted cascade of Kempe, Kleinberg and Tardos.

        >>> fork = TopicGraph(3, np.array([0, 0, 1]), np.array([2, 2, 2]), np.ones((3, 1)))
        >>> fork.by_degree().topics.tolist()
        [[0.5], [0.5]]
        """
        ones, shape = np.ones(len(self.start), bool), (self.node_count,) * 2
        pairs = sparse.csr_array((ones, (self.start, self.end)), shape=shape).tocoo()
        shares = 1 / np.bincount(pairs.col)[pairs.col]
        return TopicGraph(self.node_count, pairs.row, pairs.col, shares[:, None])

    def chances(self, mix: Floats) -> sparse.csr_array:
        """(n, n) the chance that one node activates another with content of this topic `mix`, Q.

        An arc's chance is P·Q. Parallel arcs are independent chances.

        >>> twice = TopicGraph(2, np.array([0, 0]), np.array([1, 1]), np.array([[1, 0], [0, 0.4]]))
        >>> float(twice.chances(np.array([0.5, 0.5]))[0, 1].round(9))  # 1 − (1 − 0.5)(1 − 0.2)
        0.6
        """
        return any_of(self.node_count, self.start, self.end, self.topics @ mix)


def any_of(node_count: int, start: Ints, end: Ints, chances: Floats) -> sparse.csr_array:
    """(n, n) the chance that at least one of the arcs from one node to another succeeds."""
    with np.errstate(divide="ignore"):
        failure = np.log1p(-np.minimum(chances, 1.0))
    matrix = sparse.csr_array((failure, (start, end)), shape=(node_count, node_count))
    matrix.data = -np.expm1(matrix.data)
    matrix.eliminate_zeros()
    return matrix
