"""The command on a real Neo4j, and its page."""

from datetime import date, timedelta
from typing import get_args

import numpy as np

import neoanalytics as na
from neoanalytics import cypher as queries
from neoanalytics.analyses.outliers.method.checks import Form
from tests.analyses.outliers.shop import faulty_shop
from tests.support.findings import assert_proved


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


def test_every_form_of_reason_is_proved(db, cypher):
    graph, rng = faulty_shop(), np.random.default_rng(0)
    centres = rng.normal(size=(6, 32))
    for at in range(300):
        own = graph.nodes[f"c{at}"]
        own["vector"] = (centres[at % 6] + rng.normal(0, 0.3, 32)).tolist()
        own["tastes"] = [f"taste {at % 6} {taste}" for taste in rng.choice(9, 8, replace=False)]
        own["joined"] = date(2020, 1, 1) + timedelta(int(rng.integers(300)))
    graph.nodes["c0"]["vector"] = graph.nodes["c1"]["vector"]
    graph.nodes["c18"]["joined"] = date(1920, 5, 17)
    graph.nodes["c12"]["tastes"] = graph.nodes["c13"]["tastes"]
    graph.nodes["c24"]["tastes"] = ["a taste of its own"]
    graph.add_edges_from([("o7", "p3")] * 60, type="HOLDS")
    graph.add_edges_from([("o8", "p3")] * 2, type="HOLDS")
    db.load(na.from_networkx(graph))
    result = db.outliers()
    assert {lead.check.form for lead in result._leads} == set(get_args(Form))
    assert_proved(result, cypher)
