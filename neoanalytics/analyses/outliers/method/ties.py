"""The relationships of a graph, by the label that they leave, their step and their other end."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.model import NEARLY_ONE
from neoanalytics.graph.routes import Route
from neoanalytics.graph.typed import TypedGraph


@dataclass(frozen=True, eq=False)
class Tie:
    """One step from the nodes of a label to those of another. Nodes are numbered in their label."""

    route: Route
    tails: Ints
    heads: Ints
    """Each pair once."""
    repeats: Ints | None
    """The relationships of each pair, if any has several."""
    size: int
    ends: Ints
    """The graph's node for each number in `heads`."""

    @cached_property
    def counts(self) -> Ints:
        """Each tail's distinct neighbours."""
        return np.bincount(self.tails, minlength=self.size)

    @cached_property
    def sharers(self) -> Ints:
        """Each head's distinct tails."""
        return np.bincount(self.heads, minlength=len(self.ends))

    @property
    def relationships(self) -> Ints:
        if self.repeats is None:
            return self.counts
        return np.bincount(self.tails, self.repeats, self.size).astype(np.int64)

    @property
    def to_many(self) -> bool:
        return len(self.tails) > NEARLY_ONE * int(np.count_nonzero(self.counts))

    @property
    def shared(self) -> bool:
        return len(self.tails) > NEARLY_ONE * int(np.count_nonzero(self.sharers))

    def matrix(self) -> sparse.csr_array:
        ones = np.ones(len(self.tails), np.float32)
        return sparse.csr_array((ones, (self.tails, self.heads)), (self.size, len(self.ends)))

    def among(self, kept: Ints, *, both: bool) -> "Tie":
        """From the `kept` tails only, and if `both`, only to them."""
        number = np.full(self.size, -1, np.int32)
        number[kept] = np.arange(len(kept))
        tails, heads = number[self.tails], number[self.heads] if both else self.heads
        inside = (tails >= 0) & (heads >= 0)
        repeats = None if self.repeats is None else self.repeats[inside]
        ends = self.ends[kept] if both else self.ends
        return Tie(self.route, tails[inside], heads[inside], repeats, len(kept), ends)


def ties_of(
    graph: TypedGraph, names: Sequence[str], label: Ints, symmetric: Collection[str]
) -> tuple[dict[str, Ints], dict[str, list[Tie]]]:
    """The nodes of each type, and the ties that leave them. Node i is of `names[label[i]]`."""
    members = [np.flatnonzero(label == at) for at in range(len(names))]
    number = np.empty(len(label), np.int32)
    for own in members:
        number[own] = np.arange(len(own))
    found: dict[str, list[Tie]] = defaultdict(list)
    for kind in graph.types:
        start, end = graph.start[graph.span(kind)], graph.end[graph.span(kind)]
        if kind in symmetric:
            back = start != end
            pairs = np.r_[start, end[back]].astype(np.int64) << 32 | np.r_[end, start[back]]
            pairs.sort()
            start, end = pairs >> 32, pairs & 0xFFFFFFFF
        both = label[start] * len(names) + label[end]
        joined = np.flatnonzero(np.bincount(both)).tolist()
        for pair in joined:
            near, far = divmod(pair, len(names))
            part = both == pair if len(joined) > 1 else slice(None)
            tails, heads, repeats = _distinct(number[start[part]], number[end[part]])
            there = Route(((kind, None if kind in symmetric else True),), names[far])
            found[names[near]].append(
                Tie(there, tails, heads, repeats, len(members[near]), members[far])
            )
            if kind not in symmetric:
                back_again = Route(((kind, False),), names[near])
                found[names[far]].append(
                    Tie(back_again, heads, tails, repeats, len(members[far]), members[near])
                )
    return dict(zip(names, members, strict=True)), found


def _distinct(tails: Ints, heads: Ints) -> tuple[Ints, Ints, Ints | None]:
    """Sorted pairs, each once, and how often each came if any came again."""
    first = np.r_[True, (tails[1:] != tails[:-1]) | (heads[1:] != heads[:-1])]
    if first.all():
        return tails, heads, None
    return tails[first], heads[first], np.diff(np.flatnonzero(np.r_[first, True]))
