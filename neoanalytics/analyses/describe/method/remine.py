"""ReMine (Zimmermann, Bringmann and Rückert): itemsets that split a graph into pure cells."""

from dataclasses import dataclass
from functools import reduce
from operator import and_, or_

from neoanalytics.analyses.describe.method.beam import best_itemset
from neoanalytics.analyses.describe.method.bitsets import words_of
from neoanalytics.analyses.describe.method.items import Items


@dataclass(frozen=True)
class Split:
    """The outcome of ReMine. Sets of nodes are bitsets."""

    itemsets: tuple[tuple[int, ...], ...]
    holders: dict[int, int]
    """The nodes that have each item of the itemsets."""
    cells: tuple[int, ...]
    """The cells in which members are the majority. No item tells two nodes of a cell apart."""

    @property
    def nodes(self) -> int:
        """The nodes that ReMine takes for members."""
        return reduce(or_, self.cells, 0)


def remine(items: Items, group: int, beam: int, itemset_size: int, recursions: int) -> Split:
    """Find the best itemset of every mixed cell, split all cells by all of them, and repeat.

    In the end the cells are also split by each item alone. Complexity has already paid for the
    items, and this finds members whom the itemsets as wholes leave among strangers.
    """
    size = items.vocabulary.size
    members = words_of(group, size)
    cells, searched = [(1 << size) - 1], set()
    itemsets: dict[int, tuple[int, ...]] = {}
    holders: dict[int, int] = {}
    for _ in range(recursions):
        mixed = [cell for cell in cells if cell & group != cell and cell not in searched]
        searched.update(mixed)
        for cell in mixed:
            words = words_of(cell, size)
            itemset = best_itemset(items.table, words, members, beam, itemset_size, 0.0).tolist()
            if not itemset:
                continue
            holders |= {item: items.holders(item) for item in itemset if item not in holders}
            cover = reduce(and_, (holders[item] for item in itemset))
            itemsets.setdefault(cover, tuple(itemset))
            cells = halved(cells, cover, group)
    for cover in holders.values():
        cells = halved(cells, cover, group)
    return Split(tuple(itemsets.values()), holders, majorities(cells, group))


def majorities(cells: list[int], group: int) -> tuple[int, ...]:
    """The cells in which most nodes are members."""
    return tuple(cell for cell in cells if 2 * (cell & group).bit_count() > cell.bit_count())


def halved(cells: list[int], cover: int, group: int) -> list[int]:
    """`cells` split by `cover`. Those without members need no further thought."""
    halves = []
    for cell in cells:
        inside = cell & cover
        if inside in (0, cell):
            halves.append(cell)
        else:
            halves += [half for half in (inside, cell ^ inside) if half & group]
    return halves
