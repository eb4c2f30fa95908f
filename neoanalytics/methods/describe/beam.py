"""Beam search for the itemset that best separates the members of one cell from the others."""

from typing import NamedTuple

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.compiled import kernel
from neoanalytics.methods.describe.bitsets import Words, ones

_TOLERANCE = 1e-9
_ONE = np.uint64(1)


class ItemTable(NamedTuple):
    """Which nodes have which items. Common items come first, and rare ones are numbered on."""

    common: Words
    """(words, common items) a bitset in each column."""
    row_starts: Ints
    row_items: Ints
    """The rare items of each node, counted from 0, as CSR."""
    column_starts: Ints
    column_nodes: Ints
    """The nodes of each rare item, as CSC."""
    x_log_x: Floats
    """k log k for each count k."""


def best_itemset(
    table: ItemTable, cell: Words, members: Words, width: int, depth: int, price: float = 0.0
) -> Ints:
    """The itemset of up to `depth` items with the most information gain within `cell`.

    Each level keeps the `width` best itemsets that cover different nodes, and extends them. The
    shortest wins a tie. Each item takes `price` nats off the gain, and the itemset is empty if
    none is left with any.
    """
    return _best_itemset(table, cell, members, width, depth, price)


@kernel
def _best_itemset(
    table: ItemTable, cell: Words, members: Words, width: int, depth: int, price: float
) -> Ints:
    items = table.common.shape[1] + len(table.column_starts) - 1
    counts, found = np.zeros((2, items), np.int64), np.empty(items, np.int64)
    covers = np.zeros((2, width + 1, len(cell)), np.uint64)
    itemsets = np.zeros((2, width + 1, depth), np.int64)
    size = inside = 0
    for word in range(len(cell)):
        covers[0, 0, word] = cell[word]
        size += ones(cell[word])
        inside += ones(cell[word] & members[word])
    least = _entropy(table.x_log_x, inside, size) - _TOLERANCE
    best, parents = np.empty(0, np.int64), 1
    for level in range(depth):
        old, new = level % 2, 1 - level % 2
        left, kept, worst = np.full(width, np.inf), 0, 0
        for parent in range(parents):
            cover = covers[old, parent]
            covered, _, found_count = count_items(table, cover, members, counts, found)
            for item in found[:found_count]:
                holders, hits = counts[0, item], counts[1, item]
                counts[0, item] = counts[1, item] = 0
                entropy = _entropy(table.x_log_x, hits, holders)
                entropy += _entropy(table.x_log_x, inside - hits, size - holders)
                if not 0 < holders < covered or entropy >= left[worst] - _TOLERANCE:
                    continue
                if not _admit(table, cover, item, covers[new], left, entropy, worst):
                    continue
                for place in range(level):
                    itemsets[new, worst, place] = itemsets[old, parent, place]
                itemsets[new, worst, level] = item
                cost = entropy + price * (level + 1)
                if cost < least:
                    least, best = cost - _TOLERANCE, itemsets[new, worst, : level + 1].copy()
                kept = min(kept + 1, width)
                worst = _largest(left)
        parents = kept if least > price * (level + 2) else 0
    return best


@kernel
def count_items(
    table: ItemTable, cover: Words, members: Words, counts: Ints, found: Ints
) -> tuple[int, int, int]:
    """Count each item's holders within `cover`, and the members among them, into `counts`.

    Returns the size of `cover`, its members, and how many items were listed in `found`.
    """
    listed = common = table.common.shape[1]
    holders, hits = counts[0], counts[1]
    for item in range(common):
        found[item] = item
    covered = belonging = 0
    for word in range(len(cover)):
        nodes, inside, row = cover[word], cover[word] & members[word], table.common[word]
        covered, belonging = covered + ones(nodes), belonging + ones(inside)
        for item in range(common if nodes else 0):
            holders[item] += ones(row[item] & nodes)
        for item in range(common if inside else 0):
            hits[item] += ones(row[item] & inside)
        while nodes and len(table.row_items):
            lowest = nodes & ~(nodes - _ONE)
            nodes ^= lowest
            node = 64 * word + ones(lowest - _ONE)
            for place in range(table.row_starts[node], table.row_starts[node + 1]):
                item = common + table.row_items[place]
                if not holders[item]:
                    found[listed] = item
                    listed += 1
                holders[item] += 1
                hits[item] += 1 if lowest & inside else 0
    return covered, belonging, listed


@kernel
def _admit(
    table: ItemTable, cover: Words, item: int, beam: Words, left: Floats, entropy: float, slot: int
) -> bool:
    """Put the part of `cover` that has `item` in a slot of `beam`, unless it is there already."""
    trial, rare = beam[len(left)], item - table.common.shape[1]
    for word in range(len(cover)):
        trial[word] = cover[word] & table.common[word, item] if rare < 0 else np.uint64(0)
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
def _entropy(x_log_x: Floats, hits: int, size: int) -> float:
    """The entropy of membership among `size` nodes, times `size`."""
    return float(x_log_x[size] - x_log_x[hits] - x_log_x[size - hits])
