import networkx as nx

import neoanalytics as na
from neoanalytics.query.tokens import quoted
from tests.analyses.describe import reference
from tests.support.hostile import HOSTILE


def test_the_cloud_sizes_tags_by_gain_and_colours_the_negated(page, show):
    graph = na.from_networkx(reference.scenes())
    show(graph.describe(query="NOT tags=pop AND tags=metal", rounds=0))
    style = "tag => [parseFloat(getComputedStyle(tag).fontSize), getComputedStyle(tag).color]"
    metal, pop = (page.locator(".cloud .tag", has_text=text) for text in ("metal", "pop"))
    (large, green), (small, red) = metal.evaluate(style), pop.evaluate(style)
    assert large > small
    assert (green, red) == ("rgb(28, 124, 67)", "rgb(198, 47, 55)")
    assert page.locator(".panel g.node").count() == 8
    pop.hover()
    assert "NOT tags=pop" in page.locator(".tip").inner_text()


def test_hostile_names_stay_text_and_drawing_keeps_to_its_limit(page, show, monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_DRAWN_NODES", str(3 * len(HOSTILE)))
    network = nx.ring_of_cliques(len(HOSTILE), 4)
    for node, properties in network.nodes.items():
        properties |= {"name": HOSTILE[node % len(HOSTILE)], "tags": [HOSTILE[node // 4]]}
    show(na.from_networkx(network).describe(distance=1))
    shown = page.locator(".cloud .tag").all_text_contents()
    assert sorted(shown) == sorted(f"tags={quoted(text)}" for text in HOSTILE)
    assert page.locator(".panel g.node").count() == 3 * len(HOSTILE)
    assert page.evaluate("window.hacked") is None
    assert page.blocked == []
