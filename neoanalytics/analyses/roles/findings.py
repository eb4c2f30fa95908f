"""The findings of `roles`."""

import math
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics.analyses.roles.words import RoleWords
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.model import NEARLY_ONE
from neoanalytics.graph.nodes import Nodes
from neoanalytics.language.words import counted, joined, listing, noun_of, one, percent, plural_of
from neoanalytics.methods.signatures import Steps
from neoanalytics.methods.signatures.steps import Step
from neoanalytics.methods.traits import Found
from neoanalytics.model.wording import Wording
from neoanalytics.results.claims import Claim
from neoanalytics.store.proofs import Seen, collect, distinct, how_many, mean_of, over, rows

_NAMED, _MARKS, _USUAL, _TYPES = 2, 2, 3, 5


@dataclass(frozen=True, eq=False)
class Told:
    """A role, with its nodes as indices."""

    id: int
    members: Ints
    typical: Ints
    marks: Sequence[Found]


@dataclass(frozen=True, eq=False)
class Teller:
    words: RoleWords
    trusted: Steps
    """The steps without the directions that the model doubts."""
    roles: Sequence[Told]

    def of_real_roles(self, most: int) -> list[Finding]:
        """Up to `most` findings on roles that are beyond chance."""
        roles = [own for own in map(self._trusting, self.roles) if own.marks]
        if not roles:
            doubted = any(role.marks for role in self.roles)
            why = "only a direction that may mean nothing" if doubted else "no one count"
            return [self._fall_into("unmarked_roles", f"but {why} marks them")]
        opening = [] if any(map(self._is_news, roles)) else [self._only_schema(roles)]
        best = self._most_telling(roles)[: most - len(opening)]
        return [*opening, *map(self._portrait, sorted(best, key=lambda role: role.id))]

    def without_roles(self, asked: int | None) -> Finding:
        claim = self._claim("no_roles")
        nodes = self._everyone(claim)
        if len(self.roles) > 1:
            return claim.said(
                f"Nothing beyond chance: the {nodes} fall into roles no more clearly than they "
                "would with random ties."
            )
        if len(self.words.members) == 1:
            return claim.said(f"There is only {nodes}, and so one role.")
        if asked == 1:
            return claim.said(f"The {nodes} are one role, as --count asks.")
        same = f"the {nodes} do the same kinds of thing"
        return claim.said(f"One role, and nothing beyond chance: {same}.")

    def usual(self, most: int) -> list[Finding]:
        """What the members do, by their commonest steps, and who does it most."""
        inside = np.zeros(len(self._nodes), bool)
        inside[self.words.members] = True
        sizes = [int(np.count_nonzero(inside[step.tail])) for step in self.trusted.all]
        order = np.argsort(np.negative(sizes), kind="stable")[: min(most, _USUAL)]
        return [self._usual(self.trusted.all[at]) for at in order if sizes[at]]

    def _usual(self, step: Step) -> Finding:
        claim, members, noun = self._claim("usual_ties"), self.words.members, self.words.noun
        counts = np.bincount(step.pairs()[0], minlength=len(self._nodes))[members]
        ranked, wording = np.sort(counts), Wording(self.trusted)
        ends = noun_of(wording.labels(self.words.start, [step.name])[0])
        reached = distinct(self._seen.paths("n", (step.leg,), "m"), "m")
        each = claim.let("counts", collect(f"MATCH (n) WHERE {self._is_member}", reached))
        most = claim.figure("most", int(ranked[-1]), over(each, "max(x)"))
        claim.quote(step.type)
        if ranked[0] == most:
            claim.figure("fewest", most, over(each, "min(x)"))
            text = wording.fact(self.words.start, [step.name], f"every {noun}", most, ends)
            return claim.said(f"{text[0].upper()}{text[1:]}.")
        node = int(members[counts.argmax()])
        own = distinct(self._seen.paths(claim.node("leader", node), (step.leg,), "m"), "m")
        best = wording.fact(
            self.words.start, [step.name], claim.name(node), claim.figure("ties", most, own), ends
        )
        falling = f"COLLECT {{ UNWIND {each} AS x RETURN x ORDER BY x DESC }}"
        second = claim.figure("runner_up", int(ranked[-2]), f"{falling}[1]")
        middle = int(ranked[(len(ranked) - 1) // 2])
        claim.figure("median", middle, over(each, "percentileDisc(x, 0.5)"))
        rest = [f"a typical {noun} has {middle:,}"] if middle else []
        if lacking := int(np.count_nonzero(counts == 0)):
            claim.figure("without", lacking, how_many(each, "x = 0", "x"))
            total = claim.figure("nodes", len(counts), f"size({each})")
            rest.append(f"{lacking:,} of {total:,} {'has' if lacking == 1 else 'have'} none")
        others = f"no {noun} has more" if second == most else f"the next has {second:,}"
        topic = ("ties", str(self._nodes.keys[node]), step.type)
        return claim.said(f"{best}, and {others}; {', and '.join(rest)}.", topic=topic)

    def _only_schema(self, roles: Sequence[Told]) -> Finding:
        kinds = [self.words.steps_of(own)[0].type for role in roles for own in role.marks]
        kinds = list(dict.fromkeys(kinds))
        named = joined(kinds) if len(kinds) <= _TYPES else listing(kinds, _TYPES)
        differ = f"they differ in their {named} relationships"
        return self._fall_into(
            "plain_roles", f"which say little more than the schema: {differ}", named
        )

    def _fall_into(self, kind: str, remark: str, quoted: str = "") -> Finding:
        claim = self._claim(kind)
        if quoted:
            claim.quote(quoted)
        count = claim.score("roles", len(self.roles))
        return claim.said(f"The {self._everyone(claim)} fall into {count:,} roles, {remark}.")

    def _portrait(self, role: Told) -> Finding:
        claim, noun = self._claim("role"), self.words.noun
        group = claim.group("members", role.members)
        who = joined(claim.names(role.typical[:_NAMED]))
        if (size := claim.size("size", group)) > _NAMED:
            who = f"{counted(size, noun)}, such as {who},"
        clauses: list[str] = []
        for mark in role.marks:
            has, outside = self._has(claim, mark), f"{self._is_member} AND NOT {group.has('n')}"
            inside = mean_of(f"UNWIND {group.variable} AS n", has)
            share = percent(claim.figure("share", mark.share, inside))
            others = mean_of(f"MATCH (n) WHERE {outside}", has)
            elsewhere = percent(claim.figure("elsewhere", mark.elsewhere, others))
            if not clauses:
                clause = self.words.clause(mark, f"such {one(noun)}")
                shares = f"{share} of them, against {elsewhere} of other {plural_of(noun)}"
            else:
                same = all(self.words.steps_of(own)[0].direction >= 0 for own in role.marks)
                clause = self.words.clause(mark, "" if same else f"such {one(noun)}")
                shares = f"{share} against {elsewhere}"
            clauses.append(f"{clause} ({shares})")
        verb = "has a role of its own" if size == 1 else "share a role"
        topic = ("role", str(self._nodes.keys[role.typical[0]]))
        text = f"{who} {verb}: {', and '.join(clauses)}."
        return claim.said(text, topic=topic, news=self._is_news(role))

    def _has(self, claim: Claim, mark: Found) -> str:
        """Cypher: the paths of `n` are within the mark's range. They are counted only that far."""
        steps = self.words.steps_of(mark)
        paths = self._seen.paths("n", tuple(step.leg for step in steps), "m")
        for place, step in enumerate(steps):
            claim.quote(step.type)
            if not step.direction:  # a loop can be walked either way
                loop = f"startNode(n_r{place}) = endNode(n_r{place})"
                paths += f" UNWIND CASE WHEN {loop} THEN [1, 2] ELSE [1] END AS x_{place}"
        low = claim.score("at_least", int(max(mark.low, 0)))
        if math.isinf(mark.high):
            return f"COUNT {{ {paths} RETURN 1 LIMIT {low} }} = {low}"
        high = claim.score("at_most", int(mark.high) - 1)
        return f"COUNT {{ {paths} RETURN 1 LIMIT {high + 1} }} IN range({low}, {high})"

    def _trusting(self, role: Told) -> Told:
        """The role with the marks that a sentence tells: none that rests on a doubted direction."""
        marks = [
            mark
            for mark in role.marks
            if not any(
                step.direction and step.type in self.trusted.symmetric
                for step in self.words.steps_of(mark)
            )
        ]
        return Told(role.id, role.members, role.typical, marks[:_MARKS])

    def _is_news(self, role: Told) -> bool:
        """Whether its members combine two kinds of tie, or choose neighbours of some kind.

        The schema already says that nodes have more or fewer ties of a type, and what lies beyond
        a node's only neighbour tells of that neighbour.
        """
        held = [(own, self.words.steps_of(own)) for own in role.marks if own.low >= 1]
        kinds = {steps[0].type for own, steps in held if len(steps) == 1 and math.isinf(own.high)}
        shapes = self.words.wording.steps.shapes
        onward = [shapes[steps[0].number] for _, steps in held if len(steps) > 1]
        return len(kinds) > 1 or any(own.pairs > NEARLY_ONE * own.tails for own in onward)

    def _most_telling(self, roles: Sequence[Told]) -> list[Told]:
        """Sharply marked and large roles first, but one for each type before a second."""

        def interest(role: Told) -> float:
            best = role.marks[0]
            return float((best.share - best.elsewhere) * np.log1p(len(role.members)))

        ranked = sorted(roles, key=interest, reverse=True)
        kinds = [self.words.steps_of(role.marks[0])[0].type for role in ranked]
        turns = [kinds[:place].count(kind) for place, kind in enumerate(kinds)]
        best_news = next(filter(self._is_news, ranked), None)
        order = sorted(range(len(ranked)), key=lambda at: (ranked[at] is not best_news, turns[at]))
        return [ranked[at] for at in order]

    def _claim(self, kind: str) -> Claim:
        claim = Claim(kind, self._nodes)
        for word in (self.words.noun, plural_of(self.words.noun), *self._nodes.main_labels):
            claim.quote(word)
        return claim

    def _everyone(self, claim: Claim) -> str:
        everyone = rows(f"MATCH (n) WHERE {self._is_member}")
        return counted(claim.figure("nodes", len(self.words.members), everyone), self.words.noun)

    @property
    def _nodes(self) -> Nodes:
        return self.trusted.graph.nodes

    @cached_property
    def _seen(self) -> Seen:
        return Seen.of(self.trusted.graph)

    @cached_property
    def _is_member(self) -> str:
        sets = self._nodes.label_set[self.words.members]
        return self._seen.of_sets("n", np.bincount(sets, minlength=len(self._nodes.label_sets)) > 0)


def better_subject(label: str) -> Finding:
    claim, command = Claim("advice"), f"neoanalytics roles --about {shlex.quote(label)}"
    text = claim.quote(f"For the roles of {plural_of(noun_of(label))}, try: {command}")
    return claim.said(text, command=command)
