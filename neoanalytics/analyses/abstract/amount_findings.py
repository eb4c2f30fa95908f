"""What the ego earns, spends or is rated beside its peers, and how that has moved."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from neoanalytics import cypher
from neoanalytics.analyses.abstract.amounts import Amount, Course
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.finding import way_to_say
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, noun_of, plural_of
from neoanalytics.results.claims import Claim
from neoanalytics.results.measure_words import MeasureWords, number
from neoanalytics.store.measures import Measured, seconds_of
from neoanalytics.store.proofs import Seen, collect, how_many, over
from neoanalytics.views.text import command_line

_EQUAL = 1e-9
"""Sums that differ by less than this share differ only by the order of adding."""


@dataclass(frozen=True, eq=False)
class AmountTeller:
    graph: TypedGraph
    ego: int
    amount: Amount
    lens: Mapping[str, Any]
    """The options that the commands repeat."""

    def findings(self) -> Iterator[Finding]:
        own = self.amount
        if not own.counts[own.row]:
            return
        yield self._standing()
        course = own.course
        if course and sum(course.counts) > 1 and (all(course.counts) or not own.measure.is_rating):
            yield self._moved(course)

    def _standing(self) -> Finding:
        own, claim = self.amount, Claim("amount", self.graph.nodes)
        measured, ego = (
            Measured(Seen.of(self.graph), own.measure, own.way),
            claim.node("ego", self.ego),
        )
        value = claim.figure("value", float(own.values[own.row]), measured.of(ego))
        text = f"For {claim.name(self.ego)}, the {claim.quote(own.name)} is {number(value)}"
        if own.measure.is_rating and own.way.path:
            count = claim.figure("count", int(own.counts[own.row]), measured.count(ego))
            text += f", from {counted(count, 'rating')}"
        each = claim.let("each", f"[x IN {measured.each()} WHERE x IS NOT NULL]")
        ranked = own.values[~np.isnan(own.values)]
        size = claim.figure("among", len(ranked), f"size({each})")
        claim.quote(plural_of(noun_of(own.way.subject)))
        among = counted(size, claim.quote(noun_of(own.way.subject)))
        among += " that have one" if size < len(own.values) else ""
        median = number(claim.figure("median", own.median, over(each, "percentileCont(x, 0.5)")))
        if own.measure.adds_up or not own.way.path:
            place = f"Of {among}, {self._place(claim, each, ranked, value)}"
        else:
            score, units = own.scores[own.row], "ratings" if own.measure.is_rating else "values"
            rank = claim.score("rank", 1 + int((own.scores > score + _EQUAL * abs(score)).sum()))
            place = f"Allowing for how few {units} some have, it ranks {rank:,} of {among}"
        return claim.said(
            f"{text}. {place}, and the median is {median}.",
            command=self._command("rank", about=own.way.subject, by=str(own.measure)),
            topic=("amount", self.graph.nodes.keys[self.ego]),
        )

    def _place(self, claim: Claim, each: str, ranked: Floats, value: float) -> str:
        """How many have more, or if fewer have less, how many those are."""
        slack, margin = _EQUAL * abs(value), f"{cypher.literal(_EQUAL)} * abs(value)"
        more, less = int((ranked > value + slack).sum()), int((ranked < value - slack).sum())
        word, count, test = "more", more, f"x > value + {margin}"
        if less < more:
            word, count, test = "less", less, f"x < value - {margin}"
        if claim.figure(word, count, how_many(each, test, "x")):
            return f"{count:,} {'has' if count == 1 else 'have'} {word}"
        order, second = ("DESC", -2) if word == "more" else ("ASC", 1)
        ordered = collect(f"UNWIND {each} AS x", f"x ORDER BY x {order}")
        next_one = claim.figure("runner_up", np.partition(ranked, second)[second], f"{ordered}[1]")
        return f"none has {word}, the next has {number(next_one)}"

    def _moved(self, course: Course) -> Finding:
        """Ratings are averaged, even if they have a sign: their sum would follow their count."""
        own, seen, changed = self.amount, Seen.of(self.graph), course.overall is None
        measure, name = own.measure, own.name
        if measure.is_rating and measure.adds_up:
            measure = replace(measure, function="mean")
            name = MeasureWords(self.graph, measure, own.way).heading
        claim = Claim("change" if changed else "course", self.graph.nodes)
        measured, ego = Measured(seen, measure, own.way), claim.node("ego", self.ego)
        when, levels, overall = seconds_of(seen, measure.owner, course.time), [], []
        for side, figure in enumerate(("before", "after")):
            during = f"{course.seconds[side]} <= {when} < {course.seconds[side + 1]}"
            each = f" / {cypher.literal(course.lengths[side])}" if measure.adds_up else ""
            level = claim.figure(figure, course.levels[side], measured.of(ego, during) + each)
            levels.append(number(level))
            if not measure.adds_up:
                count = measured.count(ego, during)
                size = claim.figure(f"{figure}_count", course.counts[side], count)
                levels[-1] += f" ({counted(size, 'rating' if measure.is_rating else 'value')})"
            if course.overall is not None:
                whole = measured.total(during) + each
                overall.append(number(claim.figure(f"all_{figure}", course.overall[side], whole)))
        was, rate = ("averaged", f" a {course.period}") if measure.adds_up else ("was", "")
        text = (
            f"For {claim.name(self.ego)}, the {claim.quote(name)} {was} {levels[0]}{rate} before "
            f"{claim.quote(course.since)}, and {levels[1]} from then on"
        )
        if changed:
            text += ": a change beyond chance."
        else:
            peers = claim.quote(plural_of(noun_of(own.way.subject)))
            text += f". For all {peers} together, it went from {overall[0]} to {overall[1]}."
        key = self.graph.nodes.keys[self.ego]
        return claim.said(
            text,
            command=self._command(
                "changes", ego=way_to_say(self.graph.nodes, self.ego), by=str(measure)
            ),
            topic=(claim.kind, key, str(measure)),
            news=changed,
        )

    def _command(self, command: str, **options: str) -> str:
        return command_line(command, {**options, **self.lens})
