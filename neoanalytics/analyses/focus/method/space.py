"""The focus attributes, and the distance between nodes that they define.

Distances are scaled so that two unrelated nodes lie about 1 apart, whatever the units.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from neoanalytics import limits
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.attributes import Attributes
from neoanalytics.kernels.compiled import kernel
from neoanalytics.parallel import map_batches, spans

ABSENT = -1.0
"""The code of a node that lacks a tag, or has no value of a category."""
_LARGEST_TERM = 4.0  # four times that of strangers, so that one wild value does not decide
_HALF = 0.499  # of the weight, less a little so that exactly half counts despite rounding
_VALUES_A_BATCH = 200_000  # bounds the copy of the far ends' points


@dataclass(frozen=True, eq=False)
class Focus:
    """Attribute weights (β), heaviest first. By name, so that they fit any part of a graph."""

    names: tuple[str, ...]
    weights: Floats
    """Positive, with sum 1."""
    spreads: Floats
    """The unit of each numeric attribute: how much unrelated nodes differ in it."""

    @classmethod
    def of(cls, attributes: Attributes, columns: Ints, weights: Floats, spreads: Floats) -> "Focus":
        """The focus on those of `columns` whose weight is positive."""
        order = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights > 0)]
        names = tuple(attributes.names[columns[order]])
        return cls(names, weights[order] / weights[order].sum(), spreads[order])


class Space(NamedTuple):
    """The nodes as points in the F focus attributes, in the form that kernels take."""

    points: Floats
    """(n, F) numbers in units of their spread, NaN where missing; or codes of discrete values,
    NaN for a node whose type has no such property."""
    weights: Floats
    discrete: Bools


class Axis(NamedTuple):
    """One focus attribute of every node, and how to read it back."""

    points: Floats
    column: int
    """The numeric column, or -1 for a discrete attribute."""
    labels: tuple[str, ...]
    """The name of each code. Code 0 is the focus attribute itself."""


def deviations(attributes: Attributes, columns: Ints) -> Floats:
    """The standard deviation of each numeric column, and 1 for constant and binary ones."""
    padded = np.append(attributes.deviation, 1.0)[np.minimum(columns, attributes.numeric_count)]
    return np.where(padded > 0, padded, 1.0)


def axes_of(attributes: Attributes, focus: Focus) -> list[Axis]:
    """Each focus attribute as an axis. `city=Oslo` stands for `city` if no node has two cities."""
    size = len(attributes.numeric)
    limits.MEMORY.check(
        16 * size * len(focus.names), "The focus attributes would take", "Weigh fewer attributes"
    )
    wanted = set(focus.names)
    columns = {name: column for column, name in enumerate(attributes.names) if name in wanted}
    properties = {name.partition("=")[0] for name in focus.names if "=" in name}
    categories = {name: category_columns(attributes, name) for name in properties}
    axes = []
    for name, spread in zip(focus.names, focus.spreads, strict=True):
        column = columns.get(name)
        if column is None:
            axes.append(Axis(np.full(size, ABSENT), -1, (name,)))
        elif column < attributes.numeric_count:
            axes.append(Axis(attributes.numeric[:, column] / spread, column, ()))
        else:
            others = categories.get(name.partition("=")[0], [])
            axes.append(_discrete_axis(attributes, [column, *(c for c in others if c != column)]))
    return axes


def category_columns(attributes: Attributes, name: str) -> list[int]:
    """The columns `name=…` if no node has two of them, and otherwise none."""
    first, prefix = attributes.numeric_count, name + "="
    values = [at for at, text in enumerate(attributes.names[first:]) if text.startswith(prefix)]
    exclusive = np.diff(attributes.binary[:, values].indptr).max(initial=0) <= 1
    return [first + value for value in values] if exclusive else []


def _discrete_axis(attributes: Attributes, columns: list[int]) -> Axis:
    held = attributes.binary[:, np.array(columns) - attributes.numeric_count]
    codes = np.where(attributes.applies(columns[0]), ABSENT, np.nan)
    codes[np.diff(held.indptr) > 0] = held.indices
    return Axis(codes, -1, tuple(attributes.names[columns]))


def space_of(axes: list[Axis], focus: Focus) -> Space:
    points = np.column_stack([axis.points for axis in axes])
    return Space(points, focus.weights, np.array([axis.column < 0 for axis in axes]))


@kernel
def distance(space: Space, point: Floats, node: int | np.int64) -> float:
    """The weighted distance from `point` to a node.

    Discrete values agree when both are present and equal: lacking the same tag is no likeness.
    Missing numbers are left out, unless they carry most of the weight.
    """
    total = known = 0.0
    for axis in range(len(point)):
        value = space.points[node, axis]
        if space.discrete[axis]:
            term = 0.0 if value == point[axis] and value != ABSENT else 1.0
        else:
            term = (value - point[axis]) * (value - point[axis]) / 2
            if np.isnan(term):
                continue
        total += space.weights[axis] * min(term, _LARGEST_TERM)
        known += space.weights[axis]
    return float(np.sqrt(total / known)) if known > _HALF else 1.0


@kernel
def centre_on(space: Space, node: int) -> Floats:
    """The node's point, with the focus tags that it lacks put in."""
    point = space.points[node].copy()
    for axis in range(len(point)):
        if space.discrete[axis] and point[axis] == ABSENT:
            point[axis] = 0.0
    return point


@kernel
def distances_from(space: Space, point: Floats, nodes: Ints) -> Floats:
    """`distance` to each of `nodes`."""
    found = np.empty(len(nodes))
    for place in range(len(nodes)):
        found[place] = distance(space, point, nodes[place])
    return found


def edge_distances(space: Space, adjacency: sparse.csr_array) -> Floats:
    """The distance between the ends of each stored edge."""
    indptr, found = adjacency.indptr, np.empty(adjacency.nnz)

    def fill(_shared: None, rows: slice) -> None:
        # Gathering the far ends first lets their cache misses overlap, which halves the time.
        edges = slice(indptr[rows.start], indptr[rows.stop])
        ends = space._replace(points=space.points.take(adjacency.indices[edges], axis=0))
        _fill_distances(ends, space.points[rows], indptr[rows.start : rows.stop + 1], found[edges])

    size = adjacency.shape[0]
    rows = max(1, _VALUES_A_BATCH * size // max(adjacency.nnz * len(space.weights), 1))
    map_batches(fill, None, spans(size, rows), description="Weighing edges")
    return found


def pair_distances(space: Space, first: Ints, second: Ints) -> Floats:
    """The distance between each of `first` and the node at its place in `second`."""
    found, ends = np.empty(len(first)), space._replace(points=space.points[second])
    _fill_distances(ends, space.points[first], np.arange(len(first) + 1, dtype=np.int32), found)
    return found


@kernel
def _fill_distances(ends: Space, points: Floats, indptr: Ints, found: Floats) -> None:
    for row in range(len(points)):
        point = points[row]
        for edge in range(indptr[row] - indptr[0], indptr[row + 1] - indptr[0]):
            found[edge] = distance(ends, point, edge)
