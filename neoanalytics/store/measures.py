"""Measures and event times as Cypher, for the proofs of findings.

Inner variables are `n`, names that begin with `x_`, and names made from the one that is given.
"""

from dataclasses import dataclass

from neoanalytics import cypher
from neoanalytics.graph.measures import EventTime, Function, Measure, Owner, Way
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.store import expressions, times
from neoanalytics.store.proofs import Seen, aggregated, collect, every

OWNER = "x_owner"
"""The variable that holds each node or relationship that is measured."""


@dataclass(frozen=True, eq=False)
class Measured:
    """One measure along one route. `tests` are further conditions on `OWNER`, such as a period."""

    seen: Seen
    measure: Measure
    way: Way

    def subjects(self, variable: str = "n", *tests: str | None) -> str:
        """Clauses with a row for each node of the route's label that meets `tests`."""
        return nodes_of(self.seen, self.way.subject, variable, *tests)

    def owners(self, subject: str, *tests: str | None, among: str = "") -> str:
        """Clauses with one row for each `OWNER` that the node `subject` reaches.

        With `among`, clauses that bind `subject` many times, it is one row for all of those.
        """
        owner, path, end = self.way.owner, self.way.path, f"{subject}_end"
        if not path:
            walk, found = "", subject
        else:
            walk = self.seen.paths(subject, path, end)
            found = f"{subject}_r{len(path) - 1}" if owner.is_type else end
        labelled = None if owner.is_type else expressions.has_any(OWNER, [owner.name])
        test = every(labelled, *tests)
        clauses = f"{among} {walk} WITH DISTINCT {found} AS {OWNER}".strip()
        return clauses if test == "true" else f"{clauses} WHERE {test}"

    @property
    def value(self) -> str:
        """The value of `OWNER`, or null."""
        return expressions.value_of(self.measure, OWNER)

    def of(self, subject: str, *tests: str | None, among: str = "") -> str:
        """The measure of one node, or of all that `among` binds to `subject` together."""
        return self.over(self.owners(subject, *tests, among=among))

    def count(self, subject: str, *tests: str | None, among: str = "") -> str:
        """How many values that rests on."""
        return self.over(self.owners(subject, *tests, among=among), "count")

    def total(self, *tests: str | None) -> str:
        """The measure of all subjects together, in which each owner counts once."""
        return self.of("n", *tests, among=self.subjects())

    def each(self, *tests: str | None, function: Function | None = None) -> str:
        """The list of every subject's measure, or of another function of its values."""
        return collect(self.subjects(), self.over(self.owners("n", *tests), function))

    def each_group(self, groups: str, *tests: str | None, function: Function | None = None) -> str:
        """The same for groups, where `groups` lists those of the subject `n`.

        A null among the owners keeps a group that has none.
        """
        owners = f"[null] + {collect(self.owners('n', *tests), OWNER)}"
        value = (
            f"CASE WHEN x_one IS NOT NULL THEN {expressions.value_of(self.measure, 'x_one')} END"
        )
        aggregate = (function or self.measure.function).replace("mean", "avg")
        clauses = (
            f"{self.subjects()} UNWIND {groups} AS x_group UNWIND {owners} AS x_one "
            f"WITH DISTINCT x_group, x_one WITH x_group, {aggregate}({value}) AS x_result"
        )
        return collect(clauses, "x_result")

    def over(self, owners: str, function: Function | None = None) -> str:
        """The measure, or another function of its values, over clauses that bind `OWNER`."""
        function = function or self.measure.function
        return aggregated(function, owners, self.value)


def nodes_of(seen: Seen, label: str, variable: str, *tests: str | None) -> str:
    """Clauses with a row for each node of a label."""
    if label == NO_LABEL:
        return f"MATCH ({variable}) WHERE {every(seen.labelled(variable, label), *tests)}"
    return f"MATCH ({variable}:{cypher.name(label)}) WHERE {every(seen.node(variable), *tests)}"


def every_owner(seen: Seen, owner: Owner, *tests: str | None) -> str:
    """Clauses with a row for each `OWNER` in the graph, whether or not a subject reaches it."""
    if not owner.is_type:
        return nodes_of(seen, owner.name, OWNER, *tests)
    walk = seen.paths("x_from", ((owner.name, True),), "x_to", seen.node("x_from"))
    return f"{walk} WITH x_from_r0 AS {OWNER} WHERE {every(*tests)}"


def seconds_of(seen: Seen, owner: Owner, time: EventTime, variable: str = OWNER) -> str:
    """An owner's event time as whole seconds since 1970, or null, as `Readings.seconds` has it."""
    if not time.path:
        return times.seconds(variable, time.quantity)
    path, start, clauses = time.path, variable, ""
    if owner.is_type:
        (_, forwards), start, path = path[0], "x_side", path[1:]
        clauses = f"WITH {'endNode' if forwards else 'startNode'}({variable}) AS {start} "
    event = "x_event" if path else start
    held = expressions.has_any(event, [time.holder.name])
    clauses += seen.paths(start, path, event, held) if path else f"WHERE {held}"
    earliest = f"{times.seconds(event, time.quantity)} AS x_time ORDER BY x_time"
    return f"{collect(clauses, earliest)}[0]"
