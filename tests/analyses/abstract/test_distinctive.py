"""What `abstract` says is special: its sentences, `distinctive`, and its page at a hub."""

import random
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import neoanalytics as na
from neoanalytics.analyses.abstract.method import _log_tail
from neoanalytics.views import terminal
from tests.model.shop import FAVOURITE, REGULAR, shop
from tests.support.data import dataset

LABELS = {"P": "Patient", "V": "Visit", "D": "Drug"}


def clinic(seed, habit=0, popular=0):
    """60 patients of 12 visits each. Patient 0 gets drug 7 on `habit` of them, and everyone does
    on `popular`. Drugs are far from equally common."""
    r, ties = random.Random(seed), []
    for visit in range(720):
        patient, turn = divmod(visit, 12)
        usual = turn < popular or (patient == 0 and turn < habit)
        (drug,) = [7] if usual else r.choices(range(40), [1 / (rank + 1) for rank in range(40)])
        ties += [(f"P{patient}", "ATTENDED", f"V{visit}"), (f"V{visit}", "PRESCRIBES", f"D{drug}")]
    keys = sorted({key for a, _, b in ties for key in (a, b)})
    kinds = [f"class {int(key[1:]) % 8}" if key[0] == "D" else None for key in keys]
    nodes = pd.DataFrame({":ID": keys, ":LABEL": [LABELS[key[0]] for key in keys], "kind": kinds})
    return na.from_frames(
        nodes, pd.DataFrame(ties, columns=[":START_ID", ":TYPE", ":END_ID"])
    ), ties


@pytest.mark.parametrize("seed", range(3))
def test_a_habit_is_found_with_its_counts_and_a_drug_that_all_get_is_not(seed):
    graph, ties = clinic(seed, habit=8)
    given_to = Counter(int(a[1:]) < 12 for a, _, b in ties if b == "D7")
    result = graph.abstract("P0")
    found = {own["name"]: own for own in result.to_dict()["distinctive"]}
    assert found["D7"]["sequence"] == ["ATTENDED", "PRESCRIBES"] and "kind=class 7" in found
    assert found["D7"]["count"] == given_to[True]
    assert found["D7"]["expected"] == pytest.approx(12 * given_to[False] / 708)
    assert result.headlines[0].startswith(
        f"P0 attended 12 visits, and {given_to[True]} of them prescribe D7. At the rate"
    )
    assert clinic(seed, popular=8)[0].abstract("P0").distinctive == ()
    assert graph.abstract("P0", local=True).distinctive == ()


def test_chance_seldom_makes_anything_distinctive():
    graphs = [clinic(seed)[0] for seed in range(2)]
    results = [graph.abstract(f"P{patient}") for graph in graphs for patient in range(60)]
    assert np.mean([bool(result.distinctive) for result in results]) <= 0.05
    assert "That is ordinary among the 60 patients" in results[0].headlines[-1]


@given(st.integers(1, 300), st.integers(1, 300), st.floats(0.001, 0.999))
def test_the_tail_is_never_understated_and_is_tight_where_it_matters(count, trials, chance):
    count = min(count, trials)
    exact = stats.binom.logsf(count - 1, trials, chance)
    (bound,) = _log_tail(count, trials, np.array([trials * chance]))
    assert bound >= exact - 1e-6 and (not -700 < exact < -7 or bound <= exact + 0.2)


def test_the_shops_best_customer_is_told_in_words():
    first, second, *_ = shop().graph().abstract(REGULAR).headlines
    assert first.startswith(f"{REGULAR} purchased 16 orders, more than any other customer")
    assert second.startswith(f"{REGULAR} purchased 16 orders, and 16 of them are for {FAVOURITE}")


def test_the_demo_fits_a_screen_of_forty_lines(demo, cli, monkeypatch):
    monkeypatch.setattr(terminal, "_FILE_WIDTH", 80)
    outcome = cli("abstract", "--ego", "Meg Ryan", env={"COLUMNS": "80"})
    assert (
        sum((len(line) + 79) // 80 or 1 for line in (outcome.stdout + outcome.stderr).splitlines())
        <= 40
    )
    assert "Meg Ryan acted in 29 movies, more than any other person" in outcome.stdout


def test_a_hubs_like_neighbours_fold_into_one_counted_node_that_opens(page, show):
    ties = [("hub", "ROUTE", f"a{n}") for n in range(300)]
    ties += [(f"a{n % 300}", "ROUTE", f"b{n}") for n in range(2000)] + [("land", "HOLDS", "hub")]
    show(
        na.from_frames(None, pd.DataFrame(ties, columns=["source", "type", "target"])).abstract(
            "hub"
        )
    )
    panel = page.locator("[data-view=all]")
    assert "2,302 nodes, 2,301 relationships" in panel.inner_text()
    assert sorted(panel.locator("text").all_text_contents()) == [
        "2,000 nodes",
        "300 nodes",
        "hub",
        "land",
    ]
    panel.locator(".node.folded").first.click()
    assert panel.locator(".node").count() == 24 and "280 more nodes" in panel.text_content()
    panel.get_by_text("Fold again").click()
    assert panel.locator(".node").count() == 4


def test_the_known_findings_of_real_graphs():
    def headlines(name, ego, ending=".csv"):
        files = (dataset(name) / f"{part}{ending}" for part in ("nodes", "relationships"))
        return "\n".join(na.from_files(*files).abstract(ego).headlines)

    assert "Jack Powell is party to 4 crimes. Of 369 people, only" in headlines(
        "pole", "Jack Powell", ".csv.gz"
    )
    assert "is linked with 310 airports by route." in headlines("air-routes", "FRA")
    meg = headlines("uci-movies", "Meg Ryan")
    assert "is a spouse of Dennis Quaid, and Dennis Quaid is a sibling of Randy Quaid" in meg
    assert "acted in a movie that is a remake of another movie (7 such paths)" in meg
