"""The shared explanation of a group, against counting by hand and against chance."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

import neoanalytics as na
from neoanalytics.graph.attributes import Attributes
from neoanalytics.graph.projection import Projection
from neoanalytics.methods.thresholds import roundest
from neoanalytics.methods.traits import Background, find_traits
from neoanalytics.plain import plain
from neoanalytics.results.traits import named
from neoanalytics.stats.chance import hypergeometric_tail
from neoanalytics.stats.groups import membership


def noise(rng, size=600, numbers=4, tokens=200):
    numeric = rng.lognormal(3, 1, (size, numbers))
    numeric[rng.random(numeric.shape) < 0.05] = np.nan
    binary = rng.random((size, tokens)) < 0.9 / np.arange(1, tokens + 1) ** 0.7
    names = [f"x{i}" for i in range(numbers)] + [f"tag=t{i}" for i in range(tokens)]
    return names, numeric, binary


def attributes_of(names, numeric, binary):
    return Attributes.of(names, numeric, sparse.csr_array(binary))


def planted(seed):
    names, numeric, binary = noise(rng := np.random.default_rng(seed))
    binary[:30, 0] = True  # nearly everyone has it
    binary[:20, 150] = True
    binary[:, 151] = binary[:, 150]
    numeric[:30, 1] = rng.uniform(200, 900, 30)
    numeric[30:60, 2] = rng.uniform(20, 22, 30)
    return attributes_of(names, numeric, binary)


@pytest.mark.parametrize("seed", range(3))
def test_planted_traits_are_found_once_with_their_true_shares(seed):
    attributes = planted(seed)
    groups = [np.arange(30), np.arange(30, 60)]
    found = find_traits(attributes, groups)
    assert [[attributes.names[t.attribute] for t in each] for each in found] == [
        ["x1", "tag=t150"],
        ["x2"],
    ]
    values = np.hstack([attributes.numeric, np.where(attributes.binary.toarray(), 1, np.nan)])
    for members, traits in zip(groups, found, strict=True):
        for trait in traits:
            column = values[:, trait.attribute]
            has = (column >= trait.low) & (column < trait.high)
            assert trait.share == pytest.approx(has[members].mean())
            assert trait.elsewhere == pytest.approx(np.delete(has, members).mean())
    assert found == find_traits(attributes, membership(np.repeat([0, 1, -1], [30, 30, 540])))


@pytest.mark.parametrize("size", [2, 5, 12, 60])
def test_random_groups_seldom_have_a_trait(size):
    attributes = attributes_of(*noise(rng := np.random.default_rng(size)))
    groups = [rng.choice(600, size, replace=False) for _ in range(1000)]
    assert np.mean([bool(each) for each in find_traits(attributes, groups)]) <= 0.05
    if size <= 12:  # without the test, nearly all would
        assert np.mean([bool(each) for each in find_traits(attributes, groups, level=np.inf)]) > 0.7


def test_the_tail_is_a_close_bound():
    holders, members, all_holders = np.array([[3.0, 9, 40], [3, 20, 50], [3, 60, 300]])
    exact = stats.hypergeom.sf(holders - 1, 700, all_holders, members)
    ratio = hypergeometric_tail(holders, members, all_holders, np.full(3, 700.0)) / exact
    assert (ratio > 1 - 1e-9).all() and (ratio < 1.05).all()


def test_a_part_gives_the_same_answer():
    attributes, group = planted(0), [np.arange(30)]
    part = attributes.take(np.arange(45))
    assert find_traits(part, group, background=Background.of(attributes)) == find_traits(
        attributes, group
    )


def test_nothing_explains_everyone_or_no_one():
    assert find_traits(planted(0), [np.arange(600), np.arange(0)]) == [[], []]
    assert find_traits(Attributes.of([], np.empty((5, 0))), [np.arange(2)]) == [[]]


@pytest.mark.parametrize("kind", ["number", "date", "time"])
def test_a_round_threshold_lies_in_its_range(kind):
    rng = np.random.default_rng(0)
    for low in rng.normal(size=300) * 10.0 ** rng.integers(-8, 12, 300):
        high = low + abs(low) * 10.0 ** rng.integers(-12, 2)
        assert low < roundest(kind, low, high) <= high


def test_dates_are_worded_as_dates():
    days = pd.date_range("2019-01-01", periods=72, freq="MS").date
    nodes = pd.DataFrame({"id": range(72), "joined": days})
    edges = pd.DataFrame({"source": range(71), "target": range(1, 72)})
    graph = na.from_frames(nodes, edges)._source.attributed_graph(Projection())
    late = graph.nodes.find_all(range(60, 72))
    [(trait,)] = named(graph.attributes, find_traits(graph.attributes, [late]))
    assert plain(trait) == {"attribute": "joined >= 2024-01-01", "share": 1, "elsewhere": 0}
    assert trait.phrase == "joined 2024-01-01 or later"
