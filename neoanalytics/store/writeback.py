"""Writing a run, and taking it away again."""

import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from functools import partial
from typing import Any

import numpy as np

from neoanalytics import __version__, cypher, progress
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints, Objects, objects
from neoanalytics.graph.run import Column, Run
from neoanalytics.parallel import on_threads, spans
from neoanalytics.plain import plain
from neoanalytics.store import runs
from neoanalytics.store.batches import again_if_unsure, in_batches
from neoanalytics.store.connection import SESSIONS, Connection
from neoanalytics.store.failures import TransactionTooLargeError
from neoanalytics.store.node_table import Naming
from neoanalytics.store.runs import Claim, RunRecord
from neoanalytics.store.scan import integers, planned_for
from neoanalytics.store.snapshot.own_writes import Names, OwnWrite
from neoanalytics.store.targets import Targets, locate

Stored = dict[str, Any]
"""The properties of a node or relationship of ours."""

BATCH = 10_000
_SHARED_FROM = 50_000
"""From this many values on, several sessions set a property."""
_GROUP_BATCH = 2_000


class Writer:
    """Writes and drops runs through one connection."""

    def __init__(self, connection: Connection, naming: Naming) -> None:
        self._connection, self._naming = connection, naming
        self._same_graph: set[tuple[str, str]] = set()
        """States that differ only by our own writes, in which every node has kept its id."""

    def write(
        self, run: Run, name: str, command: str, parameters: Mapping[str, Any], *, link: bool
    ) -> RunRecord:
        """Write `run` as `name`, replacing an earlier run of that name."""
        runs.check_name(name)
        columns = {cypher.property_name(name, c.field): _present(c) for c in run.columns}
        self._check_properties(name, list(columns))
        members = [group.members for group in run.groups] if link else []
        targets = self._locate(run, [*(rows for rows, _ in columns.values()), *members])
        facts = {
            "command": command,
            "parameters": json.dumps(plain(parameters), ensure_ascii=False),
            "seed": plain(parameters.get("seed")),
            "version": __version__,
            "format": runs.FORMAT,
            "written": datetime.now(UTC).isoformat(timespec="seconds"),
            "query": cypher.browser_query(run.browser, run.name, name),
        }
        groups, superedges = _groups(run, name), _superedges(run)
        names = _names(run, [facts, columns, *groups, *superedges], link)

        def attempt() -> RunRecord:
            own = OwnWrite(self._connection, self._naming, names)
            claim = Claim(own.connection, name, list(columns), facts)
            _clear(claim, {key: targets.ids[rows] for key, (rows, _) in columns.items()})
            total = sum(len(rows) for rows, _ in columns.values())
            with progress.task(f"Writing the run {name}", total) as advance:
                for key, (rows, values) in columns.items():
                    _each_node(claim, "write/set_property", targets, rows, values, advance, key)
            ids = _create_groups(claim, run, groups, superedges)
            if link:
                _link(claim, run, ids, targets)
            record = claim.complete(list(columns))
            own.finish(columns, claim.earlier_properties)
            return record

        record = again_if_unsure(attempt)
        self._same_graph.add(self._connection.state())
        return record

    def drop(self, name: str) -> RunRecord:
        """Remove everything that the run wrote, and then its record."""
        record = runs.find_run(self._connection, name)
        known = self._connection.state() in self._same_graph

        def attempt() -> None:
            own = OwnWrite(self._connection, self._naming, Names(properties=runs.FIELDS))
            claim = Claim(own.connection, name, [], {})
            _clear(claim, {})
            claim.delete()
            own.finish((), claim.earlier_properties)

        again_if_unsure(attempt)
        if known:
            self._same_graph.add(self._connection.state())
        return record

    def _locate(self, run: Run, parts: Sequence[Ints]) -> Targets:
        needed = np.zeros(len(run.nodes), bool)
        for rows in parts:
            needed[np.asarray(rows, np.int64)] = True
        state, origin = self._connection.state(), run.nodes.origin
        if state not in self._same_graph:
            self._same_graph = {state}
        unchanged = origin is not None and (origin.database, origin.stamp) in self._same_graph
        targets = locate(self._connection, self._naming, run.nodes, needed.nonzero()[0], unchanged)
        if gone := int((targets.ids[needed] < 0).sum()):
            progress.note(f"Skipping the result's nodes that are no longer in the graph: {gone:,}.")
        return targets

    def _check_properties(self, name: str, properties: list[str]) -> None:
        """Refuse to overwrite what is the user's, or another run's."""
        for key in properties:
            query = f"{_holders(key)}\nRETURN found LIMIT 1"
            # Asked in this order, as a racing writer owns a property before it sets it.
            in_use, written = self._connection.read(query), runs.list_runs(self._connection)
            runs.check_free(written, name, properties)
            if in_use and not any(key in run.properties for run in written):
                raise InputError(
                    f"Nodes already have the property {key!r}, and no run owns it, so nothing "
                    "was written. Choose another --name."
                )


def _groups(run: Run, name: str) -> list[Stored]:
    return [
        {key: _storable(value) for key, value in group.properties.items()}
        | {"number": number, "size": len(group.members), "run": name}
        for number, group in enumerate(run.groups)
    ]


def _superedges(run: Run) -> list[Stored]:
    edges = [{"weight": float(weight)} for _, _, weight in run.superedges]
    for edge, rate in zip(edges, run.rates, strict=False):
        edge["rate"] = float(rate)
    return edges


def _names(run: Run, written: Iterable[Iterable[str]], link: bool) -> Names:
    """All that writing `run` may be the first to use, given the properties that are `written`."""
    labels = ["NA_Run", run.group_label] if run.groups else ["NA_Run"]
    used = {"NA_MEMBER_OF": link and run.groups, "NA_SUPEREDGE": run.superedges}
    return Names(labels, [kind for kind in used if used[kind]], set(runs.FIELDS).union(*written))


def _present(column: Column) -> tuple[Ints, Objects]:
    """The rows that have a value, and their values as Python objects."""
    rows = np.asarray(column.rows, np.int64)
    given = column.values
    if isinstance(given, np.ndarray) and given.dtype.kind in "biuf" and given.ndim == 1:
        finite = np.isfinite(given)
        return rows[finite], given[finite].astype(object)
    values = objects([_storable(value) for value in given])
    present = np.array([value is not None for value in values], bool)
    return rows[present], values[present]


def _storable(value: Any) -> Any:
    """None for what must not be stored: NaN, infinity, and lists that are empty or hold those."""
    value = plain(value)
    return None if isinstance(value, list) and (not value or None in value) else value


def _each_node(
    claim: Claim,
    file: str,
    targets: Targets,
    rows: Ints,
    values: Objects,
    advance: progress.Advance | None = None,
    key: str = "",
) -> None:
    """Run a query for each of `rows` with its value, verifying every node.

    Batches that set the property `key` lock different nodes, so many of them may run at once.
    """
    shared = bool(key) and len(rows) >= _SHARED_FROM

    def write(query: str, places: Ints, batch: slice) -> None:
        chosen = places[batch]
        given = targets.parameters(rows[chosen]) | {"values": values[chosen].tolist()}
        claim.write(query, expect=len(chosen), shared=shared, **given)

    def write_all(query: str, places: Ints) -> None:
        in_batches(partial(write, query, places), len(places), BATCH, advance)

    for witness, places in targets.by_witness(rows):
        query = cypher.query(file, witness=witness, property=cypher.name(key))
        parts = [places[span] for span in spans(len(places), BATCH)] if shared else [places]
        list(on_threads(partial(write_all, query), parts, SESSIONS))


def _create_groups(
    claim: Claim, run: Run, groups: list[Stored], superedges: list[Stored]
) -> list[int]:
    """Returns the ids of the groups' nodes."""
    create = cypher.query("write/create_groups", label=run.group_label)
    batches = in_batches(
        lambda at: claim.write(create, groups=groups[at])["ids"], len(groups), _GROUP_BATCH
    )
    ids = [group for batch in batches for group in batch]
    edges = [
        [ids[start], ids[end], stored]
        for (start, end, _), stored in zip(run.superedges, superedges, strict=True)
    ]
    join = cypher.query("write/create_superedges")
    in_batches(
        lambda at: claim.write(join, expect=len(edges[at]), edges=edges[at]), len(edges), BATCH
    )
    return ids


def _link(claim: Claim, run: Run, ids: list[int], targets: Targets) -> None:
    if not ids:
        progress.note("This result has no communities or supernodes, so --link adds nothing.")
        return
    rows = np.concatenate([np.asarray(group.members, np.int64) for group in run.groups])
    groups = np.repeat(objects(ids), [len(group.members) for group in run.groups])
    _each_node(claim, "write/link_members", targets, rows, groups)


def _clear(claim: Claim, overwritten: Mapping[str, Ints]) -> None:
    """Remove what the run wrote before, except values at ids that are about to be overwritten.

    A writer that was cut short may have a batch on its way. Removing or setting the property on
    every node waits for that batch.
    """

    def remove(query: str, ids: Ints, batch: slice) -> None:
        claim.write(query, ids=ids[batch].tolist())

    everyone = cypher.query("extract/node_ids", member=cypher.visible("n"))
    for key in claim.earlier_properties:
        holders = _ids(claim, everyone if claim.was_unfinished else _holders(key))
        stale = holders[~np.isin(holders, overwritten.get(key, ()))]
        query = cypher.query("write/remove_property", property=cypher.name(key))
        in_batches(partial(remove, query, stale), len(stale), BATCH)
    for what in ("links", "groups"):
        ids = _ids(claim, cypher.query(f"extract/run_{what}"))
        query = planned_for(cypher.query(f"write/delete_{what}"), len(ids))
        in_batches(partial(remove, query, ids), len(ids), BATCH)


def _holders(key: str) -> str:
    return cypher.query("extract/node_ids", member=f"n.{cypher.name(key)} IS NOT NULL")


def _ids(claim: Claim, query: str) -> Ints:
    """The ids that `query` finds, each in a row of its own only if one list would not fit."""
    try:
        row = claim.connection.read(f"{query}\nRETURN collect(found) AS ids", run=claim.name)[0]
        return integers(row, "ids")
    except TransactionTooLargeError:
        rows = claim.connection.read(f"{query}\nRETURN found", run=claim.name)
        return np.array([row["found"] for row in rows], np.int64)
