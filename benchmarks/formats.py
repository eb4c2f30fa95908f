"""SQLite beside the same tables as CSV, the growth of some readers, and a real Cypher script."""

import csv
import os
import sqlite3
import tempfile
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

import numpy as np
import psutil

import neoanalytics as na
from benchmarks.harness import SPEED_COLUMNS, Section, dataset, within
from benchmarks.loading import cpu_seconds, growth, in_turns
from benchmarks.processes import BARE, bare, command, own_home
from neoanalytics.loading import read_tables
from tests.loading.writers import DATABASES_AND_DUMPS

ROWS = 1_000_000
OLD_NODES, OLD_RELATIONSHIPS = 60_000, 100_000

_SCHEMA = """
CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT);
CREATE TABLE books (id INTEGER PRIMARY KEY, title TEXT, user_id INTEGER REFERENCES users);
CREATE TABLE loans (
    user_id INTEGER REFERENCES users, book_id INTEGER REFERENCES books, fee REAL, desk TEXT
);
"""


def run() -> list[Section]:
    return [_reading(), _script()]


def _reading() -> Section:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sources = [*_library(folder / "many", ROWS), _library(folder / "few", ROWS // 10)[0]]
        timers = [partial(cpu_seconds, partial(read_tables, source)) for source in sources]
        many, as_csv, few = in_turns(timers, 7)
        work = f"SQLite with foreign keys, {ROWS:,} rows"
        rows = [
            within(work, many, "The same tables as CSV", as_csv, 1),
            within(work, many, f"{ROWS // 10:,}", few, 12),
            *growth(folder, DATABASES_AND_DUMPS),
        ]
    method = """
Reading, planning and checking, without writing to Neo4j. The database with foreign keys has users
and books, a tenth of the rows each, and loans that join them with a fee and a word. Its time
includes SQLite's check of every page. The other files hold a table of nodes and one of five times
as many relationships. Times are CPU seconds, the medians of runs that take turns.
"""
    return Section("Reading SQLite, cypher-shell's output and GDF", method, SPEED_COLUMNS, rows)


def _library(folder: Path, rows: int) -> tuple[Path, Path]:
    """A database of so many rows, and a folder with its tables as CSV."""
    chance, count = np.random.default_rng(rows), rows // 10
    loans = chance.integers([count, count, 10_000, 100], size=(rows - 2 * count, 4)).tolist()
    owners = chance.integers(count, size=count).tolist()
    tables = {
        "users": [(n, f"User {n}") for n in range(count)],
        "books": [(n, f"Book {n}", owner) for n, owner in enumerate(owners)],
        "loans": [(user, book, cents / 100, f"d{desk}") for user, book, cents, desk in loans],
    }
    (folder / "csv").mkdir(parents=True)
    with closing(sqlite3.connect(folder / "library.db")) as database, database:
        database.executescript(_SCHEMA)
        for name, own in tables.items():
            database.executemany(f"INSERT INTO {name} VALUES ({','.join('?' * len(own[0]))})", own)
            header = [column[0] for column in database.execute(f"SELECT * FROM {name}").description]
            with (folder / "csv" / f"{name}.csv").open("w", newline="") as file:
                csv.writer(file).writerows([header, *own])
    return folder / "library.db", folder / "csv"


def _script() -> Section:
    load = partial(command, "load", str(dataset("northwind") / "graph.cypher"), "--replace")
    with own_home() as home, na.connect() as db:
        db.load(demo=True)
        large = na.power_law(OLD_NODES, OLD_RELATIONSHIPS)

        def over(*old: object) -> float:
            db.load(*old, demo=not old, replace=True)
            return _with_the_server(load)

        timers = [over, partial(over, large)]
        small, big, least = in_turns([*timers, partial(_with_the_server, bare(home))], 3)
    method = """
The whole command `load graph.cypher --replace` of northwind, on a running local database. Times are
the CPU seconds of the command and the server together, the medians of 3 runs that take turns.
"""
    old = f"{OLD_NODES:,} nodes and {OLD_RELATIONSHIPS:,} relationships"
    rows = [
        within("In place of the demo graph", small, BARE, least, 20),
        within(f"In place of {old}", big, BARE, least, 20),
    ]
    return Section("Running a Cypher script", method, SPEED_COLUMNS, rows)


def _with_the_server(work: Callable[[], object]) -> float:
    """The CPU seconds of the process that `work` runs, and those of the server meanwhile."""
    home = os.environ["NEOANALYTICS_HOME"]
    servers = [
        process
        for process in psutil.process_iter(["cmdline"])
        if any(home in word for word in process.info["cmdline"] or ())
    ]

    def used() -> float:
        own, spent = os.times(), [server.cpu_times() for server in servers]
        return own.children_user + own.children_system + sum(t.user + t.system for t in spent)

    before = used()
    work()
    return used() - before
