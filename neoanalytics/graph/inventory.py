"""What a graph holds, as counts."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from neoanalytics.graph.encoding import Encoding, Survey, Tally

Labels = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Census:
    """The attributes of all projected nodes, without their values."""

    size: int
    encodings: tuple[Encoding, ...]
    tallies: tuple[Tally, ...]
    left_out: Mapping[str, str]
    """Why each other property is not used."""
    comparable: tuple[int, ...] = ()
    """For each encoding, how many of the nodes are of a type that has its property."""
    lacking: Mapping[Labels, tuple[int, ...]] = field(default_factory=dict)
    """For each set of labels, the encodings whose property its nodes never have."""

    def holding(self, labels: Labels) -> list[bool]:
        return [place not in self.lacking.get(labels, ()) for place in range(len(self.encodings))]


@dataclass(frozen=True, eq=False)
class Inventory:
    """Nodes, relationships and properties, without what our own runs added as nodes."""

    nodes: Mapping[Labels, int]
    relationships: Mapping[tuple[Labels, str, Labels], int]
    """By the labels of the start, the type and the labels of the end."""
    node_properties: Mapping[Labels, Survey]
    relationship_properties: Mapping[str, Survey]
    """By type."""
    census: Census
