"""What an ego reaches far more than its peers do, as records and in words."""

from collections.abc import Sequence
from dataclasses import dataclass

from neoanalytics.analyses.abstract.method import Excess
from neoanalytics.analyses.profile.egonet import Egonet
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.language.words import noun_of, one
from neoanalytics.views.blocks import Table

LEAST_SHOWN = 0.1


@dataclass(frozen=True)
class Distinctive:
    """A neighbour, or a value of a property of neighbours."""

    sequence: tuple[str, ...]
    name: str
    """The neighbour's caption, or `property=value`."""
    count: int
    """How many of the ego's first steps lead to it."""
    expected: float
    """How many would, at the rate of its peers."""
    of: int
    """How many first steps of this sequence the ego has."""
    id: str | None
    label: str | None
    property: str | None
    value: str | None

    def thing(self, egonet: Egonet) -> str:
        if self.id is not None:
            return egonet.nodes.shown_of(self.id)
        return f"{one(noun_of(self.label))} with {noun_of(self.property)} {self.value}"


def distinctive_of(egonet: Egonet, excess: Excess) -> Distinctive:
    names, nodes, item = egonet.steps.names(excess.sequence), egonet.nodes, excess.item
    figures = excess.count, excess.expected, excess.draws
    if isinstance(item, tuple):
        end = egonet.wording.labels(egonet.label, names)[-1]
        label = end if end in nodes.model.labels and end != NO_LABEL else None
        return Distinctive(names, "=".join(item), *figures, None, label, *item)
    return Distinctive(
        names, nodes.names[item], *figures, nodes.keys[item], nodes.label_of(item), None, None
    )


def distinctive_table(egonet: Egonet, found: Sequence[Distinctive]) -> Table:
    rows = [
        (
            own.thing(egonet),
            egonet.wording.brief(egonet.label, own.sequence),
            f"{own.count:,} of {own.of:,}",
            rounded(own.expected),
        )
        for own in found
    ]
    return Table(("It reaches", "By", "Times", "At its peers' rate"), rows)


def rounded(expected: float) -> str:
    """
    >>> [rounded(expected) for expected in (0, 0.03, 1.26, 26.3)]
    ['0', 'under 0.1', '1.3', '26']
    """
    if 0 < expected < LEAST_SHOWN:
        return f"under {LEAST_SHOWN}"
    return f"{expected:.1f}" if 0 < expected < 10 else f"{expected:,.0f}"
