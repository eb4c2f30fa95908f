"""How well each node's attributes fit its neighbours', by what this graph's own edges teach.

A logistic model tells an edge from the same edge with one end swapped for a random node of that
end's labels. Its features are a TF-IDF cosine for each property with values, a distance for each
number, and a cosine in the leading singular directions of all values, which relates words that
never meet on one node. Only features that differ beyond chance are kept. A node's *fit* is the sum
of its edges' log-odds over a power of their number: below 0, a random node would fit better.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse, special

from neoanalytics.graph.arrays import Bools, Floats, Ints, Objects, ranges
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.groups.parts import Part, Reader
from neoanalytics.methods.traits import from_property
from neoanalytics.parallel import spans
from neoanalytics.stats import STRICT_LEVEL
from neoanalytics.stats.chance import shuffled_within
from neoanalytics.stats.rows import main_directions, rarity, unit_rows

_SAMPLE, _EDGES_A_NODE = 3_000, 4  # enough for a few weights; a hub gets no more say
_NEWTON_STEPS = 8  # the ridge makes the problem strictly convex, so a few steps settle it
_DIRECTIONS, _SPARE_DIRECTIONS = 32, 8  # a few more in the iteration make the wanted ones sharper
_DAMPING = 0.7
"""The power: a node's edges are neither independent evidence (0) nor all the same (1)."""
_FARTHEST = 4.0
"""In standard deviations. Larger gaps count no more, so that one wild value decides nothing."""
_CELLS_AT_ONCE = 500_000  # bounds the memory


@dataclass(frozen=True, eq=False)
class _Features:
    """What is compared between two nodes. It names attributes, so it serves every part."""

    numbers: Ints
    properties: Ints
    """Places among the numeric attributes, and among the encodings."""
    names: Objects
    directions: Floats
    """(names, r) the singular directions; r may be 0."""

    def __len__(self) -> int:
        return len(self.numbers) + len(self.properties) + bool(self.directions.shape[1])

    def of(self, graph: AttributedGraph, first: Ints, second: Ints) -> Floats:
        """(pairs, features), larger for the more alike, and NaN where a node has no value."""
        attributes, (tokens, owner) = graph.attributes, _tokens(graph, self.properties)
        spread = np.where(attributes.deviation > 0, attributes.deviation, 1.0)
        numbers = attributes.numeric[:, self.numbers] / spread[self.numbers]
        lengths = np.sqrt((tokens.multiply(tokens) @ owner).toarray())
        lengths[lengths == 0] = np.nan
        points = self._points(graph, tokens)
        width = len(self) + points.shape[1] + tokens.nnz // max(tokens.shape[0], 1)
        rows = [np.empty((0, len(self)))]
        for span in spans(len(first), _CELLS_AT_ONCE // (width + 1) + 1):
            one, other = first[span], second[span]
            gaps = np.minimum(np.abs(numbers[one] - numbers[other]), _FARTHEST)
            dots = (tokens[one].multiply(tokens[other]) @ owner).toarray()
            columns = [-np.sqrt(gaps), np.sqrt(dots / (lengths[one] * lengths[other]))]
            if points.shape[1]:
                columns.append((points[one] * points[other]).sum(axis=1, keepdims=True))
            rows.append(np.hstack(columns))
        return np.vstack(rows)

    def only(self, kept: Ints) -> "_Features":
        """Some of the numbers and properties."""
        count = len(self.numbers)
        numbers, properties = kept[kept < count], kept[kept >= count] - count
        return replace(self, numbers=self.numbers[numbers], properties=self.properties[properties])

    def with_directions(self, graph: AttributedGraph, nodes: Ints) -> "_Features":
        """From the values of `nodes`, by subspace iteration. The first direction is their mean."""
        tokens = _tokens(graph, self.properties)[0][nodes]
        used = np.flatnonzero(np.bincount(tokens.indices, minlength=tokens.shape[1]) > 1)
        if min(len(used), len(nodes)) < 4 * _DIRECTIONS:  # too few for directions to condense
            return self
        rows = unit_rows(tokens)[:, used]
        basis = main_directions(rows, _DIRECTIONS + _SPARE_DIRECTIONS, np.random.default_rng(0))
        projected = rows @ basis
        leading = np.linalg.eigh(projected.T @ projected)[1][:, ::-1][:, 1:_DIRECTIONS]
        names = graph.attributes.names[graph.attributes.numeric_count + used]
        return replace(self, names=names, directions=basis @ leading)

    def _points(self, graph: AttributedGraph, tokens: sparse.csr_array) -> Floats:
        if not self.directions.shape[1]:
            return np.empty((tokens.shape[0], 0))
        places = pd.Series(np.arange(len(self.names)), self.names).groupby(level=0).first()
        at = places.reindex(graph.attributes.names[graph.attributes.numeric_count :]).to_numpy()
        known = np.flatnonzero(~np.isnan(at))
        points = tokens[:, known] @ self.directions[at[known].astype(np.int64)]
        lengths = np.sqrt((points**2).sum(axis=1, keepdims=True))
        return points / np.where(lengths > 0, lengths, np.nan)


@dataclass(frozen=True, eq=False)
class Likeness:
    """The model. It pickles, for a cluster's workers."""

    features: _Features
    centre: Floats
    weights: Floats
    properties: tuple[str, ...]
    """Those in which neighbours are alike, the most telling first."""

    @classmethod
    def learn(cls, reader: Reader, keys: Sequence[str]) -> "Likeness | None":
        """From a sample of the nodes `keys`. None if neighbours are no more alike than others."""
        random = np.random.default_rng(0)
        sample = [keys[at] for at in np.sort(random.permutation(len(keys))[:_SAMPLE])]
        part = reader.around(sample, 1)
        graph, (node, stranger, neighbour) = part.graph, _examples(part, sample, random)
        features, names = _candidates(part)
        if not len(features) or not len(node):
            return None
        pairs = np.r_[node, stranger], np.r_[neighbour, neighbour]
        values = features.of(graph, *pairs)
        evidence = _evidence(values[: len(node)], values[len(node) :], node)
        kept = np.flatnonzero(evidence > -special.ndtri(STRICT_LEVEL / len(features)))
        if not len(kept):
            return None
        features = features.only(kept).with_directions(graph, np.union1d(node, neighbour))
        values = features.of(graph, *pairs)
        centre, weights = _logistic(values, np.arange(len(values)) < len(node))
        telling = (names[at] for at in kept[np.argsort(-evidence[kept], kind="stable")])
        return cls(features, centre, weights, tuple(dict.fromkeys(telling)))

    def fits(self, graph: AttributedGraph, nodes: Ints | None = None) -> Floats:
        """(n,) the fit of `nodes`, or of all. It is NaN for others, and without a comparison."""
        size, (first, second) = len(graph.nodes), sparse.triu(graph.adjacency).nonzero()
        wanted = np.ones(size, bool) if nodes is None else np.isin(np.arange(size), nodes)
        first, second = (ends[wanted[first] | wanted[second]] for ends in (first, second))
        totals, counts = np.zeros((2, size))
        for span in spans(len(first), 20 * _CELLS_AT_ONCE // len(self.features)):
            values = self.features.of(graph, first[span], second[span]) - self.centre
            known = ~np.isnan(values).all(axis=1)
            odds = np.nansum(values * self.weights, axis=1)
            for ends in (first[span], second[span]):
                totals += np.bincount(ends, odds, size)
                counts += np.bincount(ends, known, size)
        return (totals / np.where(wanted & (counts > 0), counts, np.nan) ** _DAMPING).round(9)


def misfit(fits: Floats) -> Floats:
    """Each node's log-odds that its group has had half of its members' attributes swapped."""
    return np.logaddexp(0, -np.nan_to_num(fits)) - np.log(2)


def _candidates(part: Part) -> tuple[_Features, list[str]]:
    """Every number and every property with values, and the name of each one's property."""
    attributes = part.graph.attributes
    ignored = from_property(attributes, part.ignored)[: attributes.numeric_count]
    numbers = np.flatnonzero(~ignored & (attributes.deviation > 0))
    named = {
        at: encoding.spoken()
        for at, encoding in enumerate(attributes.encodings)
        if encoding.is_binary() and encoding.name != part.ignored
    }
    names = [each.spoken() for each in map(attributes.encoding_of, numbers.tolist())]
    properties = np.array(list(named), np.int64)
    features = _Features(numbers, properties, np.empty(0, object), np.empty((0, 0)))
    return features, [*names, *named.values()]


def _tokens(graph: AttributedGraph, properties: Ints) -> tuple[sparse.csr_array, sparse.csr_array]:
    """(n, b) TF-IDF weights of the values of `properties`, and (b, properties) whose each is."""
    attributes = graph.attributes
    columns = np.arange(attributes.numeric_count, len(attributes))
    encoding = np.searchsorted(attributes.offsets, columns, side="right") - 1
    used = np.isin(encoding, properties)
    tokens = attributes.binary.astype(np.float64)
    tokens.data *= (used * (1 + rarity(attributes.frequency)))[tokens.indices]
    tokens.eliminate_zeros()
    entries = np.flatnonzero(used), np.searchsorted(properties, encoding[used])
    return tokens, sparse.csr_array((np.ones(used.sum()), entries), (len(used), len(properties)))


def _examples(
    part: Part, sample: Sequence[str], random: np.random.Generator
) -> tuple[Ints, Ints, Ints]:
    """For a few edges of each sampled node: it, a random one with its labels, and the far end."""
    nodes, adjacency, sets = part.indices(sample), part.graph.adjacency, part.graph.nodes.label_sets
    order = sorted(range(len(sets)), key=lambda at: sorted(sets[at]))
    kinds = np.argsort(order)[part.graph.nodes.label_set[nodes]]
    degrees = np.diff(adjacency.indptr)[nodes]
    taken = np.minimum(degrees, _EDGES_A_NODE)
    place, turn = np.repeat(np.arange(len(nodes)), taken), ranges(taken * 0, taken)
    along = (turn + random.random(len(nodes))[place]) * degrees[place] / taken[place]
    neighbour = adjacency.indices[adjacency.indptr[nodes[place]] + along.astype(np.int64)]
    stranger = nodes[place][shuffled_within(kinds[place], random.random(len(place)).argsort())]
    proper = stranger != neighbour
    return nodes[place][proper], stranger[proper], neighbour[proper]


def _evidence(linked: Floats, swapped: Floats, node: Ints) -> Floats:
    """For each feature, by how many standard errors the edges exceed their swapped twins.

    An edge may be drawn from both its ends, so the error allows for half as many.
    """
    gaps = np.nan_to_num(linked - swapped)
    by_node = np.add.reduceat(gaps, np.flatnonzero(np.diff(node, prepend=-1)))
    spread = ((by_node - by_node.mean(axis=0)) ** 2).sum(axis=0)
    return gaps.sum(axis=0) / np.sqrt(2 * np.maximum(spread, (gaps**2).sum(axis=0)) + 1e-12)


def _logistic(values: Floats, linked: Bools) -> tuple[Floats, Floats]:
    """Where each feature says nothing, and its weight, by Newton's method with a ridge.

    The intercept is shared out among the features, so that a missing one counts neither way.
    """
    known = ~np.isnan(values)
    means = np.nansum(values, axis=0) / np.maximum(known.sum(axis=0), 1)
    design = np.column_stack([np.where(known, values - means, 0), known.any(axis=1)])
    weights = np.zeros(design.shape[1])
    for _ in range(_NEWTON_STEPS):
        chance = special.expit(design @ weights)
        curvature = (design.T * (chance * (1 - chance))) @ design + np.eye(len(weights))
        weights += np.linalg.solve(curvature, design.T @ (linked - chance) - weights)
    slopes = weights[:-1]
    return means - weights[-1] * slopes / max(slopes @ slopes, 1e-12), slopes
