"""A group's traits as JSON has them, and in words."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from neoanalytics.graph.arrays import Bools
from neoanalytics.graph.attributes import Attributes
from neoanalytics.language.words import joined, percent, plural_of

if TYPE_CHECKING:  # its module imports SciPy, which a command without traits need not wait for
    from neoanalytics.methods.traits import Found


@dataclass(frozen=True)
class Trait:
    """Something that is common in a group and rare among the other nodes that could have it."""

    attribute: str
    """`country=France`, `price >= 20`, or `price >= 20 AND price < 50`."""
    share: float
    """Of the members whose type has the property."""
    elsewhere: float
    """Of the other nodes whose type has it."""
    phrase: str = field(repr=False)
    """For a sentence, and not in JSON: `country France`, `price 20 or more`."""
    among: str = field(default="", repr=False)
    """The noun for the members that it applies to, if those are not all."""
    chance: float = field(default=0.0, repr=False)
    """As in `Found`."""
    span: tuple[int, float, float] | None = field(default=None, repr=False)
    """Of a number: its column, which is the same in every part of a graph, and its range."""
    others: str = field(default="", repr=False)
    """The noun for the nodes of `elsewhere`, which may be of more types than the members."""

    @classmethod
    def of(cls, attributes: Attributes, found: Found) -> Trait:
        name, phrase = str(attributes.names[found.attribute]), attributes.phrase(found.attribute)
        if found.attribute >= attributes.numeric_count:
            return cls(name, found.share, found.elsewhere, phrase, chance=found.chance)
        low, high = (
            attributes.spell(found.attribute, end) if math.isfinite(end) else ""
            for end in (found.low, found.high)
        )
        timed = attributes.kind_of(found.attribute) in ("date", "time")
        if low and high:
            span = f"from {low} to {'before' if timed else 'under'} {high}"
        elif low:
            span = f"{low} or {'later' if timed else 'more'}"
        else:
            span = f"{'before' if timed else 'under'} {high}"
        conditions = [f"{name} {sign} {end}" for sign, end in ((">=", low), ("<", high)) if end]
        shares, ends = (found.share, found.elsewhere), (found.attribute, found.low, found.high)
        return cls(
            " AND ".join(conditions), *shares, f"{phrase} {span}", chance=found.chance, span=ends
        )

    def holders(self, attributes: Attributes) -> Bools:
        """Which of the nodes of `attributes` have it."""
        if self.span is not None:
            values = attributes.numeric[:, self.span[0]]
            return (values >= self.span[1]) & (values < self.span[2])
        named = attributes.names[attributes.numeric_count :] == self.attribute
        return attributes.binary @ named > 0


def named(attributes: Attributes, found: Sequence[Sequence[Found]]) -> list[tuple[Trait, ...]]:
    """The records for what `find_traits` returned."""
    return [tuple(Trait.of(attributes, trait) for trait in group) for group in found]


def in_sentence(traits: Sequence[Trait], noun: str = "node", most: int = 2) -> str:
    """What follows `marked by` in a sentence. It is empty without traits.

    >>> traits = [Trait("city=Oslo", 0.8, 0.05, "city Oslo"), Trait("vip", 1, 0.3, "vip")]
    >>> in_sentence(traits, "customer")
    'city Oslo (80% of them, against 5% of other customers) and vip (100% against 30%)'
    """
    clauses = []
    for place, trait in enumerate(traits[:most]):
        inside, outside = percent(trait.share), percent(trait.elsewhere)
        if trait.among or not place:
            inside += f" of its {plural_of(trait.among)}," if trait.among else " of them,"
            outside += f" of other {plural_of(trait.others or trait.among or noun)}"
        clauses.append(f"{trait.phrase} ({inside} against {outside})")
    return joined(clauses)


def in_cell(traits: Sequence[Trait], most: int = 2) -> str:
    """For a table.

    >>> in_cell([Trait("city=Oslo", 0.8, 0.05, "city Oslo")]), in_cell([])
    ('city Oslo (80%, elsewhere 5%)', 'nothing beyond chance')
    """
    cells = [
        f"{trait.phrase} ({percent(trait.share)}, elsewhere {percent(trait.elsewhere)})"
        for trait in traits[:most]
    ]
    return "; ".join(cells) or "nothing beyond chance"


def group_name(traits: Sequence[Trait], otherwise: str, most: int = 2) -> str:
    """A name from the traits that most members have, or `otherwise` if there is none.

    >>> traits = [Trait("a", 0.4, 0.0, "a"), Trait("b", 0.9, 0.2, "b")]
    >>> group_name(traits, "Ann +4"), group_name([], "Ann +4")
    ('b', 'Ann +4')
    """
    return ", ".join([trait.phrase for trait in traits if trait.share > 0.5][:most]) or otherwise
