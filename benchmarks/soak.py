"""Seeded kills of the client or the server while it writes, with a check of all after each."""

import io
import sys
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from unittest.mock import patch

import neo4j
import numpy as np
from numpy.random import default_rng

from benchmarks import soak_checks as checks
from benchmarks.harness import Section
from benchmarks.processes import own_home
from benchmarks.soak_cases import RUN, Arguments, Case, cases
from benchmarks.soak_checks import AFTER, BEFORE, MARKED, PART, Contents, DamageError, Rows
from benchmarks.soak_clients import Client, Command, Ending, Kill
from neoanalytics.cli import main
from neoanalytics.store import writeback
from neoanalytics.store.load import bolt
from neoanalytics.store.local import LocalDatabase
from tests.support import java

SEED = 0
BATCH = 25
RIVAL_EVERY = 4
"""Of a case's kills, every fourth meets a second writer."""

_DRAWS = 8
_TALLIES = ("Kills", "Of the server", "Two writers", BEFORE, MARKED, PART, AFTER, "Failures")


def run() -> list[Section]:
    """Ctrl-C ends it early, with the figures so far."""
    with (
        own_home() as home,
        patch.object(bolt, "BATCH", BATCH),
        patch.object(writeback, "BATCH", BATCH),
        patch.dict("os.environ", NEOANALYTICS_GRAPH_CACHE=str(home / "cached")),
        patch.dict("os.environ", JDK_JAVA_OPTIONS=java.options()),
    ):
        (home / "inputs").mkdir()
        soak, every = _Soak(LocalDatabase(home)), cases(home / "inputs")
        soak.warm_up(every)
        tallies, planned = {case.title: Counter[str]() for case in every}, list(_plan(every))
        with suppress(KeyboardInterrupt):
            for number, turn, server in planned:
                case = every[number]
                try:
                    tallies[case.title] += soak.kill(case, number, turn, server)
                except Exception:  # such as a server that does not come back
                    traceback.print_exc()
                    tallies[case.title]["Failures"] += 1
    total = tallies["All"] = sum(tallies.values(), Counter[str]())
    method = f"""
`make soak` kills a command, or the server under it, with SIGKILL at a seeded moment after its first
write began: within a query, a commit, an import or a restart. Graphs have 120 nodes and batches
{BATCH} rows. Of {len(planned)} planned kills, {total["Kills"]} were made. One counts only if the
command had not yet returned; {total["late"]} came too late, and were drawn again.
After each, all that the database holds is compared with what undisturbed
commands leave. It must be in a state that [the manual](database.md#loading)
names, with its index and another run intact, and the same command must then give the whole result.
Anything else, a hang or an unexplained error is a failure. The four middle columns count the states
that the kills left; a second writer, or a client that outlives the server, may finish the work.
"""
    columns = ("Command", *(name[0].upper() + name[1:] for name in _TALLIES))
    rows = [[title, *(tally[name] for name in _TALLIES)] for title, tally in tallies.items()]
    return [Section("Kills while writing", method, columns, rows)]


def _plan(every: list[Case]) -> Iterator[tuple[int, int, bool]]:
    """Each kill's case, its turn there, and whether it is of the server.

    The cases take turns. Whatever restarts the server comes last, as it leaves the server cold.
    """
    for server, restarting in ((False, False), (False, True), (True, False), (True, True)):
        for turn in range(max(case.kills for case in every)):
            for number, case in enumerate(every):
                count = case.server_kills if server else case.kills
                if (case.where == "local") == restarting and turn < count:
                    yield number, turn, server


@dataclass(frozen=True)
class _Expected:
    """What a case's commands leave when nothing disturbs them."""

    before: Contents
    after: Contents
    rival: Contents
    parts: list[Rows]
    steps: list[float]


class _Soak:
    def __init__(self, local: LocalDatabase) -> None:
        self._local = local
        self._expected: dict[str, _Expected] = {}

    def warm_up(self, every: list[Case]) -> None:
        """Import and compile in this process, so that its forks need not."""
        self._query("CREATE INDEX kept FOR (n:Thing) ON (n.kind)")
        last = every[-1]
        for arguments in (*last.start, last.rival, last.command):
            quiet = io.TextIOWrapper(io.BytesIO())
            with suppress(SystemExit), redirect_stdout(quiet), redirect_stderr(quiet):
                main(arguments)

    def kill(self, case: Case, number: int, turn: int, server: bool) -> Counter[str]:
        """One kill, drawn again while it comes too late."""
        if case.title not in self._expected:
            self._expected[case.title] = self._calibrate(case)
        expected, chance = self._expected[case.title], default_rng([SEED, number, turn, server])
        # On the local database alone, a rival would only wait, and then restart the server again.
        rival = (number + turn) % RIVAL_EVERY == 0 and case.where != "local"
        for late in range(_DRAWS):
            by_uri = case.where == "uri" or (case.where == "either" and chance.random() < 0.5)
            step = _choose(expected.steps, chance)
            # The first run of a query is its slowest, so each draw after a late one comes sooner.
            delay = expected.steps[step] * chance.random() / 4**late
            kill = Kill(step, delay, self._local.home if server else None)
            try:
                state = self._round(case, expected, kill, rival=rival, by_uri=by_uri)
            except DamageError as error:
                state = "Failures"
                print(f"FAILED: {error}", file=sys.stderr)
            story = f"{case.title}: {turn=}, {step=}, {server=}, {rival=}, {by_uri=}: {state}"
            print(story, file=sys.stderr, flush=True)
            if state != "late":
                kinds = {"Of the server": server, "Two writers": rival}
                return Counter({"Kills": 1, state: 1, "late": late, **kinds})
        return Counter(late=_DRAWS)

    def _round(self, case: Case, expected: _Expected, kill: Kill, rival: bool, by_uri: bool) -> str:
        self._set_scene(case, expected.before)
        victim = Client(self._command(case, case.command, by_uri), kill)
        others = [Client(self._command(case, case.rival, by_uri))] if rival else []
        victim.wait_for_kill()
        if kill.server_of:
            self._local.start()
        endings = [client.finish() for client in (victim, *others)]
        for ending in endings:
            if ending.exit_code is None or "Unexpected" in ending.said:
                raise DamageError(f"a command hung, or failed without a cause: {ending.said}")
        found = self._contents()
        state = _judge(case, expected, found)
        if state == BEFORE and endings[0].exit_code == 0 and not rival:
            raise DamageError("the command succeeded, but left nothing")
        self._repeat(case, expected, found, by_uri)
        return state if endings[0].landed else "late"

    def _repeat(self, case: Case, expected: _Expected, found: Contents, by_uri: bool) -> None:
        """The same command gives its whole result, unless it has nothing left to do."""
        arguments = case.command
        if not case.is_repeatable:
            if found == expected.after:
                return
            if found.graph - expected.after.graph:
                arguments = (*arguments, "--replace")  # the other writer's graph came first
        self._succeed(self._command(case, arguments, by_uri))
        if self._contents() != expected.after:
            raise DamageError("the same command then succeeded, but with another result")

    def _calibrate(self, case: Case) -> _Expected:
        def result(command: Command) -> tuple[Contents, Ending]:
            self._set_scene(case, before)
            ending = self._succeed(command)
            return self._contents(), ending

        self._set_scene(case, None)
        before = self._contents()
        rival, *parts = (
            result(Command((*arguments, "--replace") if arguments in case.parts else arguments))[0]
            for arguments in (case.rival, *case.parts)
        )
        after, ending = result(self._command(case, case.command, case.where == "uri"))
        emptied = [Rows()] * bool(parts)
        return _Expected(before, after, rival, emptied + [p.graph for p in parts], ending.steps)

    def _set_scene(self, case: Case, before: Contents | None) -> None:
        """Bring back `before` by the fewest commands that will do it."""
        found = self._contents()
        if found == before:
            return
        commands = case.start
        if before and commands and _differs_by_one_run(found, before):
            commands = commands[2:] or (("runs", "drop", RUN),)
        else:
            self._query("MATCH (n) DETACH DELETE n")
            self._query("DROP INDEX scripted IF EXISTS")
        for arguments in commands:
            self._succeed(Command(arguments))

    def _command(self, case: Case, arguments: Arguments, by_uri: bool) -> Command:
        address = {"NEO4J_URI": str(self._local.start().uri)}
        login = address | {"NEO4J_PASSWORD": self._local.password()}
        return Command(arguments, case.environment | (login if by_uri else {}))

    def _succeed(self, command: Command) -> Ending:
        ending = Client(command).finish()
        if ending.exit_code != 0:
            raise DamageError(f"`{' '.join(command.arguments)}` failed: {ending.said}")
        return ending

    def _contents(self) -> Contents:
        """All of the database at one moment, though a killed client's commit may be under way."""
        with self._reading() as read:
            found = checks.read_contents(read)
            while (again := checks.read_contents(read)) != found:
                found = again
        return found

    def _query(self, text: str) -> None:
        with self._reading() as read:
            read(text)

    @contextmanager
    def _reading(self) -> Iterator[checks.Read]:
        """No driver stays open, as a fork would share its sockets."""
        status = self._local.start()
        auth = status.user, self._local.password()
        with (
            neo4j.GraphDatabase.driver(str(status.uri), auth=auth) as driver,
            driver.session(notifications_min_severity="OFF") as session,
        ):
            yield lambda text: [dict(record) for record in session.run(text)]


def _choose(steps: list[float], chance: np.random.Generator) -> int:
    """A step, by the root of its time: long ones get more kills, and short ones still some."""
    weights = np.sqrt(steps)
    return int(chance.choice(len(steps), p=weights / weights.sum()))


def _judge(case: Case, expected: _Expected, found: Contents) -> str:
    ends = expected.after, expected.rival
    if case.command[0] == "load":
        graphs = [end.graph for end in ends]
        return checks.check_load(
            found, expected.before, graphs, in_batches=case.in_batches, parts=expected.parts
        )
    runs = [end.written[RUN] for end in ends if RUN in end.written]
    return checks.check_runs(found, expected.before, RUN, runs)


def _differs_by_one_run(found: Contents, before: Contents) -> bool:
    with suppress(DamageError):
        checks.check_runs(found, before, RUN, [found.written.get(RUN, Rows())])
        return True
    return False
