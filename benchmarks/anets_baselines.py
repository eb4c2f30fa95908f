"""The summaries that ours is compared with, and the comparison of cascades."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse, stats

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.influence.cascades import arcs_of, cascades
from neoanalytics.methods.summary import Coarsening, Objective
from neoanalytics.methods.summary.links import ABSENT, Links
from neoanalytics.methods.summary.refinement import merges_for


def papers_start(objective: Objective, count: int) -> Coarsening:
    """Section 4.5: merge edges in the order of a score that is computed once."""
    vectors, ends = objective.vectors, objective.links.ends
    apart = vectors.squares[ends].sum(axis=1) - 2 * vectors.pair_dots(ends)
    return _in_order(objective, _structural(objective) + apart / objective.scatter, count)


def structure_only(objective: Objective, count: int) -> Coarsening:
    """CoarseNet (Purohit et al.): the same without attributes."""
    return _in_order(objective, _structural(objective), count)


def metis(objective: Objective, count: int) -> Coarsening:
    """METIS's parts, each merged whether it is connected or not. Some parts may be empty."""
    import pymetis

    tails, heads = objective.links.neighbours
    starts = np.searchsorted(tails, np.arange(objective.links.node_count + 1))
    graph = pymetis.CSRAdjacency(starts, heads)
    part = np.array(pymetis.part_graph(count, graph, recursive=True)[1])
    along_edges = merges_for(objective.links, part, np.empty(0, np.int64))
    piece = objective.measure(along_edges).supernode
    firsts = np.unique(piece, return_index=True)[1]
    firsts = firsts[np.argsort(part[firsts], kind="stable")]
    bridges = np.column_stack([firsts[:-1], firsts[1:]])[np.diff(part[firsts]) == 0]
    links = objective.links  # links without arcs let the pieces of a part be merged
    ends = np.vstack([links.ends, bridges])
    weights = np.vstack([links.weights, np.full(bridges.shape, ABSENT)])
    bridged = replace(objective, links=Links(links.node_count, ends, weights))
    return bridged.measure(np.concatenate([along_edges, np.arange(len(links.ends), len(ends))]))


def _structural(objective: Objective) -> Floats:
    return np.abs(objective.spectrum.change(objective.links)) / objective.eigenvalue


def _in_order(objective: Objective, score: Floats, count: int) -> Coarsening:
    size = objective.links.node_count
    forest = merges_for(objective.links, np.zeros(size, np.int64), np.argsort(score, kind="stable"))
    return objective.measure(forest[: size - count])


@dataclass(frozen=True)
class Cascades:
    """Cascades on a graph, each from one of some random nodes."""

    starts: Ints
    runs: int
    spread: Floats

    @classmethod
    def of(cls, objective: Objective, starts: int, runs: int) -> "Cascades":
        size = objective.links.node_count
        nodes = np.random.default_rng(0).choice(size, min(starts, size), replace=False)
        return cls(nodes, runs, _spread(objective.links.matrix, nodes, runs, np.ones(size)))

    def likeness(self, summary: Coarsening) -> tuple[float, float]:
        """The rank correlation and the ratio of the spreads from the same nodes' supernodes.

        A spread leaves out its start, and a supernode that is reached counts with all its members.
        """
        sizes, starts = summary.sums.sizes, summary.supernode[self.starts]
        ours = _spread(summary.links.matrix, starts, self.runs, sizes) - sizes[starts]
        theirs = self.spread - 1
        return float(stats.spearmanr(ours, theirs)[0]), float(ours.mean() / theirs.mean())


def _spread(matrix: sparse.coo_array, starts: Ints, runs: int, sizes: Floats) -> Floats:
    arcs, random = arcs_of(matrix.tocsr()), np.random.default_rng(1)
    reached = (cascades(arcs, np.full((runs, 1), start), random)[1] for start in starts)
    return np.array([sizes[nodes].sum() / runs for nodes in reached])
