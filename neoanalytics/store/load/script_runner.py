"""Running a script's statements. A failure says where it was, and what had been applied."""

from collections.abc import Sequence
from typing import Any

import neo4j

from neoanalytics import progress
from neoanalytics.errors import StoreError
from neoanalytics.language.words import counted
from neoanalytics.loading.scripts import Script, Statement, Transaction
from neoanalytics.loading.sheet import quoted
from neoanalytics.store.connection import unspelt
from neoanalytics.store.load.lock import LoadLock
from neoanalytics.store.load.trial import code_of

_SAME_NAME = "EquivalentSchemaRuleAlreadyExists"
_SAID = 400


class Runner:
    """Runs statement after statement. With `lasting`, what it applied outlives a failure."""

    def __init__(self, lock: LoadLock, *, lasting: bool) -> None:
        self._lock, self._lasting = lock, lasting
        self._parameters: dict[str, Any] = {}
        self._applied, self._last, self._running = 0, "", ""
        self._passed: set[str | None] = set()
        """The names that were not given, since an equal index or constraint has another."""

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
                run_statement(tx, statement, self._parameters)

        try:
            if transaction.explicit or statements[0].sets_parameters:
                self._lock.transact(work)
            else:
                self._lock.write_alone(*_sent(statements[0], self._parameters))
        except StoreError as error:
            if len(statements) > 1 or not self._can_pass(script, statements[0], error):
                cause = cause_of(script, reached[0], error)
                raise StoreError(cause + self._outcome(reached[0])) from error
        self._applied += len(statements)
        self._last, self._running = f"{script.origin}, line {statements[-1].line}", ""

    def _can_pass(self, script: Script, statement: Statement, error: StoreError) -> bool:
        if is_there_already(statement, error):
            note_other_name(script, statement, error)
            self._passed.add(statement.schema_name)
            return True
        never_made = statement.schema_name and statement.schema_name in self._passed
        return bool(never_made) and "DropFailed" in code_of(error)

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


def is_there_already(statement: Statement, error: StoreError) -> bool:
    """Whether a statement only failed because an equal index or constraint exists, by any name.

    Other constraints than uniqueness fail with the same code where the old one is weaker.
    """
    code = code_of(error).rpartition(".")[2]
    if code == "ConstraintAlreadyExists":
        return statement.creates_index or statement.creates_uniqueness
    return code == _SAME_NAME or (code == "IndexAlreadyExists" and statement.creates_index)


def note_other_name(script: Script, statement: Statement, error: StoreError) -> None:
    """A query may call an index by its name, so the user should know that it has another."""
    if statement.schema_name and _SAME_NAME not in code_of(error):
        progress.note(
            f"{script.origin}, line {statement.line}: {quoted(statement.schema_name)} was not "
            "created, since an equal index or constraint exists under another name."
        )


def cause_of(script: Script, statement: Statement, error: StoreError) -> str:
    said = getattr(error.__cause__, "message", None) if code_of(error) else None
    said = " ".join(str(said or error).split("\n")[0].split())[:_SAID]
    return f"{script.origin}, line {statement.line}: the statement that starts here failed: {said}"


def run_statement(
    tx: neo4j.ManagedTransaction, statement: Statement, parameters: dict[str, Any]
) -> None:
    """Run it. One that stands for `:param` adds to `parameters`."""
    result = tx.run(*_sent(statement, parameters))
    if statement.sets_parameters:
        parameters |= result.single(strict=True)[0]
    result.consume()


def _sent(statement: Statement, parameters: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    text, rows = statement.lifted
    return text, unspelt(parameters | rows)
