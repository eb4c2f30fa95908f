"""A better fit at the same complexity: exchange a description's items for others, one at a time.

ReMine picks itemsets cell by cell, and so spends several items on a node or two. Here an item is
judged by the misfits that it removes from all cells together.
"""

from collections.abc import Collection, Iterable
from functools import reduce

import numpy as np

from neoanalytics.analyses.describe.method.beam import ItemTable, count_items
from neoanalytics.analyses.describe.method.bitsets import Words, words_of
from neoanalytics.analyses.describe.method.items import Items
from neoanalytics.analyses.describe.method.remine import Split, halved, majorities
from neoanalytics.graph.arrays import Ints
from neoanalytics.kernels.compiled import kernel


def exchange(items: Items, group: int, chosen: Collection[int]) -> Split:
    """As many items as `chosen`, with no single exchange left that would save a misfit.

    A *misfit* is a node in the minority of its cell, where all items split all cells.
    """
    size = items.vocabulary.size
    holders = {item: items.holders(item) for item in chosen}
    everyone = (1 << size) - 1

    def cells_of(covers: Iterable[int]) -> list[int]:
        return reduce(lambda cells, cover: halved(cells, cover, group), covers, [everyone])

    unchanged, members = 0, words_of(group, size)
    while unchanged < len(holders):
        item, *others = holders
        cells = cells_of(holders[other] for other in others)
        mixed = [words_of(cell, size) for cell in cells if cell & group != cell]
        unchanged += 1
        if mixed:
            saved = _misfits_saved(items.table, np.array(mixed), members)
            best = int(saved.argmax())
            if saved[best] > saved[item]:
                del holders[item]
                item, holders[best], unchanged = best, items.holders(best), 1
        holders[item] = holders.pop(item)  # to the back of the queue
    return Split((), holders, majorities(cells_of(holders.values()), group))


@kernel
def _misfits_saved(table: ItemTable, cells: Words, members: Words) -> Ints:
    """For each item, how many fewer misfits `cells` have once it has split them."""
    items = len(table.common) + len(table.column_starts) - 1
    counts, found = np.zeros((2, items), np.int64), np.empty(items + 1, np.int64)
    saved = np.zeros(items, np.int64)
    for cell in cells:
        size, inside, listed = count_items(table, cell, members, counts, found)
        for item in found[:listed]:
            hits, strays = counts[1, item], counts[0, item] - counts[1, item]
            counts[0, item] = counts[1, item] = 0
            left = min(hits, strays) + min(inside - hits, size - inside - strays)
            saved[item] += min(inside, size - inside) - left
    return saved
