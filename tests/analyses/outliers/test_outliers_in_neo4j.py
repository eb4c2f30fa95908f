"""The command on a real Neo4j, and its page."""

import neoanalytics as na
from neoanalytics import cypher as queries
from tests.analyses.outliers.shop import faulty_shop


def test_it_equals_memory_and_is_written(db, cli, cypher):
    graph = na.from_networkx(faulty_shop())
    db.load(graph)
    listed = cli("outliers", "--top", 30, "--format", "json", "--write").json()["nodes"]
    expected = graph.outliers(top=30).nodes
    assert [(n["id"], *n["reasons"]) for n in listed] == [(n.id, *n.reasons) for n in expected]
    (row,) = cypher("MATCH (p:Product) RETURN percentileDisc(p.price, 0.5) AS usual")
    (stored,) = cypher("MATCH (p {id: 'p1'}) RETURN p.na_outliers_reasons[0] AS reason")
    assert f"a typical product has {row['usual']:g} " in stored["reason"]
    assert cypher(queries.query("browser/outliers"))[0]["reasons"] == listed[0]["reasons"]


def test_the_page_names_and_plots_them(page, show):
    result = na.from_networkx(faulty_shop()).outliers()
    show(result)
    assert result.headlines[0] in page.inner_text("body")
    assert page.locator("svg circle").count() > 100
