"""The findings of `rank`: who leads, how concentrated the whole is, and who has nothing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from neoanalytics.analyses.rank.standings import Standings
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.measures import Function
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import (
    counted,
    joined,
    noun_of,
    one,
    percent,
    plural_of,
    singular_of,
)
from neoanalytics.results.claims import Claim
from neoanalytics.results.measure_words import MeasureWords, number
from neoanalytics.results.ranking import tied
from neoanalytics.store import expressions
from neoanalytics.store.measures import Measured
from neoanalytics.store.proofs import Seen, collect, how_many, over, share

_NAMED = 3
_FEWEST_FOR_A_TOP = 6
"""With fewer rows, the table shows their spread at a glance."""
_STANDS_OUT = 2
"""A count that is this many times the median is news."""


def noun_for(standings: Standings) -> str:
    """What to call one row: `customer`, or `country` for the values of that property."""
    if standings.groups is None:
        return noun_of(standings.way.subject)
    return singular_of(noun_of(standings.groups.encoding.name))


@dataclass(frozen=True, eq=False)
class Teller:
    """The sentences on one ranking."""

    graph: TypedGraph
    standings: Standings
    command: str | None = None
    """The command that shows it, if it is not the one that was asked for."""
    routed: bool = False
    """Whether the user chose its route."""
    negative: bool = False
    """Whether it counts only the values below zero."""

    def findings(self, *, ascending: bool) -> Iterator[Finding]:
        own = self.standings
        yield self.leader(lowest=ascending)
        if not np.ptp(own.scores[own.ranked]):
            yield from self._nothing()
            return
        if own.measure.is_rating or own.measure.function == "mean":
            yield self.leader(lowest=not ascending)
        if own.negatives is not None and own.negatives.any():
            against = replace(own.by_count(), values=own.negatives, total=math.nan)
            yield replace(self, standings=against, negative=True).leader()
        if own.measure.is_rating and own.counts.max() > 1:
            yield replace(self, standings=own.by_count()).leader()
        yield from self._concentration()
        yield from self._nothing()

    def leader(self, *, lowest: bool = False) -> Finding:
        """Who has the most, or the least."""
        own, claim = self.standings, Claim("last" if lowest else "leader", self.graph.nodes)
        order = own.order(_NAMED + 1, ascending=lowest)
        firsts = tied(own.scores, own.scores[order[0]])
        each = claim.let("each", self._each())
        size = claim.figure("among", len(own.ranked), how_many(each, "x IS NOT NULL", "x"))
        among = counted(size, claim.quote(noun_for(own)))
        if size < len(own):
            among += f" with {one(self._words.unit)}"
        for words in (self._words.name, self._words.things, self._words.route):
            claim.quote(words)
        if own.prior:
            text = self._by_mean(claim, order, firsts, among, lowest)
        elif firsts > 1:
            text = self._tie(claim, each, order, firsts, among, lowest)
        else:
            text = self._alone(claim, each, order, among, lowest)
        key, path = self._key(order[0]), own.way.path
        topic: tuple[object, ...] = (claim.kind, key, str(own.measure), path, self.negative)
        if own.way.owner.is_type and len(path) == 1 and not own.measure.factors:
            topic = ("ties", key, own.way.owner.name)
        stands_out = bool(own.measure.factors) or own.values[order[0]] >= _STANDS_OUT * self._median
        news = bool(firsts == 1 < size and stands_out)
        return claim.said(text, command=self.command, topic=topic, news=news)

    def _alone(self, claim: Claim, each: str, order: Ints, among: str, lowest: bool) -> str:
        own, first = self.standings, order[0]
        subject, bound = self._bound(claim, first)
        value = claim.figure("value", own.values[first], self._value(subject, bound))
        text = (
            f"Of {among}, {self._names(claim, order[:1])[0]} {self._has(lowest)}: {number(value)}"
        )
        if own.has_shares and len(order) > 1:
            total = claim.figure("total", own.total, self._measured.total())
            part = claim.figure("share", value / total, share("value", "total"))
            text += f", or {percent(part)} of the {number(total)} in all"
        elif own.measure.signed and own.measure.function == "sum":
            count = self._measured.count(subject, among=bound)
            text += (
                f", from {counted(claim.figure('count', int(own.counts[first]), count), 'rating')}"
            )
        if len(order) == 1:
            return f"{text}."
        direction = "" if lowest else " DESC"
        ordered = collect(
            f"UNWIND {each} AS x WITH x WHERE x IS NOT NULL", f"x ORDER BY x{direction}"
        )
        second = number(claim.figure("runner_up", own.values[order[1]], f"{ordered}[1]"))
        after = f"The next has {second}"
        if tied(own.values, own.values[order[1]]) == 1:
            after = f"Next is {self._names(claim, order[1:2])[0]} with {second}"
        if len(own.ranked) < _FEWEST_FOR_A_TOP or self.negative:
            return f"{text}. {after}."
        median = claim.figure("median", self._median, over(each, "percentileCont(x, 0.5)"))
        return f"{text}. {after}, and the median is {number(median)}."

    def _tie(
        self, claim: Claim, each: str, order: Ints, firsts: int, among: str, lowest: bool
    ) -> str:
        own, claim.kind = self.standings, "tie"
        value = claim.figure(
            "value", own.values[order[0]], over(each, "min(x)" if lowest else "max(x)")
        )
        equal = how_many(each, "abs(x - value) <= 1e-9 * abs(value)", "x")
        if firsts == len(own.ranked):
            claim.figure("equal", firsts, equal)
            return f"All {among} tie on {self._words.name}, with {number(value)} each."
        names = self._some(claim, order, firsts, equal)
        return f"Of {among}, {names} tie: each {self._has(lowest)}, {number(value)}."

    def _by_mean(self, claim: Claim, order: Ints, firsts: int, among: str, lowest: bool) -> str:
        own = self.standings
        claim.score("prior_weight", own.prior)

        def mean(name: str, row: int) -> str:
            subject, bound = self._bound(claim, row)
            value = claim.figure(name, own.values[row], self._value(subject, bound))
            count = self._measured.count(subject, among=bound)
            count_of = claim.figure(f"{name}_count", int(own.counts[row]), count)
            return f"{number(value)} from {counted(count_of, self._words.unit)}"

        overall = number(claim.figure("overall", own.total, self._measured.total()))
        opening = f"Allowing for how few {plural_of(self._words.unit)} some have, "
        place = f"{'last' if lowest else 'first'} of {among} by {self._words.heading}"
        first, *second = self._names(claim, order[:2])
        said = f"{mean('value', order[0])}, against {overall} overall"
        if firsts > 1:
            claim.kind, names = "tie", self._some(claim, order, firsts, None)
            return f"{opening}{names} tie for {place}. {first} has {said}."
        after = f" Next is {second[0]} with {mean('runner_up', order[1])}." if second else ""
        return f"{opening}{first} comes {place}: {said}.{after}"

    def _concentration(self) -> Iterator[Finding]:
        """The share of the top tenth, unless rows share what they count."""
        own, size = self.standings, len(self.standings)
        if not own.has_shares or own.shared or size < _FEWEST_FOR_A_TOP:
            return
        claim = Claim("concentration", self.graph.nodes)
        top, each = (
            claim.score("top", max(round(size / 10), _NAMED)),
            claim.let("each", self._each()),
        )
        # No sort, since Neo4j would charge the whole list's memory to each row that it sorts.
        least = claim.let("least", over(each, f"percentileDisc(x, {(size - top + 0.5) / size!r})"))
        above = f"reduce(m = 0.0, x IN [x IN {each} WHERE x > {least}] | m + x - {least})"
        largest = f"{above} + {top} * {least}"
        held = np.partition(own.values, size - top)[-top:].sum() / own.total
        part = claim.figure("share", held, share(largest, self._measured.total()))
        among = counted(claim.figure("among", size, f"size({each})"), claim.quote(noun_for(own)))
        even = claim.figure("even", top / size, share(str(top), "among"))
        yield claim.said(
            f"The top {top:,} of the {among} have {percent(part)} of the "
            f"{claim.quote(self._words.name)}; an even spread would give them {percent(even)}.",
            topic=("concentration", own.way.subject, str(own.measure)),
        )

    def _nothing(self) -> Iterator[Finding]:
        own, claim = self.standings, Claim("nothing", self.graph.nodes)
        empty = np.flatnonzero(own.counts == 0)
        if not 0 < len(empty) < len(own):
            return
        each = claim.let("each", self._each("count"))
        count = claim.figure("nothing", len(empty), how_many(each, "x = 0", "x"))
        among = counted(
            claim.figure("among", len(own), f"size({each})"), claim.quote(noun_for(own))
        )
        lack = claim.quote(self._words.nothing(valueless=own.missing > 0))
        text = f"{count:,} of the {among} {'has' if count == 1 else 'have'} {lack}"
        if count <= _NAMED:
            text += f": {joined(self._names(claim, empty))}"
        else:
            part = claim.figure("share", count / len(own), share("nothing", "among"))
            text += f", which is {percent(part)} of them"
        yield claim.said(f"{text}.", topic=("nothing", own.way.subject, own.way.owner.name))

    @cached_property
    def _measured(self) -> Measured:
        return Measured(Seen.of(self.graph), self.standings.measure, self.standings.way)

    @cached_property
    def _words(self) -> MeasureWords:
        own = self.standings
        return MeasureWords(self.graph, own.measure, own.way, self.routed, own.groups is not None)

    @cached_property
    def _median(self) -> float:
        return float(np.median(self.standings.values[self.standings.ranked]))

    def _has(self, lowest: bool) -> str:
        if self.negative:
            return f"has the most negative {plural_of(self._words.unit)}{self._words.route}"
        return self._words.extreme(lowest=lowest)

    @property
    def _test(self) -> str | None:
        return f"{self._measured.value} < 0" if self.negative else None

    def _value(self, subject: str, bound: str) -> str:
        return self._measured.of(subject, self._test, among=bound)

    def _each(self, function: Function | None = None) -> str:
        """Cypher: the list of every row's measure, or of another function of its values."""
        if self.standings.groups is None:
            return self._measured.each(self._test, function=function)
        return self._measured.each_group(self._groups, self._test, function=function)

    @property
    def _groups(self) -> str:
        """Cypher: the list of the groups of the node `n`."""
        assert self.standings.groups is not None
        encoding = self.standings.groups.encoding
        return (
            f"coalesce({expressions.value(expressions.stored('n', encoding), encoding, 'n')}, [])"
        )

    def _bound(self, claim: Claim, row: int) -> tuple[str, str]:
        """Cypher: a row's variable, and for a group the clauses that bind it to each member."""
        own = self.standings
        if own.groups is None:
            return claim.node("subject", int(own.members[row])), ""
        test = f"{claim.given('name', own.groups.names[row])} IN {self._groups}"
        return "n", self._measured.subjects("n", test)

    def _names(self, claim: Claim, rows: Ints) -> list[str]:
        own = self.standings
        if own.groups is None:
            return claim.names(own.members[rows])
        names = [own.groups.names[row] for row in rows]
        return [claim.quote(name if name.strip() else repr(name)) for name in names]

    def _some(self, claim: Claim, rows: Ints, count: int, counting: str | None) -> str:
        names = self._names(claim, rows[: min(count, _NAMED)])
        if rest := count - len(names):
            more = claim.figure("more", rest, counting and f"{counting} - {len(names)}")
            names.append(f"{more:,} more")
        return joined(names)

    def _key(self, row: int) -> str:
        own = self.standings
        return own.groups.names[row] if own.groups else str(self.graph.nodes.keys[own.members[row]])
