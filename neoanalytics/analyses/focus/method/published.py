"""The weights and cores of FocusCO as its paper prints them (Procedures P1 and P2)."""

from itertools import combinations, product

import numpy as np
from scipy import optimize, sparse

from neoanalytics.analyses.focus.method.cores import components
from neoanalytics.analyses.focus.method.space import Focus, deviations
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.attributes import Attributes
from neoanalytics.parallel import spans

_MOST_PAIRS = 20_000  # the paper's count grows with the attributes and would fill the memory
_MOST_SIMILAR = 200  # exemplars, since all their pairs are listed
_LEAST_COST = 1e-9
"""Exemplars that agree exactly would let a weight grow without bound."""
_EDGES_A_CHUNK = 100_000  # bounds the memory of the differences
_FIRST_EDGES = 5  # as in the authors' code
_NORMAL_95 = 1.645  # the one-sided 95% point of the normal distribution, as in their code too
_CORE_WIDTH = 0.25  # the authors fix it at 0.001, which depends on the weights' scale
"""The deviation of the core test, as a share of that of all edge weights."""


def learn_metric(
    graph: AttributedGraph, exemplars: Ints, dissimilar: Ints, gamma: float, seed: int
) -> tuple[Focus, float]:
    """The diagonal metric that minimises Equation 1, as a focus and the sum of its weights."""
    similar = np.array(list(combinations(exemplars[:_MOST_SIMILAR], 2)))
    others = np.setdiff1d(np.arange(len(graph.nodes)), exemplars)
    if len(dissimilar):
        unlike = np.array(list(product(exemplars[:_MOST_SIMILAR], dissimilar)))
    elif len(others) > 1:
        count = min(len(graph.attributes) * len(similar), _MOST_PAIRS)
        unlike = np.random.default_rng(seed).choice(others, (count, 2))
    else:
        unlike = similar[:0]
    points = _standardised(graph.attributes)
    gaps = _squared_gaps(points, *unlike.T)
    columns = np.unique(gaps.indices)
    if not len(columns):
        raise InputError(
            "The other nodes differ in no attribute, so there is nothing to weigh the exemplars "
            "against. Give --dissimilar nodes that differ from them, or --weights."
        )
    cost = _squared_gaps(points, *similar.T)[:, columns].sum(axis=0) / len(similar)
    weights = minimise_equation_1(np.maximum(cost, _LEAST_COST), gaps[:, columns], gamma)
    weights[weights < weights.max() * _LEAST_COST] = 0.0
    spreads = deviations(graph.attributes, columns)
    return Focus.of(graph.attributes, columns, weights, spreads), float(weights.sum())


def minimise_equation_1(cost: Floats, gaps: sparse.csr_array, gamma: float) -> Floats:
    """The β ≥ 0 that minimises cost · β − γ log Σ √(gaps β), with a row of `gaps` a pair.

    The search runs on cost × β / γ, which is well scaled. So γ only scales the answer.
    """
    scaled = sparse.csr_array(gaps.multiply(1 / cost))

    def objective(shares: Floats) -> tuple[float, Floats]:
        lengths = np.sqrt(scaled @ shares + 1e-12)
        slope = scaled.T @ (0.5 / lengths) / lengths.sum()
        return float(shares.sum() - np.log(lengths.sum())), 1 - slope

    start = np.full(len(cost), 0.5 / len(cost))
    bounds = optimize.Bounds(0, np.inf)
    shares = optimize.minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds).x
    return np.asarray(gamma * shares / cost)


def similarities(graph: AttributedGraph, focus: Focus, total: float) -> Floats:
    """1 / (1 + distance) for each stored edge, where the weights add up to `total`."""
    weight_of = dict(zip(focus.names, focus.weights * total, strict=True))
    weights = np.array([weight_of.get(name, 0.0) for name in graph.attributes.names])
    points, weights = _standardised(graph.attributes)[:, weights > 0], weights[weights > 0]
    start, end = graph.adjacency.tocoo().coords
    squares = np.empty(len(start))
    for chunk in spans(len(start), _EDGES_A_CHUNK):
        squares[chunk] = _squared_gaps(points, start[chunk], end[chunk]) @ weights
    return 1 / (1 + np.sqrt(squares))


def heavy_cores(adjacency: sparse.csr_array, similarity: Floats) -> list[Ints]:
    """The components of the heaviest edges, taken while they pass the test of footnote 1."""
    start, end = adjacency.tocoo().coords
    ranked = -np.sort(-similarity[start < end])
    if not len(ranked):
        return []
    floor = np.cumsum(ranked) / np.arange(1, len(ranked) + 1)
    floor -= _NORMAL_95 * _CORE_WIDTH * ranked.std()
    failed = np.flatnonzero(ranked[_FIRST_EDGES:] < floor[_FIRST_EDGES - 1 : -1])
    heavy = similarity >= ranked[failed[0] + _FIRST_EDGES - 1 if len(failed) else -1]
    edges = sparse.csr_array((np.ones(heavy.sum()), (start[heavy], end[heavy])), adjacency.shape)
    return components(edges, np.unique(start[heavy]))


def _standardised(attributes: Attributes) -> sparse.csr_array:
    """(n, d) numbers in standard deviations from their mean, which fills gaps; then the tags."""
    spreads = deviations(attributes, np.arange(attributes.numeric_count))
    numbers = sparse.csr_array((attributes.filled() - attributes.mean) / spreads)
    return sparse.csr_array(sparse.hstack([numbers, attributes.binary.astype(np.float64)]))


def _squared_gaps(points: sparse.csr_array, first: Ints, second: Ints) -> sparse.csr_array:
    return sparse.csr_array((points[first] - points[second]).power(2))
