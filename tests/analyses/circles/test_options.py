"""What users ask of `circles`: a count, a summary, every ego, and their own circles improved."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import neoanalytics as na
from benchmarks.amen_planting import best_match_f1, planted_circles
from neoanalytics import InputError
from neoanalytics.analyses.circles.method.placement import place
from neoanalytics.analyses.circles.method.summary import Offer
from tests.analyses.score import obvious
from tests.analyses.score.obvious import CO_STARS, analysed, graphs, member_sets, random_graph


@pytest.fixture(scope="module")
def planted():
    return planted_circles(4, seed=0)


@pytest.mark.parametrize("count", [1, 4, 20])
def test_count_gives_that_many_distinct_circles(planted, count):
    graph, truth = planted
    found = [set(circle.members) - {"0"} for circle in graph.circles("0", count=count).circles]
    assert len(found) == len(set(map(frozenset, found))) == count
    assert count != 4 or best_match_f1(truth, found) > 0.95


def test_a_count_that_cannot_be_reached_is_noted():
    result = analysed(obvious.scorer_graph()).circles("9", count=10**9)
    assert [circle.members for circle in result.circles] == [("10", "8", "9")]
    assert "The search found only 1 distinct circle." in result.notes


def test_all_gives_each_ego_what_it_gets_alone():
    graph = analysed(random_graph(2, size=70, density=0.08))
    everyone = graph.circles(all=True, summary=3, seed=5)
    assert [ego.id for ego in everyone.egos] == sorted(map(str, range(70)))
    assert [circle.id for circle in everyone.circles] == list(range(len(everyone.circles)))
    for ego in ("0", "31", "9"):
        alone = [(c.members, c.normality, c.focus) for c in graph.circles(ego, seed=5).circles]
        assert alone == [
            (c.members, c.normality, c.focus) for c in everyone.circles if c.ego == ego
        ]
    covered = {key for at in everyone.summary.circles for key in everyone.circles[at].members}
    assert everyone.summary.coverage == len(covered) / 70


@given(graphs, member_sets, st.sampled_from(["l1", "l2"]))
def test_recircling_never_lowers_normality(graph, members, norm):
    members |= {"1"}
    start = (members & set(graph["0"])) | {"0"}
    result = analysed(graph).circles("0", communities={"mine": members}, norm=norm)
    [circle] = result.circles
    assert circle.given.normality == pytest.approx(obvious.normality(graph, start, norm))
    assert circle.normality >= circle.given.normality
    assert set(circle.members) == start - set(circle.given.removed) | set(circle.given.added)
    assert any("no neighbour" in note for note in result.notes) == bool(members - start)


def test_recircling_mends_damaged_circles(planted):
    graph, truth = planted
    damaged = [
        {*sorted(circle)[3:], *sorted(other - circle)[:3]}
        for circle, other in itertools.pairwise(truth)
    ]
    circles = graph.circles("0", communities=dict(enumerate(damaged))).circles
    mended = [set(circle.members) - {"0"} for circle in circles]
    error_before, error_after = (1 - best_match_f1(truth[:3], each) for each in (damaged, mended))
    assert error_after < error_before / 2


def test_an_ego_column_says_whose_circles_they_are():
    graph = analysed(obvious.scorer_graph())
    frame = pd.DataFrame({"ego": [4, 4, 7], "circle": ["c", "c", "c"], "node": [1, 3, 6]})
    everyone = graph.circles(all=True, communities=frame)
    assert [(c.ego, c.members) for c in everyone.circles] == [
        ("4", tuple("1234")),
        ("7", tuple("567")),
    ]
    assert [c.members for c in graph.circles("7", communities=frame).circles] == [tuple("567")]
    assert list(everyone.to_frame()["given_added"]) == [("2",), ("5",)]


offers = st.lists(
    st.tuples(st.sets(st.integers(0, 11), min_size=1), st.floats(0, 1), st.integers(-1, 2)),
    min_size=3,
    max_size=7,
)


@given(offers, st.sampled_from([(1 / 3, 1 / 3, 1 / 3), (0.5, 0.5, 0), (0, 0.2, 0.8)]))
def test_the_summary_is_greedy_and_keeps_its_guarantee(circles, weights):
    members, normality, focus = zip(*circles, strict=True)
    offer = Offer([np.array(sorted(m)) for m in members], np.array(normality), np.array(focus), 12)

    def objective(chosen):
        normal = sum(normality[at] for at in chosen) / 3
        covered = len({node for at in chosen for node in members[at]}) / 12
        diverse = len({focus[at] for at in chosen} - {-1}) / max(1, max(focus) + 1)
        return np.dot(weights, [normal, covered, diverse])

    chosen, places = offer.greedy(3, weights), range(len(circles))
    for step in range(3):
        best = max(objective([*chosen[:step], at]) for at in places if at not in chosen[:step])
        assert objective(chosen[: step + 1]) == pytest.approx(best)
    assert np.dot(offer.measures(chosen), weights) == pytest.approx(objective(chosen))
    assert objective(chosen) >= (1 - 1 / np.e) * max(
        map(objective, itertools.combinations(places, 3))
    )


def test_summary_weights_steer_the_choice():
    normal, covering = (
        na.demo().circles("Meg Ryan", summary=3, summary_weights=weights, **CO_STARS).summary
        for weights in ("1,0,0", (0, 5, 0))
    )
    assert normal.normality > covering.normality
    assert normal.coverage < covering.coverage == covering.objective


def test_overlapping_circles_are_placed_together():
    a, inside_a, apart = place([np.arange(10), np.arange(4), np.arange(20, 30)])
    assert np.linalg.norm(a - inside_a) == pytest.approx(0, abs=0.02)
    assert np.linalg.norm(a - apart) == pytest.approx(1, abs=0.02)


def test_egos_with_little_to_go_on():
    graph = analysed(nx.lollipop_graph(5, 2))
    bare = graph.circles(0, summary=9)
    assert [(circle.size, circle.normality) for circle in bare.circles] == [(5, None)]
    assert any("edges alone" in note for note in bare.notes)
    assert bare.summary.coverage == 1
    assert "needs two neighbours" in graph.circles(6, summary=2).to_html()
    unlinked = graph.circles(5)
    assert unlinked.to_frame().empty
    assert any("--via" in note for note in unlinked.notes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "either --ego NODE or --all"),
        ({"ego": "0", "all": True}, "either --ego NODE or --all"),
        ({"ego": "0", "count": 0}, "--count is 0"),
        ({"ego": "0", "summary_weights": "1,1"}, "three numbers"),
        ({"ego": "0", "summary_weights": "0,0,0"}, "not all 0"),
        ({"ego": "0", "summary_weights": "nan,1,1"}, "three numbers"),
        ({"ego": "0", "starts": "random"}, "Choose both"),
        ({"ego": "0", "norm": "top-k"}, "l1 or l2"),
        ({"ego": "0", "scheduler": "unused"}, "egos of --all"),
        ({"ego": "0", "count": 2, "communities": {"c": [1]}}, "Leave out --count"),
        ({"all": True, "communities": {"c": [1]}}, "a column `ego`"),
    ],
)
def test_mistakes_are_explained(planted, options, message):
    with pytest.raises(InputError, match=message):
        planted[0].circles(**options)


def test_all_is_refused_past_the_work_limit(planted, monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_PATH_WORK", "1000")
    with pytest.raises(na.LimitError, match="one --ego"):
        planted[0].circles(all=True)
