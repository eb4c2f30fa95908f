from collections import Counter
from functools import reduce
from itertools import combinations
from operator import and_

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from neoanalytics.analyses.describe.method.beam import best_itemset, count_items
from neoanalytics.analyses.describe.method.bitsets import bits_of, words_of
from neoanalytics.analyses.describe.method.exchange import exchange
from neoanalytics.analyses.describe.method.items import Vocabulary, round_between
from neoanalytics.analyses.describe.method.parser import parse, spell
from neoanalytics.analyses.describe.method.remine import remine
from neoanalytics.analyses.describe.method.simplify import expression_of, rules_for
from neoanalytics.kernels.interpreter import interpret
from neoanalytics.query.expression import Matcher, Or, joined
from tests.analyses.describe import reference

SIZE = 150
seeds = st.integers(0, 10**6)


def case(seed, **shape):
    attributes = reference.random_attributes(seed, SIZE, **shape)
    random = np.random.default_rng(seed + 1)
    group = np.sort(random.choice(SIZE, random.integers(2, 40), replace=False))
    return attributes, group, Vocabulary(attributes).items_for(group)


def all_holders(items):
    count = len(items.vocabulary.binary_attributes) + len(items.cuts)
    return [items.holders(item) for item in range(count)]


def selected(attributes, query):
    return bits_of(np.flatnonzero(Matcher(attributes).matches(query)), SIZE)


def induced(attributes, group, items):
    split = remine(items, bits_of(group, SIZE), 6, 4, 4)
    return split, [expression_of(rule, items) for rule in rules_for(split, SIZE)]


@given(seeds)
def test_each_item_is_held_by_the_nodes_that_meet_its_condition(seed):
    attributes, _, items = case(seed)
    for item, holders in enumerate(all_holders(items)):
        assert holders == selected(attributes, items.condition(item))


@given(seeds, st.integers(1, 3))
def test_a_wide_beam_finds_the_best_of_all_itemsets(seed, depth):
    _, group, items = case(seed, numeric=0)
    members, holders = bits_of(group, SIZE), all_holders(items)
    cell = bits_of(np.random.default_rng(seed).random(SIZE) < 0.7, SIZE)
    covers = (reduce(and_, some) for n in range(depth) for some in combinations(holders, n + 1))
    best = max(reference.gain(cell, members, cover) for cover in covers)
    found = best_itemset(
        items.table, words_of(cell, SIZE), words_of(members, SIZE), 100, depth, 0.0
    )
    cover = reduce(and_, (holders[item] for item in found), cell)
    assert len(found) <= depth
    assert reference.gain(cell, members, cover) == pytest.approx(best, abs=1e-7)


@given(seeds, st.sampled_from([0.02, 0.7, 1]))
def test_items_are_counted_in_few_nodes_in_many_and_in_all(seed, share):
    _, group, items = case(seed)
    members, holders = bits_of(group, SIZE), all_holders(items)
    cell = bits_of(np.random.default_rng(seed).random(SIZE) < share, SIZE)
    counts, found = np.zeros((2, len(holders)), np.int64), np.zeros(len(holders) + 1, np.int64)
    words = words_of(cell, SIZE), words_of(members, SIZE)
    *_, listed = interpret(count_items.plain, (items.table, *words, counts, found), 10)
    expected = [[(own & cell & among).bit_count() for own in holders] for among in (cell, members)]
    assert counts.tolist() == expected
    assert (
        set(np.flatnonzero(counts[0])) <= set(found[:listed]) and len({*found[:listed]}) == listed
    )


@given(seeds)
def test_remine_takes_the_nodes_among_whose_likes_members_are_the_majority(seed):
    attributes, group, items = case(seed)
    split, _ = induced(attributes, group, items)
    looks = [tuple(bits >> node & 1 for bits in split.holders.values()) for node in range(SIZE)]
    of_members = [looks[node] for node in group]
    majority = [2 * of_members.count(look) > looks.count(look) for look in looks]
    assert split.nodes == bits_of(np.array(majority), SIZE)


@given(seeds)
def test_simplifying_keeps_the_nodes_and_leaves_no_idle_rule(seed):
    attributes, group, items = case(seed)
    split, rules = induced(attributes, group, items)
    if not rules:
        assert split.nodes == 0
        return
    query = joined(Or, rules)
    assert selected(attributes, query) == split.nodes
    assert parse(spell(query, attributes), attributes) == query
    for others in combinations(rules, len(rules) - 1) if len(rules) > 1 else ():
        assert selected(attributes, joined(Or, others)) != split.nodes


@given(seeds)
def test_after_exchanging_no_other_item_would_save_a_misfit(seed):
    attributes, group, items = case(seed, numeric=1)
    members, holders = bits_of(group, SIZE), all_holders(items)

    def misfits(chosen):
        looks = [tuple(holders[item] >> node & 1 for item in chosen) for node in range(SIZE)]
        everyone, inside = Counter(looks), Counter(looks[node] for node in group)
        return sum(min(count, everyone[look] - count) for look, count in inside.items())

    start = np.random.default_rng(seed).choice(len(holders), 3, replace=False).tolist()
    split = exchange(items, members, start)
    chosen = list(split.holders)
    assert len(chosen) == 3
    assert (split.nodes ^ members).bit_count() == misfits(chosen) <= misfits(start)
    others = ([*kept, item] for kept in combinations(chosen, 2) for item in range(len(holders)))
    assert min(map(misfits, others)) == misfits(chosen)
    if rules := [expression_of(rule, items) for rule in rules_for(split, SIZE)]:
        assert selected(attributes, joined(Or, rules)) == split.nodes


@pytest.mark.parametrize(
    "planted", ["tags=t3", "tags=t3 AND NOT tags=t4", "x1 > 4 AND x1 <= 6", "NOT x0 <= 13"]
)
def test_a_planted_description_is_found_word_for_word(planted):
    attributes = reference.random_attributes(3, SIZE)
    group = np.flatnonzero(Matcher(attributes).matches(parse(planted, attributes)))
    _, rules = induced(attributes, group, Vocabulary(attributes).items_for(group))
    assert spell(joined(Or, rules), attributes) == planted


@given(st.floats(-1e100, 1e100), st.floats(-1e100, 1e100))
def test_a_rounded_threshold_stays_between_its_values(one, other):
    low, high = sorted((one, other))
    assert low <= round_between(low, high) < high or low == high
