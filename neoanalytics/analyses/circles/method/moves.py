"""Growing and reshaping circles, node by node. Each is a row that marks places in the egonet.

Trying a move costs O(attributes), and making it O(degree × attributes).
"""

from typing import NamedTuple

import numpy as np

from neoanalytics.analyses.circles.method.egonet import Egonet, TraitReader, Traits
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.kernels.compiled import kernel
from neoanalytics.stats import ROUNDING

SMALLEST = 3
"""A circle has the ego and at least two friends."""

STEERING = 20  # a move costs time for each, and a focus has few heavy ones
"""At most this many attributes steer the moves of one circle."""

GREED = 0.85
"""Algorithm 2's α: only moves in the top 15% of the range of gains are drawn from."""

_TRIES = 2_000_000
"""Each step of growth tries every node, so in a huge egonet it stops early; refinement goes on."""

_SIZE, _VOLUME, _SURPRISE = range(3)
_LINKS, _MASS, _AGREEMENT, _AMOUNT = range(4)


class Steering(NamedTuple):
    """A row of `attributes` for each circle, of which the first `counts` steer it."""

    attributes: Ints
    counts: Ints


def reshape(
    reader: TraitReader,
    steering: Steering,
    weights: Floats,
    circles: Bools,
    origins: Bools,
    prices: Floats,
) -> Bools:
    """Add and drop nodes while that raises each circle's normality under its fixed `weights`.

    This is lines 6 to 16 of Algorithm 1, except that to lack a node of its origin has a price.
    """
    found = np.zeros(circles.shape, np.bool_)
    for at, traits, columns in reader.batches(steering.attributes):
        rows = weights[at], circles[at], origins[at], prices[at], found[at]
        _reshape_each(reader.egonet, traits, columns, steering.counts[at], *rows)
    return found


def construct(
    reader: TraitReader, steering: Steering, seeds: Ints, random: np.random.Generator
) -> Bools:
    """Algorithm 2: grow from the ego and each seed while its best attribute gains in merit."""
    size = len(reader.egonet.nodes)
    found = np.zeros((len(seeds), size), np.bool_)
    draws = random.random((len(seeds), min(size, max(SMALLEST, _TRIES // size))))
    for at, traits, columns in reader.batches(steering.attributes):
        rows = seeds[at], draws[at], found[at]
        _construct_each(reader.egonet, traits, columns, steering.counts[at], *rows)
    return found


@kernel
def _reshape_each(
    egonet: Egonet,
    traits: Traits,
    columns: Ints,
    counts: Ints,
    weights: Floats,
    circles: Bools,
    origins: Bools,
    prices: Floats,
    found: Bools,
) -> None:
    for row in range(len(counts)):
        own, focus = _packed(traits, columns[row], counts[row]), weights[row][: counts[row]]
        _reshape(egonet, own, focus, circles[row], origins[row], prices[row], found[row])


@kernel
def _construct_each(
    egonet: Egonet,
    traits: Traits,
    columns: Ints,
    counts: Ints,
    seeds: Ints,
    draws: Floats,
    found: Bools,
) -> None:
    for row in range(len(counts)):
        own = _packed(traits, columns[row], counts[row])
        _construct(egonet, own, seeds[row], draws[row], found[row])


@kernel
def _packed(traits: Traits, columns: Ints, count: int) -> Traits:
    """The first `count` of these columns."""
    shape = len(traits.values), count
    binary, values, reach = np.zeros(count, np.bool_), np.zeros(shape), np.zeros(shape)
    for f in range(count):
        binary[f] = traits.binary[columns[f]]
        for node in range(len(values)):
            values[node, f] = traits.values[node, columns[f]]
            reach[node, f] = traits.reach[node, columns[f]]
    return Traits(binary, values, reach)


@kernel
def _empty(traits: Traits) -> tuple[Floats, Floats, Floats]:
    """The running sums of an empty circle.

    `totals` has the circle's size, volume and inner surprise. `sums` has a row an attribute, as
    in `tallies.Entries`. `near[v, f]` has Σ x, Σ surprise × x and Σ surprise over v's edges to
    members.
    """
    nodes, attributes = traits.values.shape
    return np.zeros(3), np.zeros((attributes, 4)), np.zeros((nodes, attributes, 3))


@kernel
def _exposure(value: float, binary: bool, outward: float, agreeing: float) -> float:
    """How E grows when a node joins: its outward edges count, and those to members no longer."""
    return outward - agreeing if binary and value == 0 else value * agreeing


@kernel
def _tried(
    egonet: Egonet,
    traits: Traits,
    weights: Floats,
    node: int,
    sign: float,
    totals: Floats,
    sums: Floats,
    near: Floats,
) -> float:
    """The normality if `node` joined (sign 1), left (−1) or stayed as it is (0).

    Without `weights`, it is the merit of the best attribute.
    """
    degree, near_total = egonet.degrees[node], near[node, 0, 2]
    outward = egonet.total_surprise[node] - 2 * near_total
    size, volume = totals[_SIZE] + sign, totals[_VOLUME] + sign * degree
    floor = volume * volume / egonet.volume
    span = size * size + floor
    inner = totals[_SURPRISE] + 2 * sign * near_total
    normality = 0.0 if len(weights) else -1.0
    for f in range(len(sums)):
        value = traits.values[node, f]
        links = sums[f, _LINKS] + 2 * sign * value * near[node, f, 0]
        mass = sums[f, _MASS] + sign * degree * value
        agreeing = traits.reach[node, f] - 2 * near[node, f, 1]
        exposure = _exposure(value, traits.binary[f], outward, agreeing)
        agreement = sums[f, _AGREEMENT] + sign * exposure
        merit = (links - mass * mass / egonet.volume + floor) / span
        if sums[f, _AMOUNT] + sign * value < ROUNDING:
            merit = -1.0
        elif agreement > ROUNDING:
            merit -= agreement / (inner + agreement)
        normality = normality + weights[f] * merit if len(weights) else max(normality, merit)
    return normality


@kernel
def _move(
    egonet: Egonet,
    traits: Traits,
    node: int,
    inside: Bools,
    totals: Floats,
    sums: Floats,
    near: Floats,
) -> None:
    """Let `node` join, or leave if it is a member."""
    sign = -1.0 if inside[node] else 1.0
    inside[node] = not inside[node]
    degree, near_total = egonet.degrees[node], near[node, 0, 2]
    outward = egonet.total_surprise[node] - 2 * near_total
    totals[_SIZE] += sign
    totals[_VOLUME] += sign * degree
    totals[_SURPRISE] += 2 * sign * near_total
    for f in range(len(sums)):
        value = traits.values[node, f]
        sums[f, _LINKS] += 2 * sign * value * near[node, f, 0]
        sums[f, _MASS] += sign * degree * value
        sums[f, _AMOUNT] += sign * value
        agreeing = traits.reach[node, f] - 2 * near[node, f, 1]
        exposure = _exposure(value, traits.binary[f], outward, agreeing)
        sums[f, _AGREEMENT] += sign * exposure
    for at in range(egonet.starts[node], egonet.starts[node + 1]):
        other, weight = egonet.neighbours[at], sign * egonet.surprises[at]
        near[other, 0, 2] += weight
        for f in range(len(sums)):
            near[other, f, 0] += sign * traits.values[node, f]
            near[other, f, 1] += weight * traits.values[node, f]


@kernel
def _reshape(
    egonet: Egonet,
    traits: Traits,
    weights: Floats,
    circle: Bools,
    origin: Bools,
    price: float,
    inside: Bools,
) -> None:
    totals, sums, near = _empty(traits)
    for node in range(len(circle)):
        if circle[node]:
            _move(egonet, traits, node, inside, totals, sums, near)
    normality = _tried(egonet, traits, weights, egonet.ego, 0.0, totals, sums, near)
    moved = True
    while moved:
        moved = False
        for sign in (1.0, -1.0):
            for node in range(len(inside)):
                if inside[node] != (sign < 0) or node == egonet.ego:
                    continue
                if sign < 0 and totals[_SIZE] <= SMALLEST:
                    break
                tried = _tried(egonet, traits, weights, node, sign, totals, sums, near)
                if tried - normality > (-sign * price if origin[node] else 0.0) + ROUNDING:
                    _move(egonet, traits, node, inside, totals, sums, near)
                    normality, moved = tried, True


@kernel
def _construct(egonet: Egonet, traits: Traits, seed: int, draws: Floats, inside: Bools) -> None:
    totals, sums, near = _empty(traits)
    unweighted, gains = draws[:0], np.zeros(len(inside))
    for node in (egonet.ego, seed):
        _move(egonet, traits, node, inside, totals, sums, near)
    for draw in draws:
        normality = _tried(egonet, traits, unweighted, egonet.ego, 0.0, totals, sums, near)
        for node in range(len(inside)):
            gains[node] = 0.0
            if not inside[node]:
                gains[node] = (
                    _tried(egonet, traits, unweighted, node, 1.0, totals, sums, near) - normality
                )
        chosen = _draw(gains, draw)
        if chosen < 0:
            return
        _move(egonet, traits, chosen, inside, totals, sums, near)


@kernel
def _draw(gains: Floats, draw: float) -> int:
    """One of the nearly best positive gains, by a `draw` from [0, 1); −1 if none is positive."""
    least, most, count = np.inf, 0.0, 0
    for gain in gains:
        if gain > ROUNDING:
            least, most = min(least, gain), max(most, gain)
    bar = min(most, least + GREED * (most - least)) if most > 0 else np.inf
    for gain in gains:
        count += gain >= bar
    skip = int(draw * count)
    for node in range(len(gains)):
        if gains[node] >= bar:
            if skip == 0:
                return node
            skip -= 1
    return -1
