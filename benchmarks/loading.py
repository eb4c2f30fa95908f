"""Reading files: beside pandas, and as the rows grow tenfold in each format."""

import gc
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

from benchmarks.harness import SPEED_COLUMNS, Section, within
from neoanalytics.loading import read_tables
from neoanalytics.loading.scripts import read_script
from tests.loading.writers import TIES_ONLY, WHOLE

RELATIONSHIPS = 1_000_000
FEW = 2_000
IN_COLUMNS = (
    "CSV",
    "neo4j-admin",
    "Neptune",
    "APOC CSV",
    "Parquet",
    "triples",
    "Relational tables",
    "SQLite",
)
"""The formats that are read so fast that they need more rows to show their growth."""


def run() -> list[Section]:
    writers = WHOLE | TIES_ONLY | {"Relational tables": _relational, "Cypher script": _script}
    with tempfile.TemporaryDirectory() as folder:
        rows = [_beside_pandas(Path(folder)), *growth(Path(folder), writers)]
    method = f"""
Reading, planning and checking, which is all of `load` that depends on the format; writing to Neo4j
is left out. The first row reads {RELATIONSHIPS // 10:,} nodes too, and its baseline only
parses the two files. The others have a fifth as many nodes as relationships. A script is only split
into statements. Times are CPU seconds, the medians of runs that take turns.
"""
    return [Section("Reading files", method, SPEED_COLUMNS, rows)]


def _beside_pandas(folder: Path) -> list[object]:
    files = _clean_csv(folder)
    works = partial(read_tables, files), lambda: [pd.read_csv(file) for file in files]
    ours, theirs = in_turns([partial(cpu_seconds, work) for work in works], 15)
    row = within(f"{RELATIONSHIPS:,} relationships from CSV", ours, "`pandas.read_csv`", theirs, 1)
    return [*row[:-2], None, None]


def in_turns(timers: list[Callable[[], float]], rounds: int) -> list[float]:
    """The median of each timer, after a round that does not count."""
    times = [[timer() for timer in timers] for _ in range(1 + rounds)]
    return [median(column) for column in zip(*times[1:], strict=True)]


def cpu_seconds(work: Callable[[], object]) -> float:
    gc.collect()
    start = time.process_time()
    work()
    return time.process_time() - start


def _clean_csv(folder: Path) -> list[Path]:
    chance, count = np.random.default_rng(0), RELATIONSHIPS // 10
    keys = np.char.add("n", np.arange(count).astype(str))
    nodes = {"id": keys, "label": chance.choice(["A", "B"], count), "x": chance.random(count)}
    links = {end: chance.choice(keys, RELATIONSHIPS) for end in ("source", "target")}
    links |= {"type": chance.choice(["R", "S"], RELATIONSHIPS)}
    files = [folder / "nodes.csv", folder / "relationships.csv"]
    for file, columns in zip(files, (nodes, links), strict=True):
        csv.write_csv(pa.table(columns), file, csv.WriteOptions(quoting_style="none"))
    return files


def growth(folder: Path, writers: dict[str, Callable]) -> list[list[object]]:
    """For each format, ten times the rows beside the rows."""
    rows = []
    for form, write in writers.items():
        works, size = [], FEW * (10 if form in IN_COLUMNS else 1)
        for place, graph in enumerate([_graph(10 * size), _graph(size)]):
            (own := folder / f"{form} {place}").mkdir()
            files = write(graph)
            for name, content in files.items():
                (own / name).write_bytes(content)
            paths = [own / name for name in files]
            works.append(
                partial(read_script, *paths) if write is _script else partial(read_tables, paths)
            )
        many, few = in_turns([partial(cpu_seconds, work) for work in works], 7)
        rows.append(within(f"{form}, {10 * size:,} relationships", many, f"{size:,}", few, 12))
    return rows


def _graph(size: int) -> tuple[dict, list]:
    chance, count = np.random.default_rng(size), size // 5
    nodes = {
        f"n{n}": (("AB"[n % 2],), {"word": f"w{n % 97}", "count": n, "share": n / count})
        for n in range(count)
    }
    ends = chance.integers(count, size=(size, 2)).tolist()
    return nodes, [(f"n{a}", "RS"[a % 2], f"n{b}", {"word": "w"}) for a, b in ends]


def _relational(graph: tuple[dict, list]) -> dict[str, bytes]:
    numbers = [key[1:] for key in graph[0]]
    tables = {
        "users": ["id,name", *(f"{n},User {n}" for n in numbers)],
        "books": ["id,title,user_id", *(f"{n},Book {n},{n}" for n in numbers)],
        "loans": ["user_id,book_id", *(f"{a[1:]},{b[1:]}" for a, _, b, _ in graph[1])],
    }
    return {f"{name}.csv": "\n".join(lines).encode() for name, lines in tables.items()}


def _script(graph: tuple[dict, list]) -> dict[str, bytes]:
    lines = [f"CREATE (:Thing {{id: '{key}'}});" for key in graph[0]]
    lines += [
        f"MATCH (a {{id: '{start}'}}), (b {{id: '{end}'}}) CREATE (a)-[:{kind}]->(b);"
        for start, kind, end, _ in graph[1]
    ]
    return {"graph.cypher": "\n".join(lines).encode()}
