"""`circles` through the command line and a real Neo4j."""

import neoanalytics as na
from neoanalytics import cypher as queries
from neoanalytics.store.source import Neo4jSource
from tests.analyses.score.obvious import CO_STAR_FLAGS, CO_STARS

MEG = ("circles", "--ego", "Meg Ryan", *CO_STAR_FLAGS)


def test_one_ego_is_read_alone_and_gets_the_circles_of_the_whole_graph(demo, cli, monkeypatch):
    monkeypatch.delattr(Neo4jSource, "typed_graph")
    found = cli(*MEG, "--summary", 3, "--format", "json").json()
    wanted = na.demo().circles("Meg Ryan", summary=3, **CO_STARS).to_dict()
    assert (found["circles"], found["summary"]) == (wanted["circles"], wanted["summary"])


def test_meg_ryans_circles_follow_her_films(demo, cli, tmp_path):
    outcome = cli(*MEG, "--html", tmp_path / "meg.html")
    lines = outcome.stdout.splitlines()
    assert any("genre Romance" in line and "Tom Hanks" in line for line in lines)
    assert any("genre Action" in line and "Tom Cruise" in line for line in lines)
    assert 'data-kind="explorer"' in (tmp_path / "meg.html").read_text("utf-8")


def test_circles_are_written_drawn_and_recircled(demo, cli, cypher, tmp_path):
    circles = cli(*MEG, "--summary", 2, "--write", "--link", "--format", "json").json()["circles"]
    query = "MATCH (n) UNWIND n.na_circles AS circle WITH * ORDER BY circle, n.id "
    written = cypher(query + "RETURN circle, collect(n.id) AS members")
    assert written == [{"circle": c["id"], "members": c["members"]} for c in circles]
    stored = cypher("MATCH (c:NA_Community) RETURN c ORDER BY c.number")
    assert [row["c"]["focus"] for row in stored] == [list(c["focus"]) for c in circles]
    assert sum(row["c"]["in_summary"] for row in stored) == 2
    drawn = cypher(queries.browser_query("circles", "circles", "circles"))
    assert {row["n"]["id"] for row in drawn} == {key for c in circles[:8] for key in c["members"]}

    (path := tmp_path / "mine.csv").write_text("circle,node\njets,Tom Cruise\njets,Val Kilmer\n")
    [mended] = cli(*MEG, "--communities", path, "--format", "json").json()["circles"]
    assert mended["given"]["name"] == "jets"
    assert mended["normality"] > mended["given"]["normality"]


def test_all_writes_each_egos_normality(demo, cli, cypher):
    flags = ("--relationship", "REMAKE_OF", "--label", "Movie", "--format", "json", "--write")
    egos = cli("circles", "--all", *flags).json()["egos"]
    query = "MATCH (n) WHERE n.na_circles_normality IS NOT NULL RETURN n.id, n.na_circles_normality"
    written = dict(row.values() for row in cypher(query))
    assert written == {ego["id"]: ego["normality"] for ego in egos if ego["circles"]} != {}
