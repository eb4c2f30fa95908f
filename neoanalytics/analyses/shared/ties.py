"""One node's ties and paths in a finding: the words, and the Cypher that counts them."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics.graph.arrays import Ints, distinct
from neoanalytics.graph.routes import Path
from neoanalytics.language.verbs import deeds_of
from neoanalytics.language.words import counted, listing
from neoanalytics.methods.signatures.steps import Sequence, Step, Steps
from neoanalytics.model.joins import BOTH_WAYS, doubts_of
from neoanalytics.model.wording import Wording
from neoanalytics.results.claims import Claim
from neoanalytics.stats import LEVEL
from neoanalytics.stats.chance import poisson_surprise
from neoanalytics.store import conditions, expressions, proofs
from neoanalytics.store.proofs import Seen, collect, every, over

PATTERN = "pattern"
"""The kind of every finding that has no plain words, and shows `–TYPE→ Label` in their place."""


@dataclass(frozen=True, eq=False)
class Tie:
    """One node's arcs of one step."""

    node: int
    step: Step
    ends: Ints
    """Each once."""
    count: int


@dataclass(frozen=True, eq=False)
class Ties:
    """Sentences take a type whose direction is doubted as symmetric, though the scores do not."""

    scored: Steps

    @cached_property
    def doubts(self) -> dict[str, str]:
        doubts = doubts_of(self.scored.graph)
        return {kind: why for kind, why in doubts.items() if kind not in self.scored.symmetric}

    @cached_property
    def aimless(self) -> list[str]:
        """The doubted types that are stored once, so that what runs which way is an accident."""
        return [kind for kind, why in self.doubts.items() if why != BOTH_WAYS]

    @cached_property
    def steps(self) -> Steps:
        """Those that sentences speak of."""
        if not self.doubts:
            return self.scored
        return Steps.of(self.scored.graph, [*self.scored.symmetric, *self.doubts])

    @cached_property
    def wording(self) -> Wording:
        return Wording(self.steps)

    @cached_property
    def seen(self) -> Seen:
        return Seen.of(self.scored.graph)

    def of(self, node: int, types: Collection[str] | None = None) -> list[Tie]:
        """Its ties of `types`, or of all, those with the most neighbours first."""
        steps = (step for step in self.steps.all if types is None or step.type in types)
        ties = [tie for step in steps if (tie := self.along(node, step)).count]
        return sorted(ties, key=lambda tie: (-len(tie.ends), tie.ends[0]))

    def along(self, node: int, step: Step) -> Tie:
        heads = step.arcs_from(np.array([node]))[1]
        return Tie(node, step, distinct(heads), len(heads))

    def is_sure(self, sequence: Sequence) -> bool:
        """Whether a scored sequence rests on no direction that may be an accident."""
        return all(self.scored.all[number].type not in self.aimless for number in sequence)

    def is_mutual(self, step: Step) -> bool:
        """Whether its type stores each tie twice, once from each end."""
        return self.doubts.get(step.type) == BOTH_WAYS

    def caveat(self, claim: Claim) -> str:
        """What follows a score that rests on directions, if some of those may mean nothing."""
        if not self.aimless:
            return ""
        which = claim.quote(listing(self.aimless))
        return f" That depends on the direction of {which}, which may mean nothing."

    def numbered(self, names: Iterable[str]) -> Sequence:
        numbers = {step.name: step.number for step in self.scored.all}
        return tuple(numbers[name] for name in names)

    def path(self, sequence: Sequence) -> Path:
        return tuple(self.scored.all[number].leg for number in sequence)

    def fact(self, claim: Claim, tie: Tie, variable: str, *, named: bool = True) -> str:
        """`Meg Ryan acted in 29 movies`, of the node that `variable` is bound to."""
        noun = self.steps.graph.nodes.noun(tie.ends)
        size = claim.figure("neighbours", len(tie.ends), self.neighbours(variable, tie.step))
        ends = counted(size, noun)
        if named and (size == 1 or (size == 2 and noun == "node")):
            ends = " and ".join(claim.names(tie.ends))
        return self.clause(claim, tie.step, claim.name(tie.node), ends, several=size > 1)

    def clause(self, claim: Claim, step: Step, near: str, far: str, *, several: bool) -> str:
        """One step in words, never as a pattern. `several` is about `far`."""
        wording = Wording(self.scored) if step.direction and self.is_mutual(step) else self.wording
        if step.type not in self.aimless and wording.has_words(step.name, several=several):
            return wording.ties(step.name, near, far, several=several)
        by = f"by {claim.quote(step.type)}"
        if step.direction < 0:
            return f"{far} {'are' if several else 'is'} linked to {near} {by}"
        return f"{near} is linked {'to' if step.direction else 'with'} {far} {by}"

    def relationships(self, claim: Claim, tie: Tie, variable: str) -> str:
        """`181 TAGS relationships` or `3 payments`, with their way if they join like nodes."""
        step, nodes = tie.step, self.steps.graph.nodes
        count = claim.figure("relationships", tie.count, self.paths(variable, (step.leg,)))
        alike = step.direction and nodes.label_of(tie.ends[0]) == nodes.label_of(tie.node)
        way = ("outgoing " if step.direction > 0 else "incoming ") if alike else ""
        return f"{count:,} {way}{deeds_of(step.type) or f'{claim.quote(step.type)} relationships'}"

    def neighbours(self, start: str, step: Step) -> str:
        """Cypher: to how many different nodes a step leads."""
        end = f"{start}_end"
        return proofs.distinct(self.seen.paths(start, (step.leg,), end), end)

    def paths(self, start: str, path: Path, test: Callable[[str], str] | None = None) -> str:
        """Cypher: how many paths lead to a node that meets `test`, which is for one step only.

        Neo4j knows a node's degree, so the last step is counted and not walked. A symmetric loop
        is a step each way.
        """
        *first, (kind, forwards) = path
        near, end = f"{start}_last" if first else start, f"{start}_end"
        sifted = conditions.keeps(self.seen.sieve, f"{end}_r", kind)
        kept = every(conditions.passes(self.seen.sieve, end), sifted, test(end) if test else None)
        tie = f"{end}_r" if sifted else ""
        where = "" if kept == "true" else f" WHERE {kept}"
        arrows = {"startNode": True, "endNode": False}
        ways = list(arrows) if forwards is None else ["startNode" if forwards else "endNode"]
        last = " + ".join(
            f"COUNT {{ ({near}){expressions.arrow(tie, (kind, arrows[way]))}({end}){where} }}"
            for way in ways
        )
        if not first:
            return f"({last})"
        assert not test
        walked = [f"{start}_r{place}" for place in range(len(first))]
        if first[-1][0] == kind:
            last += "".join(f" - toInteger({way}({walked[-1]}) = {near})" for way in ways)
        loops = "".join(
            f" * (1 + toInteger(startNode({own}) = endNode({own})))"
            for own, (_, way) in zip(walked, first, strict=True)
            if way is None
        )
        return total(self.seen.paths(start, tuple(first), near), f"({last}){loops}")


def total(clauses: str, value: str) -> str:
    """Cypher: the sum of `value` over the rows of `clauses`. Unlike `sum`, it can be nested."""
    return f"reduce(x_sum = 0, x_each IN {collect(clauses, value)} | x_sum + x_each)"


def runner_up(values: str) -> str:
    """Cypher: the second largest of a list."""
    return f"{collect(f'UNWIND {values} AS x', 'x ORDER BY x DESC')}[1]"


def median(values: str) -> str:
    """Cypher: the lower median of a list."""
    return over(values, "percentileDisc(x, 0.5)")


def beyond_chance(count: float, mean: float, among: int) -> bool:
    """Whether it would be rare as the largest of so many Poisson counts with that mean."""
    return bool(poisson_surprise(count, mean) >= np.log(among / LEVEL))
