"""Which numbers are amounts, ratings and times, and what the model file makes of them."""

import numpy as np
import pandas as pd
import pytest

import neoanalytics as na
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.measures import NO_TIME, Owner
from neoanalytics.model.measuring import Measuring
from tests.support.shop import shop, shop_frames

SIZE = 400
rng = np.random.default_rng(0)
SECONDS = rng.integers(1_300_000_000, 1_500_000_000, SIZE)
MOMENTS = pd.to_datetime(SECONDS, unit="s")


def with_column(name, values):
    ends = np.random.default_rng(1).integers(0, 40, (2, SIZE)).astype(str)
    return na.from_frames(
        None, pd.DataFrame({"source": ends[0], "target": ends[1], "type": "T", name: values})
    )


def seconds_of(graph, owner, **lens):
    on = Measuring.of(graph._source, Lens.of(**lens))
    return on.seconds(owner, on.time(owner))


@pytest.mark.parametrize(
    ("name", "values", "meaning"),
    [
        ("c", rng.lognormal(3, 1, SIZE).round(2), "amount"),
        ("c", rng.geometric(0.6, SIZE), "amount"),
        ("c", rng.integers(100, 9000, SIZE) / 100, "amount"),
        ("amount_usd", SECONDS, "amount"),
        ("fee", rng.normal(0, 50, SIZE).round(2).astype(str), "amount"),
        ("c", rng.choice([1, 2, 3, 3.5, 4, 4, 5], SIZE), "rating"),
        ("stars", rng.integers(1, 4, SIZE), "rating"),
        ("c", rng.choice([-1, 1], SIZE), "signed"),
        ("weight", rng.integers(-10, 11, SIZE), "signed"),
        ("c", rng.integers(1930, 2005, SIZE), "neither"),
        ("c", rng.permutation(SIZE), "neither"),
        ("c", rng.permutation(SIZE) + 1_000_000_000, "neither"),
        ("c", rng.normal(52, 2, SIZE), "neither"),
        ("c", rng.integers(0, 2, SIZE), "neither"),
        ("c", rng.random(SIZE) ** 3, "neither"),
        ("c", rng.integers(1, 13, SIZE), "neither"),
        ("tax_rate", rng.lognormal(1, 1, SIZE), "neither"),
        ("lat", rng.lognormal(2, 1, SIZE), "neither"),
        ("updated_at", SECONDS, "neither"),
    ],
)
def test_numbers_are_told_apart(name, values, meaning):
    own = with_column(name, values).schema().model["measures"]["T"][name]
    assert ("signed" if own["signed"] else own["meaning"]) == meaning
    assert own["reason"]


@pytest.mark.parametrize(
    "values",
    [
        SECONDS,
        SECONDS + 0.75,
        SECONDS * 1000 + 999,
        SECONDS * 10**6,
        SECONDS.astype(str),
        MOMENTS,
        MOMENTS.strftime("%Y-%m-%dT%H:%M:%SZ"),
        MOMENTS.strftime("%d/%m/%Y %H:%M:%S"),
    ],
)
def test_a_time_is_read_in_any_form_under_any_name(values):
    found = seconds_of(with_column("c", values), Owner("T", True))
    assert found.dtype == np.int64
    assert sorted(found) == sorted(SECONDS)


def test_a_number_may_spell_a_day():
    found = seconds_of(with_column("c", MOMENTS.strftime("%Y%m%d").astype(int)), Owner("T", True))
    assert sorted(found) == sorted(SECONDS // 86_400 * 86_400)


def test_a_missing_time_is_marked():
    found = seconds_of(
        with_column("c", np.where(np.arange(SIZE) < 7, np.nan, SECONDS)), Owner("T", True)
    )
    assert (found == NO_TIME).sum() == 7


def test_a_shop_is_about_price_times_quantity_on_the_day_of_the_order():
    model = shop().schema().model
    meanings = {
        f"{owner}.{name}": own["meaning"]
        for owner, held in model["measures"].items()
        for name, own in held.items()
        if own["meaning"] != "neither"
    }
    assert meanings == {
        "HOLDS.unitPrice * quantity": "amount",
        "HOLDS.quantity": "amount",
        "Order.freight": "amount",
        "Order.placed": "event time",
        "PLACED.on": "event time",
        "JUDGED.c3": "rating",
        "JUDGED.c4": "event time",
    }
    assert model["main_measure"] == "sum(HOLDS.unitPrice * HOLDS.quantity)"
    assert model["event_times"]["HOLDS"] == {"property": "Order.placed", "via": "~HOLDS"}
    placed = pd.to_datetime(shop_frames()[0]["placed"].dropna()).to_numpy("datetime64[s]")
    assert sorted(seconds_of(shop(), Owner("HOLDS", True))) == sorted(placed.astype(int).repeat(3))


def test_a_date_of_something_that_outlasts_its_events_is_no_event_time():
    ends = rng.integers(0, 40, (2, SIZE)).astype(str)
    nodes = pd.DataFrame({"id": np.arange(40).astype(str), "label": "User", "c": MOMENTS[:40]})
    ties = pd.DataFrame({"source": ends[0], "target": ends[1], "type": "T", "at": SECONDS})
    assert list(na.from_frames(nodes, ties).schema().model["event_times"]) == ["T"]


def test_another_time_can_be_chosen():
    on, lines = Measuring.of(shop()._source, Lens()), Owner("HOLDS", True)
    due = Measuring.of(shop()._source, Lens(time="Order.due"))
    assert set(due.seconds(lines, due.time(lines)) - on.seconds(lines, on.time(lines))) == {
        30 * 86_400
    }
    with pytest.raises(na.InputError, match=r"Choose from .*Order\.placed"):
        Measuring.of(shop()._source, Lens(time="freight"))
    with pytest.raises(na.InputError, match=r"Good has no event time.*Order \(Order\.placed\)"):
        on.time(Owner("Good"))


def test_the_model_file_overrules_and_a_saved_one_changes_nothing(tmp_path):
    graph, path = shop(), tmp_path / "model.toml"
    inferred = graph.schema(save_model=path).model
    assert graph.schema(model=path).model == inferred
    text = path.read_text().replace(
        '"unitPrice * quantity" = "amount"', '"unitPrice * quantity" = "neither"'
    )
    path.write_text(text.replace('due = "neither"', 'due = "event time"'))
    model = graph.schema(model=path).model
    assert model["main_measure"] == "sum(JUDGED.c3)"
    assert model["event_times"]["HOLDS"]["property"] == "Order.due"
    assert model["measures"]["Order"]["due"]["reason"] == "the model file says so"
    path.write_text('[measures.JUDGED]\nc3 = "rating"')
    assert graph.rank(model=path).measure == "mean(JUDGED.c3)"
    path.write_text('main_measure = "max(freight)"')
    assert graph.rank(model=path).measure == "max(Order.freight)"


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ('[measures.Ordre]\nfreight = "amount"', "Did you mean 'Order'"),
        ('[measures.Order]\nfrieght = "amount"', "Did you mean 'freight'"),
        ('[measures.Order]\nfreight = "money"', "no meaning 'money'"),
        ('[measures.Order]\nfreight = "event time"', "in which unit"),
        ('[measures.Order]\nplaced = "amount"', "holds dates"),
        ('measures = {Order = "amount"}', "should be a table"),
        ('main_measure = "sum(nothing)"', r"main_measure: .*sum\(Order\.freight\)"),
    ],
)
def test_a_mistake_in_the_file_is_named(tmp_path, text, problem):
    (path := tmp_path / "model.toml").write_text(text)
    with pytest.raises(na.InputError, match=problem):
        shop().rank(model=path)


def test_other_commands_infer_none_of_it():
    graph = shop()
    graph.centrality("degree")
    assert not any("quantities" in name for name in graph._source._stored().memo._pieces)
