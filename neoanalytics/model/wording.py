"""Relation sequences in the graph's own words.

A type whose name reads as a verb makes a clause. Any other is left out, where its labels imply it,
or makes a pattern, such as `airport –route→ airport`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics.graph.model import NO_LABEL
from neoanalytics.language.verbs import deeds_of, for_several, predicate, role_of, verb_of
from neoanalytics.language.words import counted, last_word, noun_of, one, plural_of, split_name
from neoanalytics.methods.signatures.steps import Step, Steps


@dataclass(frozen=True, eq=False)
class Wording:
    """Words for the sequences of one graph. A sequence is given by its steps' names."""

    steps: Steps

    def verb(self, step: Step) -> str | None:
        """The verb of its type. Which labels it joins matters only if its name holds one."""
        name = "".join(split_name(step.type))
        if not any(last_word(label)[:-1] in name for label in self.steps.graph.nodes.main_labels):
            return verb_of(step.type)
        return verb_of(step.type, *self._joins(step))

    def labels(self, start: str | None, sequence: Sequence[str]) -> list[str]:
        """Where each step leads from a node labelled `start`: a label, `A or B`, or `NO_LABEL`."""
        ends: list[tuple[str, ...]] = [(start or NO_LABEL,)]
        for name in sequence:
            ends.append(self._end(ends[-1], self._by_name[name]))
        return [_called(own, NO_LABEL) for own in ends[1:]]

    def pattern(self, start: str | None, sequence: Sequence[str], subject: str = "") -> str:
        """`–PURCHASED→ Order –ORDERS→ Product`, after `subject`."""
        parts = [subject] if subject else []
        for name, label in zip(sequence, self.labels(start, sequence), strict=True):
            parts += [_arrow(self._by_name[name]), "node" if label == NO_LABEL else label]
        return " ".join(parts)

    def clause(
        self, start: str | None, sequence: Sequence[str], subject: str, end: str | None = None
    ) -> str | None:
        """`Meg Ryan acted in a movie that a person directed`, or None without grammar.

        `end` stands for the last node, such as `Nora Ephron`.
        """
        steps = [self._by_name[name] for name in sequence]
        verbs = [self.verb(step) for step in steps]
        if None in verbs:
            return None
        labels = [start, *self.labels(start, sequence)]
        nouns = [noun_of(label) for label in labels]
        again = [label in labels[:place] for place, label in enumerate(labels)]
        names = [
            f"another {noun}" if seen else one(noun)
            for noun, seen in zip(nouns, again, strict=True)
        ]
        thing = end or names[-1]
        for place in range(len(steps) - 1, 0, -1):
            verb = str(verbs[place])
            said = _ordered("", verb, thing, steps[place])
            who = nouns[place] == "person" and steps[place].direction >= 0
            thing = f"{names[place]} {'who' if who else 'that'} {said}"
        return _ordered(subject, str(verbs[0]), thing, steps[0])

    def fact(
        self, start: str | None, sequence: Sequence[str], subject: str, count: int, noun: str = ""
    ) -> str:
        """`Save-a-lot Markets purchased 31 orders`, or as plain a clause as the names allow.

        `count` is of the paths. For one step to distinct nodes, `noun` may say what those are.
        """
        step = self._by_name[sequence[0]]
        if len(sequence) == 1 and not noun and not self._has_parallel(step):
            noun = noun_of(self.labels(start, sequence)[-1])
        if noun:
            return self.ties(step.name, subject, counted(count, noun), several=count > 1)
        if count > 1 and (clause := self._from_afar(start, sequence, subject)):
            return f"{clause[0].upper()}{clause[1:]} {count:,} times"
        if (clause := self.clause(start, sequence, subject)) is None:
            return f"{subject} has {counted(count, 'path')} {self.pattern(start, sequence)}"
        return clause if count == 1 else f"{clause} ({count:,} such paths)"

    def brief(self, start: str | None, sequence: Sequence[str]) -> str:
        """For a table or a list: `acted in a movie that a person directed`, or the pattern."""
        first = self._by_name[sequence[0]]
        forwards = first.direction >= 0 or role_of(self.verb(first) or "")
        clause = self.clause(start, sequence, "") if forwards else None
        return clause or self.pattern(start, sequence)

    def ties(self, name: str, subject: str, ends: str, *, several: bool) -> str:
        """One step to `ends`, which is `31 orders` or a few names."""
        step = self._by_name[name]
        if verb := self.verb(step):
            return _ordered(subject, verb, ends, step, several=several)
        if not several:
            return self.story([name], [subject, ends])
        tails, heads = self._joins(step)
        alike = not {*tails}.isdisjoint(heads)
        if deeds := deeds_of(step.type):
            way = {1: "to" if alike else "for", -1: "from", 0: "with"}[step.direction]
            return f"{subject} has {deeds} {way} {ends}"
        if not alike and self._is_only_way(step):
            return f"{subject} has {ends}"
        stored = self.steps.all[step.reverse] if step.direction < 0 else step
        pattern = f"{_called(tails)} {_arrow(stored)} {_called(heads)}"
        return f"{_ordered(subject, 'is linked to', ends, step, several=True)} ({pattern})"

    def has_words(self, name: str, *, several: bool) -> bool:
        """Whether `ties` does without a pattern."""
        step = self._by_name[name]
        if self.verb(step) or not several:
            return self.verb(step) is not None
        tails, heads = self._joins(step)
        return bool(deeds_of(step.type)) or ({*tails}.isdisjoint(heads) and self._is_only_way(step))

    def things(self, start: str | None, sequence: Sequence[str]) -> str:
        """What a count counts: `movies that they acted in`, or `paths –route→ airport`."""
        ends = plural_of(noun_of(self.labels(start, sequence)[-1]))
        step = self._by_name[sequence[0]]
        if len(sequence) > 1 or (verb := self.verb(step)) is None:
            return f"paths {self.pattern(start, sequence)}"
        if role := role_of(verb):
            return f"{ends} whose {role} they are" if step.direction < 0 else plural_of(role)
        if step.direction < 0:
            return f"{ends} that {for_several(verb)} them"
        return f"{ends} that they {for_several(verb).replace('each ', '')}"

    def story(self, sequence: Sequence[str], names: Sequence[str]) -> str:
        """One path: `Meg Ryan acted in Michael, and Nora Ephron directed Michael`."""
        steps = [self._by_name[name] for name in sequence]
        verbs = [self.verb(step) for step in steps]
        if None in verbs or len(steps) > 2:
            arrows = (f"{_arrow(step)} {name}" for step, name in zip(steps, names[1:], strict=True))
            return " ".join([names[0], *arrows])
        parts = zip(names, verbs, names[1:], steps, strict=False)
        return ", and ".join(_ordered(a, str(verb), b, step) for a, verb, b, step in parts)

    def _from_afar(self, start: str | None, sequence: Sequence[str], subject: str) -> str | None:
        """Two steps, the first backwards: `suppliers supply products that are part of Seafood`."""
        steps = [self._by_name[name] for name in sequence]
        verbs = [self.verb(step) for step in steps]
        if (
            len(steps) != 2
            or steps[0].direction >= 0
            or None in verbs
            or any(role_of(str(v)) for v in verbs)
        ):
            return None
        first, second = (for_several(str(verb)) for verb in verbs)
        middle, end = (plural_of(noun_of(label)) for label in self.labels(start, sequence))
        return _ordered(f"{middle} that {first} {subject}", second, end, steps[1])

    @cached_property
    def _by_name(self) -> dict[str, Step]:
        return {step.name: step for step in self.steps.all}

    @cached_property
    def _ends(self) -> dict[tuple[tuple[str, ...], int], tuple[str, ...]]:
        return {}

    def _end(self, starts: tuple[str, ...], step: Step) -> tuple[str, ...]:
        """The main labels that `step` leads to from those of `starts`, or else from any."""
        nodes = self.steps.graph.nodes
        if len({*nodes.main_labels}) == 1:
            return nodes.main_labels[:1]
        if (starts, step.number) not in self._ends:
            tails, heads, counts = step.label_pairs()
            leaving = np.isin(nodes.main_labels, starts)[tails]
            sets = np.bincount(heads, counts * leaving if leaving.any() else counts)
            order = np.argsort(-sets, kind="stable")[: np.count_nonzero(sets)]
            self._ends[starts, step.number] = tuple(
                dict.fromkeys(nodes.main_labels[at] for at in order)
            )
        return self._ends[starts, step.number]

    def _joins(self, step: Step) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The main labels at the tails and at the heads of its stored relationships."""
        back = self.steps.all[step.reverse]
        tails, heads = self._end((NO_LABEL,), back), self._end((NO_LABEL,), step)
        return (heads, tails) if step.direction < 0 else (tails, heads)

    def _is_only_way(self, step: Step) -> bool:
        """Whether no other type joins its labels, so that its name can go unsaid."""
        tails, heads = map(set, self._joins(step))
        others = (self._joins(other) for other in self.steps.all if other.type != step.type)
        return not any(
            tails.intersection(near) and heads.intersection(far)
            for ends in others
            for near, far in (ends, ends[::-1])
        )

    def _has_parallel(self, step: Step) -> bool:
        return self.steps.shapes[step.number].pairs < step.size


def _called(labels: Sequence[str], otherwise: str = "node") -> str:
    return " or ".join(labels) if len(labels) <= 2 and NO_LABEL not in labels else otherwise


def _arrow(step: Step) -> str:
    tail, head = "←" if step.direction < 0 else "–", "→" if step.direction > 0 else "–"
    return f"{tail}{step.type}{head}"


def _ordered(near: str, verb: str, far: str, step: Step, *, several: bool = False) -> str:
    """A clause in the direction of the stored relationship. `several` is about `far`."""
    if step.direction >= 0:
        return f"{near} {predicate(verb, far, several=several)}".strip()
    if role := role_of(verb):
        return f"{near} is the {role} of {far}".strip()
    return f"{far} {for_several(verb) if several else verb} {near}".strip()
