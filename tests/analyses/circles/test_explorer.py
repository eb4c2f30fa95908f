"""The explorer, in Chromium."""

import json

import networkx as nx
import pytest

import neoanalytics as na
from tests.analyses.score.obvious import CO_STARS, analysed
from tests.support.hostile import HOSTILE

MINE, ALGORITHM = "[data-panel=explore]", "[data-panel=algorithm]"


def megs_circles(**options):
    return na.demo().circles("Meg Ryan", **CO_STARS, **options)


@pytest.fixture(scope="module")
def meg():
    return megs_circles(summary=4)


def ids(page, selector):
    return page.eval_on_selector_all(selector, "all => all.map(each => +each.dataset.circle)")


def bars(page, panel, which="value"):
    return page.eval_on_selector_all(
        f"{panel} .bar", f"all => all.map(bar => +bar.dataset.{which})"
    )


def disc(page, circle):
    return page.locator(f'{MINE} .disc[data-circle="{circle.id}"]')


def exported(page, kind):
    with page.expect_download() as download:
        page.click(f"text=Export {kind}")
    return download.value.path()


def test_filters_by_focus_size_normality_and_member(page, show, meg):
    def check(test):
        wanted = {circle.id for circle in meg.circles if test(circle)}
        assert 0 < len(wanted) < len(meg.circles)
        assert set(ids(page, f"{MINE} .disc:not(.filtered)")) == wanted
        page.click("button:text-is('reset')")

    show(meg)
    page.get_by_label("Romance", exact=True).uncheck()
    check(lambda circle: circle.leading != "ACTED_IN.genres=Romance")
    page.get_by_label("least size").press("ArrowRight")
    check(lambda circle: circle.size > min(other.size for other in meg.circles))
    page.get_by_label("most normality").press("ArrowLeft")
    check(lambda circle: circle.normality < max(other.normality for other in meg.circles))
    page.fill("[type=search]", "tom HANKS")
    hanks = na.demo().project(**CO_STARS).nodes
    check(lambda circle: hanks.keys[hanks.find("Tom Hanks")] in circle.members)
    assert page.locator(".disc.filtered").count() == 0


def test_clicks_build_a_summary_with_live_bars_that_exports(page, show, meg):
    show(meg)
    first, second = meg.circles[0], meg.circles[-1]
    disc(page, first).click()
    alone = bars(page, MINE)
    assert alone[:2] == pytest.approx([first.normality, first.size / (meg.egos[0].friends + 1)])
    disc(page, second).press("Enter")
    assert bars(page, MINE, "before") == alone
    assert bars(page, MINE)[0] == pytest.approx((first.normality + second.normality) / 2)
    assert page.locator(f"{MINE} .before:visible").count() == 4
    saved = json.loads(exported(page, "JSON").read_text())
    assert [tuple(each["members"]) for each in saved["circles"]] == [first.members, second.members]
    scored = na.demo().score(communities=exported(page, "CSV"), norm="l1", **CO_STARS)
    assert [each.normality for each in scored.communities] == [first.normality, second.normality]
    page.click(f'{MINE} .chip[data-circle="{second.id}"]')
    assert (ids(page, f"{MINE} .disc.picked"), bars(page, MINE)) == ([first.id], alone)


def test_the_page_chooses_as_the_command_does(page, show, meg):
    def check(summary):
        assert tuple(ids(page, f"{ALGORITHM} .chip")) == summary.circles
        wanted = [summary.normality, summary.coverage, summary.diversity, summary.objective]
        assert bars(page, ALGORITHM) == pytest.approx(wanted)

    show(meg)
    check(meg.summary)
    for count, weights in [(7, "0.1,0.9,0"), (2, "0.8,0.1,0.1"), (9, "0,0,1")]:
        page.fill("[name=circles]", str(count))
        for name, weight in zip(meg.summary.weights, weights.split(","), strict=True):
            page.fill(f"[name={name}]", weight)
        check(megs_circles(summary=count, summary_weights=weights).summary)
    page.click("text=Start mine from this")
    assert ids(page, f"{MINE} .chip") == ids(page, f"{ALGORITHM} .chip")


def test_hostile_names_stay_text(page, show):
    graph = nx.complete_graph(HOSTILE)
    for node in graph:
        graph.nodes[node]["tags"] = [HOSTILE[0]]
    graph.add_edge("plain", "ordinary")
    result = analysed(graph).circles(HOSTILE[3])
    show(result)
    disc(page, result.circles[0]).click()
    tip, card = page.text_content(".tip"), page.text_content(".card")
    assert all(name in card and (name in tip or name == HOSTILE[3]) for name in HOSTILE)
    assert f"tags={HOSTILE[0]}" in card
    assert '"\'=HYPERLINK(1)"' in exported(page, "CSV").read_text("utf-8")
    assert page.evaluate("window.hacked") is None
    assert page.blocked == []


def test_every_ego_on_one_page_without_attributes(page, show):
    result = analysed(nx.barbell_graph(4, 0)).circles(all=True)
    show(result)
    assert sorted(ids(page, f"{MINE} .disc")) == [circle.id for circle in result.circles]
    assert "Circle 0 of 0: no focus" in page.inner_text(".card")
