"""From ReMine's cells to a short query for exactly the same nodes.

Spelt out, every cell would name every itemset. Most combinations of itemsets fit no node, though,
and the query is free to accept those. Each step is greedy, and none multiplies anything out.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

import numpy as np

from neoanalytics.analyses.describe.method.bitsets import Words, nodes_of, ones, words_of
from neoanalytics.analyses.describe.method.items import Items
from neoanalytics.analyses.describe.method.remine import Split
from neoanalytics.graph.arrays import Ints
from neoanalytics.kernels.compiled import kernel
from neoanalytics.query.expression import And, Condition, Expression, Not, joined

_OPPOSITES = {"<=": ">", ">": "<="}


class Literal(NamedTuple):
    """One item that a node must have, or items that it must not have all together."""

    items: tuple[int, ...]
    wanted: bool
    nodes: int
    """The nodes that satisfy it."""


Rule = list[Literal]
"""A conjunction."""


def rules_for(split: Split, size: int) -> list[Rule]:
    """Rules whose union is the union of the cells, the one that adds most nodes first."""
    target, everyone = split.nodes, (1 << size) - 1
    if target in (0, everyone):
        return []
    editor = _Editor(split.holders, everyone, target)
    pool = [editor.literal((item,), wanted) for wanted in (True, False) for item in split.holders]
    pool += [editor.literal(itemset, False) for itemset in split.itemsets if len(itemset) > 1]
    table = np.array([words_of(literal.nodes, size) for literal in pool])
    outsiders = words_of(everyone ^ target, size)
    rules: list[Rule] = []
    left = target
    for cell in sorted(split.cells, key=int.bit_count, reverse=True):
        if cell & left:
            taken = _grow(table, outsiders, words_of(cell, size), words_of(left, size))
            rules.append(editor.trimmed([pool[place] for place in taken]))
            left &= ~editor.cover(rules[-1])
    uses = Counter(item for rule in rules for literal in rule for item in literal.items)
    for item in sorted(uses, key=uses.__getitem__):
        rules = editor.without(rules, item) or rules
    return editor.ordered(rules)


@kernel
def _grow(literals: Words, outsiders: Words, cell: Words, left: Words) -> Ints:
    """Of the `literals` that all of `cell` meets, enough to shut out all `outsiders`.

    Each is the one that shuts out most of those still in, and keeps most of `left`.
    """
    outsiders, left = outsiders.copy(), left.copy()
    fitting, taken = np.ones(len(literals), np.bool_), np.empty(len(literals), np.int64)
    for place in range(len(literals)):
        for word in range(len(cell)):
            fitting[place] &= not cell[word] & ~literals[place, word]
    for count in range(len(literals)):
        most = 0
        for place in range(len(literals)):
            if not fitting[place]:
                continue
            shut_out = kept = 0
            for word in range(len(cell)):
                shut_out += ones(outsiders[word] & ~literals[place, word])
                kept += ones(left[word] & literals[place, word])
            fitting[place] = shut_out > 0
            if shut_out * kept > most:
                most, taken[count] = shut_out * kept, place
        if not most:
            return taken[:count]
        for word in range(len(cell)):
            outsiders[word] &= literals[taken[count], word]
            left[word] &= literals[taken[count], word]
    return taken


def expression_of(rule: Rule, items: Items, plainest: bool = False) -> Expression:
    """A rule as a conjunction. `NOT x <= 3` becomes `x > 3` where x cannot be missing.

    If `plainest`, it is enough that no node of the rule lacks x.
    """
    wanted = [items.condition(literal.items[0]) for literal in rule if literal.wanted]
    certain = items.vocabulary.complete | {part.attribute for part in wanted if part.comparison}
    if plainest and not all(literal.wanted for literal in rule):
        nodes = nodes_of(reduce(and_, (literal.nodes for literal in rule)), items.vocabulary.size)
        lacking = np.isnan(items.vocabulary.numeric[nodes]).any(axis=0)
        certain |= set(np.flatnonzero(~lacking).tolist())
    unwanted = []
    for literal in (literal for literal in rule if not literal.wanted):
        first, *others = itemset = list(map(items.condition, literal.items))
        if not others and first.attribute in certain:
            wanted.append(replace(first, comparison=_OPPOSITES[first.comparison]))
        else:
            unwanted.append(Not(_conjunction(itemset)))
    return joined(And, [_conjunction(wanted), *unwanted])


def _conjunction(parts: list[Condition]) -> Expression:
    """Both ends of a range stand side by side, the lower first."""
    place = [part.attribute for part in parts].index
    return joined(And, sorted(parts, key=lambda p: (place(p.attribute), p.comparison != ">")))


class _Editor:
    """Shortens rules that accept no node outside of `target`."""

    def __init__(self, holders: dict[int, int], everyone: int, target: int) -> None:
        self._holders, self._everyone, self._target = holders, everyone, target
        self._outsiders = everyone ^ target

    def literal(self, items: tuple[int, ...], wanted: bool) -> Literal:
        nodes = reduce(and_, (self._holders[item] for item in items), self._everyone)
        return Literal(items, wanted, nodes if wanted else self._everyone ^ nodes)

    def cover(self, rule: Iterable[Literal]) -> int:
        return reduce(and_, (literal.nodes for literal in rule), self._everyone)

    def without(self, rules: list[Rule], item: int) -> list[Rule] | None:
        """The rules with every mention of `item` gone, if the target can do without it."""
        kept, union = [], 0
        for rule in rules:
            shorter = [
                self.literal(tuple(other for other in literal.items if other != item), False)
                if item in literal.items
                else literal
                for literal in rule
                if literal.items != (item,)
            ]
            if not (nodes := self.cover(shorter)) & self._outsiders:
                kept.append(shorter)
                union |= nodes
        return kept if union == self._target else None

    def ordered(self, rules: list[Rule]) -> list[Rule]:
        """The rules that are needed, trimmed, in the order of how many nodes they add."""
        covers = {self.cover(rule): rule for rule in map(self.trimmed, rules)}
        for nodes in sorted(covers, key=int.bit_count):
            if reduce(or_, (other for other in covers if other != nodes), 0) == self._target:
                del covers[nodes]
        ordered, left = [], self._target
        while covers:
            nodes = max(covers, key=lambda nodes: (nodes & left).bit_count())
            ordered.append(covers.pop(nodes))
            left &= ~nodes
        return ordered

    def trimmed(self, rule: Rule) -> Rule:
        """`rule` without the literals that it does not need, and with the wanted ones first."""
        rule = sorted(dict.fromkeys(rule), key=lambda literal: not literal.wanted)
        for literal in reversed(rule):
            rest = [other for other in rule if other is not literal]
            if not self.cover(rest) & self._outsiders:
                rule = rest
        return rule
