"""The drawing of a community and its boundary, in Chromium."""

from tests.analyses.score.obvious import analysed, random_graph, scorer_graph
from tests.support.hostile import HOSTILE


def counts(page):
    parts = (".node", ".edge", ".edge[stroke-dasharray]")
    return tuple(page.locator(f".boundary {part}").count() for part in parts)


def test_members_boundary_and_exonerated_edges_are_drawn(page, show):
    groups = {"first": [1, 2, 3, 4], "second": [5, 6, 7]}
    show(analysed(scorer_graph()).score(communities=groups, norm="l1"))
    # Neither outsider has the tag a, so both cut edges are exonerated.
    assert counts(page) == (4 + 2, 6 + 2, 2)
    assert "100%" in page.inner_text(".boundary .facts")
    # Of 4-5, 3-6 and 7-8, only the first has the tag c at both ends.
    page.select_option(".boundary select", label="second")
    assert counts(page) == (3 + 3, 3 + 3, 2)
    assert "has tags=c" in page.inner_text(".boundary .legend")


def test_hostile_names_stay_text(page, show):
    graph = scorer_graph()
    for node, text in zip(graph, HOSTILE, strict=False):
        graph.nodes[node].update(name=text, tags=[HOSTILE[0]] * (int(node) <= 4))
    show(analysed(graph).anomalies(communities={HOSTILE[1]: [1, 2, 3], HOSTILE[0]: [8, 9]}))
    page.select_option(".boundary select", label=HOSTILE[1])
    page.locator(".boundary .node").first.hover()
    assert page.inner_text(".tip").startswith(HOSTILE[0])
    assert f"tags={HOSTILE[0]}" in page.inner_text(".boundary aside")
    assert page.evaluate("window.hacked") is None
    assert page.blocked == []


def test_a_large_community_is_drawn_in_part_and_says_so(page, show, monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_DRAWN_NODES", "12")
    show(analysed(random_graph(0, size=50)).score(ego="5"))
    assert 6 <= counts(page)[0] <= 12
    assert "edges are drawn" in page.inner_text(".boundary aside")
