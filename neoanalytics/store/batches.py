"""Work in batches that shrink when the server runs out of transaction memory."""

from collections.abc import Callable
from typing import TypeVar

from neoanalytics.progress import Advance
from neoanalytics.store.failures import TransactionTooLargeError

Outcome = TypeVar("Outcome")


def in_batches(
    work: Callable[[slice], Outcome], count: int, size: int, advance: Advance | None = None
) -> list[Outcome]:
    """Call `work` on consecutive slices of `range(count)`, each one transaction."""
    outcomes = []
    done = 0
    while done < count:
        batch = slice(done, min(done + size, count))
        try:
            outcomes.append(work(batch))
        except TransactionTooLargeError:
            if batch.stop - batch.start == 1:
                raise
            size = max(1, (batch.stop - batch.start) // 4)
            continue
        done = batch.stop
        if advance:
            advance(batch.stop - batch.start)
    return outcomes
