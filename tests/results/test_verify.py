"""The reader can check a finding: by `--verify`, and on a page."""

import pickle
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pytest

import neoanalytics as na
from neoanalytics.analyses.communities.result import Communities
from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.findings import Finding
from tests.support.findings import stray_numbers

FIELDS = ["text", "kind", "nodes", "figures", "cypher", "parameters", "scores", "command"]


def test_every_analysis_takes_verify():
    assert all("verify" in command.options.declared() for command in ANALYSES.values())


def test_verify_agrees_and_says_so(demo, cli):
    outcome = cli("communities", "--verify", "--format", "json")
    answer = outcome.json()
    assert [list(finding) for finding in answer["findings"]] == [FIELDS] * len(answer["findings"])
    assert answer["headlines"] == [finding["text"] for finding in answer["findings"][:5]]
    proved = {at: True for at, finding in enumerate(answer["findings"]) if finding["figures"]}
    assert {check["finding"]: check["agrees"] for check in answer["verification"]} == proved != {}
    assert "Verified: Neo4j gives the figures of" in outcome.stderr
    assert "verify" not in answer["parameters"]


def test_a_wrong_figure_is_shown_and_exits_with_1(demo, cli, monkeypatch):
    found = Communities.found

    def one_too_many(result):
        first = found(result)[0]
        return [replace(first, figures=first.figures | {"nodes": first.figures["nodes"] + 1})]

    monkeypatch.setattr(Communities, "found", one_too_many)
    outcome = cli("communities", "--verify")
    assert outcome.exit_code == 1
    assert "Not verified: Neo4j disagrees with 1 of 1 finding." in outcome.stdout


def test_in_memory_it_needs_a_database():
    with pytest.raises(na.InputError, match="needs a database"):
        na.demo().communities(verify=True)


def test_a_finding_opens_into_its_figures_and_a_query_that_runs(demo, cypher, page, tmp_path):
    result = demo.communities()
    result.to_html(path := tmp_path / "page.html", browser=demo.browser_url)
    page.goto(path.as_uri())
    item, finding = page.locator("ul.headlines li").nth(1), result.findings[1]
    assert item.inner_text().strip() == finding.text
    item.locator("summary").click()
    assert item.locator("dd").first.inner_text() == str(finding.figures["size"])
    link = item.get_by_role("link", name="Run it in Neo4j Browser").get_attribute("href")
    (query,) = parse_qs(urlsplit(link).query)["arg"]
    assert cypher(query) == [pytest.approx(finding.figures)]


def test_findings_can_still_be_called_for_the_blocks_and_a_result_still_pickles():
    result = na.demo().communities()
    assert result.findings() == result.blocks()
    assert pickle.loads(pickle.dumps(result)).findings == result.findings


@pytest.mark.parametrize(
    ("text", "strays"),
    [
        ("1,204 of them, 33%, in Area 51, by 0.33", []),
        ("1,205 of them, 34%, in Area 52", ["1,205", "34%", "52"]),
    ],
)
def test_the_tests_notice_a_number_that_is_no_figure(text, strays):
    finding = Finding(text, "any", figures={"size": 1204, "share": 1 / 3}, quotes=("Area 51",))
    assert stray_numbers(finding) == strays
