"""The sentences of `abstract` and `profile` count one thing, and compare it with its like."""

import random

import pandas as pd

import neoanalytics as na
from tests.model.shop import REGULAR, shop


def graph_of(ties, labels=None):
    keys = sorted({key for a, _, b in ties for key in (a, b)})
    labels = labels or {}
    nodes = pd.DataFrame({":ID": keys, ":LABEL": [labels.get(key[0], "Person") for key in keys]})
    return na.from_frames(nodes, pd.DataFrame(ties, columns=[":START_ID", ":TYPE", ":END_ID"]))


def ward(names):
    """Who met whom is fixed, but each meeting is stored from the first of the two `names`."""
    r = random.Random(0)
    pairs = [r.sample(range(1, 30), 2) for _ in range(150)] + [(0, n) for n in range(1, 26)] * 2
    pairs += [(0, 1)] * 30
    return graph_of([(a, "CONTACTS", b) for a, b in (sorted(names[n] for n in p) for p in pairs)])


def test_most_is_said_of_the_quantity_that_was_ranked():
    ties = [("u0", "TAGS", "mA")] * 30 + [("u1", "TAGS", "mA")]
    ties += [(f"u{n}", "TAGS", "mB") for n in range(10)]
    ties += [(f"u{n % 9}", "TAGS", f"m{n // 2}") for n in range(40)]
    graph = graph_of(ties, {"u": "User", "m": "Movie"})
    repeats, habit = graph.abstract("mA").findings[:2]
    assert repeats.text == (
        "mA has 31 TAGS relationships, more than any other movie. Of 22 movies, the next has 10 "
        "and a typical one has 2. These 31 come from 2 users."
    )
    assert (repeats.kind, repeats.topic, repeats.news) == (
        "many_ties",
        ("ties", "mA", "TAGS"),
        True,
    )
    assert habit.text.startswith("mA has 31 TAGS relationships, and 30 of them come from u0.")
    assert graph.profile("mB").headlines[0].startswith("10 users tag mB, more than any other movie")


def test_no_sentence_depends_on_a_doubted_direction():
    names = [f"p{n:02}" for n in range(30)]
    told = []
    for order in (names, names[::-1], names[15:] + names[:15]):
        graph = ward(order)
        found = [*graph.abstract(order[0]).findings, *graph.profile(order[0]).findings]
        assert not any(" contact" in finding.text for finding in found)
        told.append([(finding.kind, finding.figures) for finding in found])
    assert told[0] == told[1] == told[2]
    assert told[0][0][1]["neighbours"] == 25 and told[0][1][0] == "habit"


def test_a_high_rank_that_chance_explains_is_no_news():
    r = random.Random(1)
    ties = [(f"u{r.randrange(200)}", "WATCHED", f"m{n}") for n in range(1000)]
    graph = graph_of(ties, {"u": "User", "m": "Movie"})
    first = graph.centrality("degree", label="User").nodes[0].id
    (finding,) = graph.abstract(first, steps=1).findings
    assert finding.kind == "many_ties" and not finding.news and "unusual" not in finding.text


def test_findings_in_words_come_before_patterns():
    ties = [("p0", "REL_A", f"p{n}") for n in range(1, 9)]
    ties += [(f"p{n}", "REL_A", f"p{n + 1}") for n in range(9, 20)]
    ties += [(f"p{n}", "REL_B", "p30") for n in range(1, 9)]
    found = graph_of(ties).abstract("p0").findings
    assert [finding.kind for finding in found] == ["many_ties", "habit", "pattern"]
    assert ["→" in finding.text for finding in found] == [False, False, True]


def test_the_nearest_profile_is_a_find_only_if_the_median_is_further():
    ties = [(f"u{user}", "WATCHED", f"m{user}-{n}") for user in range(9) for n in range(9 + user)]
    (same,) = graph_of(ties, {"u": "User", "m": "Movie"}).profile(like="u0").findings
    assert same.kind == "all_alike" and not same.news and same.scores["median"] > 0.99
    near = na.demo().profile(like="Meg Ryan").findings[0]
    assert near.kind == "most_alike" and near.scores["cosine"] > near.scores["median"] + 0.1


def test_special_keeps_to_what_stands_out():
    result = shop().graph().abstract(REGULAR)
    assert result.special() == [own.text for own in result.findings if own.kind != "ties"]
