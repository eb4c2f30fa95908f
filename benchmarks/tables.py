"""Reading flat tables, logs and matrices, as they grow tenfold."""

import tempfile
from collections.abc import Callable
from functools import partial
from math import isqrt
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import SPEED_COLUMNS, Section, within
from benchmarks.loading import cpu_seconds, in_turns
from neoanalytics.loading import read_tables

ROWS = 30_000
_ROWS_A_THING = 10


def run() -> list[Section]:
    writers = {
        "A flat table, {:,} rows": _transfers,
        "Lines of orders, {:,} rows": _order_lines,
        "A log without a header, {:,} rows": _log,
        "An adjacency matrix, about {:,} cells": _matrix,
    }
    with tempfile.TemporaryDirectory() as folder:
        rows = [_growth(Path(folder), work, write) for work, write in writers.items()]
    method = f"""
Reading, planning and checking, without writing to Neo4j. The things grow with the rows: there is
a player, customer or person for every {_ROWS_A_THING}. A tenth of the matrix's cells hold a weight.
Times are CPU seconds, the medians of runs that take turns.
"""
    return [Section("Reading flat tables, logs and matrices", method, SPEED_COLUMNS, rows)]


def _growth(folder: Path, work: str, write: Callable[[int], str]) -> list[object]:
    timers = []
    for size in (10 * ROWS, ROWS):
        (file := folder / f"events_{size}.csv").write_text(write(size))
        timers.append(partial(cpu_seconds, partial(read_tables, file)))
    many, few = in_turns(timers, 5)
    return within(work.format(10 * ROWS), many, f"{ROWS:,}", few, 12)


def _things(size: int, columns: int) -> np.ndarray:
    return np.random.default_rng(size).integers(size // _ROWS_A_THING, size=(columns, size))


def _words(stem: str, numbers: np.ndarray) -> np.ndarray:
    return np.char.add(stem, numbers.astype(str))


def _transfers(size: int) -> str:
    player, start, end, fee = _things(size, 4)
    columns = {"player": _words("Player ", player), "position": _words("place ", player % 4)}
    columns |= {"from_club": _words("Club ", start), "to_club": _words("Club ", end)}
    return pd.DataFrame(columns | {"fee": fee / 4}).to_csv(index=False)


def _order_lines(size: int) -> str:
    customer, product, quantity = _things(size, 3)
    order = np.arange(size) // 3
    columns = {"order_id": order, "date": np.datetime64("2020-01-01") + order % 999}
    columns |= {"customer_id": customer[order], "city": _words("Town ", customer[order] % 50)}
    columns |= {"product_id": product, "quantity": 1 + quantity % 5}
    return pd.DataFrame(columns).to_csv(index=False)


def _log(size: int) -> str:
    ends = _things(size, 2)
    columns = [1_300_000_000 + 20 * np.arange(size), *ends, *_words("R", ends % 4)]
    return pd.DataFrame(dict(enumerate(columns))).to_csv(index=False, header=False, sep="\t")


def _matrix(size: int) -> str:
    chance, count = np.random.default_rng(size), isqrt(size)
    weights = chance.integers(1, 9, (count, count)) * (chance.random((count, count)) < 0.1)
    names = _words("n", np.arange(count))
    return pd.DataFrame(weights, names, names).to_csv()
