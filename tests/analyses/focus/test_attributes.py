"""`focus` on small graphs with every kind of attribute, and on bad input."""

from datetime import date

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import neoanalytics as na
from neoanalytics.views.formats import to_json
from tests.analyses.focus.obvious import cliques, keys
from tests.support.data import dataset


def members(result):
    return [cluster.members for cluster in result.clusters]


@pytest.fixture(scope="module")
def towns():
    """Three groups of one town each, the first with a visitor, and one of many towns."""
    return cliques(
        [{"city": "Oslo", "club": "chess"}] * 7 + [{"city": "Rome", "club": "chess"}],
        [{"city": "Rome", "club": "chess"}] * 8,
        [{"city": "Lima", "club": "polo"}] * 7,
        [{"city": city, "club": "polo"} for city in ["Oslo", "Rome", "Lima", "Bern"] * 2],
    )


def test_a_category_finds_groups_that_agree_in_any_value(towns):
    result = towns.focus(keys(0, 5), attribute="city")
    assert result.weights == {"city=Oslo": 1}
    assert members(result) == [keys(0, 7), keys(1, 8), keys(2, 7)]
    assert result.clusters[1].profile == {"city=Rome": 1}
    (visitor,) = result.clusters[0].outliers
    assert (visitor.id, visitor.attributes) == ("0-7", ("city=Oslo",))
    assert visitor.reason == "has city=Rome, not city=Oslo (held by 100%)"
    assert sorted(members(towns.focus(weights="city"))) == members(result)
    assert members(towns.focus(keys(0, 5), attribute="city", top=1)) == [keys(0, 7)]
    assert members(towns.focus(keys(0, 5), attribute="city", min_size=8)) == [keys(1, 8)]


def test_dissimilar_nodes_rule_out_what_they_share(towns):
    assert "club=chess" in towns.focus(keys(0, 7), gamma=3).weights
    assert list(towns.focus(keys(0, 7), gamma=3, dissimilar=keys(1, 2)).weights) == ["city=Oslo"]
    printed = towns.focus(keys(0, 7), dissimilar=keys(1, 2), as_published=True)
    assert set(printed.weights) <= {"city=Oslo", "city=Rome"}
    with pytest.raises(na.InputError, match="dissimilar nodes share all"):
        towns.focus(keys(0, 6), dissimilar="0-6")


def test_dissimilar_nodes_rule_out_numbers():
    sizes = [(1, 5), (1, 9), (4, 2), (7, 7), (9, 0)]
    graph = cliques(*([{"a": a + i / 99, "b": b - i / 99} for i in range(6)] for a, b in sizes))
    assert set(graph.focus(keys(0, 5)).weights) == {"a", "b"}
    assert set(graph.focus(keys(0, 5), dissimilar=keys(1, 2)).weights) == {"b"}


def test_lacking_the_same_tags_makes_no_cluster():
    def group(name, *shared):
        return [{"tags": [*shared, f"{name}{place}"]} for place in range(8)]

    fans = [*group("a", "metal", "doom")[:7], {"tags": ["metal", "pop"]}]
    graph = cliques(fans, group("b"), group("c", "metal", "doom"), group("d", "pop"), group("e"))
    result = graph.focus(keys(0, 5))
    assert set(result.weights) == {"tags=metal", "tags=doom"}
    assert members(result) == [keys(0, 7), keys(2, 8)]
    (outlier,) = result.clusters[0].outliers
    assert (outlier.values, outlier.cluster_values) == ({"tags=doom": 0}, {"tags=doom": 1})


def test_dates_read_as_dates_and_missing_values_do_not_deviate():
    def born(year):
        return [{"born": date(year, 3, day), "planet": 3} for day in range(1, 8)]

    odd = [{"born": date(1999, 12, 31), "planet": 3}, {"planet": 3}]
    result = cliques(born(1960) + odd, born(1930), born(1980), born(2010)).focus(keys(0, 5))
    assert list(result.weights) == ["born"]
    assert [(outlier.id, outlier.reason) for outlier in result.clusters[0].outliers] == [
        ("0-7", "born is 1999-12-31, not about 1960-03-04")
    ]
    assert any("never deviates" in note for note in result.notes)


def test_clusters_overlap_in_a_node_between_them():
    graph = nx.disjoint_union_all([nx.complete_graph(6)] * 4)
    graph.add_edges_from(("both", node) for node in range(12))
    graph.add_edges_from([(0, 12), (6, 18), (1, 13), (7, 19), (12, 18)])
    sizes = {node: [0.0, 0.0, 5.0, -5.0][node // 6] for node in range(24)}
    nx.set_node_attributes(graph, sizes | {"both": 0.0}, "size")
    result = na.from_networkx(graph).focus(weights="size")
    assert sum("both" in found for found in members(result)) == 2


def test_equal_groups_that_barely_touch_stay_apart():
    graph = cliques(*([{"size": size}] * 7 for size in (1, 1, 4, 6, 8, 9, 12)))
    assert sorted(members(graph.focus(keys(0, 5)))) == [keys(group, 7) for group in range(7)]
    assert members(graph.focus(keys(0, 5), local=True)) == [keys(0, 7)]


def test_edge_weights_count():
    graph = nx.ring_of_cliques(4, 5)
    nx.set_node_attributes(graph, {node: node // 5 for node in graph}, "size")
    nx.set_edge_attributes(
        graph, {(a, b): 9 if a // 5 == b // 5 else 1 for a, b in graph.edges}, "w"
    )
    plain, heavy = (na.from_networkx(graph).focus(weights="size", weight=w) for w in (None, "w"))
    assert heavy.clusters[0].conductance == pytest.approx(plain.clusters[0].conductance / 9, 0.01)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Say what to focus on"),
        ({"exemplar": "0-0"}, "One exemplar"),
        ({"exemplar": ["0-0", "0-0"]}, "One exemplar"),
        ({"exemplar": ["0-0", "2-0"], "as_published": True}, "nothing in common"),
        ({"exemplar": keys(0, 2), "ranking": -1}, "--ranking"),
        ({"exemplar": ["0-0", "nobody"]}, "No node"),
        ({"exemplar": keys(0, 2), "dissimilar": "0-1"}, "both an exemplar and dissimilar"),
        ({"exemplar": keys(0, 2), "gamma": 0}, "--gamma"),
        ({"exemplar": keys(0, 2), "gamma": float("nan")}, "--gamma"),
        ({"exemplar": keys(0, 2), "min_size": 1}, "--min-size"),
        ({"weights": "city=Olso"}, "Did you mean 'city=Oslo'"),
        ({"weights": "size", "exemplar": "0-3", "local": True}, "nor their neighbours"),
        ({"weights": "city=-1"}, "Give 0 or more"),
        ({"weights": {"city": "much"}}, "must be a number"),
        ({"weights": "city=0"}, "Every weight is 0"),
        ({"weights": "city", "gamma": 2}, "--weights replaces"),
        ({"weights": "city", "local": True}, "start from exemplars"),
    ],
)
def test_bad_input_is_explained(towns, options, message):
    with pytest.raises(na.InputError, match=message):
        towns.focus(**options)


@pytest.mark.parametrize("options", [{"as_published": True}, {"weights": "size"}])
def test_a_graph_without_attributes_has_none_to_weigh(options):
    with pytest.raises(na.InputError, match="no usable attribute"):
        cliques([{}] * 4, [{}] * 4).focus(keys(0, 3), **options)


def test_a_tag_shared_by_coincidence_gives_way_to_a_category():
    def group(number):
        tags = [[f"t{tag}" for tag in random.choice(40, 18, replace=False)] for _ in range(8)]
        return [{"site": f"s{number}", "tags": own} for own in tags]

    random = np.random.default_rng(0)
    graph = cliques(*map(group, range(7)))
    assert graph.focus(keys(0, 3), attribute="tags").weights
    assert graph.focus(keys(0, 3)).weights == {"site=s0": 1}


def test_a_member_that_lacks_one_unanimous_category_is_an_outlier():
    def team(name):
        # Each tag has a fifth of the team without it, so the exemplars lie far apart.
        tags = [[f"{name}{tag}" for tag in range(5) if tag != place % 5] for place in range(20)]
        return [{"site": name, "tags": own} for own in tags]

    odd = team("a")
    odd[19]["site"] = "b"
    first = cliques(odd, *map(team, "bcdef")).focus(keys(0, 10)).clusters[0]
    assert [(node.id, node.attributes[0]) for node in first.outliers] == [("0-19", "site=a")]
    assert len(first.members) == 19


@given(st.integers(0, 10**6), st.booleans(), st.booleans(), st.booleans(), st.booleans())
def test_any_small_graph_gives_a_sound_result(seed, local, keep, as_published, given_weights):
    random = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(14, int(random.integers(1, 50)), seed=seed)
    for node, properties in graph.nodes(data=True):
        properties.update(size=node // 4 + random.random() / 9, kind="ab"[node < 4])
        if node > 1 and random.random() < 0.2:
            del properties["size"]
    result = na.from_networkx(graph).focus(
        [0, 1, 2],
        weights="size=2,kind=b" if given_weights else None,
        local=local,
        keep_exemplars=keep,
        as_published=as_published,
    )
    assert len(set(members(result))) == len(result.clusters)
    for cluster in result.clusters:
        assert 0 <= cluster.conductance <= 1
        assert not {outlier.id for outlier in cluster.outliers} & set(cluster.members)
        assert as_published or all(outlier.attributes for outlier in cluster.outliers)
    assert not keep or {"0", "1", "2"} <= set().union(*members(result))
    assert to_json(result.to_dict())
    assert result.title in result.to_html().replace("&#39;", "'")


def test_disney_shows_the_papers_outliers():
    folder = dataset("disney")
    graph = na.from_files(folder / "nodes.csv", folder / "relationships.csv")
    classics = graph.focus(weights="Number_of_reviews,Sales_Rank").clusters[0]
    reasons = {outlier.name: outlier.attributes for outlier in classics.outliers}
    assert reasons["Extremely Goofy Movie Bill Farmer"] == ("Sales_Rank",)
    assert reasons["Disneys American Legends Alfree Woodard"] == ("Sales_Rank",)
