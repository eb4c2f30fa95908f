"""ReMine on a budget: a description grows by one condition at a time, and may stop at any."""

from collections import Counter
from collections.abc import Iterable, Iterator

from neoanalytics.analyses.describe.method.beam import best_itemset
from neoanalytics.analyses.describe.method.bitsets import words_of
from neoanalytics.analyses.describe.method.items import Items
from neoanalytics.analyses.describe.method.outcome import Settings
from neoanalytics.analyses.describe.method.remine import halved

_ENDS_OF_A_RANGE = 2


def growing(
    items: Items, group: int, settings: Settings, thrifty: bool = False
) -> Iterator[tuple[dict[int, int], list[int]]]:
    """After each further item that fits the budget: each item's nodes, and the cells with members.

    As in `remine`, each recursion seeks the best itemset of every mixed cell, here the cell with
    the most misfits first. Items that gain more information than it takes to name them come
    first. Unless `thrifty`, what is then left of the budget goes to any that gain something.
    """
    size, beam = items.vocabulary.size, settings.beam
    members, cells = words_of(group, size), [(1 << size) - 1]
    holders: dict[int, int] = {}

    for price in [items.vocabulary.price] if thrifty else [items.vocabulary.price, 0.0]:
        searched: set[int] = set()
        for _ in range(settings.recursions):
            mixed = [cell for cell in cells if cell & group != cell and cell not in searched]
            searched.update(mixed)
            for cell in sorted(mixed, key=lambda cell: -_misfits(cell, group)):
                if not (depth := _room(items, holders, settings)):
                    return
                words = words_of(cell, size)
                for item in best_itemset(items.table, words, members, beam, depth, price).tolist():
                    if item not in holders and within_budget(items, [*holders, item], settings):
                        holders[item] = items.holders(item)
                        cells = halved(cells, holders[item], group)
                        yield dict(holders), cells


def within_budget(items: Items, chosen: Iterable[int], settings: Settings) -> bool:
    """Few enough attributes, and no number cut into more than one range."""
    uses = Counter(map(items.attribute, chosen))
    few = not settings.max_attributes or len(uses) <= settings.max_attributes
    return few and max(uses.values()) <= _ENDS_OF_A_RANGE


def _room(items: Items, chosen: Iterable[int], settings: Settings) -> int:
    """How long the next itemset may be. A range can still be closed when the budget is spent."""
    if not settings.max_attributes:
        return settings.itemset_size
    uses, numbers = Counter(map(items.attribute, chosen)), items.vocabulary.numeric.shape[1]
    half_open = any(attribute < numbers and count == 1 for attribute, count in uses.items())
    return min(settings.itemset_size, settings.max_attributes - len(uses)) or int(half_open)


def _misfits(cell: int, group: int) -> int:
    return min((cell & group).bit_count(), (cell & ~group).bit_count())
