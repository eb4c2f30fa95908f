"""The time of `outliers` beside that of `centrality`, and on a graph ten times as large."""

from functools import partial

import neoanalytics as na
from benchmarks.harness import SPEED_COLUMNS, Section, interleaved, within
from benchmarks.outliers_graphs import with_values
from benchmarks.processes import command, own_home

SIZES = (100_000, 1_000_000)


def run() -> list[Section]:
    rows, times = [], []
    with own_home():
        for size in SIZES:
            tables = with_values(na.power_law(size // 10, size), 0)
            with na.connect() as db:
                db.load(na.Graph(tables), replace=True)
            works = (partial(command, name) for name in ("outliers", "centrality"))
            ours, theirs = interleaved(*works, rounds=3, warm=1)
            rows.append(
                within(f"`outliers`, {size:,} relationships", ours, "`centrality`", theirs, 2)
            )
            times.append(ours)
    rows.append(within("`outliers`, ten times the graph", times[1], "The smaller", times[0], 12))
    return [
        Section(
            "The speed of `outliers`",
            "Whole commands with their defaults, extraction included, on a power-law graph with "
            "ten types, ten relationships a node and five properties. Medians of three turns.",
            SPEED_COLUMNS,
            rows,
        )
    ]
