"""Batches that shrink when a transaction is too large, and writes that may start over."""

from collections.abc import Callable

from neoanalytics.parallel import Outcome
from neoanalytics.progress import Advance, note
from neoanalytics.store.failures import TransactionTooLargeError, UnknownOutcomeError

_RESTARTS = 3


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


def again_if_unsure(work: Callable[[], Outcome]) -> Outcome:
    """Run `work`, from its start again if the outcome of one of its commits is unknown.

    It must come to the same end whether or not that commit happened.
    """
    for _ in range(_RESTARTS):
        try:
            return work()
        except UnknownOutcomeError:
            note("Neo4j stopped answering during a commit, so this write starts over.")
    return work()
