"""Keeping a snapshot through our own writes, which change nothing that it holds.

The proof is a count. The server numbers each transaction as it begins. If none was open before our
write, and no more have begun by its end than we saw succeed, then nobody else made one. Any doubt
ends the snapshot: a retry of ours, or another client's mere read.

The first use of a label, type or property name takes a transaction too, and one may serve several
names. So the names that a write needs are made beforehand, one at a time.
"""

import secrets
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import asdict, dataclass, replace

from neoanalytics import cypher
from neoanalytics.errors import StoreError
from neoanalytics.parallel import Outcome
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import Naming
from neoanalytics.store.snapshot.current import Snapshot, place_of, started

_UNKNOWN = {"01N50", "01N51"}
"""The planner's warnings of a label and of a type that do not exist."""


@dataclass(frozen=True)
class Names:
    labels: Collection[str] = ()
    types: Collection[str] = ()
    properties: Collection[str] = ()


class _Tallied(Connection):
    """Another handle on a connection, which counts the transactions that succeed through it."""

    def __init__(self, connection: Connection) -> None:
        vars(self).update(vars(connection))
        self.succeeded: list[None] = []  # threads may append at once

    def _patiently(self, attempt: Callable[[], Outcome]) -> Outcome:
        outcome = super()._patiently(attempt)
        self.succeeded.append(None)
        return outcome

    def lone_number(self) -> int | None:
        """The number of a new transaction, if no other is open."""
        rows = self.read(cypher.query("extract/transactions"), database=self.server.database)
        return rows[0]["number"] if len(rows) == 1 else None


class OwnWrite:
    """Begun before a write that uses `names`, and that goes through its `connection`."""

    def __init__(self, connection: Connection, naming: Naming, names: Names) -> None:
        self.connection, self._start = connection, None
        # Elsewhere a user may not see the transactions of others, or of other servers.
        if connection.server.edition != "community" or place_of(connection, naming) is None:
            return
        if (snapshot := Snapshot.find(connection, naming, connection.state())) is None:
            return
        self.connection = tallied = _Tallied(connection)
        with suppress(StoreError):  # the write itself will say what is wrong
            number = tallied.lone_number()
            if number is not None and tallied.state() == snapshot.state:
                self._start = snapshot, tallied, number - 1 + _make(tallied, names)

    def finish(self, added: Collection[str], removed: Collection[str]) -> None:
        """The write is done, and has changed which properties nodes have."""
        if self._start is None:
            return
        snapshot, tallied, before = self._start
        with suppress(OSError, StoreError):
            state, counts = tallied.state(), [*tallied.counts()]
            if tallied.lone_number() != before + len(tallied.succeeded):
                return
            if started(tallied) == snapshot.head["started"]:
                names = sorted({*snapshot.model.property_names} - {*removed} | {*added})
                model = asdict(replace(snapshot.model, property_names=tuple(names)))
                snapshot.serve(state, counts=counts, model=model)


def _make(connection: Connection, names: Names) -> int:
    """Make those of `names` that the database lacks. Returns how many that was."""
    known = connection.read(cypher.query("extract/names"))[0]
    missing = {
        "labels": [n for n in {*names.labels} - {*known["labels"]} if _is_new(connection, n, "()")],
        "types": [n for n in {*names.types} - {*known["types"]} if _is_new(connection, n, "[]")],
        "properties": list({*names.properties} - {*known["properties"]}),
    }
    if count := sum(map(len, missing.values())):
        connection.write(cypher.query("write/create_names"), **missing)
    return count


def _is_new(connection: Connection, name: str, brackets: str) -> bool:
    """Only the planner knows a label or type that is out of use. A new text gets a new plan."""
    element = f"{brackets[0]}v{secrets.token_hex(8)}:{cypher.name(name)}{brackets[1]}"
    pattern = element if brackets == "()" else f"()-{element}->()"
    query = cypher.query("extract/planned_match", pattern=pattern)
    return not _UNKNOWN.isdisjoint(connection.warnings(query))
