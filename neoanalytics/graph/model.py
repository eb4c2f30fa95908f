"""The model: what has been worked out about a graph, each part with its reason."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from neoanalytics.graph.routes import Route
from neoanalytics.language.words import NO_LABEL as NO_LABEL

NEARLY_ONE = 1.1
"""Up to this many neighbours on average, a step leads to one node."""

PropertyKind = Literal[
    "category",
    "number",
    "date",
    "time",
    "duration",
    "point",
    "vector",
    "embedding",
    "identifier",
    "text",
    "bytes",
    "other",
]
Role = Literal["type", "subtype", "marker", "bookkeeping"]


@dataclass(frozen=True)
class Property:
    """What one property of one label holds."""

    kind: PropertyKind
    reason: str
    spelling: str = ""
    """If its values are text that reads as something else: a name from `spellings`."""
    firm: bool = False
    """Whether a projection takes the kind as it is. Otherwise it first counts all the values."""
    refers: bool = False
    """Whether it is a foreign key, and so identifies another node than its own."""
    variety: float = 1.0
    """Distinct values over all values, for a category that can describe its nodes' neighbours."""
    width: int = 1
    """The length of its longest list, or of a usual one if the lists are written as text."""

    @property
    def left_out(self) -> bool:
        """Whether it is certainly no attribute."""
        return self.firm and self.kind in ("identifier", "text", "bytes")


@dataclass(frozen=True)
class Label:
    count: int
    role: Role
    reason: str
    within: tuple[str, ...] = ()
    """The commoner labels that its nodes carry too."""
    parent: str | None = None
    """The label that it is a subtype of."""
    key: str | None = None
    key_reason: str = ""
    proven: bool = False
    """Whether a constraint, or a look at every node, shows that the key is unique."""
    caption: tuple[str, ...] = ()
    caption_reason: str = ""
    properties: Mapping[str, Property] = field(default_factory=dict)
    complete: bool = True
    """Whether the sample held all of its nodes."""

    @property
    def is_named(self) -> bool:
        """Whether its caption is words, and no code or date."""
        return any(
            own.kind == "text" for name, own in self.properties.items() if name in self.caption
        )


@dataclass(frozen=True)
class Model:
    """What a sample of the nodes shows. `Structure` holds what takes all relationships."""

    labels: Mapping[str, Label] = field(default_factory=dict)
    """Commonest first. `NO_LABEL` stands for the nodes without any."""
    symmetric: Mapping[str, str] = field(default_factory=dict)
    """The types whose direction means nothing, each with who says so."""
    types: tuple[str, ...] = ()
    property_names: tuple[str, ...] = ()
    """Every name that a property has, whether or not the sample met it."""

    def main(self, labels: Collection[str]) -> str:
        """The label that says what a node is: its commonest one that is no marker."""
        known = [name for name in self.labels if name in labels]
        telling = [name for name in known if self.labels[name].role == "type"]
        return (telling or known[::-1] or sorted(labels) or [NO_LABEL])[0]

    def lineage(self, labels: Collection[str]) -> list[Label]:
        """A node's subtypes, the narrowest first, and then its main label."""
        main = self.main(labels)
        names = [n for n, label in self.labels.items() if n in labels and label.parent == main]
        return [self.labels[name] for name in (*names[::-1], main) if name in self.labels]

    def has(self, labels: Collection[str], name: str) -> bool:
        """Whether each of a node's labels is known to have the property `name` at times."""
        known = (self.labels.get(label) for label in labels or (NO_LABEL,))
        return all(label is None or name in label.properties for label in known)

    def property_of(self, labels: Collection[str], name: str) -> Property | None:
        """What `name` holds on a node with these labels."""
        found = (label.properties.get(name) for label in self.lineage(labels))
        return next(filter(None, found), None)

    def with_role(self, role: Role) -> tuple[str, ...]:
        return tuple(name for name, label in self.labels.items() if label.role == role)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Model":
        """The model of which `dataclasses.asdict` made `stored`."""

        def label(entry: dict[str, Any]) -> Label:
            properties = {name: Property(**own) for name, own in entry["properties"].items()}
            within, caption = tuple(entry["within"]), tuple(entry["caption"])
            return replace(Label(**entry), within=within, caption=caption, properties=properties)

        labels = {name: label(entry) for name, entry in stored["labels"].items()}
        names = tuple(stored["types"]), tuple(stored["property_names"])
        return cls(labels, stored["symmetric"], *names)


@dataclass(frozen=True)
class Join:
    """The relationships of one type from the nodes of one main label to those of another."""

    start: str
    type: str
    end: str
    count: int
    pairs: int
    starts: int
    ends: int
    """How many distinct pairs of nodes they join, and distinct nodes they start and end at."""

    @property
    def shape(self) -> str:
        """Such as `many-to-one`: many starts share an end, and a start has one."""
        sides = (self.pairs > NEARLY_ONE * nodes for nodes in (self.ends, self.starts))
        return "-to-".join("many" if many else "one" for many in sides)


@dataclass(frozen=True)
class Subject:
    """A label as `--about` projects it."""

    label: str
    links: tuple[Route, ...]
    """Two nodes are linked by a route that ends at `label`, or by reaching the same other node."""
    described_by: tuple[Route, ...]
    """Beside its own properties."""


@dataclass(frozen=True)
class Structure:
    joins: tuple[Join, ...]
    """Largest first."""
    doubts: Mapping[str, str]
    """The types whose direction looks as if it meant nothing, each with why."""
    subjects: Mapping[str, Subject]
    """The labels worth analysing, best first."""
