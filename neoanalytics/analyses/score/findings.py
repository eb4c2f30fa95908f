"""The headlines of `score`."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from neoanalytics.analyses.score.method.chance import Chance
from neoanalytics.language.words import percent
from neoanalytics.results.traits import Trait, in_sentence
from neoanalytics.stats.chance import more_than_luck

_TOLD = 3


class Scored(NamedTuple):
    """What a sentence needs of a community."""

    subject: str
    noun: str
    edges: int
    cut: int
    traits: Sequence[Trait]
    chance: Chance | None


def sentences(
    scored: Callable[[int], Scored],
    chances: Sequence[Chance | None],
    ends: Sequence[tuple[int, int]],
    counted: str,
) -> list[str]:
    """One community in full; of many, how many are real, the best few and the weakest.

    `ends` are each one's edge ends that stay inside, and all of them.
    """
    if len(chances) == 1:
        only = scored(0)
        nothing = "No attribute is more common in it than chance would explain."
        return [_verdict(only), _marks(only) or nothing]

    def strength(place: int) -> tuple[float, float]:
        chance, (inside, volume) = chances[place], ends[place]
        return (chance.significant, inside - chance.inside * volume) if chance else (-1, inside)

    order = sorted(range(len(chances)), key=strength, reverse=True)
    compared = [place for place in order if chances[place]]
    if not compared:
        return [f"{_verdict(each)} {_marks(each)}".strip() for each in map(scored, order[:_TOLD])]
    real = [place for place in compared if (chance := chances[place]) and chance.significant]
    overview = (
        f"Of {counted}, {len(real) or 'none'} stand{'s' * (len(real) <= 1)} out from random "
        "connected groups of the same size"
    )
    # Two are not many: they were given to be compared, and each gets its own verdict.
    if real and len(compared) > 2 and not more_than_luck(len(real), len(compared)):
        return [f"{overview}, which among so many is nothing beyond chance."]
    told = real[:_TOLD] or compared[:1]
    if compared[-1] not in (*real, *told):
        told.append(compared[-1])
    return [f"{overview}.", *(f"{_verdict(e)} {_marks(e)}".strip() for e in map(scored, told))]


def _verdict(community: Scored) -> str:
    subject, chance = community.subject, community.chance
    if not community.edges:
        return f"{subject} has no ties among its members."
    if not community.cut:
        return f"{subject} stands alone: no tie leads out of it."
    if chance is None:
        return f"{subject} keeps {_inside(community)} of its members' ties inside."
    beaten = {0: "no more than in any of", chance.groups: "more than in all"}.get(
        chance.beaten, f"more than in {chance.beaten} of"
    )
    figures = (
        f"{_inside(community)} of its members' ties stay inside, {beaten} "
        f"{chance.groups} random connected groups of its size (typically {percent(chance.inside)})"
    )
    if chance.significant:
        return f"{subject} is a real community: {figures}."
    if chance.leads:
        return f"{subject} could be chance: {figures}, but random nodes could have as many ties."
    return f"{subject} does not stand out: {figures}."


def _inside(community: Scored) -> str:
    return percent(2 * community.edges / (2 * community.edges + community.cut))


def _marks(community: Scored) -> str:
    traits = in_sentence(community.traits, community.noun)
    return f"Its members are marked by {traits}." if traits else ""
