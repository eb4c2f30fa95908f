import networkx as nx
import pytest

import neoanalytics as na


def test_score_and_summarize_take_the_written_ids(db, cypher):
    db.load(demo=True)
    result = db.communities(about="Person", count=5)
    db.write(result)
    homes = {key: each.id for each in result.communities for key in each.members}
    rows = cypher("MATCH (n:Person) RETURN n.id AS key, n.na_community AS home")
    assert {row["key"]: row["home"] for row in rows} == homes
    scores = db.score(about="Person", by="na_community")
    assert scores.partition.modularity == pytest.approx(result.modularity)
    summary = db.summarize(about="Person", by="na_community")
    assert all(len({homes[key] for key in each.members}) == 1 for each in summary.supernodes)
    assert len(summary.supernodes) < len(homes) / 4


def test_summarize_by_makes_a_supernode_of_each_connected_group():
    graph = nx.path_graph(7)
    nx.set_node_attributes(graph, dict(enumerate("aabbaa")), "team")
    summary = na.from_networkx(graph).summarize(by="team")
    assert sorted("".join(sorted(s.members)) for s in summary.supernodes) == ["01", "23", "45", "6"]
    assert summary.headlines
    with pytest.raises(na.InputError, match="--by fixes"):
        na.from_networkx(graph).summarize(by="team", supernodes=2)


def test_the_map_opens_into_members(show, page):
    result = na.from_networkx(nx.karate_club_graph()).communities(count=2)
    show(result)
    nodes = page.locator(".network .node")
    assert nodes.count() == 2
    nodes.first.click()
    assert nodes.count() == result.communities[0].size
    page.get_by_role("button", name="All communities").click()
    assert nodes.count() == 2
