"""`--about`: what links and what describes a subject."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import neoanalytics as na
from neoanalytics.methods.projection import shared
from tests.model.shop import Shop, shop


def graph_of(*ties):
    """From lists of (start, type, end), where a key's first letter is its label."""
    ends = pd.DataFrame(
        [tie for some in ties for tie in some], columns=[":START_ID", ":TYPE", ":END_ID"]
    )
    keys = sorted({*ends[":START_ID"], *ends[":END_ID"]})
    return na.from_frames(pd.DataFrame({":ID": keys, ":LABEL": [key[0] for key in keys]}), ends)


def same_country(graph):
    projected = graph.project(about="Customer")
    home = np.array([int(key[1:]) % 3 for key in projected.nodes.keys])
    near, far = projected.adjacency.nonzero()
    return np.mean(home[near] == home[far])


def test_links_follow_the_planted_groups_and_not_after_a_shuffle(held):
    whole = shop()
    lines = [tie for tie in whole.relationships if tie[1] == "ORDERS"]
    wares = np.random.default_rng(0).permutation([end for *_, end in lines])
    others = [tie for tie in whole.relationships if tie[1] != "ORDERS"]
    shuffled = others + [(a, kind, str(b)) for (a, kind, _), b in zip(lines, wares, strict=True)]
    # A third of all pairs share a country.
    assert same_country(held) > 0.75 > 0.45 > same_country(Shop(whole.nodes, shuffled).graph())


def test_it_says_what_links_and_describes_and_how_to_change_that(held, tmp_path):
    projected = held.project(about="Customer")
    said, change = projected.notes[:2]
    assert "About 36 customers: two are linked by sharing products" in said and "\n" not in said
    assert "country" in said and "shelf" in said
    assert not any(name.startswith("Product=") for name in projected.attributes.names)
    (tmp_path / "model.toml").write_text(change.partition("\n")[2])
    assert held.project(about="Customer", model=tmp_path / "model.toml").notes[0] == said
    own = held.project(about="Customer", via="PURCHASED,~SOLD,SOLD,~PURCHASED", attribute="zip")
    assert "linked by PURCHASED,~SOLD" in own.notes[0] and "described by its zip." in own.notes[0]
    with pytest.raises(na.InputError, match="Leave out --label"):
        held.project(about="Customer", label="Order")
    with pytest.raises(na.InputError, match="Did you mean 'Customer'"):
        held.project(about="customer")


def test_a_many_to_one_step_describes_but_does_not_link(tmp_path):
    officers = [(f"C{crime}", "BY", f"O{crime % 4}") for crime in range(40)]
    suspects = [(f"P{(crime + k) // 2}", "IN", f"C{crime}") for crime in range(40) for k in (0, 2)]
    projected = graph_of(officers, suspects).project(about="C")
    assert projected.degrees.max() == 5 and len(projected.attributes) == 4

    with pytest.raises(na.InputError, match="only cliques") as refusal:
        graph_of(officers).project(about="C")
    (tmp_path / "model.toml").write_text(str(refusal.value).rpartition("file: ")[2])
    assert graph_of(officers).project(about="C", model=tmp_path / "model.toml").degrees.min() == 9


def test_an_event_links_its_two_parties_and_a_review_its_film():
    sent = [(f"A{t % 6}", "SENT", f"T{t}") for t in range(24)]
    got = [(f"T{t}", "TO", f"A{(t + 1) % 6}") for t in range(24)]
    assert graph_of(sent, got).project(about="A").degrees.tolist() == [2] * 6
    wrote = [(f"U{r // 2}", "WROTE", f"R{r}") for r in range(24)]
    of = [(f"R{r}", "OF", f"F{(r + 1) // 2 % 12}") for r in range(24)]
    assert graph_of(wrote, of).project(about="U").degrees.tolist() == [2] * 12


@given(st.integers(0, 99), st.floats(0.05, 0.6))
def test_each_node_keeps_its_most_alike(seed, density):
    reached = np.random.default_rng(seed).random((25, 15)) < density
    sharers = reached.sum(axis=0)
    rows = reached[:, sharers > 1] / np.log2(sharers[sharers > 1])
    rows /= np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-12)
    cosines = rows @ rows.T * (1 - np.eye(25))
    near, far = shared.strongest_links(sparse.csr_array(reached))
    for node, own in enumerate(cosines):
        best = np.sort(own[own > 0])[::-1][: shared.STRONGEST]
        assert np.sort(own[far[near == node]])[::-1] == pytest.approx(best, abs=1e-5)


def test_a_hub_makes_neither_a_square_nor_cliques_and_counts_for_less():
    size = 30_000
    rows, columns = (
        np.tile(np.arange(size), 2),
        np.r_[np.zeros(size, int), 1 + np.arange(size) // 2],
    )
    near, far = shared.strongest_links(sparse.csr_array((np.ones(2 * size), (rows, columns))))
    links = sparse.csr_array((np.ones(len(near)), (near, far)), (size, size))
    assert (
        len(near) <= shared.STRONGEST * size and links[np.arange(size), np.arange(size) ^ 1].all()
    )
    assert (links @ links).multiply(links).sum() < 0.05 * len(near)


def test_betweenness_about_a_label_takes_no_shortcut_through_another():
    path = [(f"A{a}", "NEXT", f"A{a + 1}") for a in range(4)]
    graph = graph_of(path, [("H0", "HOLDS", f"A{a}") for a in range(5)], [("H1", "HOLDS", "B0")])
    # On a path of five, the middle lies between 2 × 2 pairs.
    best = graph.centrality("betweenness", about="A").nodes[0]
    assert (best.id, best.score) == ("A2", 4) and graph.centrality("betweenness").nodes[
        0
    ].id == "H0"
    assert list(graph.centrality("degree").by_label) == ["A", "H"]
