"""The `:NA_Run` nodes that record what was written, and the claim that a writer holds on one.

Every transaction of a write checks that the run's node still bears this writer's token. So of two
writers of one run the later wins, and the earlier stops.

Most transactions lock that node first. The batches of a large property would then run one at a
time, so they check after setting their values, under the locks of those nodes alone. Such a batch
can commit just after a takeover, which is why the new writer locks every node once.
"""

import json
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import neo4j

from neoanalytics import cypher
from neoanalytics.errors import GraphChangedError, InputError, StoreError
from neoanalytics.store.connection import Connection, unspelt

FORMAT = 1
_LONGEST_NAME = 100
FIELDS = ("name", "status", "properties", "format", "writer", "lock")
"""The properties of a run's node, beside its facts."""


@dataclass(frozen=True)
class RunRecord:
    """One written run."""

    name: str = ""
    command: str = ""
    status: str = "unfinished"
    """`complete`, or `unfinished` while it is being written or dropped, or if that was cut off."""
    parameters: Mapping[str, Any] = field(default_factory=dict)
    properties: tuple[str, ...] = ()
    """The node properties that it owns."""
    seed: int | None = None
    version: str = ""
    format: int = FORMAT
    written: str = ""
    """When its last write began, in ISO 8601."""
    query: str = ""
    """Cypher that draws it in Neo4j Browser."""

    @classmethod
    def of(cls, stored: Mapping[str, Any]) -> "RunRecord":
        known = {own.name: stored[own.name] for own in fields(cls) if own.name in stored}
        known["parameters"] = json.loads(stored.get("parameters", "{}"))
        known["properties"] = tuple(stored.get("properties", ()))
        return cls(**known)


def list_runs(connection: Connection) -> list[RunRecord]:
    return [RunRecord.of(row["run"]) for row in connection.read(cypher.query("extract/runs"))]


def find_run(connection: Connection, name: str) -> RunRecord:
    runs = list_runs(connection)
    for run in runs:
        if run.name == name:
            return run
    known = f"There are {', '.join(repr(run.name) for run in runs)}." if runs else "There are none."
    raise InputError(f"No run is named {name!r}. {known} `--write` on an analysis makes one.")


def check_name(name: str) -> None:
    if not name.strip() or len(name) > _LONGEST_NAME or "\0" in name:
        raise InputError(f"A run's name needs 1 to {_LONGEST_NAME} characters. Change --name.")


def check_free(runs: Sequence[RunRecord], name: str, properties: Sequence[str]) -> None:
    """Refuse to change a run of a later format, or to take another run's properties."""
    for run in runs:
        if run.name == name and run.format > FORMAT:
            raise StoreError(
                f"The run {name!r} has format {run.format}, from neoanalytics {run.version}. "
                "Upgrade neoanalytics to change it."
            )
        if run.name != name and (taken := set(run.properties) & set(properties)):
            raise InputError(
                f"The property {min(taken)!r} belongs to the run {run.name!r}. "
                "Choose another --name, or drop that run."
            )


class Claim:
    """The right to change one run, which shows as unfinished until it is released."""

    def __init__(
        self, connection: Connection, name: str, properties: Sequence[str], facts: Mapping[str, Any]
    ) -> None:
        """Take the run over from any other writer. It owns `properties` from now on."""
        self.connection, self.name = connection, name
        self._token = uuid.uuid4().hex
        # Without a constraint, racing writers may each create a node. Committing that first
        # means that the last to claim sees them all, and keeps one.
        connection.write(cypher.query("write/create_run"), run=name, format=FORMAT)

        def claim(tx: neo4j.ManagedTransaction) -> tuple[list[str], bool]:
            runs = [RunRecord.of(row["run"]) for row in tx.run(cypher.query("write/lock_runs"))]
            check_free(runs, name, properties)
            own = [run for run in runs if run.name == name]
            earlier = sorted({owned for run in own for owned in run.properties})
            owned = sorted({*earlier, *properties})
            changes = {**facts, "status": "unfinished", "writer": self._token, "properties": owned}
            tx.run(cypher.query("write/claim_run"), run=name, changes=changes).consume()
            return earlier, any(run.status != "complete" for run in own)

        self.earlier_properties, self.was_unfinished = connection.transact(claim)

    def write(
        self, query: str, /, *, expect: int | None = None, shared: bool = False, **values: Any
    ) -> neo4j.Record:
        """The one record of `query`. Its work is undone unless its `count` equals `expect`.

        A `shared` query sets a property, and may run beside others as it does not lock the run.
        """

        def work(tx: neo4j.ManagedTransaction) -> neo4j.Record:
            if not shared:
                self._check(tx, "write/hold_run")
            record = tx.run(query, unspelt({"run": self.name, **values})).single(strict=True)
            if shared:
                self._check(tx, "write/check_run")
            if expect is not None and record["count"] != expect:
                raise GraphChangedError(
                    f"Nodes were deleted or replaced while the run {self.name!r} was written, so "
                    "it is unfinished. No value went to a wrong node. Run the command again."
                )
            return record

        return self.connection.transact(work)

    def complete(self, properties: Sequence[str]) -> RunRecord:
        query = cypher.query("write/complete_run")
        return RunRecord.of(self.write(query, token=self._token, properties=properties)["run"])

    def delete(self) -> None:
        self.write(cypher.query("write/delete_run"))

    def _check(self, tx: neo4j.ManagedTransaction, file: str) -> None:
        if not list(tx.run(cypher.query(file), run=self.name, token=self._token)):
            raise GraphChangedError(
                f"Another writer took over the run {self.name!r}, so this one stopped. "
                "Wait for it to finish, or choose another --name."
            )
