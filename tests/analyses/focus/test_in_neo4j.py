"""`focus` through the command line and a real Neo4j, with write-back and its page."""

import csv
import io
import shlex

import pytest

import neoanalytics as na
from neoanalytics.cypher import FOLDER
from neoanalytics.loading.planted import planted_partition
from neoanalytics.views.text import command_line
from tests.analyses.focus.obvious import cliques, keys
from tests.support.hostile import HOSTILE

PLANTED = planted_partition([30] * 9, p_in=0.4, p_out=0.004, attributes=12, outliers=0.07)
EXEMPLARS = [word for key in PLANTED.exemplars(6) for word in ("--exemplar", key)]


@pytest.fixture
def loaded(db, tmp_path):
    PLANTED.save(tmp_path)
    db.load(tmp_path / "nodes.csv", tmp_path / "relationships.csv")
    return db


def groups(printed):
    return [(c["members"], sorted(o["id"] for o in c["outliers"])) for c in printed["clusters"]]


def test_every_variant_answers_as_in_memory(loaded, cli):
    graph, exemplars = na.Graph(PLANTED.tables), PLANTED.exemplars(6)
    for options in (
        {"exemplar": exemplars},
        {"exemplar": exemplars, "local": True, "keep_exemplars": True},
        {"exemplar": exemplars, "as_published": True, "gamma": 2.0},
        {"exemplar": exemplars, "dissimilar": PLANTED.exemplars(2, block=2), "top": 1},
        {"weights": dict.fromkeys(PLANTED.focus_attributes[2], 0.5)},
    ):
        expected = graph.focus(**options)
        arguments = shlex.split(command_line("focus", expected.parameters))[1:]
        printed = cli(*arguments, "--format", "json").json()
        assert groups(printed) == groups(expected.to_dict()) != []
        assert printed["weights"] == pytest.approx(expected.weights)

    rows = list(csv.DictReader(io.StringIO(cli("focus", *EXEMPLARS, "--format", "csv").stdout)))
    assert (len(rows), sum(row["outlier"] == "True" for row in rows)) == (90, 6)
    assert "Who does not fit" in cli("focus", *EXEMPLARS).stdout
    alone = cli("focus", *EXEMPLARS[:2])
    assert (alone.exit_code, alone.stdout) == (2, "")
    assert "One exemplar" in alone.stderr


def test_write_back_and_browser_queries(loaded, cli, cypher):
    printed = cli("focus", *EXEMPLARS, "--format", "json", "--write", "--link").json()
    stored = cypher("MATCH (c:NA_Community) RETURN c ORDER BY c.number")
    for cluster, row in zip(printed["clusters"], stored, strict=True):
        assert row["c"]["conductance"] == cluster["conductance"]
        found = "MATCH (n) WHERE $id IN n.na_focus RETURN n.id AS id ORDER BY id"
        assert [row["id"] for row in cypher(found, id=cluster["id"])] == cluster["members"]
        flagged = "MATCH (n {na_focus_outlier: true}) WHERE $id IN n.na_focus_outlier_of RETURN n"
        reasons = {
            r["n"]["id"]: r["n"]["na_focus_reason"] for r in cypher(flagged, id=cluster["id"])
        }
        assert reasons == {outlier["id"]: [outlier["reason"]] for outlier in cluster["outliers"]}

    for name, count in (("focus", 90), ("focus_outliers", 6)):
        rows = cypher((FOLDER / "browser" / f"{name}.cypher").read_text())
        assert len(rows) == count
        assert sum(bool(row["ties"]) for row in rows) > count / 2
    assert cli("focus", *EXEMPLARS, "--format", "json").json()["clusters"] == printed["clusters"]

    assert cli("focus", *EXEMPLARS, "--local", "--write").exit_code == 0
    assert cypher("MATCH (n) RETURN count(n.na_focus) AS members") == [{"members": 28}]


def test_the_page_draws_hostile_names_as_text(page, monkeypatch):
    attribute = HOSTILE[1]
    named = [{"name": name, attribute: 9.0 if name == HOSTILE[0] else 1.0} for name in HOSTILE]
    others = ([{attribute: value}] * 8 for value in (3.0, 5.0, 7.0))
    result = cliques(named, *others).focus(keys(0, 7)[1:])
    page.set_content(result.to_html())
    page.wait_for_selector("body[data-ready]")
    assert page.locator("g.node").count() == 34
    assert page.locator("g.node.ring").count() == 6
    page.locator("g.node:has(circle[r='8'])").hover()
    assert HOSTILE[0] in page.inner_text(".tip")
    assert f"{attribute} is 9, not about 1" in page.inner_text(".tip")
    assert page.evaluate("window.hacked") is None
    assert page.blocked == []

    monkeypatch.setenv("NEOANALYTICS_MAX_DRAWN_NODES", "12")
    figure = result.figures()[0]
    assert len(figure.data["nodes"]) == 12
    assert "22 less linked nodes" in figure.caption
