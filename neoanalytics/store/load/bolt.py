"""Loading through Cypher: in one transaction, or in many under an `:NA_Load` marker."""

import hashlib
import uuid
from collections.abc import Callable
from functools import partial
from typing import Any

import neo4j
import numpy as np

from neoanalytics import cypher, progress
from neoanalytics.errors import GraphChangedError, InputError
from neoanalytics.loading.tables import Tables
from neoanalytics.parallel import spans
from neoanalytics.store.batches import in_batches
from neoanalytics.store.connection import unspelt
from neoanalytics.store.load import rows
from neoanalytics.store.load.keys import ids_of
from neoanalytics.store.load.lock import TAKEN_OVER, LoadLock
from neoanalytics.store.load.state import unfinished_message

BATCH = 10_000

EVERYTHING = 2**62
_CLEARING = ("write/load_clear_relationships", "write/load_clear_nodes")

Rows = dict[str, list[Any]]


class _Writer:
    """Sends the rows of `tables`, which are numbered through the nodes, then the relationships."""

    def __init__(self, tables: Tables, known: dict[str, int]) -> None:
        self.tables = tables
        self.nodes = len(tables.keys)
        self.total = self.nodes + len(tables.start)
        self.batch_size = max(1, BATCH * self.total // max(1, rows.weight(tables)))
        self.keys = rows.all_keys(tables)
        self.ids = np.full(len(self.keys), -1, np.int64)
        self.ids[self.nodes :] = ids_of(tables.existing, known)

    def stretches(self, first: int, last: int) -> list[range]:
        """The rows from `first` up to `last`, cut where the relationships begin."""
        cut = min(max(first, self.nodes), last)
        return [range(first, cut), range(cut, last)]

    def batches(self, last: int) -> list[range]:
        return [s[b] for s in self.stretches(0, last) for b in spans(len(s), self.batch_size)]

    def rows(self, batch: range) -> Rows:
        if batch.start < self.nodes:
            return rows.node_rows(self.tables, slice(batch.start, batch.stop))
        return rows.relationship_rows(self.tables, self.keys, self._relationships(batch))

    def send(self, tx: neo4j.ManagedTransaction, batch: range, values: Rows) -> None:
        if batch.start < self.nodes:
            created = tx.run(cypher.query("write/load_nodes"), unspelt(values)).single(strict=True)
            self.ids[batch.start : batch.stop] = created["ids"]
            return
        chosen = self._relationships(batch)
        ends = {
            "starts": self.ids[self.tables.start[chosen]].tolist(),
            "ends": self.ids[self.tables.end[chosen]].tolist(),
        }
        query = cypher.query("write/load_relationships")
        created = tx.run(query, unspelt(values | ends)).single(strict=True)
        if created["created"] != len(batch):
            raise GraphChangedError(
                "Someone deleted or changed nodes that this load was about to connect. "
                "Run it again when nobody else is writing."
            )

    def _relationships(self, batch: range) -> slice:
        return slice(batch.start - self.nodes, batch.stop - self.nodes)


def load_at_once(lock: LoadLock, tables: Tables, known: dict[str, int], *, replace: bool) -> None:
    """Load in one transaction, so that any failure leaves the graph as it was.

    `known` has the internal id of each key in `tables.existing`.
    """
    writer = _Writer(tables, known)

    def work(tx: neo4j.ManagedTransaction) -> None:
        if replace:
            clear(tx)
        for batch in writer.batches(writer.total):
            writer.send(tx, batch, writer.rows(batch))
            advance(len(batch))
        record_symmetric(tx, tables)

    with progress.task("Loading", writer.total) as advance:
        lock.transact(work)


def clear(tx: neo4j.ManagedTransaction) -> None:
    """Delete every node and relationship."""
    for query in _CLEARING:
        tx.run(cypher.query(query), count=EVERYTHING, token=None).consume()


def record_symmetric(tx: neo4j.ManagedTransaction, tables: Tables) -> None:
    """Add the undirected types to the `:NA_Graph` node, which exists only if there are some."""
    if tables.symmetric:
        types = unspelt({"types": list(tables.symmetric)})
        tx.run(cypher.query("write/load_symmetric"), types).consume()


class BatchedLoad:
    """A load of many transactions.

    Each batch commits together with the marker's count and digest of the rows so far. A later
    load whose first rows have that digest continues after them.
    """

    def __init__(self, lock: LoadLock, tables: Tables, known: dict[str, int]) -> None:
        self._lock = lock
        self._known = known
        self._writer = _Writer(tables, known)
        self._token = uuid.uuid4().hex
        self._done = 0
        self._digest = hashlib.sha256()

    def skip_what_arrived(self, marker: dict[str, Any]) -> None:
        """Stand where the unfinished load stopped. Raises `InputError` if it was another one."""
        writer = self._writer
        self._done = min(marker["done"], writer.total)
        for batch in writer.batches(self._done):
            self._digest.update(_spelled(writer.rows(batch)))
        if self._digest.hexdigest() != marker["digest"]:
            raise InputError(f"This load cannot continue the last. {unfinished_message(marker)}")
        arrived = min(self._done, writer.nodes)
        writer.ids[:arrived] = ids_of(writer.keys[:arrived].tolist(), self._known)

    def run(self, *, replace: bool) -> None:
        writer = self._writer
        marker = {
            "token": self._token,
            "replace": replace,
            "total": writer.total,
            "done": self._done,
            "digest": self._digest.hexdigest(),
        }
        self._lock.transact(lambda tx: tx.run(cypher.query("write/load_begin"), marker).consume())
        if replace:
            self._clear()
        with progress.task("Loading", writer.total - self._done) as advance:
            for stretch in writer.stretches(self._done, writer.total):
                send = partial(self._send, stretch, journal=not replace)
                in_batches(send, len(stretch), writer.batch_size, advance)
        self._commit(self._finish)

    def _finish(self, tx: neo4j.ManagedTransaction) -> None:
        record_symmetric(tx, self._writer.tables)
        tx.run(cypher.query("write/load_finish")).consume()

    def _clear(self) -> None:
        counts = self._lock.connection.counts()
        sizes = counts.relationships, counts.nodes
        with progress.task("Deleting the old graph", sum(sizes)) as advance:
            for query, size in zip(_CLEARING, sizes, strict=True):
                in_batches(partial(self._delete, cypher.query(query)), size, 2 * BATCH, advance)

    def _delete(self, query: str, batch: slice) -> None:
        count = batch.stop - batch.start
        self._commit(lambda tx: tx.run(query, count=count, token=self._token).consume())

    def _send(self, stretch: range, part: slice, *, journal: bool) -> None:
        batch = stretch[part]
        values = self._writer.rows(batch)
        keys = self._writer.keys[: self._writer.nodes][batch.start : batch.stop]
        self._commit(
            lambda tx: self._writer.send(tx, batch, values),
            values,
            keys.tolist() if journal else [],
        )

    def _commit(
        self,
        work: Callable[[neo4j.ManagedTransaction], object],
        values: Rows | None = None,
        keys: list[str] | None = None,
    ) -> None:
        """Run `work`, and count `values` as arrived, unless another load has taken over."""
        digest, done = self._digest.copy(), self._done
        if values is not None:
            digest.update(_spelled(values))
            done += len(values["properties"])
        step = {"from": self._done, "to": done, "digest": digest.hexdigest(), "keys": keys or []}

        def guarded(tx: neo4j.ManagedTransaction) -> None:
            if not list(tx.run(cypher.query("write/load_advance"), step, token=self._token)):
                raise GraphChangedError(TAKEN_OVER)
            work(tx)

        self._lock.transact(guarded)
        self._digest, self._done = digest, done


def _spelled(values: Rows) -> bytes:
    """Rows as bytes that do not depend on where batches are cut."""
    return "".join(map(ascii, zip(*values.values(), strict=True))).encode()
