"""`report`: its choices, its commands and its page."""

import shlex

import networkx as nx
import pandas as pd

import neoanalytics as na
from neoanalytics.analyses.report import plan as report_plan
from tests.model.shop import shop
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
    about = [section for subject in report["subjects"] for section in subject["sections"]]
    assert [subject["label"] for subject in report["subjects"]] == ["Person", "Movie"]
    for section in (*report["sections"], *about, report["faults"]):
        again = cli(*shlex.split(section["command"])[1:], "--format", "json")
        assert again.json() == section["result"]

    (saved,) = tmp_path.iterdir()
    page.goto(saved.as_uri())
    page.wait_for_selector("body[data-ready]")
    assert page.locator("h2.chapter").all_inner_texts() == TITLES and page.blocked == []
    assert page.locator("figure .drawing:empty").count() == 0
    assert report["reason"] in page.locator("main").inner_text()

    said = {
        section["command"]: section["result"]["headlines"]
        for section in (*about, *report["sections"])
    }
    assert len(report["overview"]) == 2 and 5 <= len(report["findings"]) <= 10
    assert all(finding["text"] in said[finding["command"]] for finding in report["findings"])
    parts = page.locator("h2.part").all_inner_texts()
    assert (parts[0], parts[-1]) == ("Most worth your time", "Faults in the data")
    page.emulate_media(media="print")
    assert page.locator("button:visible, nav:visible").count() == 0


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


def typed(labels, ties, **properties):
    nodes = {":ID": [f"n{place}" for place in range(len(labels))], ":LABEL": labels, **properties}
    ends = [(f"n{a}", kind, f"n{b}") for a, kind, b in ties]
    return na.from_frames(
        pd.DataFrame(nodes), pd.DataFrame(ends, columns=[":START_ID", ":TYPE", ":END_ID"])
    )


def test_it_is_about_the_subject_and_not_about_sides_or_passages():
    friends = [(a, "KNOWS", b) for a, b in nx.barbell_graph(3, 0).edges]
    topics = ["red"] * 3 + ["green"] * 3
    school = typed(["Member;Student", "Member;Teacher"] * 3, friends, topic=topics)
    mixed = [
        (a, ["KNOWS", "PART_OF", "WORKS_WITH"][at % 3], b) for at, (a, _, b) in enumerate(friends)
    ]
    mentions = [(6 + entity // 3, "MENTIONS", entity) for entity in range(6)]
    labels = ["__Node__;__Entity__"] * 6 + ["__Node__;Chunk"] * 2
    passages = typed(labels, mixed + mentions, topic=[*topics, None, None])
    for graph, label, projection in (
        (school, "Member", {}),
        (passages, "__Entity__", {"about": "__Entity__"}),
    ):
        report = graph.report()
        assert ([own.label for own in report.subjects], report.projection) == ([label], projection)
        assert not any(own.skipped for own in (*report.sections, *report.subjects[0].sections))


def test_planted_facts_are_findings_and_a_random_graph_has_none():
    report = shop().graph().report(about="Customer", without="Employee")
    assert [own.label for own in report.subjects] == [
        "Customer"
    ] and "employee" not in report.overview[0]
    findings = " ".join(finding.text for finding in report.top_findings)
    assert "Trader 0 purchased 16 orders" in findings and "communities" in findings
    assert all("--without Employee" in own.command for own in report.subjects[0].sections)

    noise = nx.gnm_random_graph(150, 600, seed=0)
    nx.set_node_attributes(noise, {node: "abcd"[node % 4] for node in noise}, "letter")
    report = na.from_networkx(noise).report()
    assert report.top_findings == () and "Nothing in this graph stands out" in report.to_html()


def test_the_words_of_texts_are_no_subject():
    words = ["for", "the", "of", *(f"term{letter * 2}" for letter in "abcdefghijklmnopqrstuvwxyz")]
    titles = [f"A study of {word}" for word in words[3:]]
    ties = [
        (len(words) + paper, "MENTIONS", word)
        for paper in range(len(titles))
        for word in (0, 1 + paper % 2, 3 + paper, 3 + (paper + 1) % len(titles))
    ]
    graph = typed(["Term"] * len(words) + ["Paper"] * len(titles), ties, name=words + titles)
    assert "Term" in graph.schema().model["subjects"]
    report = graph.report()
    assert [own.label for own in report.subjects] == ["Paper"]
    assert not any("n0" in finding.nodes for finding in report.findings)
