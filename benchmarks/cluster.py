"""Dask workers beside local threads, and what it costs when they must read their own parts."""

import os
import pickle
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pyarrow as pa

import neoanalytics as na
from benchmarks.dask_processes import running_cluster
from benchmarks.harness import SPEED_COLUMNS, Section, seconds, within
from benchmarks.processes import own_home
from neoanalytics.analyses.circles.method.batches import Circling, Task
from neoanalytics.analyses.circles.method.search import Search
from neoanalytics.analyses.score.method.batches import Scoring
from neoanalytics.graph.projection import Projection
from neoanalytics.loading.generators import power_law
from neoanalytics.loading.tables import Tables
from neoanalytics.methods.groups.parts import EGONET_AND_BOUNDARY, Parts
from neoanalytics.parallel import cores

NODES, RELATIONSHIPS = 100_000, 500_000
SAMPLE, WORKERS = 2_048, 2
_TAGS_EACH, _TAGS = 5, 1_000
_BATCH = 256
_BILLION = 10**9


def run() -> list[Section]:
    costs, parts = [], []
    with own_home() as home, na.connect() as db, running_cluster(home, WORKERS, {}) as cluster:
        for name, tables in _graphs().items():
            db.load(tables, replace=True)
            rows, sizes = _measure(db, cluster.address)
            costs += [[name, *row] for row in rows]
            parts.append([name, *sizes])
        beside = _beside_threads(home, cluster.address)
    return [
        Section(
            "Dask workers beside local threads",
            f"{NODES:,} nodes with {_TAGS_EACH} of {_TAGS:,} tags each, and {RELATIONSHIPS:,} "
            f"relationships with power-law degrees. Neo4j, the scheduler and {WORKERS} "
            "single-threaded workers share this machine. Each analysis runs once on either side, "
            "with the snapshot built and the kernels compiled, and must give equal results. The "
            "target is for work of at least a minute.",
            SPEED_COLUMNS,
            beside,
        ),
        Section(
            "Workers that read from Neo4j",
            "The route without a snapshot, on that graph and on one with even degrees. "
            f"Cluster rows time {SAMPLE:,} random egos once, warm, and scale that to all "
            "nodes. The last column is a linear extrapolation at the same mean degree and on the "
            "same hardware, not a measurement. It is a lower bound for power-law degrees, whose "
            "hubs grow with the graph, and for any graph that outgrows Neo4j's page cache.",
            ("Degrees", "Work", "A node", "A relationship", "A billion relationships"),
            costs,
        ),
        Section(
            "What a worker holds",
            f"The same graphs. A batch is {_BATCH} random egos with their egonets and boundaries. "
            "The index of keys and degrees is all that a worker holds of the other nodes.",
            ("Degrees", "Nodes in a batch", "Edges in a batch", "Index, a node", "At a billion"),
            parts,
        ),
    ]


def _graphs() -> dict[str, Tables]:
    random = np.random.default_rng(0)
    offsets = np.arange(NODES + 1, dtype=np.int32) * _TAGS_EACH
    texts = pa.array(random.integers(_TAGS, size=NODES * _TAGS_EACH)).cast(pa.string())
    hubs = power_law(NODES, RELATIONSHIPS, types=1)
    tags = pa.ListArray.from_arrays(offsets, texts)
    hubs = replace(hubs, node_properties={**hubs.node_properties, "tags": tags})
    start, end = random.integers(NODES, size=(2, len(hubs.start)))
    return {"even": replace(hubs, start=start, end=end), "power law": hubs}


def _beside_threads(home: Path, scheduler: str) -> list[list[object]]:
    with patch.dict(os.environ, NEOANALYTICS_GRAPH_CACHE=str(home / "graphs")), na.connect() as db:
        db.anomalies()
        analyses = {
            "`circles --all`": partial(db.circles, all=True),
            "`anomalies`": db.anomalies,
        }
        rows = []
        for work, analysis in analyses.items():
            (spread, ours), (local, theirs) = _timed(analysis, scheduler), _timed(analysis, None)
            assert spread.to_dict() == local.to_dict()
            row = within(work, ours, f"{cores()} local threads", theirs, 2)
            rows.append(row if theirs >= 60 else [*row[:-2], None, None])
    return rows


def _timed(analysis: Callable[..., na.Result], scheduler: str | None) -> tuple[na.Result, float]:
    start = time.perf_counter()
    return analysis(scheduler=scheduler), time.perf_counter() - start


def _measure(db: na.Database, scheduler: str) -> tuple[list[list[str]], list[str]]:
    once = partial(seconds, repeats=1, warm=False)
    surroundings = partial(db._source.surroundings, Projection())
    preparing = once(lambda: surroundings().nodes())
    reader = Parts(surroundings())
    sample = np.random.default_rng(1).choice(surroundings().nodes().keys, SAMPLE, replace=False)
    scoring = Scoring(reader, True, "l2", 3, scheduler).with_likeness([(ego,) for ego in sample])
    circling = Circling(reader, Search(None, "l1", "both"), 0)
    methods = {
        "`anomalies`": lambda egos: scoring.scores([(ego,) for ego in egos]),
        "`circles --all`": lambda egos: circling.run([Task(ego) for ego in egos], scheduler),
    }
    rows = [_row("Counts and keys, once", preparing)]
    for name, method in methods.items():
        method(sample[: WORKERS * _BATCH])
        rows.append(_row(f"{name} on the cluster", once(partial(method, sample)) * NODES / SAMPLE))
    rows.append(_row("`anomalies` without a cluster, reading included", once(db.anomalies)))
    part = surroundings().read(sample[:_BATCH], EGONET_AND_BOUNDARY)
    index = len(pickle.dumps(reader))
    sizes = [f"{len(part.nodes):,}", f"{part.adjacency.nnz // 2:,}", f"{index / NODES:.0f} bytes"]
    return rows, [*sizes, f"{index / RELATIONSHIPS * _BILLION / 1e9:.1f} GB"]


def _row(work: str, taken: float) -> list[str]:
    hours = taken / RELATIONSHIPS * _BILLION / 3600
    each = (f"{taken / count * 1e6:,.1f} µs" for count in (NODES, RELATIONSHIPS))
    return [work, *each, f"{hours:,.1f} h"]
