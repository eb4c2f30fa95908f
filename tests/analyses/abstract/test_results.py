"""`abstract`, `profile`, `centrality` and `roles` on graphs in memory."""

import dataclasses
import subprocess
import sys

import numpy as np
import pytest
from sklearn.metrics import normalized_mutual_info_score

import neoanalytics as na
from neoanalytics.analyses.roles.method import clustering as roles
from neoanalytics.loading.generators import planted_roles, power_law
from tests.support.hostile import hostile_graph


@pytest.fixture(scope="module")
def films():
    return na.demo()


def test_a_view_keeps_its_share_of_sequences_and_at_least_one(films):
    count = len(films.profile("Meg Ryan").sequences)
    for keep, kept in [(0, 1), (0.5, (count + 1) // 2), (1, count)]:
        views = films.abstract("meg ryan", keep=keep).views
        assert [len(view.sequences) for view in views.values()] == [kept] * 3
    assert len({view.relationships for view in views.values()}) == 1
    assert list(films.abstract("meg-ryan", view="local-rarity").views) == ["local-rarity"]


def test_the_json_fields_and_the_frame(films):
    result = films.abstract("Meg Ryan")
    view = result.to_dict()["views"]["relative-frequency"]
    assert {"sequence", "count", "local", "relative", "rank"} <= view["sequences"][0].keys()
    assert "meg-ryan" in view["nodes"] and all(len(tie) == 3 for tie in view["relationships"])
    assert len(result.to_frame()) == 3 * len(view["sequences"])
    assert "<iframe" in result._repr_html_()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.ego = "other"


def test_symmetric_and_types_change_steps_and_peers(films):
    plain = films.profile("Dennis Quaid")
    both = films.profile("Dennis Quaid", symmetric="SPOUSE_OF,SIBLING_OF", types="Actor,Director")
    assert not any(
        step in ("~SPOUSE_OF", "~SIBLING_OF") for s in both.sequences for step in s.sequence
    )
    assert sum(s.count for s in both.sequences) == sum(s.count for s in plain.sequences)
    assert (plain.type, both.type) == ("Person", "Actor") and both.peers < plain.peers


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda g: g.abstract("Meg Ryan", keep=2), "share from 0 to 1"),
        (lambda g: g.abstract("Meg Ryan", keep=float("nan")), "share from 0 to 1"),
        (lambda g: g.abstract("Meg Ryan", steps=0), "1 or more"),
        (lambda g: g.abstract("Meg Ryan", view="rare"), "local-rarity"),
        (lambda g: g.abstract("Meg Ryan", symmetric="SPOUSE"), "Did you mean 'SPOUSE_OF'"),
        (lambda g: g.abstract("Meg Ryan", types="actor"), "Did you mean 'Actor'"),
        (lambda g: g.abstract("Meg Ryan", local=True, view="relative-frequency"), "--local"),
        (lambda g: g.profile(), "--ego or --like"),
        (lambda g: g.centrality("closeness"), "contribution, diversity"),
        (lambda g: g.centrality(label="Film"), "no label 'Film'"),
        (lambda g: g.roles("Movie", count=10**6), "Lower it"),
    ],
)
def test_bad_options_name_the_remedy(films, call, message):
    with pytest.raises(na.InputError, match=message):
        call(films)


def test_an_isolated_node_has_empty_views():
    graph = hostile_graph()
    result = graph.abstract("alone")
    assert all(v.nodes == ("alone",) and not v.sequences for v in result.views.values())
    assert "no relationships" in result.to_html()
    with pytest.raises(na.InputError, match="no relationships"):
        graph.profile(like="alone")


def test_like_ranks_by_the_cosine_of_the_profile_matrix(films):
    frame = films.profiles(label="Person").to_frame()
    assert frame.sparse.density < 0.5 and "ACTED_IN,~DIRECTED" in frame.columns
    dense = frame.sparse.to_dense().fillna(0).astype(float)
    unit = dense.div(np.linalg.norm(dense, axis=1), axis=0)
    expected = (unit @ unit.loc["meg-ryan"]).drop("meg-ryan").nlargest(5)
    alike = films.profile(like="Meg Ryan", top=5).nodes
    assert [node.score for node in alike] == pytest.approx(expected.tolist())
    assert [node.id for node in alike] == expected.index.tolist()


def test_all_measures_equal_each_alone_and_come_with_sequences(films):
    together = films.centrality("all", label="Person", top=3)
    assert len(together.measures) == 6 and len(together.to_frame()) == 18
    for name, nodes in together.measures.items():
        assert nodes == films.centrality(name, label="Person", top=3).nodes
        assert nodes[0].score == pytest.approx(together.scores()[name].max())
        assert all(node.sequences for node in nodes)
    assert len(films.centrality(top=0).nodes) == len(films.tables.keys)
    assert "sample of 20" in films.centrality("betweenness", samples=20).notes[-1]


@pytest.mark.parametrize("method", ["kmeans", "hierarchical"])
@pytest.mark.parametrize("planted", [3, 6])
def test_planted_roles_and_their_count_are_found(method, planted):
    tables, truth = planted_roles(roles=planted, size=60, seed=planted)
    result = na.Graph(tables).roles("Member", method=method)
    found = result.to_frame().sort_values("id")["role"]
    assert normalized_mutual_info_score(truth, found) >= 0.95 and len(result.roles) == planted
    for role in result.roles:
        own = truth[int(role.typical[0][1:])]
        assert set(role.sequences[:2]) == {(f"T{own}",), (f"T{own + 1}",)}
    assert [role.size for role in result.roles] == sorted(np.bincount(found), reverse=True)


def test_nodes_outside_the_clustered_sample_join_the_nearest_role(monkeypatch):
    monkeypatch.setitem(roles.FITTED, "kmeans", 60)
    tables, truth = planted_roles(roles=3, size=100)
    result = na.Graph(tables).roles("Member", count=3)
    assert normalized_mutual_info_score(truth, result.to_frame().sort_values("id")["role"]) >= 0.95
    assert "sample of 60" in result.notes[-1]


def test_nodes_that_are_all_alike_have_one_role():
    import networkx as nx

    result = na.from_networkx(nx.cycle_graph(9, nx.DiGraph)).roles(count=3, scaling="size")
    assert [role.size for role in result.roles] == [9] and "only enough" in result.notes[-1]


def test_the_power_law_generator_has_hubs_and_repeats():
    degrees = np.bincount(power_law(2000, 10_000).start)
    assert degrees.max() > 20 * degrees.mean()
    assert np.array_equal(degrees, np.bincount(power_law(2000, 10_000).start))


def test_abstract_imports_neither_scipy_nor_numba():
    """Each would add a tenth or more to the headline command."""
    script = (
        "import sys, neoanalytics.cli, neoanalytics.views.terminal;"
        "import neoanalytics.api, neoanalytics.analyses.abstract.analysis;"
        "print(sorted({'scipy', 'numba'} & sys.modules.keys()))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
