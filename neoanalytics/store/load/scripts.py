"""Running users' Cypher scripts. A failure says where it was, and what had been applied."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

import neo4j
import numpy as np
import pyarrow as pa

from neoanalytics import cypher, progress
from neoanalytics.errors import InputError, StoreError
from neoanalytics.loading.scripts import Script, Statement, Transaction
from neoanalytics.loading.tables import Tables
from neoanalytics.store.connection import Connection
from neoanalytics.store.load.bolt import BatchedLoad
from neoanalytics.store.load.bulk import replace_store
from neoanalytics.store.load.constraints import schema_statements
from neoanalytics.store.load.demo import holds_untouched_demo
from neoanalytics.store.load.readiness import read_state, unfinished_message
from neoanalytics.store.load.routes import holdings, occupied_message
from neoanalytics.words import counted, listing

_NONE = np.zeros(0, np.int32)
_NOTHING = Tables(pa.array([], pa.string()), (), _NONE, {}, (), _NONE, _NONE, _NONE)
_THERE_ALREADY = "EquivalentSchemaRuleAlreadyExists"
_SAID = 400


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
    local = connection.local
    with local.exclusive() if local else nullcontext():
        state = read_state(connection)
        if state.unfinished and not replace:
            raise InputError(unfinished_message(state.unfinished))
        clearing = bool(state.occupied or state.unfinished) and not append
        demo = clearing and holds_untouched_demo(connection)
        if clearing and not (replace or demo):
            raise InputError(occupied_message(connection))
        if local is None and confirm is not None:
            _ask(connection, scripts, confirm, deleting=clearing and not demo)
        before = _contents(connection) if append else Contents(Counter(), Counter())
        if local and clearing:
            schema = schema_statements(connection)
            replace_store(connection, local, None, lambda new: _fill(new, scripts, schema))
        else:
            _run_in_place(connection, scripts, clearing=clearing, fresh=not state.occupied)
        after = _contents(connection)
        if local:
            local.mark_used()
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


def _fill(new: Connection, scripts: Sequence[Script], schema: Sequence[str]) -> None:
    """Run the scripts in an empty store, and give it the old one's constraints and indexes."""
    _Runner(new, lasting=False).run(scripts)
    if not read_state(new).occupied:
        raise StoreError(f"{scripts[-1].origin} creates no node. To change a graph, give --append.")
    for statement in schema:
        try:
            new.write(statement)
        except StoreError as error:
            if "AlreadyExists" not in _code(error):
                raise


def _run_in_place(
    connection: Connection, scripts: Sequence[Script], *, clearing: bool, fresh: bool
) -> None:
    if clearing:
        _check_syntax(connection, scripts)
        BatchedLoad(connection, _NOTHING, {}).run(replace=True)
    elif fresh:
        connection.write(cypher.query("write/load_forget"))
    try:
        _Runner(connection, lasting=True).run(scripts)
    except StoreError as error:
        raise StoreError(f"{error}{' The old graph had been deleted.' * clearing}") from error
    except KeyboardInterrupt:
        if clearing:
            progress.note("The old graph had been deleted.")
        raise


def _check_syntax(connection: Connection, scripts: Sequence[Script]) -> None:
    """Have the server parse every statement, so that a slip does not cost the old graph."""
    for script in scripts:
        for statement in script.statements:
            try:
                connection.write_alone(f"EXPLAIN {statement.text}", {})
            except StoreError as error:
                if "SyntaxError" in _code(error) and "EXPLAIN" not in statement.text[:20].upper():
                    cause = _cause(script, statement, error)
                    raise StoreError(f"{cause}\nNothing was changed.") from error


class _Runner:
    """Runs statement after statement. With `lasting`, what it applied outlives a failure."""

    def __init__(self, connection: Connection, *, lasting: bool) -> None:
        self._connection, self._lasting = connection, lasting
        self._parameters: dict[str, Any] = {}
        self._applied, self._last, self._running = 0, "", ""

    def run(self, scripts: Sequence[Script]) -> None:
        try:
            self._run(scripts)
        except KeyboardInterrupt as interrupt:
            interrupt.add_note(self._interrupted())
            progress.note(self._interrupted())
            raise

    def _run(self, scripts: Sequence[Script]) -> None:
        total = sum(len(script.statements) for script in scripts)
        with progress.task("Running the script", total) as advance:
            for script in scripts:
                for transaction in script.transactions:
                    self._commit(script, transaction)
                    advance(len(transaction.statements))

    def _commit(self, script: Script, transaction: Transaction) -> None:
        statements = transaction.statements
        if len(statements) > 1 and all(statement.is_schema for statement in statements):
            for statement in statements:  # alone, so that one which exists already can be passed
                self._commit(script, Transaction([statement]))
            return
        reached = statements[:1]
        self._running = f"{script.origin}, line {statements[0].line}"

        def work(tx: neo4j.ManagedTransaction) -> None:
            for statement in statements:
                reached[0] = statement
                self._take(statement, tx.run(statement.text, self._parameters))

        try:
            if transaction.explicit or statements[0].sets_parameters:
                self._connection.transact(work)
            else:
                self._connection.write_alone(statements[0].text, self._parameters)
        except StoreError as error:
            if not (_THERE_ALREADY in _code(error) and len(statements) == 1):
                cause = _cause(script, reached[0], error)
                raise StoreError(cause + self._outcome(reached[0])) from error
        self._applied += len(statements)
        self._last, self._running = f"{script.origin}, line {statements[-1].line}", ""

    def _take(self, statement: Statement, result: neo4j.Result) -> None:
        if statement.sets_parameters:
            self._parameters |= result.single(strict=True)[0]
        result.consume()

    def _outcome(self, failed: Statement) -> str:
        if not self._lasting:
            return "\nNone of the script was applied."
        batches = "IN TRANSACTIONS" in " ".join(failed.text.upper().split())
        own = " This statement's finished batches stay." * batches
        if not self._applied:
            return f"\nNo statement was applied.{own}"
        return (
            f"\n{self._so_far()}{own} "
            "Correct the script and load it with --replace, or load the rest with --append."
        )

    def _interrupted(self) -> str:
        if not self._lasting:
            return "The script was interrupted. None of it was applied, and the old graph was kept."
        unsure = f" What starts at {self._running} was running, and may have been applied too."
        return (
            f"The script was interrupted. {self._so_far()}{unsure * bool(self._running)} "
            "Load it again with --replace, or load the rest with --append."
        )

    def _so_far(self) -> str:
        last = f", up to that at {self._last}" * bool(self._applied)
        return f"Applied: {counted(self._applied, 'statement')}{last}."


def _code(error: StoreError) -> str:
    return getattr(error.__cause__, "code", None) or ""


def _cause(script: Script, statement: Statement, error: StoreError) -> str:
    said = getattr(error.__cause__, "message", None) if _code(error) else None
    said = " ".join(str(said or error).split("\n")[0].split())[:_SAID]
    return f"{script.origin}, line {statement.line}: the statement that starts here failed: {said}"


def _contents(connection: Connection) -> Contents:
    nodes, relationships = connection.read(cypher.query("write/load_holdings"))[0]
    counts: Counter[tuple[str, ...]] = Counter()
    for labels, count in nodes:
        counts[tuple(sorted(labels))] += count
    return Contents(counts, Counter(dict(relationships)))
