"""One load at a time in a database, from whatever machine.

Community Neo4j has no lock on a whole database, and a node that served as one would outlive a
killed loader and be seen by a script's `MATCH (n)`. So a loader shows itself by idle transactions
whose metadata bear its token. They write nothing, and end with its connection.

A loader shows itself first and looks for others second, so two cannot both see nobody. It opens a
new transaction at every beat: that proves it awake, stays within any transaction timeout, and lets
the server reuse the ids of what is deleted. One that misses its beats has all of its transactions
terminated by the next loader, and stops when it wakes.
"""

import threading
import time
import uuid
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import neo4j
from neo4j.exceptions import DriverError, Neo4jError

from neoanalytics import cypher, progress
from neoanalytics.errors import GraphChangedError, StoreError
from neoanalytics.parallel import Outcome
from neoanalytics.store.connection import Connection

SILENCE_SECONDS = 10.0
_BEAT_SECONDS = 0.5
_LOOK_SECONDS = 0.1

TAKEN_OVER = (
    "Another load has taken over this database, so this one stopped. Run one load at a time."
)


class LoadLock:
    """The right to load through `connection`, for the length of a `with` block."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._token = uuid.uuid4().hex
        self._holds = self._terminated = False
        self._shown: deque[tuple[neo4j.Transaction, ExitStack]] = deque()
        self._last_beat = 0.0
        self._found: object = None
        """The size of the graph when the lock was taken, until this load first commits."""
        self._mutex = threading.RLock()
        self._ended = threading.Event()

    def __enter__(self) -> "LoadLock":
        threading.Thread(target=self._keep_beating, daemon=True).start()
        try:
            self._acquire()
            self._found = self.connection.counts()
        except BaseException:
            self.release()
            raise
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        try:
            if isinstance(error, StoreError):
                self._beat()
                if self._terminated:
                    raise GraphChangedError(TAKEN_OVER) from error
        finally:
            self.release()

    def release(self) -> None:
        with self._mutex:
            self._ended.set()
            self._keep(0)

    def check(self) -> None:
        """Raise if another load has taken over. After an outage, take the lock again."""
        if time.monotonic() - self._last_beat > SILENCE_SECONDS / 2:
            self._beat()
        if self._terminated:
            raise GraphChangedError(TAKEN_OVER)
        if not self._holds:
            self._acquire()
            if self._found not in (None, self.connection.counts()):
                raise GraphChangedError(
                    "The graph changed while this load had lost the server, so it wrote nothing. "
                    "Check that nobody else is loading, and run it again."
                )

    def transact(self, work: Callable[[neo4j.ManagedTransaction], Outcome]) -> Outcome:
        """Run `work` in a write transaction that a takeover would terminate."""

        # The procedure `tx.setMetaData` would fail while a terminated loader's transaction is open.
        @neo4j.unit_of_work(self._metadata() | {"holds": True})
        def marked(tx: neo4j.ManagedTransaction) -> Outcome:
            self.check()
            tx.run(cypher.query("write/load_beat")).consume()
            self.check()
            return work(tx)

        outcome = self.connection.transact(marked)
        self._found = None
        return outcome

    def write_alone(self, query: str, parameters: dict[str, Any]) -> None:
        """Run a query that may commit by itself."""
        self.check()
        self._found = None
        self.connection.write_alone(query, parameters)

    def _acquire(self) -> None:
        self.connection.write(cypher.query("write/load_beat"))  # waits out an outage
        self._show()
        if rivals := self._rivals():
            with progress.task("Checking on another load"):
                self._outlast(rivals)
        with self._mutex:
            self._holds = bool(self._shown)
        if not self._holds:
            self._acquire()

    def _outlast(self, rivals: dict[str, list[Any]]) -> None:
        """Wait until no other loader shows. Of two that arrive together, the lower token stays."""
        first: dict[str, set[str]] = {}
        while rivals:
            for token, shown in rivals.items():
                ids = {row["id"] for row in shown}
                awake = bool(ids - first.setdefault(token, ids))
                if awake and (token < self._token or any(row["holds"] for row in shown)):
                    raise GraphChangedError(
                        "Another load is running in this database, so this one was refused. "
                        "Wait for that one to end, and run this again."
                    )
                if min(row["age"] for row in shown) > 1000 * SILENCE_SECONDS:
                    self.connection.write(cypher.query("write/load_terminate"), ids=sorted(ids))
            time.sleep(_LOOK_SECONDS)
            rivals = self._rivals()

    def _rivals(self) -> dict[str, list[Any]]:
        """The transactions of the other loaders in this database, by token."""
        rows = self.connection.write(cypher.query("write/load_loaders"))
        here = {row["database"] for row in rows if row["token"] == self._token}
        rivals = defaultdict(list)
        for row in rows:
            if row["database"] in here and row["token"] != self._token:
                rivals[row["token"]].append(row)
        return rivals

    def _keep_beating(self) -> None:
        while not self._ended.wait(_BEAT_SECONDS):
            self._beat()

    def _beat(self) -> None:
        """Renew our showing, unless it has ended meanwhile: then the lock is lost."""
        with self._mutex:
            if not self._shown:
                return
            try:
                self._shown[-1][0].run(cypher.query("write/load_beat")).consume()
                self._show()
            except (StoreError, Neo4jError, DriverError, OSError) as error:
                silent = time.monotonic() - self._last_beat > SILENCE_SECONDS - _BEAT_SECONDS
                self._terminated = silent and "Terminated" in (getattr(error, "code", None) or "")
                self._holds = False
                self._keep(0)

    def _show(self) -> None:
        """Open one more transaction. The last stays too, as a listing is not instantaneous."""
        with self._mutex, ExitStack() as stack:
            self._keep(1)
            tx = stack.enter_context(self.connection.open_transaction(self._metadata()))
            tx.run(cypher.query("write/load_beat")).consume()
            self._shown.append((tx, stack.pop_all()))
            self._last_beat = time.monotonic()

    def _keep(self, count: int) -> None:
        while len(self._shown) > count:
            with suppress(StoreError):
                self._shown.popleft()[1].close()

    def _metadata(self) -> dict[str, Any]:
        return {"neoanalytics_load": self._token, "holds": self._holds}


@contextmanager
def one_load(connection: Connection) -> Iterator[LoadLock]:
    """Hold the lock. On the local database, first wait for other commands that use its files."""
    local = connection.local
    with ExitStack() as stack:
        if local:
            stack.enter_context(local.exclusive())
        yield stack.enter_context(LoadLock(connection))
        if local:
            local.mark_used()
