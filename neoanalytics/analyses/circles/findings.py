"""The headlines of `circles`."""

from collections.abc import Sequence
from typing import NamedTuple

from neoanalytics.language.words import counted, listing, plural_of
from neoanalytics.results.traits import Trait, in_sentence
from neoanalytics.stats.chance import more_than_luck

TOLD = 4


class Told(NamedTuple):
    """What a sentence needs of a circle."""

    id: int
    friends: Sequence[str]
    """Their names, without the ego."""
    noun: str
    ties: int
    traits: Sequence[Trait]
    ego: str


def of_one_ego(name: str, friends: int, found: int, real: int) -> str:
    neighbours = f"{counted(friends, 'neighbour')} of {name}"
    if not real:
        return (
            f"Nothing beyond chance was found among the {neighbours}: random nodes would give "
            f"{'a circle' if found == 1 else 'circles'} as closely linked and as alike."
        )
    doubtful = f", of which {found - real:,} could be chance" * (real < found)
    return f"The {neighbours} form {counted(found, 'circle')}{doubtful}."


def of_many_egos(noun: str, egos: int, with_real: int, found: int) -> str:
    circles = f"{counted(found, 'circle')} around {counted(egos, noun)}"
    if not more_than_luck(with_real, egos):
        lucky = f"{with_real:,} of the {plural_of(noun)}, as luck would have it," * bool(with_real)
        return (
            f"Nothing beyond chance was found in {circles}: {lucky or 'none'} "
            f"{'have' if with_real > 1 else 'has'} one that random nodes would not give."
        )
    have = "has" if with_real == 1 else "have"
    return f"There are {circles}, and {with_real:,} of those {have} one that is more than chance."


def of_circle(circle: Told) -> str:
    size = len(circle.friends)
    who = f"{counted(size, circle.noun)} ({listing(circle.friends, 2)})"
    start = f"Circle {circle.id} joins {circle.ego} to {who}"
    if traits := in_sentence(circle.traits, circle.noun):
        return f"{start}, marked by {traits}."
    pairs = size * (size - 1) // 2
    ties = (
        "who are all" if circle.ties == pairs else f"of whose {pairs:,} pairs {circle.ties:,} are"
    )
    return f"{start}, {ties} linked to each other."
