"""`anomalies`: the order, the reasons, and damage that it should find."""

import networkx as nx
import numpy as np
import pytest

from benchmarks.amen import CONTROL, precisions, projected
from neoanalytics import InputError
from neoanalytics.analyses.score.method.ranking import WORSE_IF_LARGER, excesses
from tests.analyses.score import obvious
from tests.analyses.score.obvious import analysed, random_graph
from tests.support.data import dataset


@pytest.fixture(scope="module")
def source():
    graph = random_graph(1, size=40, density=0.1)
    graph.add_node("lonely", tags=[], level=0.0)
    return graph


@pytest.mark.parametrize("rank", WORSE_IF_LARGER)
def test_every_score_ranks_worst_first_with_a_reason(source, rank):
    result = analysed(source).anomalies(rank=rank.replace("_", "-"), top=0, min_size=1)
    values = [getattr(each, rank) for each in result.communities]
    known = [round(value, 9) for value in values if value is not None]
    assert known == sorted(known, reverse=WORSE_IF_LARGER[rank])
    assert None not in values[: len(known)]
    assert [each.rank for each in result.communities] == list(range(1, 42))
    assert all(
        each.reason.endswith(".") and "nan" not in each.reason for each in result.communities
    )
    assert result.communities[0].name in result.to_html()


def test_the_worst_egonets_are_those_of_lowest_normality(source):
    egonets = {node: {node, *source[node]} for node in source if source.degree(node) >= 2}
    scores = {node: obvious.normality(source, members, "l2") for node, members in egonets.items()}
    result = analysed(source).anomalies(rank="normality", top=5)
    assert [each.id for each in result.communities] == sorted(scores, key=scores.get)[:5]
    assert result.ranked == len(egonets)
    assert all(set(each.members) == egonets[each.id] for each in result.communities)


def test_combined_finds_and_names_each_kind_of_damage():
    random = np.random.default_rng(0)
    graph = nx.planted_partition_graph(40, 10, 0.8, 0.003, seed=0)
    blocks = {f"b{at}": sorted(block) for at, block in enumerate(graph.graph["partition"])}
    for node in graph:
        shared = [f"{node // 10}.{tag}" for tag in range(5) if random.random() < 0.8]
        graph.nodes[node].clear()
        graph.nodes[node]["tags"] = [f"own{node}", *(shared if node // 10 != 3 else [])]
    graph.add_edges_from((node, int(random.integers(400))) for node in blocks["b1"] * 6)
    graph.remove_edges_from(
        [edge for at, edge in enumerate(graph.subgraph(blocks["b2"]).edges) if at % 3]
    )
    worst = analysed(graph).anomalies(communities=blocks, rank="combined", top=3).communities
    faults = {each.id: each.reason.partition(":")[0] for each in worst}
    assert faults == {"b1": "Leaky", "b2": "Sparse", "b3": "Unalike"}


def test_combined_beats_every_single_score_on_real_graphs():
    names = ("citeseer", "lastfm")
    for name in names:
        dataset(name)
    tables = [precisions(projected(name), seeds=range(10)) for name in names]
    means = {score: np.mean([table[score] for table in tables]) for score in tables[0]}
    assert max(means, key=means.get) == "combined"
    assert means["combined"] >= 0.58 > max(means["conductance"], means[CONTROL])
    for table, least in zip(tables, (0.35, 0.20), strict=True):  # attributes alone
        assert table["combined"][1] >= least > max(table["normality"][1], table[CONTROL][1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rank": "oddness"}, "Choose normality, combined"),
        ({"min_size": 99}, "Lower --min-size"),
        ({"top": -1}, "0 for all"),
        ({"ego": "1", "rank": "oddball"}, "five communities"),
    ],
)
def test_mistakes_are_explained(source, options, message):
    with pytest.raises(InputError, match=message):
        analysed(source).anomalies(**options)


def test_without_attributes_only_structure_can_rank():
    graph = analysed(nx.barbell_graph(5, 3))
    with pytest.raises(InputError, match="--attribute"):
        graph.anomalies(rank="normality")
    assert graph.anomalies(rank="combined").communities[0].id == "4"  # where clique meets path


def test_a_clique_is_never_sparse_whatever_the_trend():
    sizes = np.array([3] * 5 + [10] * 20 + [40] * 20)
    degrees = np.concatenate([np.full(5, 2.0), np.linspace(8, 9, 20), np.linspace(8, 9, 20)])
    others = dict.fromkeys(("conductance", "coherence"), np.full(len(sizes), 0.5))
    faults = excesses({"size": sizes, "average_degree": degrees} | others)
    assert not faults["average_degree"][:5].any() and faults["average_degree"][5:].any()
