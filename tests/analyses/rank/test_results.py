"""What `rank` chooses, says and refuses."""

import numpy as np
import pandas as pd
import pytest

import neoanalytics as na
from tests.support.data import dataset
from tests.support.findings import stray_numbers
from tests.support.shop import shop, shop_frames


@pytest.fixture(scope="module")
def held():
    return shop()


def test_without_options_it_ranks_by_the_main_amount(held):
    _, ties = shop_frames()
    lines, orders = ties[ties["type"] == "HOLDS"], ties[ties["type"] == "PLACED"]
    firms = lines["source"].map(orders.set_index("target")["source"])
    sales = (lines["unitPrice"] * lines["quantity"]).groupby(firms).sum()
    result = held.rank(about="Firm")
    fields = result.to_dict()
    assert (fields["measure"], fields["route"]) == (held.rank().measure, "PLACED,HOLDS")
    assert fields["total"] == pytest.approx(sales.sum())
    assert fields["rows"][0] == {
        "id": "Acme Tools",
        "name": "Acme Tools",
        "label": "Firm",
        "value": pytest.approx(sales.max()),
        "count": (firms == "Acme Tools").sum(),
    }
    leader, concentration, nothing = result.findings
    assert leader.figures["share"] == pytest.approx(sales.max() / sales.sum())
    assert leader.figures["runner_up"] == pytest.approx(sales.nlargest(2).min())
    assert concentration.figures["share"] == pytest.approx(sales.nlargest(3).sum() / sales.sum())
    assert nothing.nodes == ("Fir Books",)
    assert not any(map(stray_numbers, result.findings))
    assert list(result.to_frame()) == ["id", "name", "label", "value", "count"]
    assert held.rank(about="Firm", ascending=True).rows[0].name == "Fir Books"


def test_between_like_nodes_it_takes_what_is_received_and_names_the_other_route(held):
    _, ties = shop_frames()
    received = ties.groupby("target")["c3"].sum()
    result = held.rank(by="c3")
    assert (result.route, result.rows[0].value) == ("~JUDGED", received.max())
    assert any(note.endswith("as short: JUDGED.") for note in result.notes)
    assert [own.kind for own in result.findings[:2]] == ["leader", "last"]


def test_one_perfect_rating_does_not_lead():
    rng = np.random.default_rng(0)
    films = np.repeat(np.arange(12), 30)
    stars = np.clip(np.round(rng.normal(2.4 + films / 6, 0.8)), 1, 5)
    ties = pd.DataFrame({"source": [f"u{n}" for n in range(361)], "stars": [*stars, 5]})
    graph = na.from_frames(None, ties.assign(target=[*(f"f{n}" for n in films), "lone"]))
    rows = graph.rank(top=0).rows
    assert rows[0].count == 30
    assert rows[0].value == pytest.approx(stars[films == int(rows[0].name[1:])].mean())
    assert next(row.value for row in rows if row.name == "lone") == 5


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        (
            {"by": "sum(frieght)"},
            r"Did you mean 'freight'.*sum\(HOLDS\.unitPrice \* HOLDS\.quantity\)",
        ),
        ({"by": "median(freight)"}, "sum, mean, min, max or count"),
        ({"by": "count(freight)"}, "count takes a label or a relationship type"),
        ({"by": "sum(Order)"}, r"count\(Order\)"),
        ({"by": "sum(freight * quantity)"}, "two properties of one label or type"),
        ({"by": "max(placed)"}, "holds dates"),
        ({"by": ""}, "The graph's measures are"),
        ({"by": "freight", "without": "freight"}, "No label or type has numbers"),
        ({"about": "Firm", "by": "freight", "via": "JUDGED"}, "From Firm to Order, try PLACED"),
        ({"about": "Firm", "by": "freight", "via": "PLACE"}, "Did you mean 'PLACED'"),
        ({"about": "Good", "via": "PLACED"}, "Its first step may be ~HOLDS"),
        ({"about": "Frim"}, "Did you mean 'Firm'"),
        ({"group": "contry"}, "Did you mean 'country'"),
        ({"about": "Firm", "group": "latitude"}, "takes texts, whole numbers"),
    ],
)
def test_a_mistake_gets_the_right_choices(held, options, problem):
    with pytest.raises(na.InputError, match=problem):
        held.rank(**options)


def test_the_page_draws_a_bar_for_each_row(held, page, show):
    result = held.rank(about="Good")
    show(result)
    assert page.locator(".chart rect").count() == len(result.rows) == 6
    assert f"{result.rows[0].value:,.2f}" in page.locator(".chart").text_content()


KNOWN = {
    ("northwind", "tables"): [
        ({}, "QUICK-Stop", 117_483.39),
        ({"about": "Product"}, "Côte de Blaye", 149_984.20),
        ({"by": "count(Order)"}, "Save-a-lot Markets", 31),
        ({"about": "Order", "by": "count(Product)"}, "11077", 25),
    ],
    ("chinook", "*.sqlite"): [
        ({}, "Helena Holý", 49.62),
        ({"about": "Artist"}, "Iron Maiden", 138.60),
        ({"about": "Genre"}, "Rock", 826.65),
        ({"group": "Country"}, "USA", 523.06),
        ({"about": "Employee"}, "Peacock", 833.04),
    ],
    ("bitcoin-otc", "*.gz"): [({}, "2642", 1041), ({"ascending": True}, "3744", -675)],
    ("movielens-small", "*.gz"): [
        ({}, "Shawshank", 4.43),
        ({"by": "count(RATINGS)"}, "Forrest Gump", 329),
        ({"group": "genres"}, "Film-Noir", 3.92),
        ({"group": "genres", "ascending": True}, "Horror", 3.26),
        ({"by": "count(TAGS)"}, "Pulp Fiction", 181),
        ({"by": "count(User)", "via": "~TAGS"}, "Star Wars: Episode IV", 10),
        ({"about": "User"}, "53", 5),
    ],
    ("hospital", "*.gz"): [({}, "1115", 4286), ({"by": "count(Node)"}, "1098", 61)],
}


@pytest.mark.parametrize(("folder", "files"), KNOWN)
def test_it_gives_the_known_answers_on_real_data(folder, files):
    graph = na.from_files(*sorted(dataset(folder).glob(files)))
    for options, name, value in KNOWN[folder, files]:
        first = graph.rank(**options).rows[0]
        assert name in first.name
        assert first.value == pytest.approx(value, abs=0.005)
