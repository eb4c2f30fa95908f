"""`score` and `anomalies` through the command line and a real Neo4j."""

import pytest

import neoanalytics as na
from neoanalytics import cypher as queries
from neoanalytics.store.source import Neo4jSource
from tests.analyses.score.obvious import CO_STAR_FLAGS, CO_STARS


@pytest.fixture
def groups(tmp_path):
    rows = ["romance,Meg Ryan", "romance,tom hanks", "romance,Bill Pullman", "jets,Tom Cruise"]
    rows += ["jets,Val Kilmer", "jets,Meg Ryan"]
    (path := tmp_path / "groups.csv").write_text("\n".join(["community,node", *rows]))
    return path


def test_a_few_communities_are_read_alone_and_score_as_in_the_whole_graph(
    demo, cli, groups, monkeypatch
):
    monkeypatch.delattr(Neo4jSource, "typed_graph")
    for flags, options in [
        (("--ego", "Val Kilmer"), {"ego": "Val Kilmer"}),
        (("--communities", groups), {"communities": groups}),
    ]:
        found = cli("score", *flags, *CO_STAR_FLAGS, "--format", "json").json()["communities"]
        whole = na.demo().score(**options, peers=True, **CO_STARS).to_dict()["communities"]
        assert found == [each | {"oddball": None} for each in whole]


def test_scores_are_written_drawn_and_dropped(demo, cli, cypher, groups):
    before = demo.score(communities=groups, **CO_STARS)
    assert cli("score", "--communities", groups, *CO_STAR_FLAGS, "--write").exit_code == 0
    [meg] = cypher(
        "MATCH (n {name: 'Meg Ryan'}) RETURN n.na_score AS s, n.na_score_communities AS c"
    )
    assert meg == {"s": max(c.normality for c in before.communities), "c": ["romance", "jets"]}
    [stored] = cypher("MATCH (c:NA_Community {community: 'jets'}) RETURN c.focus, c.size, c.cut")
    jets = before.communities[1]
    assert list(stored.values()) == [list(jets.focus), 3, jets.cut]
    drawn = cypher(queries.browser_query("score", "score", "score"))
    assert len({row["n"]["name"] for row in drawn}) == 5
    again = demo.score(by="na_score_communities", **CO_STARS)
    assert {c.id: c.normality for c in again.communities} == {
        c.id: c.normality for c in before.communities
    }
    demo.runs("drop", "score")
    assert cypher("MATCH (n) WHERE n.na_score IS NOT NULL OR n:NA_Community RETURN n") == []


def test_anomalies_are_listed_written_and_drawn(demo, cli, cypher):
    flags = ("--rank", "combined", "--top", 3, *CO_STAR_FLAGS)
    found = cli("anomalies", *flags, "--format", "json", "--write", "--name", "odd").json()
    wanted = na.demo().anomalies(rank="combined", top=3, **CO_STARS)
    assert found["communities"] == wanted.to_dict()["communities"]
    drawn = cypher(queries.browser_query("anomalies", "anomalies", "odd"))
    assert [(row["n"]["id"], row["score"], row["reason"]) for row in drawn[:3]] == [
        (each.id, each.combined, each.reason) for each in wanted.communities
    ]
    assert cypher("MATCH (n) RETURN count(n.na_odd_rank) AS n") == [{"n": wanted.ranked}]
    assert wanted.communities[0].name in cli("anomalies", *flags).stdout
    assert len(cli("anomalies", *flags, "--format", "csv").stdout.splitlines()) == 4


def test_members_get_the_rank_of_their_worst_community(demo, cypher, groups):
    result = demo.anomalies(communities=groups, **CO_STARS)
    demo.write(result)
    query = "MATCH (n {name: 'Meg Ryan'}) RETURN n"
    meg = cypher(query)[0]["n"]
    assert (meg["na_anomalies_rank"], meg["na_anomalies_community"]) == (
        1,
        result.communities[0].id,
    )


def test_bad_usage_exits_with_2(demo, cli):
    for arguments, message in [
        (("score",), "Say what to score"),
        (("score", "--ego", "Meg Rian"), "Did you mean 'Meg Ryan'"),
        (("score", "--communities", "absent.csv"), "absent.csv"),
        (("anomalies", "--rank", "size"), "There is no --rank"),
    ]:
        outcome = cli(*arguments)
        assert (outcome.exit_code, message in outcome.stderr) == (2, True), outcome.stderr
