"""Batches of work on an existing Dask cluster."""

import pickle
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import cached_property
from importlib import metadata
from typing import Any

from neoanalytics import __version__, mapped
from neoanalytics.errors import InputError, NeoAnalyticsError

CONNECT_SECONDS = 5
WORKERLESS_SECONDS = 60
"""How long a cluster may be without workers, since it may be starting or replacing them."""
_POLL_SECONDS = 1


def on_cluster(
    work: Callable[[Any, Any], Any], shared: Any, batches: Sequence[Any], scheduler: str
) -> Iterator[Any]:
    """Yield `work(shared, batch)` for each batch in order, computed by the cluster's workers.

    Each worker receives `shared` once. Its arrays that lie in a snapshot travel as references,
    which the workers map. If one of them cannot, the batches that are left get copies.
    """
    with _connect(scheduler) as client:
        _check_workers(client)
        done = 0
        with suppress(mapped.OutOfReachError):
            for outcome in _outcomes(client, mapped.dumps((work, shared)), batches, scheduler):
                yield outcome
                done += 1
        if done < len(batches):
            yield from _outcomes(client, pickle.dumps((work, shared)), batches[done:], scheduler)


class _Job:
    """The work and what it shares. It travels pickled, and each worker opens it once."""

    def __init__(self, pickled: bytes) -> None:
        self._pickled = pickled

    def __reduce__(self) -> tuple[Any, ...]:
        return _Job, (self._pickled,)

    def __sizeof__(self) -> int:
        return len(self._pickled)

    @cached_property
    def content(self) -> tuple[Callable[[Any, Any], Any], Any]:
        return pickle.loads(self._pickled)  # type: ignore[no-any-return]


def _outcomes(client: Any, job: bytes, batches: Sequence[Any], scheduler: str) -> Iterator[Any]:
    """The job is the result of a task rather than scattered data, so that the scheduler can make
    it again when a worker dies. Everything travels pickled, so that Dask does not look inside.
    """
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        held = client.submit(_Job, job, pure=False)
        futures = client.map(_run, [pickle.dumps(b) for b in batches], job=held, pure=False)
    try:
        for future in futures:
            yield _outcome(client, future, scheduler)
            future.release()
    finally:
        for future in futures:
            future.release()


def _run(batch: bytes, job: _Job) -> Any:
    work, shared = job.content
    return work(shared, pickle.loads(batch))


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise NeoAnalyticsError(
            "--scheduler needs Dask. Install it with `pip install 'neoanalytics[cluster]'`."
        ) from None
    try:
        return Client(scheduler or "none://", timeout=CONNECT_SECONDS, set_as_default=False)
    except (ValueError, TypeError):
        raise InputError(
            f"{scheduler!r} is not the address of a Dask scheduler. Give one like tcp://HOST:8786."
        ) from None
    except OSError:
        raise NeoAnalyticsError(
            f"No Dask scheduler answers at {scheduler}. Check the address that `dask scheduler` "
            "printed, or leave out --scheduler to work on this machine."
        ) from None


def _check_workers(client: Any) -> None:
    """Another version could give other results, or fail obscurely."""
    versions = client.run(metadata.version, "neoanalytics", on_error="return")
    for worker, found in versions.items():
        lacking = isinstance(found, metadata.PackageNotFoundError)
        if lacking or (isinstance(found, str) and found != __version__):
            raise NeoAnalyticsError(
                f"The Dask worker {worker} has {'no' if lacking else f'version {found} of'} "
                f"neoanalytics. Install version {__version__} on the scheduler and every worker."
            )


def _outcome(client: Any, future: Any, scheduler: str) -> Any:
    from distributed import KilledWorker

    with suppress(CancelledError, OSError):
        _wait(client, future, scheduler)
        if client.status == "running" and future.status != "error":
            return future.result()
    if future.status != "error":
        raise NeoAnalyticsError(
            f"The Dask scheduler at {scheduler} stopped answering. Restart it, and run the "
            "command again."
        )
    error = future.exception()
    if isinstance(error, KilledWorker):
        raise NeoAnalyticsError(
            "Several Dask workers died on the same batch, probably for lack of memory. "
            "See their logs, and raise their --memory-limit."
        )
    raise error.with_traceback(future.traceback())


def _wait(client: Any, future: Any, scheduler: str) -> None:
    """Until the task has finished or failed, or the scheduler is lost."""
    staffed = time.monotonic()
    while client.status == "running" and future.status in ("pending", "lost"):
        with suppress(TimeoutError):
            future.exception(timeout=_POLL_SECONDS)
        if future.done() or client.status != "running" or client.nthreads():
            staffed = time.monotonic()
        elif time.monotonic() - staffed > WORKERLESS_SECONDS:
            raise NeoAnalyticsError(
                f"The Dask scheduler at {scheduler} has had no workers for "
                f"{WORKERLESS_SECONDS} s. Start some with `dask worker {scheduler}`."
            )
