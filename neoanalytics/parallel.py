"""Run batches of independent work on this machine's cores, or on a Dask cluster."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from neoanalytics import progress

Shared = TypeVar("Shared")
Batch = TypeVar("Batch")
Outcome = TypeVar("Outcome")


def cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def spans(count: int, size: int) -> list[slice]:
    """Cut `range(count)` into slices of at most `size`, the same on every machine."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


def map_batches(
    work: Callable[[Shared, Batch], Outcome],
    shared: Shared,
    batches: Sequence[Batch],
    *,
    description: str = "Computing",
    scheduler: str | None = None,
) -> list[Outcome]:
    """Return `[work(shared, batch) for batch in batches]`, computed in parallel.

    Threads do the work, so it should spend its time in kernels or in NumPy. With `scheduler`,
    Dask workers do: `work` must then be a module-level function and its arguments picklable.
    An outcome may depend on nothing but `shared` and its batch, random seeds included.
    """
    if scheduler is None:
        stream = _on_threads(work, shared, batches)
    else:
        from neoanalytics.cluster import on_cluster

        stream = on_cluster(work, shared, batches, scheduler)
    outcomes = []
    with progress.task(description, len(batches)) as advance:
        for outcome in stream:
            outcomes.append(outcome)
            advance(1)
    return outcomes


def _on_threads(
    work: Callable[[Shared, Batch], Outcome], shared: Shared, batches: Sequence[Batch]
) -> Iterator[Outcome]:
    if len(batches) <= 1:
        yield from (work(shared, batch) for batch in batches)
        return
    pool = ThreadPoolExecutor(cores())
    try:
        yield from pool.map(lambda batch: work(shared, batch), batches)
    finally:
        pool.shutdown(cancel_futures=True)
