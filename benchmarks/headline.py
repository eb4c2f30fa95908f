"""The headline command and `report`, against the least that any client of Neo4j must do."""

import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import neoanalytics as na
from benchmarks.harness import SPEED_COLUMNS, Section, dataset, interleaved, within
from benchmarks.processes import command, own_home
from neoanalytics.store.local import LocalDatabase

_BARE = """
import os, neo4j, pandas
with neo4j.GraphDatabase.driver(os.environ["URI"], auth=("neo4j", os.environ["SECRET"])) as driver:
    driver.execute_query("RETURN 1")
"""


def run() -> list[Section]:
    movies, pole = dataset("uci-movies"), dataset("pole")
    baseline = "import pandas and the driver, `RETURN 1`"
    with own_home() as home:
        with na.connect() as db:
            db.load(movies / "nodes.csv", movies / "relationships.csv")
        headline = partial(command, "abstract", "--ego", "Meg Ryan")
        works = [_bare(home), headline, partial(headline, cache=home / "graphs")]
        bare, cold, cached = interleaved(*works)
        rows = [
            within("Graph cache empty", cold, baseline, bare, 2),
            within("Graph cached", cached, baseline, bare, 2),
        ]
        with na.connect() as db:
            db.load(pole / "nodes.csv.gz", pole / "relationships.csv.gz", replace=True)
        report = partial(command, "report", "--html", str(home / "report.html"))
        bare, whole = interleaved(_bare(home), report, rounds=3, warm=1)
        rows.append(within("`report` on pole, graph cache empty", whole, baseline, bare, 20))
    return [
        Section(
            "The headline command",
            '`neoanalytics abstract --ego "Meg Ryan"` on uci-movies, as a whole process with the '
            "server up. Medians of nine interleaved rounds, after three that warm the server; for "
            "`report`, of three after one, which also compiles the kernels.",
            SPEED_COLUMNS,
            rows,
        )
    ]


def _bare(home: Path) -> Callable[[], object]:
    local = LocalDatabase(home)
    login = os.environ | {"URI": str(local.status().uri), "SECRET": local.password()}
    return partial(subprocess.run, [sys.executable, "-c", _BARE], env=login, check=True)
