"""One pass over the edges of each community, which yields the sums that every score needs."""

from typing import NamedTuple

import numpy as np

from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.kernels.compiled import kernel
from neoanalytics.methods.groups.arrays import Communities, GraphArrays

HUB_DEGREE = 4_096  # below it, walking the edges is cheap enough to need no shortcut
_HUB_FACTOR = 16
"""A member is a hub past this degree, and this many times the size of its community."""


class Totals(NamedTuple):
    """A value for each community."""

    volume: Floats
    """The sum of the members' degrees."""
    cut: Floats
    """Edges that leave it."""
    outward: Floats
    """Members with fewer than half of their edges inside."""
    inner_surprise: Floats
    """T: the surprise of the inner edges, each counted in both directions."""
    cut_surprise: Floats
    inner_similarity: Floats
    """The dot products of attributes over inner edges, in both directions."""
    cut_similarity: Floats
    described: Floats
    """Members that have any attribute."""


class Entries(NamedTuple):
    """A value for each community and each attribute that one of its members has."""

    links: Floats
    """Σ x_i x_j over inner edges, in both directions."""
    mass: Floats
    """Σ k_i x_i over members."""
    agreement: Floats
    """E: Σ surprise × agreement over cut edges."""
    direction: Floats
    """The sum of the members' unit TF-IDF vectors."""
    amount: Floats
    """Σ x_i over members."""


class Tallies(NamedTuple):
    sizes: Ints
    totals: Totals
    community: Ints
    attribute: Ints
    """The community and attribute of each entry, by community."""
    entries: Entries


def tally(graph: GraphArrays, communities: Communities) -> Tallies:
    """The sums of all `communities`, in time proportional to their members' edges."""
    members, sizes = communities.members, communities.sizes
    held = graph.attribute_starts[members + 1] - graph.attribute_starts[members]
    room = min(int(held.sum()), len(sizes) * graph.attribute_count) + 1
    totals = np.zeros((len(Totals._fields), len(sizes)))
    entries = np.zeros((len(Entries._fields), room))
    attribute, counts = np.zeros(room, np.int64), np.zeros(len(sizes), np.int64)
    scratch = (
        np.zeros(len(graph.degrees), np.bool_),
        np.zeros(graph.attribute_count, np.uint32),
        np.zeros(graph.attribute_count),
        np.zeros(sizes.max(initial=0), np.int32),
    )
    owner = np.repeat(np.arange(len(sizes)), sizes)
    hubs = graph.degrees[members] > np.maximum(HUB_DEGREE, _HUB_FACTOR * sizes[owner])
    sums = Totals(*totals)
    _tally(graph, communities, hubs, sums, Entries(*entries), attribute, counts, *scratch)
    used = slice(1, counts.sum() + 1)
    community = np.repeat(np.arange(len(sizes)), counts)
    tallies = Tallies(sizes, sums, community, attribute[used], Entries(*entries[:, used]))
    for hub in np.unique(members[hubs]).tolist():
        _add_hub(graph, hub, owner[hubs & (members == hub)], tallies)
    return tallies


def _add_hub(graph: GraphArrays, hub: int, communities: Ints, tallies: Tallies) -> None:
    """Count all of a hub's edges as cut, once for all its `communities`.

    The kernel has taken the inner ones off beforehand. Walking a hub's edges for each of its
    neighbours' egonets would take the square of its degree.
    """
    others = graph.adjacent(hub)
    weights = 1 - np.minimum(1, graph.degrees[hub] * graph.degrees[others] / graph.volume)
    own, reach, plain = np.zeros((3, graph.attribute_count))
    _add_rows(graph, np.array([hub], np.int32), np.ones(1), own)
    _add_rows(graph, others, weights, reach)
    _add_rows(graph, others, np.ones(len(others)), plain)
    tallies.totals.cut_surprise[communities] += weights.sum()
    tallies.totals.cut_similarity[communities] += (own * plain)[own > 0].sum()
    at = np.flatnonzero(np.isin(tallies.community, communities))
    attribute = tallies.attribute[at]
    agreeing = (own * reach)[attribute]
    lacking = (attribute >= graph.numeric_count) & (own[attribute] == 0)
    tallies.entries.agreement[at] += np.where(lacking, weights.sum() - reach[attribute], agreeing)


@kernel
def _add_rows(graph: GraphArrays, nodes: Ints, weights: Floats, total: Floats) -> None:
    for place, node in enumerate(nodes):
        for at in range(graph.attribute_starts[node], graph.attribute_starts[node + 1]):
            total[graph.attributes[at]] += weights[place] * graph.values[at]


@kernel
def _among(neighbours: Ints, members: Ints, found: Ints) -> Ints:
    """The `neighbours` that are `members`, by bisection, in the start of `found`."""
    count = 0
    for member in members:
        low, high = 0, len(neighbours) - 1
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if neighbours[middle] < member else (low, middle)
        if neighbours[low] == member:
            found[count] = member
            count += 1
    return found[:count]


@kernel
def surprise(degree: float, other: float, volume: float) -> float:
    """How unexpected an edge between nodes of these degrees is: 1 − min(1, k_i k_j / 2m)."""
    return 1.0 - min(1.0, degree * other / volume)


@kernel
def _tally(
    graph: GraphArrays,
    communities: Communities,
    hubs: Bools,
    totals: Totals,
    entries: Entries,
    attribute: Ints,
    counts: Ints,
    inside: Bools,
    slot: Ints,
    own: Floats,
    found: Ints,
) -> None:
    """`slot` maps an attribute to its entry, and is 0 where no member has it."""
    free = 1
    for community in range(len(counts)):
        members = communities.members[
            communities.starts[community] : communities.starts[community + 1]
        ]
        first = free
        for node in members:
            inside[node] = True
            for at in range(graph.attribute_starts[node], graph.attribute_starts[node + 1]):
                if slot[graph.attributes[at]] == 0:
                    slot[graph.attributes[at]] = free
                    attribute[free] = graph.attributes[at]
                    free += 1
        for place, node in enumerate(members):
            hub = hubs[communities.starts[community] + place]
            others = graph.neighbours[graph.starts[node] : graph.starts[node + 1]]
            if hub:
                others = _among(others, members, found)
            _add_member(graph, node, others, hub, community, totals, entries, inside, slot, own)
        for node in members:
            inside[node] = False
        for entry in range(first, free):
            slot[attribute[entry]] = 0
            if attribute[entry] >= graph.numeric_count:
                entries.agreement[entry] += totals.cut_surprise[community]
        counts[community] = free - first


@kernel
def _add_member(
    graph: GraphArrays,
    node: int,
    others: Ints,
    hub: bool,
    community: int,
    totals: Totals,
    entries: Entries,
    inside: Bools,
    slot: Ints,
    own: Floats,
) -> None:
    """Binary agreement is 1 − x_i − x_b + 2 x_i x_b. The caller adds the 1, once for all edges.

    For a `hub`, `others` are only its inner neighbours, and their edges are taken off the cut.
    """
    rows, columns, values = graph.attribute_starts, graph.attributes, graph.values
    links, agreement, degree = entries.links, entries.agreement, graph.degrees[node]
    for at in range(rows[node], rows[node + 1]):
        own[columns[at]] = values[at]
    cut_surprise = inner_surprise = cut_similarity = inner_similarity = 0.0
    cut, sign = (degree, -1.0) if hub else (0.0, 1.0)
    for other in others:
        weight = surprise(degree, graph.degrees[other], graph.volume)
        if inside[other] and other > node:
            inner_surprise += 2 * weight
            for at in range(rows[other], rows[other + 1]):
                product = 2 * own[columns[at]] * values[at]
                links[slot[columns[at]]] += product
                inner_similarity += product
        if hub or not inside[other]:
            weight *= sign
            cut += sign
            cut_surprise += weight
            for at in range(rows[other], rows[other + 1]):
                product = own[columns[at]] * values[at]
                term = product if columns[at] < graph.numeric_count else 2 * product - 1
                agreement[slot[columns[at]]] += weight * term
                cut_similarity += sign * product
    for at in range(rows[node], rows[node + 1]):
        entry = slot[columns[at]]
        own[columns[at]] = 0.0
        entries.mass[entry] += degree * values[at]
        entries.direction[entry] += graph.directions[at]
        entries.amount[entry] += values[at]
        if columns[at] >= graph.numeric_count:
            agreement[entry] -= cut_surprise
    totals.volume[community] += degree
    totals.cut[community] += cut
    totals.outward[community] += 2 * cut > degree
    totals.inner_surprise[community] += inner_surprise
    totals.cut_surprise[community] += cut_surprise
    totals.inner_similarity[community] += inner_similarity
    totals.cut_similarity[community] += cut_similarity
    totals.described[community] += rows[node + 1] > rows[node]
