"""Descriptions are short, and their thresholds round."""

from collections import Counter
from datetime import date, timedelta

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import neoanalytics as na
from neoanalytics.analyses.describe.method.beam import best_itemset
from neoanalytics.analyses.describe.method.bitsets import bits_of, words_of
from neoanalytics.analyses.describe.method.growth import growing
from neoanalytics.analyses.describe.method.items import Vocabulary
from neoanalytics.analyses.describe.method.outcome import Settings
from neoanalytics.analyses.describe.method.parser import parse, spell
from neoanalytics.analyses.describe.method.rounding import rounded_up
from neoanalytics.analyses.describe.method.simplify import Literal, expression_of
from neoanalytics.analyses.describe.words import in_words
from neoanalytics.graph import units
from neoanalytics.query.expression import Matcher
from tests.analyses.describe import reference
from tests.analyses.describe.test_remine import SIZE, all_holders, case, seeds
from tests.analyses.describe.test_search import ACTORS, noisy


def clique_among_loners(inside, outside):
    """A clique with a node for each of `inside`, and a path with one for each of `outside`."""
    network = nx.disjoint_union(nx.complete_graph(len(inside)), nx.path_graph(len(outside)))
    nx.set_node_attributes(network, dict(enumerate([*inside, *outside])))
    return na.from_networkx(network)


@given(seeds, st.floats(0, 4))
def test_a_wide_beam_finds_the_itemset_with_most_gain_after_its_price(seed, price):
    _, group, items = case(seed, numeric=0)
    members, holders, cell = bits_of(group, SIZE), all_holders(items), (1 << SIZE) - 1

    def worth(itemset):
        cover = cell
        for item in itemset:
            cover &= holders[item]
        return reference.gain(cell, members, cover) - price * len(itemset)

    every = [(), *({a, b} for a in range(len(holders)) for b in range(a + 1))]
    found = best_itemset(items.table, words_of(cell, SIZE), words_of(members, SIZE), 100, 2, price)
    assert worth(found) == pytest.approx(max(map(worth, every)), abs=1e-7)


@given(seeds, st.integers(1, 5))
def test_growth_adds_an_item_at_a_time_within_the_budget(seed, most):
    _, group, items = case(seed)
    depths = list(growing(items, bits_of(group, SIZE), Settings(max_attributes=most)))
    assert [len(holders) for holders, _ in depths] == list(range(1, len(depths) + 1))
    holders, cells = depths[-1]
    uses = Counter(items.condition(item).attribute for item in holders)
    assert len(uses) <= most and max(uses.values()) <= 2
    looks = [tuple(bits >> node & 1 for bits in holders.values()) for node in range(SIZE)]
    alike = {bits_of(np.array([look == looks[node] for look in looks]), SIZE) for node in group}
    assert set(cells) == alike


@pytest.mark.parametrize("most", [2, 3, 5])
def test_no_description_has_more_attributes_than_allowed(most):
    found = na.from_networkx(noisy(2)).describe(max_attributes=most, top=0).communities
    assert len(found) >= 3 and max(community.complexity for community in found) <= most


def test_both_ends_of_a_range_are_one_attribute():
    ages = [{"age": age} for age in range(70)]
    graph = clique_among_loners(ages[31:41], ages[:31] + ages[41:])
    (community,) = graph.describe(start="0", max_attributes=1).communities
    assert community.description == "age > 30 AND age <= 40"


def test_the_limit_acts_inside_the_search_and_every_depth_competes():
    """A tag fits 12 of a clique of 20. Pairs of the others have a tag of their own each."""
    inside = [{"tags": ["core" if n < 12 else f"pair{n // 2}"]} for n in range(20)]
    graph = clique_among_loners(inside, [{"tags": []}] * 60)
    (published,) = graph.describe(start="0", as_published=True).communities
    assert published.complexity > 3
    for most in (1, 5, 0):
        (brief,) = graph.describe(start="0", max_attributes=most).communities
        assert (brief.size, brief.description) == (12, "tags=core")


def test_as_published_gives_the_released_answer():
    best = na.demo().describe(as_published=True, **ACTORS).communities
    assert [(c.size, c.community_score, c.complexity) for c in best[:4]] == [
        (10, 45, 3),
        (11, 50, 7),
        (10, 39, 8),
        (11, 35, 8),
    ]


def test_thresholds_are_round_unless_as_published():
    days = [date(1990, 1, 1) + timedelta(131 * n) for n in range(70)]
    for name, values, brief, exact in [
        ("price", [1013.7 * 1.1**n for n in range(70)], "price <= 2400", "price <= 2391"),
        ("day", days, "day <= 1993-12-31", "day <= 1993-03-25"),
    ]:
        nodes = [{name: value} for value in values]
        graph = clique_among_loners(nodes[:10], nodes[12:])
        assert graph.describe(start="0").communities[0].description == brief
        assert graph.describe(start="0", as_published=True).communities[0].description == exact


def test_exact_thresholds_serve_where_round_ones_describe_nothing():
    years = [{"year": year} for year in range(1900, 2020) for _ in range(3) if year != 1987]
    result = clique_among_loners([{"year": 1987}] * 8, years).describe(start="0")
    assert result.communities[0].description == "year > 1986 AND year <= 1987"
    assert any("exact ones" in note for note in result.notes)


@given(st.sampled_from(["number", "date", "time"]), st.lists(st.floats(allow_infinity=False)))
def test_a_value_is_at_most_a_threshold_exactly_if_its_rounded_value_is(kind, numbers):
    values = np.array(numbers, float)
    rounded = rounded_up(kind, values)
    assert np.array_equal(np.isnan(values), np.isnan(rounded))
    assert np.array_equal(values[:, None] <= rounded, rounded[:, None] <= rounded)


@pytest.mark.parametrize(
    ("kind", "first", "last", "expected"),
    [
        ("number", "-0.0312", "0.9", "-0.031"),
        ("number", "53.4123", "53.59", "53.42"),
        ("date", "2017-08-03", "2019-08-01", "2017-08-31"),
        ("date", "2017-08-03T10:20:30", "2017-08-05", "2017-08-03T11:00:00"),
        ("time", "09:12:05", "13:00", "09:20:00"),
    ],
)
def test_the_step_suits_the_spread(kind, first, last, expected):
    values = np.array([units.parse(kind, first), units.parse(kind, last)])
    assert units.spell(kind, rounded_up(kind, values)[0]) == expected


@given(seeds)
def test_each_rounded_item_is_held_by_the_nodes_that_meet_its_condition(seed):
    attributes, group, _ = case(seed)
    items, matcher = Vocabulary(attributes, rounded=True).items_for(group), Matcher(attributes)
    for item, holders in enumerate(all_holders(items)):
        assert holders == bits_of(matcher.matches(items.condition(item)), SIZE)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("x1 > 4 AND x1 <= 6 AND tags!=t3", "with x1 over 4 and at most 6 but without tags t3"),
        (
            "tags=t1 OR NOT (tags=t2 AND x0 < 1)",
            "with tags t1, or without (tags t2 and x0 under 1)",
        ),
        ("tags=t1 AND (tags=t2 OR tags!=t3)", "with tags t1 and (tags t2 or not tags t3)"),
    ],
)
def test_a_description_in_words(query, words):
    attributes = reference.random_attributes(3)
    assert in_words(parse(query, attributes), attributes) == words


def test_a_comparison_is_not_negated_for_the_sake_of_nodes_that_it_never_meets():
    inside = [{"tags": ["a"], "age": 50 + n} for n in range(8)]
    outside = [{"tags": ["a"], "age": 20}] * 20 + [{"tags": ["b"], "age": 90}, {"tags": ["b"]}] * 20
    graph = clique_among_loners(inside, outside).project()
    items = Vocabulary(graph.attributes, rounded=True).items_for(np.flatnonzero(graph.degrees == 7))
    item_of = {
        spell(items.condition(n), graph.attributes): n for n in range(len(all_holders(items)))
    }
    tag, old = item_of["tags=a"], item_of["age > 20"]
    young = ~items.holders(old) & ((1 << len(graph.nodes)) - 1)
    rule = [Literal((tag,), True, items.holders(tag)), Literal((old,), False, young)]
    assert [spell(expression_of(rule, items, plain), graph.attributes) for plain in (0, 1)] == [
        "tags=a AND NOT age > 20",
        "tags=a AND age <= 20",
    ]
