"""`abstract` and `report` lead with the main measure, where the graph has one."""

import numpy as np
import pandas as pd
import pytest

import neoanalytics as na
from neoanalytics.analyses.abstract import amounts
from tests.support.data import dataset
from tests.support.shop import shop, shop_frames


def spending():
    """Each order line with its firm, its day and its amount."""
    nodes, ties = shop_frames()
    buyers = ties[ties.type == "PLACED"].set_index("target").source
    lines = ties[ties.type == "HOLDS"]
    days = pd.to_datetime(nodes.set_index("id").placed.dropna())
    columns = {"firm": lines.source.map(buyers), "day": lines.source.map(days)}
    return pd.DataFrame(columns | {"spent": lines.unitPrice * lines.quantity})


def traders():
    """Thirty rate each other for two years. After the first, t0 gets only bad ratings."""
    rng, size = np.random.default_rng(0), 1500
    ties = pd.DataFrame({end: rng.integers(30, size=size) for end in ("source", "target")})
    ties["time"] = pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.integers(730, size=size), "D")
    turned = (ties.target == 0) & (ties.time >= "2021")
    ties["rating"] = np.where(turned, -9, rng.choice([-1, 1, 2, 3], size))
    ties[["source", "target"]] = "t" + ties[["source", "target"]].astype(str)
    return na.from_frames(None, ties.assign(type="RATED"))


def measured(result):
    return [own for own in result.findings[:5] if own.kind in ("amount", "course", "change")]


@pytest.mark.parametrize("firm", ["Acme Tools", "Cedar Works"])
def test_what_a_node_spends_and_how_that_moved(firm):
    lines = spending()
    totals = lines.groupby("firm").spent.sum()
    amount, course = measured(shop().abstract(firm))
    assert (amount.kind, amount.figures["value"]) == ("amount", pytest.approx(totals[firm]))
    assert amount.figures["median"] == pytest.approx(np.median([0, *totals]))
    assert "before December 2021" in course.text
    early = lines[lines.day < "2021-12-01"]
    share = course.figures["before"] / course.figures["all_before"]
    assert share == pytest.approx(early[early.firm == firm].spent.sum() / early.spent.sum())


def test_a_label_is_worked_out_once_and_a_graph_without_measures_is_as_before(monkeypatch):
    graph = shop()
    graph.abstract("Acme Tools")
    assert "amount" not in {own.kind for own in na.demo().abstract("Meg Ryan").findings}
    monkeypatch.delattr(amounts, "_worked_out")
    assert measured(graph.abstract("Birch Foods"))[0].kind == "amount"
    assert not measured(graph.abstract("Birch Foods", local=True))


def test_a_node_that_turned_is_told_by_abstract_and_once_by_the_report():
    graph = traders()
    assert [own.kind for own in measured(graph.abstract("t1"))] == ["amount", "course"]
    change = measured(graph.abstract("t0"))[1]
    assert (change.kind, change.figures["after"]) == ("change", -9)
    assert "January 2021" in change.text
    report = graph.report()
    assert [own.result.command for own in report.measures] == ["rank", "changes"]
    assert [own.kind for own in report.findings[:3]] == ["leader", "last", "course"]
    assert [own.nodes for own in report.findings if own.kind == "change"] == [("t0",)]
    assert "The main measure" in report.to_html()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "files", "wanted"),
    [
        ("northwind", "tables", ["QUICK-Stop has", "Côte de Blaye has", "quantity grows"]),
        ("chinook", "*.sqlite", ["Iron Maiden", "Rock has", "is flat"]),
        ("bitcoin-otc", "*.gz", ["2642", "3744", "negative ratings rises", "2028 turned"]),
        ("movielens-small", "*.gz", ["Shawshank"]),
    ],
)
def test_the_report_has_the_owners_first_answers(folder, files, wanted):
    report = na.from_files(*sorted(dataset(folder).glob(files))).report()
    said = " ".join(own.text for own in report.findings)
    assert [own for own in wanted if own not in said] == []
