"""The pages of the signature commands, in Chromium."""

import pytest

import neoanalytics as na
from tests.support.hostile import HOSTILE, hostile_graph


def drawn(page, view):
    panel = page.locator(f"[data-view={view}]")
    return panel.locator(".node").count(), panel.locator(".edge").count()


def test_the_slider_draws_what_keep_would_give(page, show):
    films = na.demo()
    show(films.abstract("Meg Ryan"))
    for keep in (0.2, 0, 0.55, 1):
        page.locator("#keep").fill(str(keep))
        for name, view in films.abstract("Meg Ryan", keep=keep).views.items():
            assert drawn(page, name) == (len(view.nodes), len(view.relationships))
    assert drawn(page, "all") == drawn(page, "local-rarity")


def test_colours_labels_hover_and_zoom(page, show):
    show(na.demo().abstract("Meg Ryan"))
    panel = page.locator("[data-view=all]")
    fills = panel.locator(".node circle").evaluate_all(
        "all => all.map(c => c.getAttribute('fill'))"
    )
    assert len(set(fills)) == 2 and panel.locator("text.ring").text_content() == "Meg Ryan"

    panel.locator(".node.ring").hover()
    assert page.locator(".tip").inner_text().split("\n") == ["Meg Ryan", "Person"]

    other = panel.locator(".node:not(.ring)").first
    before = other.get_attribute("transform")
    panel.get_by_label("Zoom in").click()
    assert other.get_attribute("transform") != before
    panel.get_by_label("Fit").click()
    assert other.get_attribute("transform") == before


@pytest.mark.parametrize(
    "analyse",
    [
        lambda graph: graph.abstract("k0", keep=1),
        lambda graph: graph.profile("k0"),
        lambda graph: graph.profile(like="k2"),
        lambda graph: graph.centrality("all"),
        lambda graph: graph.centrality("diversity"),
        lambda graph: graph.roles(count=3),
    ],
    ids=["abstract", "profile", "like", "all measures", "one measure", "roles"],
)
def test_hostile_text_is_shown_and_not_run(page, show, analyse):
    show(analyse(hostile_graph()))
    assert page.locator("figure svg").count() >= 1
    assert page.evaluate("window.hacked") is None and page.locator("img").count() == 0
    assert HOSTILE[0] in page.locator("main").inner_text()


def test_a_page_with_too_many_nodes_is_refused(monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_DRAWN_NODES", "5")
    result = na.demo().abstract("Meg Ryan")
    with pytest.raises(na.LimitError, match=r"fewer --steps.*NEOANALYTICS_MAX_DRAWN_NODES"):
        result.to_html()
    assert "past the limit" in result._repr_html_()
