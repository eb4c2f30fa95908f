"""A node with 50,000 neighbours has more pairs of them than 32 bits can count."""

import networkx as nx
import pytest

import neoanalytics as na

SPOKES = 50_000
PAIRS = SPOKES * (SPOKES - 1) // 2


@pytest.fixture(scope="module")
def wheel():
    return na.from_networkx(nx.wheel_graph(SPOKES + 1))


def test_outliers_count_a_hubs_pairs(wheel):
    result = wheel.outliers()
    (dense,) = (own for own in result._groups[0].checks if own.form == "dense")
    reason = result._leads[0].phrasing.reason(dense, dense.facts(0))
    assert f"50,000 of their {PAIRS:,} pairs" in reason


def test_the_hubs_egonet_has_its_density(wheel):
    (density,) = wheel.score(ego="0").to_frame()["density"]
    assert density == pytest.approx(2 * SPOKES / (PAIRS + SPOKES))


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("outliers", {}),
        ("faults", {}),
        ("schema", {}),
        ("abstract", {"ego": "0"}),
        ("profile", {"ego": "0"}),
        ("centrality", {"measure": "degree"}),
        ("anomalies", {}),
    ],
)
def test_no_figure_overflows(wheel, command, options):
    findings = getattr(wheel, command)(**options).findings
    numbers = [x for own in findings for x in own.figures.values() if isinstance(x, int)]
    assert findings and all(number >= 0 for number in numbers)
