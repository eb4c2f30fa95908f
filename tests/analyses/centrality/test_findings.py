"""The sentences of `centrality` lead with plain counts, and call no score a total."""

import pandas as pd

import neoanalytics as na
from tests.analyses.abstract.test_findings import ward


def payments(*rows):
    ties = pd.DataFrame(rows, columns=["source", "target", "fee"]).assign(type="PAID")
    return na.from_frames(None, ties).centrality("degree", weight="fee")


def test_a_weighted_degree_is_called_a_sum_only_where_it_is_one():
    paid = [("a", "b", 100.0), ("a", "c", 50.0), ("c", "d", 5.0)]
    assert (
        "a has the largest sum of fee over its relationships: 150," in payments(*paid).headlines[0]
    )
    for odd, score, total in [(("a", "d", None), 151, 150), (("a", "a", 10.0), 170, 160)]:
        result = payments(*paid, odd)
        finding = result.findings[0]
        assert result.nodes[0].score == score and "sum" not in finding.text
        assert f"fee adds up to {total}" in finding.text


def test_the_default_leads_with_counts_and_keeps_its_ranking():
    result = na.demo().centrality()
    assert result.headlines[0] == (
        "Of 404 people, Meg Ryan has the most relationships: 35, where the next has 19 and a "
        "typical one has 2. Meg Ryan acted in 29 movies."
    )
    assert result.by_label["Person"][0].name == "Jack Quaid"
    assert "Jack Quaid leads by contribution" in result.headlines[-1]
    assert not any("→" in text for text in result.headlines)


def test_a_lead_that_rests_on_a_doubted_direction_says_so():
    graph = ward([f"p{n:02}" for n in range(30)])
    assert graph.centrality().headlines[0].endswith("p00 is linked with 25 people by CONTACTS.")
    (leader,) = graph.centrality("pagerank").headlines
    assert "depends on the direction of CONTACTS" in leader
    assert "direction" not in graph.centrality("pagerank", symmetric="CONTACTS").headlines[0]
