"""The findings of `changes`: the course of the whole, and the nodes that changed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics import cypher
from neoanalytics.analyses.changes.history import History, Trend
from neoanalytics.analyses.changes.method.course import FEWEST
from neoanalytics.analyses.changes.method.shifts import FEWEST_EVENTS
from neoanalytics.analyses.changes.words import during, period_name
from neoanalytics.findings import Finding
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, noun_of, percent, plural_of
from neoanalytics.results.claims import Claim
from neoanalytics.results.measure_words import MeasureWords, number
from neoanalytics.store.measures import OWNER, Measured, seconds_of
from neoanalytics.store.proofs import Seen, collect, over, rows

_NAMED = 3
_LEVEL = 0.25
"""Ends that differ by more than this share of the scale are not called flat, chance or not."""
_AGGREGATES = {"mean": "avg(x[1])", "count": "count(x)"}
_NEGATIVE = "avg(CASE WHEN x[1] < 0 THEN 1.0 ELSE 0.0 END)"


@dataclass(frozen=True, eq=False)
class Teller:
    """In its queries, an event `x` is a pair of a time and a value."""

    graph: TypedGraph
    history: History
    routed: bool = False
    """Whether the user chose the route."""

    def findings(self) -> Iterator[Finding]:
        own, changed = self.history, len(self.history.shifts.rows)
        if not own.whole.series.counts.any():
            claim = Claim("no_events", self.graph.nodes)
            claim.figure("events", 0, f"size({self._events(claim, own.ego)})")
            yield claim.said(
                f"{claim.name(own.ego or 0)} has no {self._things(claim)} with a time."
            )
            return
        if own.ego is not None and changed:
            yield self.shift(0)
        yield self.course()
        if own.negative and own.negative.course.shape != "too short":
            yield self.negative_share()
        if own.ego is None:
            yield from map(self.shift, range(min(changed, _NAMED - 1)))
            yield from self._tried()
            yield from map(self.shift, range(_NAMED - 1, min(changed, _NAMED)))
        if own.volume and own.volume.course.shape != "too short":
            claim = Claim("volume", self.graph.nodes)
            subject = f"The number of {self._things(claim)}"
            yield self._course(claim, own.volume, subject, "count(x)", number)
        yield from self._highest()

    def course(self) -> Finding:
        """Whether the whole grows, falls, peaks, dips or is flat."""
        own, claim = self.history, Claim("course", self.graph.nodes)
        subject = f"The {self._name(claim)}"
        if own.whole.course.shape != "too short":
            return self._course(claim, own.whole, subject, self._aggregate, number)
        periods, everything = own.judged, range(len(own.judged))
        level = own.whole.series.level(everything) * (len(periods) if own.measure.adds_up else 1)
        value = claim.figure("value", level, over(self._events(claim, own.ego), self._aggregate))
        return claim.said(
            f"{subject}{self._whose(claim)} is {number(value)} "
            f"{claim.quote(during(periods, everything))}. That is too short to show a course, "
            f"which takes {claim.score('fewest', FEWEST)} whole {periods.name}s with events."
        )

    def negative_share(self) -> Finding:
        claim = Claim("negative_share", self.graph.nodes)
        assert self.history.negative is not None
        subject = "The share of negative ratings"
        return self._course(claim, self.history.negative, subject, _NEGATIVE, percent)

    def shift(self, place: int) -> Finding:
        """One node's change."""
        own, periods = self.history, self.history.judged
        node, at = int(own.members[own.shifts.rows[place]]), int(own.shifts.at[place])
        change, claim = own.change(place), Claim("change", self.graph.nodes)
        events, levels = self._events(claim, node), []
        for side, stretch in enumerate((range(at), range(at, len(periods)))):
            name, level = ("before", "after")[side], own.shifts.levels[side, place]
            found = self._level(events, stretch, self._aggregate, per_period=own.measure.adds_up)
            levels.append(number(claim.figure(name, level, found)))
            if not own.measure.adds_up:
                count = self._level(events, stretch, "count(x)", per_period=False)
                size = claim.figure(f"{name}_count", int(own.shifts.counts[side, place]), count)
                levels[-1] += f" ({counted(size, self.words.unit)})"
        who, what, (before, after) = claim.name(node), self._name(claim), levels
        when = claim.quote(during(periods, range(at, at + 1)))
        since, rate = claim.quote(period_name(periods, at)), f" a {periods.name}"
        if change == "appeared":
            text = f"{who} appeared {when}: its {what} has since averaged {after}{rate}."
        elif change == "went quiet":
            text = f"{who} went quiet: its {what} averaged {before}{rate} before {since}"
            text += ", and it has had none since."
        else:
            turned = own.measure.signed and own.shifts.levels[:, place].prod() < 0
            verb = (
                f"turned {'positive' if change == 'rose' else 'negative'}" if turned else "changed"
            )
            each = rate if own.measure.adds_up else ""
            text = f"{who} {verb} {when}: its {what} {change} from {before}{each} to {after}."
        topic = ("change", self.graph.nodes.keys[node], str(own.measure))
        return claim.said(text, topic=topic, news=True)

    @cached_property
    def words(self) -> MeasureWords:
        return MeasureWords(self.graph, self.history.measure, self.history.way, self.routed)

    def _course(
        self,
        claim: Claim,
        trend: Trend,
        subject: str,
        aggregate: str,
        spell: Callable[[float], str],
    ) -> Finding:
        own, course, series = self.history, trend.course, trend.series
        events, parts = self._events(claim, own.ego), []
        names = ("early", "late") if len(course.stretches) == 2 else ("before", "during", "after")
        for name, stretch in zip(names, course.stretches, strict=True):
            found = self._level(events, stretch, aggregate, per_period=series.adds_up)
            parts.append(spell(claim.figure(name, series.level(stretch), found)))
        rate = f" a {own.judged.name}" if series.adds_up else ""
        was, stretches = "averaged" if series.adds_up else "was", course.stretches
        subject += self._whose(claim)
        if len(parts) == 2:
            first, last = (claim.quote(during(own.judged, stretch)) for stretch in stretches)
            rises = "grows" if series.adds_up else "rises"
            gap = abs(series.level(stretches[1]) - series.level(stretches[0]))
            flat = "is flat" if gap <= _LEVEL * series.scale else "shows no trend beyond chance"
            verb = {"grows": rises, "falls": "falls", "flat": flat}[course.shape]
            text = f"{subject} {verb}: it {was} {parts[0]}{rate} {first}, and {parts[1]} {last}."
        else:
            when = claim.quote(during(own.judged, stretches[1]))
            text = f"{subject} {course.shape} {when}: it {was} {parts[1]}{rate} then, "
            text += f"against {parts[0]} before and {parts[2]} after."
        topic = (claim.kind, str(own.measure), own.ego)
        return claim.said(text, topic=topic, news=claim.kind == "course" or course.shape != "flat")

    def _tried(self) -> Iterator[Finding]:
        """How many changed, of how many that were tried."""
        own, claim = self.history, Claim("changed", self.graph.nodes)
        if not own.shifts.tried:
            return
        least = claim.score("fewest", FEWEST_EVENTS)
        enough = self._measured.subjects(
            "n", f"size({self._collected(self._measured.owners('n'))}) >= {least}"
        )
        tried = counted(
            claim.figure("tried", own.shifts.tried, rows(enough)),
            claim.quote(noun_of(own.way.subject)),
        )
        count = len(own.shifts.rows)
        changed = f"{claim.score('changed', count):,}" if count else "none"
        yield claim.said(
            f"Of {tried} with {least} or more {self._things(claim)}, {changed} changed level more "
            "than shuffled times would explain."
        )

    def _highest(self) -> Iterator[Finding]:
        """The best of the whole periods that are shown."""
        own, claim = self.history, Claim("highest_period", self.graph.nodes)
        periods, values = own.shown, own.series.values
        usable = np.flatnonzero(~periods.partial & (own.series.counts > 0))
        order = usable[np.argsort(-values[usable], kind="stable")]
        if (
            not own.measure.adds_up
            or len(order) < 2
            or np.isclose(*values[order[:2]])
            or values[order[1]] <= 0
        ):
            return
        bounds = claim.given(
            "bounds", [periods.second(at) for at in range(usable[0], usable[-1] + 2)]
        )
        place = f"size([x_bound IN {bounds} WHERE x_bound <= x[0]])"
        grouped = (
            f"UNWIND {self._events(claim, own.ego)} AS x WITH {place} AS x_period, "
            f"{self._aggregate} AS x_value WHERE 0 < x_period < size({bounds})"
        )
        each = claim.let("each", collect(grouped, "x_value ORDER BY x_value DESC"))
        best, second = (
            f"{number(claim.figure(name, values[order[at]], f'{each}[{at}]'))} "
            + claim.quote(during(periods, range(order[at], order[at] + 1)))
            for at, name in enumerate(("highest", "runner_up"))
        )
        yield claim.said(
            f"The highest {self._name(claim)}{self._whose(claim)} in a whole {periods.name} "
            f"is {best}. Next is {second}."
        )

    @cached_property
    def _measured(self) -> Measured:
        return Measured(Seen.of(self.graph), self.history.measure, self.history.way)

    @property
    def _aggregate(self) -> str:
        function = self.history.measure.function
        return _AGGREGATES.get(function, f"{function}(x[1])")

    def _events(self, claim: Claim, node: int | None) -> str:
        """Bind the events of one node, or of all subjects together."""
        measured = self._measured
        if node is None:
            return claim.let(
                "events", self._collected(measured.owners("n", among=measured.subjects()))
            )
        return claim.let("events", self._collected(measured.owners(claim.node("subject", node))))

    def _collected(self, owners: str) -> str:
        own, measured = self.history, self._measured
        pair = (
            f"[{seconds_of(measured.seen, own.measure.owner, own.time, OWNER)}, {measured.value}]"
        )
        kept = f"{self._within(range(len(own.judged)))} AND x[1] IS NOT NULL"
        return collect(f"{owners} WITH {pair} AS x WHERE {kept}", "x")

    def _within(self, stretch: range) -> str:
        periods = self.history.judged
        return f"{periods.second(stretch.start)} <= x[0] < {periods.second(stretch.stop)}"

    def _level(self, events: str, stretch: range, aggregate: str, *, per_period: bool) -> str:
        found = over(f"[x IN {events} WHERE {self._within(stretch)}]", aggregate)
        periods = float(self.history.judged.covered[stretch].sum())
        return f"{found} / {cypher.literal(periods)}" if per_period else found

    def _name(self, claim: Claim) -> str:
        counts = self.history.measure.function == "count"
        name = f"number of {self.words.name}" if counts else self.words.name
        one_node = claim.kind == "change" or self.history.ego is not None
        return claim.quote(name + (self.words.route if one_node else ""))

    def _things(self, claim: Claim) -> str:
        return claim.quote(
            self.words.things if self.history.measure.is_rating else plural_of(self.words.thing)
        )

    def _whose(self, claim: Claim) -> str:
        own = self.history
        if own.ego is not None:
            return f" for {claim.name(own.ego)}"
        subjects = claim.quote(plural_of(noun_of(own.way.subject)))
        return f" for the {subjects}" if own.lacking["route"] else ""
