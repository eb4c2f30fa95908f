"""`changes`, and the filters on time and on relationships, against pandas and against Neo4j."""

import numpy as np
import pandas as pd
import pytest

import neoanalytics as na
from neoanalytics import cypher as queries
from tests.support.data import dataset
from tests.support.findings import assert_proved
from tests.support.shop import shop

FIRMS = [f"Firm {letter}" for letter in "ABCDEFGHIJKL"]


def sales():
    """Firms place orders of two lines. A begins late, B stops early, and C's prices jump."""
    rng, size = np.random.default_rng(0), 900
    days = rng.integers(0, 735, size)
    table = pd.DataFrame({"firm": rng.choice(FIRMS, size), "order": [f"o{n}" for n in range(size)]})
    table["placed"] = pd.Timestamp("2021-01-01") + pd.to_timedelta(days, "D")
    gone = (table.firm == FIRMS[0]) & (days < 365) | (table.firm == FIRMS[1]) & (days >= 365)
    table = pd.concat([table[~gone]] * 2, ignore_index=True)
    jump = np.where((table.firm == FIRMS[2]) & (table.placed >= "2021-10"), 8, 1)
    return table.assign(
        line=[f"l{n}" for n in table.index],
        amount=(rng.gamma(9, 3, len(table)) * jump).round(2),
        good=rng.choice(["Green tea", "Rye bread", "Sea salt"], len(table)),
        channel=np.where(table.order.str[-1] < "3", "phone", "web"),
    )


SALES = sales()


@pytest.fixture(scope="module")
def graph():
    orders, goods = SALES.drop_duplicates("order"), SALES.good.unique()
    nodes = [
        pd.DataFrame({"id": FIRMS, "name": FIRMS, "label": "Firm"}),
        pd.DataFrame({"id": goods, "name": goods, "label": "Good"}),
        pd.DataFrame({"id": orders.order, "placed": orders.placed, "label": "Order"}),
        pd.DataFrame({"id": SALES.line, "amount": SALES.amount, "label": "Line"}),
    ]
    placing = {"source": orders.firm, "target": orders.order, "channel": orders.channel}
    ties = [
        pd.DataFrame(placing | {"type": "PLACED"}),
        pd.DataFrame({"source": SALES.line, "target": SALES.order, "type": "PART_OF"}),
        pd.DataFrame({"source": SALES.line, "target": SALES.good, "type": "FOR"}),
    ]
    return na.from_frames(pd.concat(nodes, ignore_index=True), pd.concat(ties, ignore_index=True))


def test_the_series_is_that_of_pandas_and_the_planted_nodes_are_listed(graph):
    found = graph.changes(about="Firm")
    months = SALES.set_index("placed").amount.resample("MS").sum()
    assert found.to_frame().start.tolist() == [str(day.date()) for day in months.index]
    assert found.to_frame().value.tolist() == pytest.approx(months.tolist())
    assert [own.start for own in found.series if own.partial] == ["2023-01-01"]
    assert {own.id: (own.change, own.at) for own in found.nodes} == {
        FIRMS[0]: ("appeared", "2022-01-01"),
        FIRMS[1]: ("went quiet", "2022-01-01"),
        FIRMS[2]: ("rose", "2021-10-01"),
    }


def test_an_ego_keeps_its_empty_periods_and_a_partial_one_is_no_fall(graph):
    assert graph.changes(ego=FIRMS[0], period="year").series[0].value == 0
    assert graph.changes(by="count(Order)").course == "flat"


@pytest.mark.parametrize(
    ("lens", "kept"),
    [
        ({"since": 2022}, "placed >= '2022-01-01'"),
        ({"since": "2021-03", "until": "2021-04"}, "'2021-03-01' <= placed < '2021-05-01'"),
        ({"until": "2021-06-01T01:00+02:00"}, "placed < '2021-06-01'"),
        ({"where": "PLACED.channel = phone"}, "channel == 'phone'"),
        ({"where": "channel != phone AND amount > 30"}, "channel == 'web' and amount > 30"),
    ],
)
def test_filters_keep_what_pandas_keeps(graph, lens, kept):
    total = graph.rank(about="Firm", by="sum(amount)", **lens).total
    assert total == pytest.approx(SALES.query(kept).amount.sum())


def test_a_part_goes_with_its_event_and_another_time_can_be_chosen(graph):
    total = graph.rank(about="Good", by="sum(amount)", since="2022").total
    assert total == pytest.approx(SALES.query("placed >= '2022-01-01'").amount.sum())
    placed, due = (shop().changes(time=own).series[0].start for own in (None, "Order.due"))
    assert placed < due


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"since": "March"}, "is no date.*2024-03"),
        ({"until": "2021-02-30"}, "is no date"),
        ({"since": "2022", "until": "2021"}, "Swap them"),
        ({"since": "2030"}, "Order.placed runs from 2021-01-0. to 2023-01"),
        ({"time": "amount"}, "Choose from Order.placed"),
        ({"where": "PLACED.chanel=web"}, "No PLACED has the property 'chanel'.*channel"),
        ({"where": "channel=wep"}, "No PLACED relationship has channel=wep.*web"),
        ({"by": "count(Firm)"}, "Firm has no event time.*Order"),
    ],
)
def test_a_wrong_option_is_answered_with_the_right_ones(graph, options, message):
    with pytest.raises(na.InputError, match=message):
        graph.changes(**options)


def test_a_graph_without_times_says_so():
    for ask in (na.demo().changes, lambda: na.demo().centrality(since="2000")):
        with pytest.raises(na.InputError, match="needs event times"):
            ask()


def test_in_neo4j(graph, db, cypher):
    db.load(graph)
    found = db.changes(about="Firm")
    assert found.nodes == graph.changes(about="Firm").nodes
    assert_proved(found, cypher)
    lens = {"since": "2021-06", "where": "channel=web"}
    assert_proved(db.rank(about="Good", **lens), cypher)
    local = db.abstract(FIRMS[3], local=True, **lens)
    assert local.headlines == graph.abstract(FIRMS[3], local=True, **lens).headlines
    assert_proved(local, cypher)
    db.write(found)
    drawn = cypher((queries.FOLDER / "browser" / "changes.cypher").read_text(encoding="utf-8"))
    assert [row["at"] for row in drawn] == [own.at for own in found.nodes]


def test_the_page_draws_each_period(graph, show, page):
    show(graph.changes())
    assert page.locator(".series .mark").count() == 25 and page.locator(".partial").count() == 1


def test_on_real_graphs():
    northwind = na.from_files(dataset("northwind") / "tables").changes()
    assert northwind.course == "grows" and northwind.series[-1].partial
    assert na.from_files(dataset("chinook") / "chinook.sqlite").changes().course == "flat"
    trust = na.from_files(dataset("bitcoin-otc") / "ratings.csv.gz").changes()
    share = next(own for own in trust.findings if own.kind == "negative_share")
    assert share.figures["early"] < share.figures["late"]
    first = trust.nodes[0]
    assert (first.id, first.at) == ("2028", "2013-04-01") and first.before > 0 > first.after
