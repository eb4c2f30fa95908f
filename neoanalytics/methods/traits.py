"""What explains a group: the traits that are common inside it and rare among comparable nodes.

A trait is a binary attribute, or a range of a numeric one between round thresholds. With `share`
the part of the members that have it, and `elsewhere` that of the other nodes it applies to:

- It is *telling* if share ≥ 1/3 and elsewhere ≤ 0.6 × share. The order is by
  (share − elsewhere)² / share, times the part of the group that it applies to.
- Its *chance* is the hypergeometric tail, times the number of tries. That is a weighted Bonferroni
  correction: a member has t attributes on average, and one that a part f of all nodes has counts as
  t / f tries. Unlike a count of columns, this is the same whichever part of the graph was read.

The test takes the groups as given. If they were chosen for their attributes, it flatters them.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.attributes import Attributes
from neoanalytics.methods.thresholds import ladder
from neoanalytics.stats import LEVEL
from neoanalytics.stats.chance import hypergeometric_tail
from neoanalytics.stats.groups import listed_membership

LEAST_SHARE = 1 / 3  # what fewer members have does not describe the group
MOST_ELSEWHERE = 0.6  # in a large group a slight excess is beyond chance, and yet no mark
_COVERS = (1.0, 0.9, 0.7, 0.5)
"""The parts of the members that the candidate ranges of a number hold."""
ALIKE, _ALIKE_IF_RESPELT = 0.9, 0.5  # holders in common, from which a second trait adds nothing
_SPARES = 4
"""Candidates kept for each trait that is wanted, since some will be folded."""
_LONGEST_LIST = 64
"""The places of a longer list of numbers mean nothing to a reader."""

Ladders = Mapping[int, tuple[Floats, Ints]]
"""For each number, its thresholds from −∞ to ∞, and how many nodes lie below each."""


class Found(NamedTuple):
    """One trait of one group."""

    attribute: int
    low: float
    high: float
    """Of a number, low ≤ value < high. Both are infinite for a binary attribute."""
    holders: int
    members: int
    """The members that have it, and those that it applies to."""
    share: float
    elsewhere: float
    chance: float
    """At most this share of random groups has any trait as unlikely. It may pass 1."""


@dataclass(frozen=True, eq=False)
class Background:
    """The nodes that groups are compared with, members included."""

    comparable: Ints
    """(d,) the nodes that each attribute applies to."""
    holders: Ints
    """(b,) the nodes that have each binary attribute."""
    ladders: Ladders

    @classmethod
    def of(cls, attributes: Attributes) -> "Background":
        """All the nodes that `attributes` holds."""
        comparable = np.zeros(len(attributes), np.int64)
        for span in _properties(attributes):
            comparable[span] = attributes.applies(span.start).sum()
        holders = np.bincount(attributes.binary.indices, minlength=attributes.binary.shape[1])
        return cls(comparable, holders, ladders_of(attributes, lambda: [attributes]))

    @classmethod
    def around(cls, part: Attributes, node_count: int, ladders: Ladders) -> "Background":
        """The whole graph, from the statistics that a part of it carries."""
        holders = np.rint(part.frequency * node_count).astype(np.int64)
        comparable = np.zeros(len(part), np.int64)
        for span in _properties(part):
            comparable[span] = part.comparable(span.start)
        return cls(comparable, holders, ladders)


def ladders_of(attributes: Attributes, parts: Callable[[], Iterable[Attributes]]) -> Ladders:
    """The numbers' thresholds. `parts` holds each node once, and is read only if there are any."""
    numbers = np.flatnonzero(_speakable(attributes)[: attributes.numeric_count]).tolist()
    if not numbers:
        return {}
    values = np.vstack([part.numeric[:, numbers] for part in parts()]).T
    ladders = {}
    for attribute, column in zip(numbers, values, strict=True):
        ordered = np.sort(column[~np.isnan(column)])
        cuts = np.r_[-np.inf, ladder(attributes.kind_of(attribute), ordered), np.inf]
        ladders[attribute] = cuts, np.asarray(ordered.searchsorted(cuts))
    return ladders


def find_traits(
    attributes: Attributes,
    groups: Sequence[Ints] | sparse.csr_array,
    *,
    most: int = 3,
    level: float = LEVEL,
    ignored: Bools | None = None,
    background: Background | None = None,
) -> list[list[Found]]:
    """Each group's best traits whose chance is at most `level`, without near-duplicates.

    Groups are rows of `attributes`, or a (groups, n) matrix of ones, and may overlap. They are
    compared with its other rows, unless it is a part of a graph and `background` is the whole.
    `ignored` (d,) marks attributes that must not explain them.
    """
    size = len(attributes.numeric)
    matrix = groups if isinstance(groups, sparse.csr_array) else listed_membership(groups, size)
    traits: list[list[Found]] = [[] for _ in range(matrix.shape[0])]
    if not len(attributes) or not traits:
        return traits
    usable = _speakable(attributes) & (True if ignored is None else ~ignored)
    counter = _Counter(attributes, matrix, usable, background or Background.of(attributes))
    table = np.hstack([_judged(each, level) for each in counter.candidates()])
    table = table[:, np.lexsort((table[2], -table[1], table[0]))]
    place = np.arange(table.shape[1]) - np.searchsorted(table[0], table[0])
    for group, _, attribute, low, high, holders, members, *rest in table.T[
        place < most * _SPARES
    ].tolist():
        if len(kept := traits[int(group)]) < most:
            trait = Found(int(attribute), low, high, int(holders), int(members), *rest)
            if not any(counter.repeats(int(group), trait, better) for better in kept):
                kept.append(trait)
    return traits


class _Candidates(NamedTuple):
    """Possible traits. The fields broadcast to one length."""

    group: Ints
    attribute: Ints | int
    low: Floats | float
    high: Floats | float
    holders: Floats
    members: Floats
    size: Floats
    all_holders: Ints
    everyone: Ints
    tries: Floats


class _Counter:
    """Counts the holders of every candidate, for all groups at once."""

    def __init__(
        self, attributes: Attributes, groups: sparse.csr_array, usable: Bools, whole: Background
    ) -> None:
        self.attributes, self.usable, self.whole = attributes, usable, whole
        self.groups = groups.astype(np.float64)
        self.sizes = np.diff(self.groups.indptr).astype(np.float64)
        self.numbers = np.flatnonzero(usable[: attributes.numeric_count])
        held = attributes.binary @ usable[attributes.numeric_count :].astype(np.float64)
        held += (~np.isnan(attributes.numeric))[:, self.numbers].sum(axis=1)
        self.held = np.maximum(self.groups @ held / np.maximum(self.sizes, 1), 1)
        spans = _properties(attributes)
        self.starts = [span.start for span in spans]
        self.members = np.array([self.groups @ attributes.applies(at) for at in self.starts])

    def candidates(self) -> Iterator[_Candidates]:
        yield self._tokens()
        for attribute in self.numbers.tolist():
            yield self._ranges(attribute)

    def repeats(self, group: int, trait: Found, better: Found) -> bool:
        """Whether two tokens say the same: as many hold both, or they differ only in spelling."""
        first = self.attributes.numeric_count
        if min(trait.attribute, better.attribute) < first:
            return False
        columns = [trait.attribute - first, better.attribute - first]
        fewer, more = sorted(self.whole.holders[columns].tolist())
        one, other = (_value(self.attributes.names[first + column]) for column in columns)
        respelt = bool(one) and one == other
        if not respelt and fewer < ALIKE * more:
            return False
        both = trait.holders + better.holders - trait.members
        if both < min(trait.holders, better.holders):
            rows = self.groups.indices[self.groups.indptr[group] : self.groups.indptr[group + 1]]
            both = int(np.sum(self.attributes.binary[rows][:, columns].sum(axis=1) == 2))
        return both >= (_ALIKE_IF_RESPELT if respelt else ALIKE) * max(
            trait.holders, better.holders
        )

    def _members(self, attribute: Ints | int, group: Ints) -> Floats:
        return self.members[np.searchsorted(self.starts, attribute, side="right") - 1, group]

    def _tokens(self) -> _Candidates:
        counts = sparse.coo_array(self.groups @ self.attributes.binary)
        attribute = counts.col + self.attributes.numeric_count
        members = self._members(attribute, counts.row)
        kept = self.usable[attribute] & (counts.data >= LEAST_SHARE * members)
        group, attribute = counts.row[kept], attribute[kept]
        holders, everyone = self.whole.holders[counts.col[kept]], self.whole.comparable[attribute]
        inside = counts.data[kept], members[kept], self.sizes[group]
        tries = self.held[group] * everyone / holders
        return _Candidates(group, attribute, -np.inf, np.inf, *inside, holders, everyone, tries)

    def _ranges(self, attribute: int) -> _Candidates:
        """For each cover, the narrowest range open below, open above, and around the middle."""
        cuts, all_below = self.whole.ladders[attribute]
        rungs = np.searchsorted(cuts, self.attributes.numeric[:, attribute], side="right")
        group = np.arange(len(self.sizes))
        cells = np.repeat(group, np.diff(self.groups.indptr)) * (len(cuts) + 1)
        counts = np.bincount(cells + rungs[self.groups.indices], None, len(group) * (len(cuts) + 1))
        below = counts.reshape(len(group), -1)[:, :-1].cumsum(axis=1)
        present, top = below[:, -1:], np.full(len(group), len(cuts) - 1)
        ends = []
        for cover in _COVERS:
            spare = np.floor((1 - cover) * present + 1e-9)
            low, inner_low = ((below <= out).sum(axis=1) - 1 for out in (spare, spare // 2))
            high, inner_high = ((below < present - out).sum(axis=1) for out in (spare, spare // 2))
            ends += [(low, top), (top * 0, high), (inner_low, inner_high)]
        low, high = (np.concatenate(side) for side in zip(*ends, strict=True))
        group, closed = np.tile(group, len(ends)), (low > 0).astype(int) + (high < len(cuts) - 1)
        group, low, high, closed = (
            a[(low < high) & (closed > 0)] for a in (group, low, high, closed)
        )
        return _Candidates(
            group,
            attribute,
            cuts[low],
            cuts[high],
            below[group, high] - below[group, low],
            self._members(attribute, group),
            self.sizes[group],
            all_below[high] - all_below[low],
            self.whole.comparable[attribute],
            self.held[group] * np.where(closed == 1, 4 * len(_COVERS), len(cuts) * len(_COVERS)),
        )


def _judged(candidates: _Candidates, level: float) -> Floats:
    """Rows of group, strength and the fields of `Found`: the best of each group and attribute."""
    table = np.array(np.broadcast_arrays(*candidates), np.float64)
    others = candidates.everyone - candidates.members
    share = candidates.holders / np.maximum(candidates.members, 1)
    elsewhere = (candidates.all_holders - candidates.holders) / np.maximum(others, 1)
    telling = (share >= LEAST_SHARE) & (elsewhere <= MOST_ELSEWHERE * share) & (others > 0)
    table, share, elsewhere = table[:, telling], share[telling], elsewhere[telling]
    group, attribute, low, high, holders, members, size, all_holders, everyone, tries = table
    chance = hypergeometric_tail(holders, members, all_holders, everyone) * tries
    strength = (share - elsewhere) ** 2 / share * members / size
    found = np.array(
        [group, strength, attribute, low, high, holders, members, share, elsewhere, chance]
    )[:, chance <= level]
    found = found[:, np.lexsort((-found[1], found[2], found[0]))]
    return found[:, np.diff(found[[0, 2]], prepend=-1).any(axis=0)]


def _properties(attributes: Attributes) -> list[slice]:
    """The attributes of each property, which apply to the same nodes."""
    bounds = sorted({0, *attributes.offsets, len(attributes)})
    return [slice(start, stop) for start, stop in pairwise(bounds)]


def from_property(attributes: Attributes, name: str | None) -> Bools:
    """(d,) the attributes that come from the property `name`."""
    marked = np.zeros(len(attributes), bool)
    for span in _properties(attributes) if attributes.encodings else ():
        marked[span] = attributes.encoding_of(span.start).name == name
    return marked


def _speakable(attributes: Attributes) -> Bools:
    speakable = np.ones(len(attributes), bool)
    for span in _properties(attributes):
        if attributes.kind_of(span.start) == "vector":
            speakable[span] = attributes.encoding_of(span.start).stock().longest <= _LONGEST_LIST
    return speakable


def _value(name: str) -> str:
    """A token's value without case and punctuation, unless it needs its property to be read."""
    value = re.sub(r"[\W_]", "", name.partition("=")[2].casefold())
    return "" if value in ("true", "false", "yes", "no") or value.isdigit() else value
