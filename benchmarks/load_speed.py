"""`load` of a million relationships, beside Neo4j's own importer and a start of the server."""

import shutil
import time
from pathlib import Path
from statistics import median

import numpy as np
import pyarrow as pa
from pyarrow import csv

from benchmarks.harness import SPEED_COLUMNS, Section, seconds, within
from benchmarks.processes import command, own_home
from neoanalytics.loading.generators import power_law
from neoanalytics.store.connection import Connection
from neoanalytics.store.local import LocalDatabase
from neoanalytics.store.local.java import Java

NODES, RELATIONSHIPS = 200_000, 1_000_000
ROUNDS = 5

_COUNT = "MATCH ()-->() RETURN count(*) AS relationships"


def run() -> list[Section]:
    with own_home() as home:
        files, local = _write_files(home / "input"), LocalDatabase(home)
        command("load", "--demo")
        times = []
        for _ in range(ROUNDS):
            ours = seconds(lambda: command("load", *files, "--replace"), repeats=1, warm=False)
            _check_count()
            times.append((ours, *_by_hand(local, files)))
    ours, importing, starting = map(median, zip(*times, strict=True))
    method = f"""
A power-law graph of {NODES:,} nodes, from two CSV files. Ours is the whole command `load --replace`
on a running local database: it checks the files, imports them, stops the server, starts it on the
new store and verifies that. The baseline is `neo4j-admin database import full` of the same files
({importing:.1f} s) and a start up to the first answer ({starting:.1f} s), with the same Java and
heap but without our options for a brief process; stopping is not counted.
Times are the medians of {ROUNDS} runs that take turns.
"""
    work, baseline = f"`load` of {RELATIONSHIPS:,} relationships", "The importer and a start"
    row = within(work, ours, baseline, importing + starting, 1.3)
    return [Section("Loading into the local database", method, SPEED_COLUMNS, [row])]


def _write_files(folder: Path) -> list[str]:
    tables = power_law(NODES, RELATIONSHIPS)
    nodes = {"id:ID": tables.keys, ":LABEL": np.full(NODES, "Node"), **tables.node_properties}
    relationships = {
        ":START_ID": tables.keys.take(tables.start),
        ":END_ID": tables.keys.take(tables.end),
        ":TYPE": pa.array(tables.types).take(tables.kind),
    }
    folder.mkdir()
    files = [folder / "nodes.csv", folder / "relationships.csv"]
    for file, columns in zip(files, (nodes, relationships), strict=True):
        csv.write_csv(pa.table(columns), file, csv.WriteOptions(quoting_style="none"))
    return list(map(str, files))


def _by_hand(local: LocalDatabase, files: list[str]) -> tuple[float, float]:
    """The seconds of the import into the stopped database, and of the start that follows."""
    local.stop()
    for part in ("databases", "transactions"):
        shutil.rmtree(local.home / "data" / part / "neo4j")
    java = Java(local.home)
    inputs = [f"--nodes={files[0]}", f"--relationships={files[1]}"]
    begun = time.perf_counter()
    java.administer(["database", "import", "full", *inputs, "--", "neo4j"], local.home, ())
    imported = time.perf_counter()
    _check_count()
    return imported - begun, time.perf_counter() - imported


def _check_count() -> None:
    connection = Connection()
    found = connection.read(_COUNT)[0]["relationships"]
    connection.close()
    if found != RELATIONSHIPS:
        raise RuntimeError(f"{found:,} relationships were loaded")
