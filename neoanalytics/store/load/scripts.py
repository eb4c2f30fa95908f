"""Whether a user's Cypher scripts may run, and by which route."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from neoanalytics import cypher, progress
from neoanalytics.errors import InputError, StoreError
from neoanalytics.language.words import counted, listing
from neoanalytics.loading.scripts import Script
from neoanalytics.loading.tables import Tables
from neoanalytics.store.connection import Connection
from neoanalytics.store.load.bolt import BatchedLoad
from neoanalytics.store.load.bulk import replace_store
from neoanalytics.store.load.constraints import schema_statements
from neoanalytics.store.load.demo import holds_untouched_demo
from neoanalytics.store.load.lock import LoadLock, one_load
from neoanalytics.store.load.routes import holdings, occupied_message
from neoanalytics.store.load.script_runner import Runner
from neoanalytics.store.load.script_trial import no_node_message, replaced_at_once, try_scripts
from neoanalytics.store.load.state import read_state, unfinished_message
from neoanalytics.store.load.trial import code_of, try_replacing

_NONE = np.zeros(0, np.int32)
_NOTHING = Tables(pa.array([], pa.string()), (), _NONE, {}, (), _NONE, _NONE, _NONE)


@dataclass(frozen=True)
class Contents:
    """The user's nodes by their labels, and relationships by type."""

    nodes: Counter[tuple[str, ...]]
    relationships: Counter[str]


def load_scripts(
    connection: Connection,
    scripts: Sequence[Script],
    *,
    replace: bool,
    append: bool,
    confirm: Callable[[str], bool] | None,
) -> tuple[Contents, tuple[str, ...]]:
    """Run `scripts`. Returns what they added, and notes. `confirm` may veto another server."""
    with one_load(connection) as lock:
        state = read_state(connection)
        if state.unfinished and not replace:
            raise InputError(unfinished_message(state.unfinished))
        clearing = bool(state.occupied or state.unfinished) and not append
        demo = clearing and holds_untouched_demo(connection)
        if clearing and not (replace or demo):
            raise InputError(occupied_message(connection))
        if connection.local is None and confirm is not None:
            _ask(connection, scripts, confirm, deleting=clearing and not demo)
        before = _contents(connection) if append else Contents(Counter(), Counter())
        if clearing:
            _replace(lock, scripts)
        else:
            if not state.occupied:
                connection.write(cypher.query("write/load_forget"))
            Runner(lock, lasting=True).run(scripts)
        after = _contents(connection)
    added = Contents(after.nodes - before.nodes, after.relationships - before.relationships)
    return added, ("The demo graph was replaced.",) * demo


def _ask(
    connection: Connection,
    scripts: Sequence[Script],
    confirm: Callable[[str], bool],
    *,
    deleting: bool,
) -> None:
    statements = counted(sum(len(script.statements) for script in scripts), "statement")
    action = f"Delete all {holdings(connection)}, and run" if deleting else "Run"
    names = listing([script.origin for script in scripts])
    if not confirm(f"{action} the {statements} of {names} at {connection.uri or 'this server'}?"):
        raise InputError(
            "Nothing was changed: a script is code, so on a server other than the local one it "
            "must be confirmed at a terminal, or with --yes."
        )


def _replace(lock: LoadLock, scripts: Sequence[Script]) -> None:
    if replaced_at_once(lock, scripts):
        return
    if local := lock.connection.local:
        schema = schema_statements(lock.connection)
        replace_store(lock, local, None, lambda new: _fill(new, scripts, schema))
    else:
        _replace_in_place(lock, scripts)


def _fill(new: LoadLock, scripts: Sequence[Script], schema: Sequence[str]) -> None:
    """Run the scripts in an empty store, and give it the old one's constraints and indexes."""
    Runner(new, lasting=False).run(scripts)
    if not read_state(new.connection).occupied:
        raise StoreError(no_node_message(scripts))
    for statement in schema:
        try:
            new.connection.write(statement)
        except StoreError as error:
            if "AlreadyExists" not in code_of(error):
                raise


def _replace_in_place(lock: LoadLock, scripts: Sequence[Script]) -> None:
    try_scripts(lock, scripts)
    try_replacing(lock, _NOTHING)
    BatchedLoad(lock, _NOTHING, {}).run(replace=True)
    try:
        Runner(lock, lasting=True).run(scripts)
    except StoreError as error:
        raise StoreError(f"{error} The old graph had been deleted.") from error
    except KeyboardInterrupt:
        progress.note("The old graph had been deleted.")
        raise


def _contents(connection: Connection) -> Contents:
    nodes, relationships = connection.read(cypher.query("write/load_holdings"))[0]
    counts: Counter[tuple[str, ...]] = Counter()
    for labels, count in nodes:
        counts[tuple(sorted(labels))] += count
    return Contents(counts, Counter(dict(relationships)))
