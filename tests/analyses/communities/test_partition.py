import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.metrics import normalized_mutual_info_score, silhouette_score

import neoanalytics as na
from neoanalytics.analyses.communities.method.algebra import largest
from neoanalytics.analyses.communities.method.relations import Relation
from neoanalytics.stats.clustering import silhouette
from neoanalytics.stats.rows import unit


def blocks(count=4, size=60, inside=0.2, outside=0.01):
    return nx.Graph(nx.planted_partition_graph(count, size, inside, outside, seed=1).edges)


def nmi(result, size=60):
    frame = result.to_frame()
    return normalized_mutual_info_score(frame["node"].astype(int) // size, frame["community"])


def people(edges, size=240, **columns):
    nodes = pd.DataFrame({":ID": map(str, range(size)), ":LABEL": "Person"} | columns)
    rows = [(str(a), str(b), kind) for kind, pairs in edges.items() for a, b in pairs]
    return na.from_frames(nodes, pd.DataFrame(rows, columns=[":START_ID", ":END_ID", ":TYPE"]))


def test_shared_neighbours_act_as_the_matrix_of_their_pairs():
    random = np.random.default_rng(0)
    reached = (random.random((30, 12)) < 0.2).astype(float)
    pairs = reached / np.maximum(reached.sum(axis=0) - 1, 1) @ reached.T
    np.fill_diagonal(pairs, 0)
    relation = Relation.of_neighbours(sparse.csr_array(reached))
    assert np.allclose(relation @ np.eye(30, dtype=np.float32), pairs, atol=1e-5)
    top = largest(relation.__matmul__, 30, 30, random)
    assert top == pytest.approx(np.linalg.eigvalsh(pairs)[-1], rel=1e-3)
    groups = [range(first, 30, 3) for first in range(3)]
    expected = nx.community.modularity(nx.from_numpy_array(pairs), groups)
    assert relation.modularity(np.arange(30) % 3) == pytest.approx(expected, abs=1e-5)


def test_the_silhouette_is_scikit_learns():
    rows = unit(np.random.default_rng(0).standard_normal((50, 4), np.float32))
    labels = rows[:, :3].argmax(axis=1)
    expected = silhouette_score(rows, labels, metric="cosine")
    assert silhouette(rows, labels, np.arange(50)) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(("count", "size", "inside"), [(4, 60, 0.2), (50, 15, 0.8)])
def test_it_finds_blocks_and_their_number_from_ties_alone(count, size, inside):
    graph = blocks(count, size, inside, 0.004)
    result = na.from_networkx(graph).communities()
    assert result.significant
    assert len(result.communities) == count
    assert nmi(result, size) > 0.95
    groups = [map(int, each.members) for each in result.communities]
    assert result.modularity == pytest.approx(nx.community.modularity(graph, map(set, groups)))


def test_noisy_sources_get_no_weight_and_traits_name_the_communities():
    random = np.random.default_rng(0)
    edges = {"KNOWS": blocks().edges, "FOLLOWS": nx.gnm_random_graph(240, 8000, seed=2).edges}
    towns = np.repeat(["Oslo", "Rome", "Lima", "Pune"], 60)
    result = people(edges, town=towns, sign=random.choice(list("abc"), 240)).communities()
    assert nmi(result) > 0.95
    assert result.evidence["links"]["FOLLOWS ties"] == result.evidence["attributes"]["sign"] == 0
    assert {each.name for each in result.communities} == {f"town {town}" for town in towns}
    assert any("chose the people" in note for note in result.notes)


@pytest.mark.parametrize("seed", range(5))
def test_noise_is_called_noise(seed):
    random = np.random.default_rng(seed)
    edges = {"KNOWS": nx.gnm_random_graph(240, 300 * (seed + 1), seed=seed).edges}
    result = people(edges, age=random.random(240), sign=random.choice(list("abc"), 240))
    result = result.communities()
    assert not result.significant
    assert "no communities beyond chance" in result.headlines[0]


def test_a_label_that_nothing_links_goes_by_its_attributes():
    block = np.arange(240) // 60
    graph = people({}, town=[f"t{b}" for b in block], trade=[f"j{b}" for b in block])
    result = graph.communities(about="Person")
    assert result.significant
    assert nmi(result) == pytest.approx(1)
    assert result.modularity is None


def test_a_given_count_is_kept_and_unlinked_nodes_are_otherwise_the_rest():
    graph = people({"KNOWS": blocks().edges}, size=243)
    last = graph.communities().communities[-1]
    assert (last.name, set(last.members)) == ("the rest", {"240", "241", "242"})
    for count in (1, 3, 243):
        result = graph.communities(count=count)
        assert len(result.communities) == count
        assert result.to_frame()["node"].nunique() == 243
    with pytest.raises(na.InputError, match="--count is 244"):
        graph.communities(count=244)


def test_score_agrees_on_a_subject_with_shared_neighbours():
    graph = na.demo()
    result = graph.communities(about="Person")
    scores = graph.score(communities=result.to_frame(), about="Person")
    assert result.modularity == pytest.approx(scores.partition.modularity)
    expected = [each.normality for each in scores.communities]
    assert [each.normality for each in result.communities] == pytest.approx(expected)
    assert result.to_dict() == graph.communities(about="Person").to_dict()


def test_mere_pairs_are_no_communities():
    pairs = nx.Graph([(2 * at, 2 * at + 1) for at in range(60)])
    result = na.from_networkx(pairs).communities(count=60)
    assert [(own.kind, own.news) for own in result.findings] == [("only_pairs", False)]
