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
from neoanalytics.methods.traits import Found
from neoanalytics.model.wording import Wording
from neoanalytics.results.traits import Trait

_USUAL = 3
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
        return self.wording.pattern(self._start, sequence)

    def trait(self, found: Found) -> Trait:
        """A range of counts, as `ACTED_IN >= 5` and as `5 or more movies that they acted in`."""
        sequence, low, high = self.profiles.sequences[found.attribute], found.low, found.high
        ends = [(">=", low)] * (low > 0) + [("<", high)] * math.isfinite(high)
        attribute = " AND ".join(f"{','.join(sequence)} {sign} {end:.0f}" for sign, end in ends)
        things = self._things(sequence, single=high == 2)
        phrase = f"{_amount(low, high - 1)} {things}".lstrip()
        return Trait(attribute, found.share, found.elsewhere, phrase)

    def activity_differs(self) -> bool:
        return bool(np.ptp(self._steps.sum(axis=1)) > 0)

    def usual(self) -> list[str]:
        """What the members do, by their commonest steps, and who does it most."""
        nodes, sentences = self.wording.steps.graph.nodes, []
        for column in np.argsort(-self._steps.sum(axis=0), kind="stable")[:_USUAL].tolist():
            counts = self._steps[:, [column]].toarray().ravel()
            sequence, most = self.profiles.sequences[column], int(counts.max())
            if counts.min() == most:
                every = self.wording.fact(self._start, sequence, f"every {self.noun}", most)
                sentences.append(f"{every[0].upper()}{every[1:]}.")
                continue
            leader = nodes.shown([self.members[counts.argmax()]])[0]
            middle = int(np.median(counts))
            rest = [f"a typical {self.noun} has {middle:,}"] if middle else []
            if lacking := np.count_nonzero(counts == 0):
                rest.append(
                    f"{lacking:,} of {len(counts):,} {'has' if lacking == 1 else 'have'} none"
                )
            best = self.wording.fact(self._start, sequence, leader, most)
            sentences.append(f"{best}, and no {self.noun} has more; {', and '.join(rest)}.")
        return sentences

    def _things(self, sequence: Sequence[str], single: bool) -> str:
        """What a count of `sequence` counts."""
        if len(sequence) > 1:
            subject = "node" if self.label == NO_LABEL else self.label
            pattern = self.wording.pattern(self._start, sequence, subject)
            return f"{'path' if single else 'paths'} {pattern}"
        step = next(step for step in self.wording.steps.all if step.name == sequence[0])
        noun = noun_of(self.wording.labels(self._start, sequence)[0])
        if (verb := self.wording.verb(step)) is None or not _fits_a_clause(verb, step.direction):
            way = {1: "to", -1: "from", 0: "with"}[step.direction]
            ties = f"relationship {way} {one(noun)}"
            return f"{step.type} {ties if single else f'relationships {way} {plural_of(noun)}'}"
        things = self.wording.things(self._start, sequence)
        if not single:
            return things
        if step.direction < 0:
            return f"{noun} that {verb} them"
        return noun + things.removeprefix(plural_of(noun))

    @cached_property
    def _start(self) -> str | None:
        return self.wording.steps.graph.nodes.label_of(int(self.members[0]))

    @cached_property
    def _steps(self) -> sparse.csr_array:
        """The counts of single steps, which are the first columns."""
        return self.profiles.counts[:, : sum(len(s) == 1 for s in self.profiles.sequences)]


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
