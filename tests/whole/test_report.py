"""`report`: its choices, its commands and its page."""

import shlex

import networkx as nx
import pandas as pd

import neoanalytics as na
from neoanalytics.analyses import report_plan
from tests.support.hostile import hostile_graph

TITLES = ["Schema", "Central nodes", "Roles", "Described communities", "Anomalies", "Summary"]


def chosen(graph):
    return report_plan.plan(graph._source.typed_graph(), graph.schema()).projection


def test_no_options_give_one_page_and_each_command_reproduces_its_section(
    demo, cli, page, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    report = cli("report", "--format", "json").json()
    assert report["projection"]["via"] == "ACTED_IN,~ACTED_IN"
    for section in report["sections"]:
        again = cli(*shlex.split(section["command"])[1:], "--format", "json")
        assert again.json() == section["result"]

    (saved,) = tmp_path.iterdir()
    page.goto(saved.as_uri())
    page.wait_for_selector("body[data-ready]")
    assert page.locator("h2.chapter").all_inner_texts() == TITLES and page.blocked == []
    assert page.locator("figure .drawing:empty").count() == 0
    assert report["reason"] in page.locator("main").inner_text()


def test_the_projection_follows_the_shape_of_the_graph(monkeypatch):
    assert chosen(na.from_networkx(nx.karate_club_graph())) == {}
    assert chosen(na.from_networkx(nx.path_graph(5))) == {"signatures": True}

    # Everyone shops at one of two shops, so linking the people would be the denser choice.
    people = [f"p{number}" for number in range(20)]
    nodes = {"id": [*people, "s0", "s1"], "label": ["Person"] * 20 + ["Shop"] * 2}
    nodes["city"] = [None] * 20 + ["Oslo", "Oslo"]
    nodes["age"] = [*range(20), None, None]
    visits = {"source": [*people, "p0"], "target": ["s0", "s1"] * 10 + ["s1"], "type": "VISITS"}
    shops = na.from_frames(pd.DataFrame(nodes), pd.DataFrame(visits))
    assert chosen(shops)["via"] == "VISITS,~VISITS"
    monkeypatch.setattr(report_plan, "_MOST_PAIRS", 100)
    assert (chosen(shops)["via"], chosen(shops)["attribute_via"]) == (
        "~VISITS,VISITS",
        ["~VISITS.age"],
    )
    monkeypatch.setattr(report_plan, "_MOST_PAIRS", 10)
    assert chosen(shops) == {"relationship": "VISITS"}


def test_what_a_graph_does_not_allow_is_left_out_with_the_reason():
    report = na.from_networkx(nx.empty_graph(4)).report()
    assert [section.title for section in report.sections if section.result] == TITLES[:2]
    assert all(section.skipped for section in report.sections[2:])
    assert "Left out." in report.to_html()


def test_hostile_text_in_a_report(page, show):
    show(hostile_graph().report())
    assert page.evaluate("window.hacked") is None and page.locator("img").count() == 0
