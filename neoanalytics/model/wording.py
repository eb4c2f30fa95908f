"""Relation sequences in the graph's own words, by rules of English that know no domain.

A type whose name reads as a verb makes a clause. Any other makes a pattern, such as
`airport –route→ airport`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics.graph.model import NO_LABEL
from neoanalytics.methods.signatures.steps import Step, Steps
from neoanalytics.words import counted, noun_of, plural_of, split_name

_PREPOSITIONS = {
    *[
        "about",
        "after",
        "against",
        "at",
        "before",
        "by",
        "for",
        "from",
        "in",
        "into",
        "of",
        "on",
        "to",
        "under",
        "with",
    ]
}
_IRREGULAR_VERBS = {
    *[
        "ate",
        "began",
        "bought",
        "broke",
        "brought",
        "built",
        "came",
        "caught",
        "chose",
        "did",
        "drew",
        "drove",
        "flew",
        "found",
    ],
    *[
        "gave",
        "got",
        "had",
        "held",
        "is",
        "kept",
        "knew",
        "led",
        "left",
        "lent",
        "lost",
        "made",
        "met",
        "paid",
        "ran",
        "read",
        "rode",
        "sang",
    ],
    *[
        "said",
        "saw",
        "sent",
        "sold",
        "spent",
        "spoke",
        "stole",
        "taught",
        "threw",
        "told",
        "took",
        "went",
        "won",
        "wore",
        "wrote",
        "was",
    ],
}
_PARTICIPLES = {"born", "written", "known", "given", "taken", "seen", "shown", "driven", "drawn"}
_LOOKED_AT = 2_000


def verb_of(kind: str) -> str | None:
    """What stands between two nodes in a sentence, if the type's name makes grammar.

    >>> [verb_of(kind) for kind in ("ACTED_IN", "SPOUSE_OF", "PARTY_TO", "soldBy", "route")]
    ['acted in', 'is a spouse of', 'is party to', 'is sold by', None]
    """
    words = split_name(kind)
    if not words or not all(word.isalpha() and len(word) > 1 for word in words):
        return None
    first, last, phrase = words[0], words[-1], " ".join(words)
    if len(words) > 1 and (last == "by" or first in _PARTICIPLES) and first not in ("is", "was"):
        return f"is {phrase}"
    if first in _IRREGULAR_VERBS or (len(first) > 3 and first.endswith("ed")):
        return phrase
    if first.endswith("s") and not first.endswith(("ss", "us", "is")) and last != "of":
        return phrase
    if last == "of" and len(words) > 1:
        return f"is {phrase}" if first == "part" else f"is {one(phrase)}"
    return f"is {phrase}" if last in _PREPOSITIONS or first in _PREPOSITIONS else None


def one(noun: str) -> str:
    """
    >>> one("order"), one("user"), one("movie")
    ('an order', 'a user', 'a movie')
    """
    vowel = noun[:1] in ("a", "e", "i", "o", "u") and not noun.startswith(("us", "uni", "eu"))
    return f"{'an' if vowel else 'a'} {noun}"


@dataclass(frozen=True, eq=False)
class Wording:
    """Words for the sequences of one graph. A sequence is given by its steps' names."""

    steps: Steps

    def labels(self, start: str | None, sequence: Sequence[str]) -> list[str]:
        """The main label that each step mostly leads to, from a node labelled `start`."""
        labels = [start or NO_LABEL]
        for name in sequence:
            labels.append(self._end(labels[-1], self._by_name[name]))
        return labels[1:]

    def pattern(self, start: str | None, sequence: Sequence[str], subject: str = "") -> str:
        """`–PURCHASED→ Order –ORDERS→ Product`, after `subject`."""
        parts = [subject] if subject else []
        for name, label in zip(sequence, self.labels(start, sequence), strict=True):
            step = self._by_name[name]
            tail, head = "←" if step.direction < 0 else "–", "→" if step.direction > 0 else "–"
            arrow = f"{tail}{step.type}{head}"
            parts += [arrow, "node" if label == NO_LABEL else label]
        return " ".join(parts)

    def clause(
        self, start: str | None, sequence: Sequence[str], subject: str, end: str | None = None
    ) -> str | None:
        """`Meg Ryan acted in a movie that a person directed`, or None without grammar.

        `end` stands for the last node, such as `Nora Ephron` or `31 orders`.
        """
        steps = [self._by_name[name] for name in sequence]
        verbs = [verb_of(step.type) for step in steps]
        if None in verbs:
            return None
        labels = [start, *self.labels(start, sequence)]
        nouns = [_noun(label) for label in labels]
        again = [label in labels[:place] for place, label in enumerate(labels)]
        names = [
            f"another {noun}" if seen else one(noun)
            for noun, seen in zip(nouns, again, strict=True)
        ]
        thing = end or names[-1]
        for place in range(len(steps) - 1, 0, -1):
            verb = str(verbs[place])
            said = _ordered("", verb, thing, steps[place], several=_is_several(thing))
            thing = f"{names[place]} that {said}"
        return _ordered(subject, str(verbs[0]), thing, steps[0], several=_is_several(thing))

    def fact(self, start: str | None, sequence: Sequence[str], subject: str, count: int) -> str:
        """`Save-a-lot Markets purchased 31 orders`, or as plain a clause as the names allow."""
        noun = _noun(self.labels(start, sequence)[-1])
        if len(sequence) > 1:
            clause = self.clause(start, sequence, subject)
            if clause is None:
                return f"{subject} has {counted(count, 'path')} {self.pattern(start, sequence)}"
            return clause if count == 1 else f"{clause} ({count:,} times)"
        if clause := self.clause(start, sequence, subject, counted(count, noun)):
            return clause
        step = self._by_name[sequence[0]]
        way = {1: "to", -1: "from", 0: "with"}[step.direction]
        return f"{subject} has {step.type} relationships {way} {counted(count, noun)}"

    def brief(self, start: str | None, sequence: Sequence[str]) -> str:
        """For a table or a list: `acted in a movie that a person directed`, or the pattern."""
        forwards = self._by_name[sequence[0]].direction >= 0
        clause = self.clause(start, sequence, "") if forwards else None
        return clause or self.pattern(start, sequence)

    def things(self, start: str | None, sequence: Sequence[str]) -> str:
        """What a count counts: `movies that they acted in`, or `paths –route→ airport`."""
        ends = plural_of(_noun(self.labels(start, sequence)[-1]))
        step = self._by_name[sequence[0]]
        if len(sequence) > 1 or (verb := verb_of(step.type)) is None:
            return f"paths {self.pattern(start, sequence)}"
        if step.direction < 0:
            return f"{ends} that {_plural(verb)} them"
        return f"{ends} that they {_plural(verb).replace('each ', '')}"

    def story(self, sequence: Sequence[str], names: Sequence[str]) -> str:
        """One path: `Meg Ryan acted in Michael, and Nora Ephron directed Michael`."""
        steps = [self._by_name[name] for name in sequence]
        verbs = [verb_of(step.type) for step in steps]
        if None in verbs or len(steps) > 2:
            return " → ".join(names)
        parts = zip(names, verbs, names[1:], steps, strict=False)
        return ", and ".join(_ordered(a, str(verb), b, step) for a, verb, b, step in parts)

    @cached_property
    def _by_name(self) -> dict[str, Step]:
        return {step.name: step for step in self.steps.all}

    @cached_property
    def _ends(self) -> dict[tuple[str, int], str]:
        return {}

    def _end(self, start: str, step: Step) -> str:
        if (start, step.number) not in self._ends:
            nodes, every = self.steps.graph.nodes, len(step.tail) // _LOOKED_AT + 1
            mains = np.array(nodes.main_labels, object)
            tails, heads = (
                mains[nodes.label_set[side[::every]]] for side in (step.tail, step.head)
            )
            labels, counts = np.unique(
                heads[tails == start] if start in tails else heads, return_counts=True
            )
            clear = counts.max() >= 0.8 * counts.sum()
            self._ends[start, step.number] = labels[counts.argmax()] if clear else NO_LABEL
        return self._ends[start, step.number]


def _noun(label: str | None) -> str:
    return "node" if label in (None, NO_LABEL) else noun_of(str(label))


def _is_several(thing: str) -> bool:
    count = thing.partition(" ")[0].replace(",", "")
    return count.isdigit() and count != "1"


def _ordered(near: str, verb: str, far: str, step: Step, *, several: bool = False) -> str:
    """A clause in the direction of the stored relationship. `several` is about `far`."""
    if step.direction >= 0:
        return f"{near} {verb} {far}".strip()
    return f"{far} {_plural(verb) if several else verb} {near}".strip()


def _plural(verb: str) -> str:
    """
    >>> [_plural(verb) for verb in ("is a spouse of", "has", "supplies", "watches", "acted in")]
    ['are each a spouse of', 'have', 'supply', 'watch', 'acted in']
    """
    first, space, rest = verb.partition(" ")
    if first == "is":
        return f"are {'each ' * rest.startswith(('a ', 'an '))}{rest}"
    if first in ("has", "was", "does", "goes"):
        first = {"has": "have", "was": "were", "does": "do", "goes": "go"}[first]
    elif first.endswith("ies") and len(first) > 4:
        first = first[:-3] + "y"
    elif first.endswith("s"):
        first = first[: -2 if first.endswith(("ches", "shes", "sses", "xes")) else -1]
    return first + space + rest
