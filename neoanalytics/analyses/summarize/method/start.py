"""The initial merging: join the cheapest links, in rounds that keep the costs current."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from neoanalytics.analyses.summarize.method.links import Links
from neoanalytics.analyses.summarize.method.objective import Objective
from neoanalytics.analyses.summarize.method.spectrum import Spectrum
from neoanalytics.analyses.summarize.method.vectors import (
    Rows,
    Vectors,
    add_row,
    clear_row,
    dot_row,
    ward,
)
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.kernels.compiled import kernel

_PACE = 0.35  # a larger one would merge by costs that have gone stale
"""The share of the remaining merges that one round attempts."""
_LEAST_PACE = 0.02  # of the supernodes wanted, so that the last few merges take few rounds
_SLACK = 0.05  # a hub's costs rise with each leaf, which could stall it at one a round
_STEPS = 8  # of power iteration: few, since each round starts from the last one's vectors

_ward: Callable[..., Any] = kernel(ward)


@dataclass(frozen=True, eq=False)
class _Level:
    """The summary between two rounds."""

    links: Links
    sums: Vectors
    spectrum: Spectrum
    origin: Ints
    """For each link, one link of the graph behind it."""
    dots: Floats
    """For each link, the product of its ends' attribute sums."""

    def merged(self, chosen: Ints) -> "_Level":
        links, supernode, kept = self.links.merged(self.links.ends[chosen])
        sums, parts = self.sums.summed(supernode), np.bincount(supernode)
        dots = self.dots[kept]
        stale = np.flatnonzero((parts[links.ends[:, 0]] > 1) | (parts[links.ends[:, 1]] > 1))
        dots[stale] = sums.pair_dots(links.ends[stale])
        spectrum = Spectrum.of(links, _STEPS, self.spectrum.gathered(supernode, 1 / parts))
        return _Level(links, sums, spectrum, self.origin[kept], dots)


def initial_merges(objective: Objective, count: int, crowding: float) -> Ints:
    """Links whose merging leaves `count` supernodes, at least one for each component.

    A merge costs its rise in the attribute distance (Ward's cost), plus the estimate of |Δλ| / λ,
    plus `crowding` for each pair of nodes that it brings together.
    """
    links, vectors = objective.links, objective.vectors
    dots = vectors.pair_dots(links.ends)
    level = _Level(links, vectors, objective.spectrum, np.arange(len(dots)), dots)
    merges: list[Ints] = [np.empty(0, np.int64)]
    slack = 0.0
    while (remaining := level.links.node_count - count) > 0:
        quota = min(remaining, 1 + int(max(_PACE * remaining, _LEAST_PACE * count)))
        chosen = _round(objective, level, quota, crowding, slack)
        merges.append(level.origin[chosen])
        level = level.merged(chosen)
        slack = 2 * slack + _SLACK if 4 * len(chosen) < quota else slack / 4
    return np.concatenate(merges)


def _round(objective: Objective, level: _Level, quota: int, crowding: float, slack: float) -> Ints:
    """At most `quota` links to merge. Each supernode offers itself to its cheapest neighbour."""
    squares, sizes, (first, second) = level.sums.squares, level.sums.sizes, level.links.ends.T
    structural = np.abs(level.spectrum.change(level.links)) / objective.eigenvalue
    cost = ward(squares[first], sizes[first], squares[second], sizes[second], level.dots)
    cost = np.maximum(cost, 0) / objective.scatter + structural
    cost += crowding * sizes[first] * sizes[second]
    links, hosts, guests = _offers(level.links, cost, quota)
    ceiling = cost[links].max() * (1 + slack) + 1e-12
    accepted = _absorb(
        level.sums.rows, squares, sizes, level.sums.scratch(),
        hosts, guests, ceiling - structural[links], objective.scatter, crowding,
    )  # fmt: skip
    return links[accepted]


def _offers(links: Links, cost: Floats, quota: int) -> tuple[Ints, Ints, Ints]:
    """The cheapest offers with their hosts and guests, host by host, each in order of cost."""
    ends, costs = links.ends.ravel(), np.repeat(cost, 2)
    lowest = np.full(links.node_count, np.inf)
    np.minimum.at(lowest, ends, costs)
    ties = np.flatnonzero(costs == lowest[ends])
    arcs = ties[np.unique(ends[ties], return_index=True)[1]]
    demand = np.bincount(ends[arcs ^ 1], minlength=links.node_count)
    arcs = arcs[np.argsort(demand[ends[arcs]], kind="stable")]
    arcs = arcs[np.unique(arcs >> 1, return_index=True)[1]]  # of mutual offers, the busier hosts
    arcs = arcs[np.argsort(costs[arcs], kind="stable")[:quota]]
    _, earliest, host = np.unique(ends[arcs ^ 1], return_index=True, return_inverse=True)
    arcs = arcs[np.argsort(earliest[host], kind="stable")]
    return arcs >> 1, ends[arcs ^ 1], ends[arcs]


@kernel
def _absorb(
    rows: Rows,
    squares: Floats,
    sizes: Floats,
    scratch: Floats,
    hosts: Ints,
    guests: Ints,
    allowance: Floats,
    scatter: float,
    crowding: float,
) -> Bools:
    """Which offers are accepted: those whose cost, for the host as it has grown, is allowed."""
    accepted, taken = np.zeros(len(hosts), np.bool_), np.zeros(len(sizes), np.bool_)
    stop = 0
    while stop < len(hosts):
        start, host = stop, hosts[stop]
        while stop < len(hosts) and hosts[stop] == host:
            stop += 1
        if taken[host]:
            continue
        square, size = squares[host], sizes[host]
        add_row(rows, host, scratch)
        for offer in range(start, stop):
            guest = guests[offer]
            dot = dot_row(rows, guest, scratch)
            cost = _ward(square, size, squares[guest], sizes[guest], dot) / scatter
            allowed = offer == 0 or cost + crowding * size * sizes[guest] <= allowance[offer]
            if allowed and not taken[guest]:
                accepted[offer] = taken[guest] = taken[host] = True
                square, size = square + squares[guest] + 2 * dot, size + sizes[guest]
                add_row(rows, guest, scratch)
        clear_row(rows, host, scratch)
        for offer in range(start, stop):
            clear_row(rows, guests[offer], scratch)
    return accepted
