"""The headline command on uci-movies, against the least that any client of Neo4j must do."""

import os
import subprocess
import sys
from functools import partial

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
    folder = dataset("uci-movies")
    with own_home() as home:
        with na.connect() as db:
            db.load(folder / "nodes.csv", folder / "relationships.csv")
        local = LocalDatabase(home)
        login = os.environ | {"URI": str(local.status().uri), "SECRET": local.password()}
        headline = partial(command, "abstract", "--ego", "Meg Ryan")
        works = [
            partial(subprocess.run, [sys.executable, "-c", _BARE], env=login, check=True),
            headline,
            partial(headline, cache=home / "graphs"),
        ]
        bare, cold, cached = interleaved(*works)
    baseline = "import pandas and the driver, `RETURN 1`"
    return [
        Section(
            "The headline command",
            '`neoanalytics abstract --ego "Meg Ryan"` on uci-movies, as a whole process with the '
            "server up. Medians of nine interleaved rounds, after three that warm the server.",
            SPEED_COLUMNS,
            [
                within("Graph cache empty", cold, baseline, bare, 2),
                within("Graph cached", cached, baseline, bare, 2),
            ],
        )
    ]
