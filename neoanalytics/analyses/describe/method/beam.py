"""Beam search for the itemset that best separates the members of one cell from the others."""

from typing import NamedTuple

import numpy as np

from neoanalytics.analyses.describe.method.bitsets import Words, ones
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.kernels.compiled import kernel
from neoanalytics.stats import ROUNDING

_ONE = np.uint64(1)
_SPARSE = 2
"""A word costs about this many times as much where the empty ones are skipped."""


class ItemTable(NamedTuple):
    """Which nodes have which items. Common items come first, and rare ones are numbered on."""

    common: Words
    """(common items, words) a bitset in each row."""
    row_starts: Ints
    row_items: Ints
    """The rare items of each node, counted from 0, as CSR. Unsigned indices need no test."""
    column_starts: Ints
    column_nodes: Ints
    """The nodes of each rare item, as CSC."""
    rare_items: Ints
    """Each once, in the order of `row_items`."""
    rare_holders: Words
    """The nodes that have any."""
    x_log_x: Floats
    """k log k for each count k."""


@kernel
def best_itemset(
    table: ItemTable, cell: Words, members: Words, width: int, depth: int, price: float
) -> Ints:
    """The itemset of up to `depth` items with the most information gain within `cell`.

    Each level keeps the `width` best itemsets that cover different nodes, and extends them. The
    shortest wins a tie. Each item takes `price` nats off the gain, and the itemset is empty if
    none is left with any.
    """
    items = len(table.common) + len(table.column_starts) - 1
    counts, found = np.zeros((2, items), np.int64), np.empty(items + 1, np.int64)
    covers = np.zeros((2, width + 1, len(cell)), np.uint64)
    itemsets = np.zeros((2, width + 1, depth), np.int64)
    size = inside = 0
    for word in range(len(cell)):
        covers[0, 0, word] = cell[word]
        size += ones(cell[word])
        inside += ones(cell[word] & members[word])
    least = _entropy(table.x_log_x, inside, size) - ROUNDING
    best, parents, hopes = np.empty(0, np.int64), 1, np.full(width, np.inf)
    for level in range(depth):
        old, new = level % 2, 1 - level % 2
        left, kept, worst = np.full(width, np.inf), 0, 0
        for parent in range(parents):
            cover = covers[old, parent]
            covered, _, found_count = count_items(table, cover, members, counts, found)
            for item in found[:found_count]:
                holders, hits = counts[0, item], counts[1, item]
                counts[0, item] = counts[1, item] = 0
                entropy = _split(table.x_log_x, inside, size, hits, holders)
                if not 0 < holders < covered or entropy >= left[worst] - ROUNDING:
                    continue
                if not _admit(table, cover, item, covers[new], left, entropy, worst):
                    continue
                for place in range(level):
                    itemsets[new, worst, place] = itemsets[old, parent, place]
                itemsets[new, worst, level] = item
                # Entropy is concave, so no part of these nodes leaves less than a pure one.
                hopes[worst] = min(
                    _split(table.x_log_x, inside, size, hits, hits),
                    _split(table.x_log_x, inside, size, 0, holders - hits),
                )
                cost = entropy + price * (level + 1)
                if cost < least:
                    least, best = cost - ROUNDING, itemsets[new, worst, : level + 1].copy()
                kept = min(kept + 1, width)
                worst = _largest(left)
        parents = 0
        for slot in range(kept):
            if hopes[slot] + price * (level + 2) < least:
                parents = kept
    return best


@kernel
def count_items(
    table: ItemTable, cover: Words, members: Words, counts: Ints, found: Ints
) -> tuple[int, int, int]:
    """Count each item's holders within `cover`, and the members among them, into `counts`.

    Returns the size of `cover`, its members, and how many items were listed in `found`, which
    needs one spare place.
    """
    listed = common = len(table.common)
    holders, hits = counts[0], counts[1]
    for item in range(common):
        found[item] = item
    covered = _count_common(table.common, cover, cover, holders)
    belonging = _count_common(table.common, cover, members, hits)
    everyone, first = covered == len(table.row_starts) - 1, np.uint64(common)
    for at in range(len(table.rare_items) if everyone else 0):  # their holders are known
        rare = table.rare_items[at]
        holders[common + rare] = table.column_starts[rare + 1] - table.column_starts[rare]
        found[listed] = common + rare
        listed += 1
    for word in range(len(cover)):
        nodes = cover[word] & (members[word] if everyone else table.rare_holders[word])
        while nodes:
            lowest = nodes & ~(nodes - _ONE)
            nodes ^= lowest
            node = 64 * word + ones(lowest - _ONE)
            start, end = table.row_starts[node], table.row_starts[node + 1]
            for place in range(start, end if lowest & members[word] else start):
                hits[first + np.uint64(table.row_items[place])] += 1
            for place in range(start, start if everyone else end):
                entry = first + np.uint64(table.row_items[place])
                found[np.uint64(listed)] = entry
                listed += 1 if holders[entry] == 0 else 0
                holders[entry] += 1
    return covered, belonging, listed


@kernel
def _count_common(common: Words, one: Words, other: Words, counts: Ints) -> int:
    """How many nodes are in both sets, with the holders of each common item among them."""
    nodes, places = np.empty(len(one), np.uint64), np.empty(len(one), np.uint64)
    size = used = 0
    for word in range(len(one)):
        nodes[word], places[used] = one[word] & other[word], word
        size += ones(nodes[word])
        used += 1 if nodes[word] else 0
    for item in range(len(common)):
        count = 0
        if _SPARSE * used < len(nodes):
            for at in range(used):
                count += ones(common[item, places[at]] & nodes[places[at]])
        else:
            for word in range(len(nodes)):
                count += ones(common[item, word] & nodes[word])
        counts[item] = count
    return size


@kernel
def _admit(
    table: ItemTable, cover: Words, item: int, beam: Words, left: Floats, entropy: float, slot: int
) -> bool:
    """Put the part of `cover` that has `item` in a slot of `beam`, unless it is there already."""
    trial, rare = beam[len(left)], item - len(table.common)
    for word in range(len(cover)):
        trial[word] = cover[word] & table.common[item, word] if rare < 0 else np.uint64(0)
    if rare >= 0:
        for node in table.column_nodes[table.column_starts[rare] : table.column_starts[rare + 1]]:
            trial[node >> 6] |= cover[node >> 6] & (_ONE << np.uint64(node & 63))
    for other in range(len(left)):
        word = 0
        while left[other] == entropy and word < len(cover) and beam[other, word] == trial[word]:
            word += 1
        if word == len(cover):
            return False
    for word in range(len(cover)):
        beam[slot, word] = trial[word]
    left[slot] = entropy
    return True


@kernel
def _largest(values: Floats) -> int:
    largest = 0
    for place in range(len(values)):
        if values[place] > values[largest]:
            largest = place
    return largest


@kernel
def _split(x_log_x: Floats, inside: int, size: int, hits: int, holders: int) -> float:
    """The entropy that is left once `holders`, with `hits` members, are set apart."""
    return _entropy(x_log_x, hits, holders) + _entropy(x_log_x, inside - hits, size - holders)


@kernel
def _entropy(x_log_x: Floats, hits: int, size: int) -> float:
    """The entropy of membership among `size` nodes, times `size`."""
    everyone, members, others = np.uint64(size), np.uint64(hits), np.uint64(size - hits)
    return float(x_log_x[everyone] - x_log_x[members] - x_log_x[others])
