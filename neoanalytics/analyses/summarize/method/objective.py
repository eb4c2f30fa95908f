"""What a summary is, and its exact distance D from the graph (Equations 1, 3 and 5)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from neoanalytics.analyses.summarize.method.links import Links
from neoanalytics.analyses.summarize.method.spectrum import Spectrum, leading_eigenvalue
from neoanalytics.analyses.summarize.method.vectors import Vectors
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributes import Attributes

_FIRST_STEPS = 60  # of power iteration: the most, since only this estimate starts from nothing


@dataclass(frozen=True, eq=False)
class Coarsening:
    """A summary: everything here follows from `merges`."""

    merges: Ints
    """Links of the graph, in the order in which they are merged."""
    supernode: Ints
    """(n,) each node's supernode."""
    links: Links
    sums: Vectors
    eigenvalue: float
    structural_distance: float
    """|λ − λ of the summary| / λ."""
    attribute_distance: float
    """The share of the attributes' variance that lies inside supernodes; 0 if there is none."""

    @property
    def distance(self) -> float:
        return (self.structural_distance + self.attribute_distance) / 2


@dataclass(frozen=True, eq=False)
class Objective:
    """A graph, with the two quantities against which its summaries are measured."""

    links: Links
    vectors: Vectors
    eigenvalue: float
    scatter: float
    """The squared distances of all nodes to their centroid. Infinite if they are all alike,
    so that every attribute cost divided by it is 0."""

    @classmethod
    def of(cls, arcs: sparse.csr_array, attributes: Attributes) -> "Objective":
        """`arcs` is (n, n) with weights in [0, 1]."""
        links, vectors = Links.of(arcs), Vectors.of(attributes)
        whole = vectors.summed(np.zeros(links.node_count, np.int64))
        scatter = vectors.explained - whole.explained
        varied = scatter > 1e-12 * vectors.explained
        return cls(links, vectors, leading_eigenvalue(links), scatter if varied else np.inf)

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum.of(self.links, _FIRST_STEPS)

    def measure(self, merges: Ints) -> Coarsening:
        """Merge the links numbered in `merges`, in order. They hold no cycle, and λ is not 0."""
        links, supernode, _ = self.links.merged(self.links.ends[merges])
        sums = self.vectors.summed(supernode)
        eigenvalue = leading_eigenvalue(links)
        structural = abs(self.eigenvalue - eigenvalue) / self.eigenvalue
        return Coarsening(merges, supernode, links, sums, eigenvalue, structural, self._lost(sums))

    def remeasure(self, summary: Coarsening) -> Coarsening:
        """A summary of the same links that was measured against other attributes."""
        sums = self.vectors.summed(summary.supernode)
        return replace(summary, sums=sums, attribute_distance=self._lost(sums))

    def with_features(self, features: Floats) -> "Objective":
        """This objective with more numbers (n, f), which count as much as all its attributes."""
        features = features - features.mean(axis=0)
        scatter = self.scatter if np.isfinite(self.scatter) else 1.0
        if (spread := float((features**2).sum())) < 1e-12:
            return self
        dense = np.hstack([self.vectors.dense, features * np.sqrt(scatter / spread)])
        return replace(self, vectors=replace(self.vectors, dense=dense), scatter=scatter)

    def _lost(self, sums: Vectors) -> float:
        return max(self.vectors.explained - sums.explained, 0.0) / self.scatter
