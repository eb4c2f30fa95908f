"""The conditions that a description may be built from, laid out for the beam search."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse, special

from neoanalytics import limits
from neoanalytics.analyses.describe.method.beam import ItemTable
from neoanalytics.analyses.describe.method.bitsets import Words, bits_of, word_count, words_of
from neoanalytics.analyses.describe.method.rounding import rounded_up
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributes import Attributes
from neoanalytics.kernels.compiled import kernel
from neoanalytics.query.expression import Condition

_COMMON_SHARE = 1 / 64
"""From this share of holders on, a bitset is no longer than the list of them."""
_MOST_CUTS, _FEWEST_CUTS, _CUTS_IN_ALL = 16, 2, 1024  # for one number and for all: each is a bitset


class Vocabulary:
    """What the items of all groups in one graph have in common.

    A binary attribute that only one node has names that node and describes nothing, so it is no
    item. Numeric attributes enter through thresholds, which `items_for` fits to each group.
    If `rounded`, only round thresholds are on offer.
    """

    def __init__(self, attributes: Attributes, rounded: bool = False) -> None:
        binary, numeric = attributes.binary, attributes.numeric_count
        self.size = binary.shape[0]
        self.cuts = int(np.clip(_CUTS_IN_ALL // max(numeric, 1), _FEWEST_CUTS, _MOST_CUTS))
        holders = np.bincount(binary.indices, minlength=binary.shape[1])
        usable = np.argsort(-holders, kind="stable")[: np.count_nonzero(holders > 1)]
        common = np.count_nonzero(holders[usable] >= _COMMON_SHARE * self.size)
        limits.MEMORY.check(
            (common + 2 * numeric * self.cuts) * self.size / 4 + 3 * attributes.numeric.nbytes,
            "Describing groups by these attributes needs about",
            "Choose fewer with --attribute",
        )
        self.binary_attributes = usable + numeric
        self.price = math.log(2 * max(len(usable) + numeric * self.cuts, 1))
        """The nats that it takes to name one condition or its opposite."""
        self.attributes, self.numeric, self.rounded = attributes, attributes.numeric, rounded
        if rounded and numeric:
            self.numeric = np.column_stack(
                [rounded_up(attributes.kind_of(f), self.numeric[:, f]) for f in range(numeric)]
            )
        self.order = np.ascontiguousarray(np.argsort(self.numeric.T, axis=1))
        self.ascending = np.ascontiguousarray(np.sort(self.numeric.T, axis=1))
        self.present = np.count_nonzero(~np.isnan(self.numeric), axis=0)
        self.complete = frozenset(np.flatnonzero(self.present == self.size).tolist())
        """The numeric attributes that no node lacks."""
        rows = binary[:, usable[common:]]
        columns = rows.tocsc()
        self.table = ItemTable(
            _bitsets(binary[:, usable[:common]].tocoo()),
            rows.indptr.astype(np.uint64),
            rows.indices.astype(np.uint32),
            columns.indptr.astype(np.int64),
            columns.indices.astype(np.int64),
            pd.unique(rows.indices).astype(np.int64),
            words_of(bits_of(columns.indices, self.size), self.size),
            special.xlogy(np.arange(self.size + 1.0), np.arange(self.size + 1.0)),
        )

    def items_for(self, group: Ints) -> "Items":
        """The binary items, and thresholds just below and just above values of `group`."""
        if not self.numeric.shape[1]:
            return Items(self, self.table, np.empty((0, 3), np.int64))
        values = np.sort(self.numeric[group].T, axis=1)
        layout = (self.order, self.ascending, self.present)
        cuts, bitsets = _thresholds(np.ascontiguousarray(values), *layout, self.cuts)
        common = np.concatenate([self.table.common, bitsets])
        return Items(self, self.table._replace(common=common), cuts)


@dataclass(frozen=True, eq=False)
class Items:
    """The items for one group: common binary ones, then thresholds, then rare binary ones."""

    vocabulary: Vocabulary
    table: ItemTable
    cuts: Ints
    """For each threshold: its attribute, how many values lie below it, and 1 if it means `>`."""

    def holders(self, item: int) -> int:
        """The set of nodes that have `item`."""
        table, rare = self.table, item - len(self.table.common)
        if rare < 0:
            return int.from_bytes(table.common[item].tobytes(), "little")
        nodes = table.column_nodes[table.column_starts[rare] : table.column_starts[rare + 1]]
        return bits_of(nodes, self.vocabulary.size)

    def attribute(self, item: int) -> int:
        cut = item - len(self.vocabulary.table.common)
        if 0 <= cut < len(self.cuts):
            return int(self.cuts[cut, 0])
        return int(self.vocabulary.binary_attributes[item if cut < 0 else item - len(self.cuts)])

    def condition(self, item: int) -> Condition:
        vocabulary = self.vocabulary
        cut = item - len(vocabulary.table.common)
        if not 0 <= cut < len(self.cuts):
            return Condition(self.attribute(item))
        attribute, below, above = self.cuts[cut].tolist()
        values = vocabulary.ascending[attribute, : vocabulary.present[attribute]]
        value = float(values[below - 1])
        if not vocabulary.rounded:
            value = round_between(value, float(values[below]) if below < len(values) else value + 1)
        as_printed = vocabulary.attributes.spell(attribute, value)
        with suppress(InputError):  # a date past the year 9999 is printed, but not read
            value = vocabulary.attributes.parse(attribute, as_printed)
        rest = 0
        if (rests := vocabulary.attributes.rests.get(attribute)) is not None:
            # The search took all that round to the threshold as equal to it.
            rest = int(rests[vocabulary.attributes.numeric[:, attribute] == value].max(initial=0))
        return Condition(attribute, ">" if above else "<=", value, rest)


def round_between(low: float, high: float) -> float:
    """A number with few decimals from `low` up to, but not including, `high`.

    >>> round_between(0.33333, 0.5), round_between(1989.0, 1994.0), round_between(12.49, 12.51)
    (0.4, 1989.0, 12.5)
    """
    for decimals in range(15):
        value = round(low, decimals)
        value = value if value >= low else round(value + 10**-decimals, decimals)
        if low <= value < high:
            return value
    return low


def _bitsets(ones: sparse.coo_array) -> Words:
    words = np.zeros((ones.shape[1], word_count(ones.shape[0])), np.uint64)
    bits = np.uint64(1) << (ones.row & 63).astype(np.uint64)
    np.bitwise_or.at(words, (ones.col, ones.row >> 6), bits)
    return words


@kernel
def _thresholds(
    values: Floats, order: Ints, ascending: Floats, present: Ints, most: int
) -> tuple[Ints, Words]:
    """`Items.cuts` and their bitsets, from each attribute's sorted `values` in the group.

    Up to `most` evenly spaced values, the extremes among them, each give "at most this" and "at
    least this". If the group has no value, "at most the maximum" asks whether there is one.
    """
    count, words = 0, (order.shape[1] + 63) // 64
    cuts = np.empty((2 * most * len(values), 3), np.int64)
    bitsets = np.empty((len(cuts), words), np.uint64)
    for attribute in range(len(values)):
        total, known = present[attribute], 0
        for value in values[attribute]:
            known += 0 if np.isnan(value) else 1
        for above in range(2):
            running, passed = np.zeros(words, np.uint64), 0
            for step in range(most if known else 1 - above):
                rank = (most - 1 - step if above else step) * (known - 1) // (most - 1)
                bound, before = values[attribute, rank] if known else np.inf, passed
                while passed < total:
                    place = total - 1 - passed if above else passed
                    value, node = ascending[attribute, place], order[attribute, place]
                    if value < bound if above else value > bound:
                        break
                    running[node >> 6] |= np.uint64(1) << np.uint64(node & 63)
                    passed += 1
                if passed > before:
                    upper = above and passed < total
                    cuts[count, 0], cuts[count, 2] = attribute, 1 if upper else 0
                    cuts[count, 1] = total - passed if upper else passed
                    for word in range(words):
                        bitsets[count, word] = running[word]
                    count += 1
    return cuts[:count], bitsets[:count]
