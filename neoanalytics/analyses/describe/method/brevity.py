"""Choosing among the depths of a description: the most community score for the fewest words."""

from collections.abc import Iterator
from functools import cache, reduce
from operator import and_, or_

from scipy import sparse

from neoanalytics.analyses.describe.method.bitsets import nodes_of
from neoanalytics.analyses.describe.method.climbing import community_score
from neoanalytics.analyses.describe.method.exchange import exchange
from neoanalytics.analyses.describe.method.growth import growing, within_budget
from neoanalytics.analyses.describe.method.items import Items
from neoanalytics.analyses.describe.method.outcome import Settings
from neoanalytics.analyses.describe.method.remine import Split, majorities
from neoanalytics.analyses.describe.method.simplify import Rule, rules_for

_A_MENTION = 0.2  # a condition that is read again costs less than a new one
"""What each mention of a condition adds to a description's length. The condition itself adds 1."""


def brief_rules(
    adjacency: sparse.csr_array, items: Items, group: int, settings: Settings, polished: bool
) -> list[Rule]:
    """The rules of the split, at any depth, whose nodes have the most score for each condition.

    If `polished`, each split competes with its items exchanged too, and the winner then loses
    every rule and condition that is not worth its words.
    """
    size = items.vocabulary.size

    @cache
    def score(nodes: int) -> int:
        return community_score(adjacency, nodes_of(nodes, size))

    def merit(nodes: int, length: float) -> tuple[bool, float]:
        return score(nodes) > 0 and nodes.bit_count() >= settings.min_size, score(nodes) / length

    def merit_of(rules: list[Rule]) -> tuple[bool, float]:
        mentions = [item for rule in rules for literal in rule for item in literal.items]
        covers = (reduce(and_, (literal.nodes for literal in rule)) for rule in rules)
        return merit(reduce(or_, covers), len(set(mentions)) + _A_MENTION * len(mentions))

    depths = growing(items, group, settings)
    splits = [Split((), holders, majorities(cells, group)) for holders, cells in depths]
    if polished:
        exchanged = [exchange(items, group, split.holders) for split in splits]
        splits += [split for split in exchanged if within_budget(items, split.holders, settings)]
    splits = [split for split in splits if 0 < split.nodes.bit_count() < size]
    if not splits:
        return []
    rules = rules_for(max(splits, key=lambda one: merit(one.nodes, len(one.holders))), size)
    while polished and merit_of(rules)[0]:
        best = max([rules, *_shortened(rules, group)], key=merit_of)
        if best is rules:
            break
        rules = best
    return rules


def _shortened(rules: list[Rule], group: int) -> Iterator[list[Rule]]:
    """`rules` with one rule or one literal less, while most of each rule's nodes are in `group`."""
    for place, rule in enumerate(rules):
        before, after = rules[:place], rules[place + 1 :]
        if before or after:
            yield before + after
        for dropped in range(len(rule) if len(rule) > 1 else 0):
            shorter = rule[:dropped] + rule[dropped + 1 :]
            nodes = reduce(and_, (literal.nodes for literal in shorter))
            if 2 * (nodes & group).bit_count() > nodes.bit_count():
                yield [*before, shorter, *after]
