"""Every command, with its page and its write-back, on graphs of very different make."""

import random
from urllib.parse import parse_qs, urlsplit

import pytest

from neoanalytics import cypher as queries
from neoanalytics.analyses.listing import ANALYSES
from tests.support.commands import Call, calls
from tests.support.data import dataset
from tests.support.hostile import HOSTILE
from tests.support.neo4j_browser import drop_style_sheet, follow
from tests.support.snapshots import snapshot

CO_STARS = {"via": "ACTED_IN,~ACTED_IN"}


def topics(mix, budget):
    return {"topics": "topics", "mix": mix, "budget": budget}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    """Some commands save a page unasked."""
    monkeypatch.chdir(tmp_path)


def printed_queries(outcome):
    lines = (outcome.stdout + outcome.stderr).splitlines()
    links = [line.split()[-1] for line in lines if line.startswith("Open in Neo4j Browser")]
    return [parse_qs(urlsplit(link).query)["arg"][0] for link in links]


def exercise(cli, cypher, commands, tmp_path, while_written=lambda: None):
    """Each command runs, writes and prints working queries; no write changes a later result."""
    assert {call.command for call in commands} == {x for x in ANALYSES if not ANALYSES[x].timed}
    before, page = snapshot(cypher), tmp_path / "page.html"
    results = [cli(*call.words, "--format", "json").json() for call in commands]
    for call in commands:
        outcome = cli(*call.words, "--html", page, *(["--write", "--link"] if call.writes else []))
        assert outcome.exit_code == 0, outcome.stderr
        assert "\x1b" not in outcome.stdout + outcome.stderr
        assert HOSTILE[0] not in page.read_text(encoding="utf-8")
        printed = printed_queries(outcome)
        assert (printed or not call.writes) and all(cypher(query) for query in printed), call
    for call, result in zip(commands, results, strict=True):
        assert cli(*call.words, "--format", "json").json() == result, call
        header, *rows = cli(*call.words, "--format", "csv").stdout.splitlines()
        assert header and (rows or not call.writes), call  # a tidy graph has no faults
    while_written()
    runs = cli("runs", "list", "--format", "json").json()["runs"]
    assert [run["status"] for run in runs] == ["complete" for call in commands if call.writes]
    for run in runs:
        assert cli("runs", "drop", run["name"]).exit_code == 0
    assert snapshot(cypher) == before


def test_on_the_demo_with_every_ready_query(demo, cli, cypher, tmp_path):
    def run_ready_queries():
        files = sorted((queries.FOLDER / "browser").glob("*.cypher"))
        empty = [file.stem for file in files if not cypher(file.read_text(encoding="utf-8"))]
        assert files and set(empty) <= {"focus_outliers", "changes"}  # the demo has neither

    projection = CO_STARS | {"attribute_via": "ACTED_IN.genres"}
    exemplars = ["Meg Ryan", "Tom Hanks", "Bill Pullman"]
    commands = calls("Meg Ryan", exemplars, projection, influence=topics("0.7,0.3", 3))
    exercise(cli, cypher, commands, tmp_path, run_ready_queries)


def test_on_neo4js_own_movies_script(emptied, cli, cypher, tmp_path):
    script = (dataset("neo4j-movies") / "movies.cypher").read_text(encoding="utf-8")
    for statement in filter(str.strip, script.split(";\n")):
        cypher(statement)
    cypher("MATCH ()-[r:ACTED_IN]->(m) SET r.topics = [0.1, (m.released - 1970) / 200.0]")
    assert cli("profile", "--ego", "the matrix", "--format", "json").json()["name"] == "The Matrix"
    projection = CO_STARS | {"attribute": "born", "attribute_via": "ACTED_IN.released"}
    exemplars = ["Tom Cruise", "Kelly McGillis", "Val Kilmer", "Anthony Edwards", "Meg Ryan"]
    commands = calls("Meg Ryan", exemplars, projection, influence=topics("0.5,0.5", 3))
    exercise(cli, cypher, commands, tmp_path)
    report = cli("report", "--html", tmp_path / "report.html", "--format", "json").json()
    assert [section["skipped"] for section in report["sections"]] == [None] * 6


def test_on_an_awkward_graph_full_of_hostile_text(emptied, cli, cypher, tmp_path):
    """Four dense groups of ten. No node has a key, and nothing about them is tidy."""
    rng, name = random.Random(0), queries.name
    label, kind, tag, number = HOSTILE[2], HOSTILE[4], HOSTILE[3], HOSTILE[7]
    cypher(
        f"""
        UNWIND range(0, 59) AS i
        CREATE (n:Everyone {{
          place: i, name: CASE WHEN i < 30 THEN $texts[i % 10] + i WHEN i < 50 THEN 'twin' END,
          {name(tag)}: [$texts[i / 10], $texts[9 - i % 3]],
          {name(number)}: CASE i WHEN 11 THEN 0.0/0.0 WHEN 12 THEN 1.0/0.0 ELSE i / 10 * 2.5 END,
          mixed: CASE i % 4 WHEN 0 THEN 'text' WHEN 1 THEN [i] ELSE i END,
          born: date('2000-01-01') + duration({{days: i * 37 % 101}}),
          took: duration({{hours: i % 7}}),
          at: point({{x: i % 3, y: i % 5}}), embedding: [sin(i), cos(i), sin(3 * i)]
        }})
        FOREACH (_ IN CASE WHEN i % 2 = 0 THEN [1] END | SET n:{name(label)}:Third:Fourth)
        """,
        texts=HOSTILE,
    )
    pairs = [[a, b] for a in range(50) for b in range(a + 1)]
    cypher(
        f"""
        UNWIND $pairs AS pair MATCH (a {{place: pair[0]}}), (b {{place: pair[1]}})
        CREATE (a)-[:{name(kind)} {{topics: [0.1, 0.3]}}]->(b)
        FOREACH (_ IN CASE WHEN pair[0] % 7 = 0 THEN [1] END | CREATE (b)-[:Other]->(a))
        """,
        pairs=[[a, b] for a, b in pairs if rng.random() < (0.85 if a // 10 == b // 10 else 0.03)],
    )
    cypher("MATCH (n) WHERE 40 <= n.place < 55 DETACH DELETE n")
    cypher("MATCH (n) REMOVE n.place")
    cypher("CREATE ()")
    exemplars = [f"{HOSTILE[place]}{place}" for place in (1, 3, 8, 9)]
    commands = calls(f"{HOSTILE[0]}0", exemplars, influence=topics("0.5,0.5", 2))
    exercise(cli, cypher, commands, tmp_path)


def test_the_style_sheet_colours_and_captions_supernodes(demo, cli, server, page):
    summary = Call("summarize", CO_STARS | {"supernodes": 6, "largest_component": True})
    outcome = cli(*summary.words, "--write")
    link = outcome.stderr.partition("Open in Neo4j Browser: ")[2].split()[0]
    assert follow(page, link, server.password).count() == 6
    drop_style_sheet(page, queries.FOLDER / "browser" / "neoanalytics.grass")
    styled = page.locator("svg g.node circle[fill='#3B78D8']")
    styled.first.wait_for()
    assert styled.count() == 6 and "+" in page.locator("svg g.node").first.text_content()
    page.errors.clear()  # Browser's own scripts complain about the requests that were blocked
