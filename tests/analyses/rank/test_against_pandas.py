"""Measures on seeded multigraphs, beside joins in pandas that list every path."""

import numpy as np
import pandas as pd
import pytest

import neoanalytics as na
from neoanalytics.graph.lens import Lens
from neoanalytics.model.measuring import Measuring

FUNCTIONS = ("sum", "mean", "min", "max")


def multigraph(seed):
    """Any type joins any labels, with loops, parallel relationships and missing values."""
    rng, size, count = np.random.default_rng(seed), 14, 70
    nodes = pd.DataFrame(
        {
            "id": [f"n{node:02}" for node in range(size)],
            "label": ["P", "Q"] * (size // 2),
            "worth": np.where(rng.random(size) < 0.2, np.nan, rng.normal(5, 9, size)),
            "team": rng.choice(["red", "blue", "green"], size),
        }
    )
    ties = pd.DataFrame(
        {
            "source": rng.choice(nodes["id"][:-2], count),
            "target": rng.choice(nodes["id"][:-2], count),
            "type": rng.choice(["A", "B", "S"], count),
            "fee": np.where(rng.random(count) < 0.2, np.nan, rng.normal(2, 5, count)),
            "units": rng.integers(1, 9, count),
        }
    )
    return nodes, ties


def reached(nodes, ties, via):
    """A row for each path from a P, with its `subject`, last `tie` and `end`. S goes both ways."""
    paths = pd.DataFrame({"subject": nodes["id"][nodes["label"] == "P"], "tie": -1})
    paths["end"] = paths["subject"]
    for step in via.split(","):
        own = ties[ties["type"] == step.lstrip("~")].reset_index(names="next")
        forwards = own.rename(columns={"source": "end", "target": "head"})
        backwards = own.rename(columns={"target": "end", "source": "head"})
        arcs = {"S": [forwards, backwards], "~": [backwards]}.get(step[0], [forwards])
        paths = paths.merge(pd.concat(arcs), on="end").query("next != tie")
        paths = paths[["subject", "next", "head"]].set_axis(["subject", "tie", "end"], axis=1)
    return paths


@pytest.fixture
def model(tmp_path):
    (path := tmp_path / "model.toml").write_text('symmetric = ["S"]')
    return path


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("via", ["A", "~A", "S", "A,B", "A,~A", "~B,S", "S,S", "A,~B,A", "S,A,A"])
def test_every_measure_counts_each_owner_once(seed, via, model):
    nodes, ties = multigraph(seed)
    graph, kind = na.from_frames(nodes, ties), via.split(",")[-1].lstrip("~")
    paths, by_id = reached(nodes, ties, via), nodes.set_index("id")
    paths["team"] = by_id["team"][paths["subject"]].to_numpy()
    to_q = paths[by_id["label"][paths["end"]].to_numpy() == "Q"]
    cases = [
        (f"count({kind})", paths, "tie", ties["units"]),
        ("count(Q)", to_q, "end", by_id["team"]),
    ]
    for function in FUNCTIONS:
        cases.append((f"{function}({kind}.fee * units)", paths, "tie", ties["fee"] * ties["units"]))
        cases.append((f"{function}(Q.worth)", to_q, "end", by_id["worth"]))
    for by, rows, owner, values in cases:
        function = by.partition("(")[0]
        for key, group in (("subject", None), ("team", "team")):
            once = rows.drop_duplicates([key, owner])
            own = values[once[owner]].groupby(once[key].to_numpy())
            expected = own.agg(function)[own.count() > 0]
            result = graph.rank(about="P", by=by, via=via, group=group, top=0, model=model)
            found = {row.name: row for row in result.rows if row.count}
            assert {name: row.value for name, row in found.items()} == pytest.approx(dict(expected))
            assert [row.count for row in found.values()] == list(own.count()[list(found)])
            assert result.total == pytest.approx(values[rows[owner].unique()].agg(function))
            if function != "mean":
                assert np.all(np.diff([row.value for row in result.rows]) <= 1e-9)


@pytest.mark.parametrize("via", ["A", "S", "A,~B", "B,S"])
def test_a_reach_is_split_by_its_owners_parts(via, model):
    nodes, ties = multigraph(7)
    on = Measuring.of(na.from_frames(nodes, ties)._source, Lens.of(model))
    kind = via.split(",")[-1].lstrip("~")
    measure, way = on.question(f"sum({kind}.fee)", "P", via)
    units = on.values(on.measure(f"sum({kind}.units)")).astype(int)
    reach, keys = on.reach(way), on.graph.nodes.keys[on.members("P")]
    once = reached(nodes, ties, via).drop_duplicates(["subject", "tie"]).join(ties, on="tie")
    expected = once.pivot_table("fee", "subject", "units", "sum").reindex(keys, columns=range(9))
    assert reach.split(units, 9, on.values(measure)).toarray() == pytest.approx(
        expected.fillna(0).to_numpy()
    )
    rows, owners = reach.pairs()
    pairs = sorted(zip(keys[rows], units[owners], strict=True))
    assert pairs == sorted(zip(once["subject"], once["units"], strict=True))
