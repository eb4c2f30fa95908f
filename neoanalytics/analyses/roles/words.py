"""Path counts in the graph's own words, for `roles`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.language.words import noun_of, one, plural_of
from neoanalytics.methods.signatures import Profiles
from neoanalytics.methods.signatures.steps import Step
from neoanalytics.methods.traits import Found
from neoanalytics.model.wording import Wording
from neoanalytics.results.traits import Trait

_LINKING_WORDS = {"about", "at", "for", "from", "in", "into", "on", "to", "with"}


@dataclass(frozen=True, eq=False)
class RoleWords:
    """Words for the profiles of the nodes `members`, which have `label`."""

    wording: Wording
    members: Ints
    label: str
    profiles: Profiles

    @property
    def noun(self) -> str:
        return noun_of(self.label)

    def pattern(self, sequence: Sequence[str]) -> str:
        return self.wording.pattern(self.start, sequence)

    def trait(self, found: Found) -> Trait:
        """A range of counts, as `ACTED_IN >= 5` and as `5 or more movies that they acted in`."""
        sequence, low, high = self.profiles.sequences[found.attribute], found.low, found.high
        ends = [(">=", low)] * (low > 0) + [("<", high)] * math.isfinite(high)
        attribute = " AND ".join(f"{','.join(sequence)} {sign} {end:.0f}" for sign, end in ends)
        things = self._things(found)
        phrase = f"{_amount(low, high - 1)} {things}".lstrip()
        return Trait(attribute, found.share, found.elsewhere, phrase)

    def activity_differs(self) -> bool:
        return bool(np.ptp(self._steps.sum(axis=1)) > 0)

    def steps_of(self, found: Found) -> list[Step]:
        by_name = {step.name: step for step in self.wording.steps.all}
        return [by_name[name] for name in self.profiles.sequences[found.attribute]]

    def clause(self, found: Found, subject: str) -> str:
        """A range of counts, as `such a person acted in 5 or more movies`.

        `subject` may be empty if the first step does not lead backwards.
        """
        sequence, (step, *onward) = self.profiles.sequences[found.attribute], self.steps_of(found)
        amount, single = _amount(found.low, found.high - 1), found.high == 2
        *middle, end = map(noun_of, self.wording.labels(self.start, sequence))
        if onward:
            if not amount and (clause := self.wording.clause(self.start, sequence, subject)):
                return clause
            far = f"no {end}" if found.high == 1 else one(end)
            ways = f" in {amount} {'way' if single else 'ways'}" if _is_counted(found) else ""
            pattern = self.pattern(sequence)
            return f"{subject} reaches {far} through {one(middle[0])}{ways} ({pattern})".lstrip()
        amount, repeated = amount or "one or more", _is_counted(found) and self._repeats(step)
        if repeated or not self.wording.has_words(step.name, several=True):
            return f"{subject} has {amount} {_relationships(step, end, single)}".lstrip()
        ends = f"{amount} {end if single else plural_of(end)}"
        several = not (single and self.wording.verb(step))  # without a verb, one end is a name
        return self.wording.ties(step.name, subject, ends, several=several).lstrip()

    def _repeats(self, step: Step) -> bool:
        """Whether it has parallel relationships, so that a count of it is none of neighbours."""
        return self.wording.steps.shapes[step.number].pairs < step.size

    def _things(self, found: Found) -> str:
        """What its count counts."""
        sequence, single = self.profiles.sequences[found.attribute], found.high == 2
        if len(sequence) > 1:
            subject = "node" if self.label == NO_LABEL else self.label
            pattern = self.wording.pattern(self.start, sequence, subject)
            return f"{'path' if single else 'paths'} {pattern}"
        (step,) = self.steps_of(found)
        noun = noun_of(self.wording.labels(self.start, sequence)[0])
        verb, repeated = self.wording.verb(step), _is_counted(found) and self._repeats(step)
        if verb is None or repeated or not _fits_a_clause(verb, step.direction):
            return _relationships(step, noun, single)
        things = self.wording.things(self.start, sequence)
        if not single:
            return things
        if step.direction < 0:
            return f"{noun} that {verb} them"
        return noun + things.removeprefix(plural_of(noun))

    @cached_property
    def start(self) -> str | None:
        """The members' main label, if they have just one."""
        nodes = self.wording.steps.graph.nodes
        sets = np.flatnonzero(np.bincount(nodes.label_set[self.members]))
        alike = len({nodes.main_labels[at] for at in sets}) == 1
        return nodes.label_of(int(self.members[0])) if alike else None

    @cached_property
    def _steps(self) -> sparse.csr_array:
        """The counts of single steps, which are the first columns."""
        return self.profiles.counts[:, : sum(len(s) == 1 for s in self.profiles.sequences)]


def _is_counted(found: Found) -> bool:
    """Whether it says how many, and not only whether there are any."""
    return found.low > 1 or 1 < found.high < math.inf


def _relationships(step: Step, end: str, single: bool) -> str:
    way = {1: "to", -1: "from", 0: "with"}[step.direction]
    ties = f"relationship {way} {one(end)}" if single else f"relationships {way} {plural_of(end)}"
    return f"{step.type} {ties}"


def _fits_a_clause(verb: str, direction: int) -> bool:
    """Not `people that they know phone`, nor `vehicles that involved in them`."""
    first, *rest = verb.split()
    return not rest or first == "is" or (direction >= 0 and rest[-1] in _LINKING_WORDS)


def _amount(least: float, most: float) -> str:
    """
    >>> [_amount(*ends) for ends in [(1, math.inf), (5, math.inf), (-math.inf, 0), (0, 4), (2, 3)]]
    ['', '5 or more', 'no', 'at most 4', '2 to 3']
    """
    if math.isinf(most):
        return "" if least == 1 else f"{least:,.0f} or more"
    if least <= 0:
        return f"at most {most:,.0f}" if most else "no"
    return f"{least:,.0f} to {most:,.0f}" if least < most else f"exactly {most:,.0f}"
