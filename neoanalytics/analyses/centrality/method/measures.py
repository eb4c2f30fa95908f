"""The measures behind one interface, sharing what they have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from neoanalytics import limits
from neoanalytics.analyses.centrality.method.signature import SignatureScores, signature_scores
from neoanalytics.analyses.centrality.method.weights import arcs_of
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.signatures import Profiles, Steps, profile_matrix
from neoanalytics.methods.simple_graph import simple_adjacency
from neoanalytics.stats.rows import unit_rows

MEASURES = ("contribution", "diversity", "similarity", "degree", "betweenness", "eigenvector")
"""Those of `--measure all`."""
LINKED = ("betweenness", "eigenvector", "pagerank")
"""Those that follow a subject's links."""
WEIGHTED = ("degree", "pagerank")

_EXACT_UP_TO = 5 * 10**8
"""Sources × edges for which betweenness is exact unless told otherwise: a few seconds."""
_FEWEST_SOURCES = 100  # however large the graph, since a few sources favour their own surroundings

Explanation = tuple[Profiles, sparse.csr_array]
"""Some nodes' profiles, and the weight of each count in the node's score."""


@dataclass(frozen=True, eq=False)
class Measured:
    scores: np.ndarray
    """One for each of the nodes asked for."""
    explain: Callable[[Ints], Explanation]
    sources: int | None = None
    """How many sources a sampled betweenness used."""


@dataclass(frozen=True, eq=False)
class Centralities:
    """Scores for `nodes`, each computed on the whole graph."""

    steps: Steps
    length: int
    types: Ints
    nodes: Ints
    radius: int = 2
    samples: int | None = None
    """Sources for betweenness: 0 for all, None for as many as take a few seconds."""
    seed: int = 0
    links: sparse.csr_array | None = None
    """Among `nodes`: what the `LINKED` measures follow in place of the whole graph."""
    weights: Floats | None = None
    """One for each relationship, for the `WEIGHTED` measures."""
    scheduler: str | None = None
    """A Dask cluster that counts the profiles."""

    def contribution(self) -> Measured:
        return Measured(
            self._signature.contribution[self.nodes],
            lambda top: self._weighed(top, self._signature.totals, by_count=True),
        )

    def diversity(self) -> Measured:
        """Each sequence earns 1, so the explanation puts first those that the fewest nodes have."""
        return Measured(
            self._signature.diversity[self.nodes],
            lambda top: self._weighed(top, self._signature.holders, by_count=False),
        )

    def similarity(self) -> Measured:
        from neoanalytics.analyses.centrality.method.similarity import (
            similarity,
            similarity_by_sequence,
        )

        profiles = profile_matrix(self.steps, self.length, scheduler=self.scheduler)
        graph = self._adjacency, unit_rows(profiles.counts), self.types
        return Measured(
            similarity(*graph, self.nodes, self.radius),
            lambda top: (
                Profiles(profiles.counts[top], profiles.sequences),
                similarity_by_sequence(*graph, top, self.radius),
            ),
        )

    def degree(self) -> Measured:
        graph = self.steps.graph
        if self.weights is None:
            return Measured(graph.degrees()[self.nodes], self._own_steps)
        out, back = (
            np.bincount(e, self.weights, len(graph.nodes)) for e in (graph.start, graph.end)
        )
        return Measured((out + back)[self.nodes], self._own_steps)

    def pagerank(self) -> Measured:
        from neoanalytics.methods.pagerank import pagerank

        if self.links is not None:
            return Measured(pagerank(self.links), self._own_steps)
        return Measured(pagerank(arcs_of(self.steps, self.weights))[self.nodes], self._own_steps)

    def betweenness(self) -> Measured:
        from neoanalytics.analyses.centrality.method.betweenness import betweenness

        adjacency, rows = self._linked
        size, edges = adjacency.shape[0], max(adjacency.nnz // 2, 1)
        wanted = (
            max(_EXACT_UP_TO // edges, _FEWEST_SOURCES) if self.samples is None else self.samples
        )
        count = min(wanted or size, size)
        limits.PATH_WORK.check(
            count * edges, f"Betweenness from {count:,} sources takes", "Use fewer --samples"
        )
        sources = np.sort(np.random.default_rng(self.seed).choice(size, count, replace=False))
        scores = betweenness(adjacency, sources)[rows]
        return Measured(scores, self._own_steps, count if count < size else None)

    def eigenvector(self) -> Measured:
        from neoanalytics.analyses.centrality.method.eigenvector import eigenvector

        adjacency, rows = self._linked
        return Measured(eigenvector(adjacency)[rows], self._own_steps)

    @cached_property
    def _signature(self) -> SignatureScores:
        return signature_scores(self.steps, self.length, self.scheduler)

    @cached_property
    def _adjacency(self) -> sparse.csr_array:
        return simple_adjacency(self.steps.graph)

    @property
    def _linked(self) -> tuple[sparse.csr_array, Ints]:
        """The graph of the type-blind measures, and the rows of `nodes` in it."""
        if self.links is None:
            return self._adjacency, self.nodes
        return self.links, np.arange(len(self.nodes))

    def _weighed(
        self, top: Ints, divisors: dict[tuple[str, ...], int], *, by_count: bool
    ) -> Explanation:
        profiles = profile_matrix(self.steps, self.length, top)
        weights = profiles.counts.astype(np.float64)
        divisor = np.array([divisors[sequence] for sequence in profiles.sequences], float)
        weights.data = (weights.data if by_count else 1.0) / divisor[weights.indices]
        return profiles, weights

    def _own_steps(self, top: Ints) -> Explanation:
        """A type-blind score comes with the node's own relationships, by step."""
        profiles = profile_matrix(self.steps, 1, top)
        return profiles, profiles.counts.astype(np.float64)
