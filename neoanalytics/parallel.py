"""Run batches of independent work on this machine's cores, or on a Dask cluster."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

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
    work: Callable[[Shared, Batch], Outcome], shared: Shared, batches: Sequence[Batch], **how: Any
) -> list[Outcome]:
    """Return `[work(shared, batch) for batch in batches]`, computed as `each_batch` does."""
    return list(each_batch(work, shared, batches, **how))


def each_batch(
    work: Callable[[Shared, Batch], Outcome],
    shared: Shared,
    batches: Sequence[Batch],
    *,
    description: str = "Computing",
    scheduler: str | None = None,
    threads: int | None = None,
) -> Iterator[Outcome]:
    """Yield `work(shared, batch)` for each batch in order, computed in parallel.

    `threads` do the work, by default one a core, so it should spend its time in kernels, in NumPy
    or waiting. With `scheduler`, Dask workers do: `work` must then be a module-level function and
    its arguments picklable.
    An outcome may depend on nothing but `shared` and its batch, random seeds included.
    """
    if scheduler is None:
        stream = on_threads(partial(work, shared), batches, threads or cores())
    else:
        from neoanalytics.cluster import on_cluster

        stream = on_cluster(work, shared, batches, scheduler)
    with progress.task(description, len(batches)) as advance:
        for outcome in stream:
            yield outcome
            advance(1)


def on_threads(
    work: Callable[[Batch], Outcome], batches: Sequence[Batch], threads: int
) -> Iterator[Outcome]:
    """Yield `work(batch)` for each batch in order. A failure cancels those not yet begun."""
    if min(len(batches), threads) <= 1:
        yield from map(work, batches)
        return
    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(work, batches)
    finally:
        pool.shutdown(cancel_futures=True)
