"""The summaries that ours is compared with, and the comparison of cascades."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse, stats

from neoanalytics.analyses.influence.method.cascades import arcs_of, cascades
from neoanalytics.analyses.summarize.method import Coarsening, Objective
from neoanalytics.analyses.summarize.method.links import ABSENT, Links
from neoanalytics.analyses.summarize.method.rates import rates, spreads
from neoanalytics.analyses.summarize.method.refinement import merges_for
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.attributes import Attributes


def papers_start(objective: Objective, count: int) -> Coarsening:
    """Section 4.5: merge edges in the order of a score that is computed once."""
    vectors, ends = objective.vectors, objective.links.ends
    apart = vectors.squares[ends].sum(axis=1) - 2 * vectors.pair_dots(ends)
    return _in_order(objective, _structural(objective) + apart / objective.scatter, count)


def structure_only(objective: Objective, count: int) -> Coarsening:
    """CoarseNet (Purohit et al.): the same without attributes."""
    return _in_order(objective, _structural(objective), count)


def at_random(objective: Objective, count: int, seed: int = 0) -> Coarsening:
    """The control: connected supernodes, from edges in a random order."""
    return _in_order(
        objective, np.random.default_rng(seed).random(len(objective.links.ends)), count
    )


def shuffled(objective: Objective, seed: int = 0) -> Objective:
    """The control for attributes: the same ones, on other nodes."""
    size = objective.links.node_count
    order = np.random.default_rng(seed).permutation(size)
    return replace(objective, vectors=objective.vectors.summed(order))


def halves(arcs: sparse.csr_array, attributes: Attributes) -> tuple[Objective, Objective]:
    """The objectives of two random halves of the attributes: one to fit, and one held out."""
    numbers, side = (
        attributes.numeric_count,
        np.random.default_rng(0).permutation(len(attributes)) % 2,
    )

    def half(chosen: Bools) -> Objective:
        numeric, binary = (
            attributes.numeric[:, chosen[:numbers]],
            attributes.binary[:, np.flatnonzero(chosen[numbers:])],
        )
        return Objective.of(arcs, Attributes.of(list(attributes.names[chosen]), numeric, binary))

    return half(side == 0), half(side == 1)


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
    links: Links

    @classmethod
    def of(cls, objective: Objective, starts: int, runs: int) -> "Cascades":
        size = objective.links.node_count
        nodes = np.random.default_rng(0).choice(size, min(starts, size), replace=False)
        spread = _spread(objective.links.matrix, nodes, runs, np.ones(size))
        return cls(nodes, runs, spread, objective.links)

    def on_rates(self, summary: Coarsening) -> tuple[float, float]:
        """The rank correlation and the ratio of the spreads on a summary's rates, to these.

        Each starts from one member of the same node's supernode, and leaves that member out.
        """
        supernode = summary.supernode
        between, starts = rates(self.links, supernode), supernode[self.starts, None]
        return self._compared(spreads(between, np.bincount(supernode), starts, self.runs, 2) - 1)

    def by_degree(self) -> float:
        """The rank correlation of these spreads with the degrees of their starts."""
        return self._compared(np.bincount(self.links.ends.ravel())[self.starts])[0]

    def likeness(self, summary: Coarsening) -> tuple[float, float]:
        """As `on_rates`, but on the paper's superedges, from the same nodes' whole supernodes.

        A spread leaves out its start, and a supernode that is reached counts with all its members.
        """
        sizes, starts = summary.sums.sizes, summary.supernode[self.starts]
        return self._compared(
            _spread(summary.links.matrix, starts, self.runs, sizes) - sizes[starts]
        )

    def _compared(self, ours: Floats | Ints) -> tuple[float, float]:
        theirs = self.spread - 1
        return float(stats.spearmanr(ours, theirs)[0]), float(ours.mean() / theirs.mean())


def _spread(matrix: sparse.coo_array, starts: Ints, runs: int, sizes: Floats) -> Floats:
    arcs, random = arcs_of(matrix.tocsr()), np.random.default_rng(1)
    reached = (cascades(arcs, np.full((runs, 1), start), random)[1] for start in starts)
    return np.array([sizes[nodes].sum() / runs for nodes in reached])
