"""What the model knows of amounts, ratings and times, and the measures that are made of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from neoanalytics.graph.encoding import TOO_LATE, Encoding, Stock
from neoanalytics.graph.routes import Path, spell_path

Function = Literal["sum", "mean", "min", "max", "count"]
Meaning = Literal["amount", "rating", "event time", "neither"]

NO_TIME = -(2**63)
"""Stands for a missing time among seconds since 1970. As a `datetime64` it is NaT."""
TICKS = {"seconds": 1, "milliseconds": 10**3, "microseconds": 10**6, "nanoseconds": 10**9}
"""The units in which a number may count from 1970, each with how many make a second."""
DIGITS = "yyyymmdd"
"""In place of a unit: the number spells a day, as 20241231 does."""

_ANY_FORM = dict.fromkeys(("number", "text", "date", "datetime"), Stock(1, 1, 1, 1))


@dataclass(frozen=True, order=True)
class Owner:
    """A label or a relationship type, as what holds a value or is counted."""

    name: str
    is_type: bool = False

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Quantity:
    """A property of one owner that holds numbers or times, or the product of two."""

    name: str
    meaning: Meaning
    reason: str
    kind: Literal["number", "date"] = "number"
    spelling: str = ""
    """How its texts read, if they do: a name from `spellings`."""
    unit: str = ""
    """For a number that is a time: a key of `TICKS`, or `DIGITS`."""
    signed: bool = False
    """Whether it is a rating whose values may be for or against."""
    standing: int = 0
    """Its claim to be the graph's main measure. With 0 it has none."""
    factors: tuple[str, ...] = ()
    """The two properties of a product."""

    @property
    def is_time(self) -> bool:
        return self.kind == "date" or bool(self.unit)

    @property
    def encoding(self) -> Encoding:
        """How it is read, from arrays and in Cypher alike."""
        forms = _ANY_FORM | ({TOO_LATE: Stock(1, 1, 1, 1)} if self.kind == "date" else {})
        return Encoding(self.name, self.name, self.kind, forms, spelling=self.spelling)


@dataclass(frozen=True)
class Measure:
    """Such as `sum(Line.price * Line.quantity)` or `count(CALLED)`."""

    function: Function
    owner: Owner
    factors: tuple[Quantity, ...] = ()
    """The properties whose product is an owner's value. A count has none."""

    @property
    def is_rating(self) -> bool:
        return [own.meaning for own in self.factors] == ["rating"]

    @property
    def signed(self) -> bool:
        return self.is_rating and self.factors[0].signed

    @property
    def adds_up(self) -> bool:
        """Whether a subject's value is a part of the total."""
        return self.function in ("sum", "count")

    def __str__(self) -> str:
        """As `--by` takes it."""
        inner = " * ".join(f"{self.owner}.{own.name}" for own in self.factors)
        return f"{self.function}({inner or self.owner})"


@dataclass(frozen=True, eq=False)
class Weight:
    """What `--weight` turned out to mean: a measure, or else a property of the relationships."""

    name: str
    measure: Measure | None = None
    spelled: Mapping[str, Quantity] = field(default_factory=dict)
    """For a property: the types that store it as text, each with how that reads."""


@dataclass(frozen=True)
class EventTime:
    """Where an owner's time is stored: on itself, or on the event that it belongs to."""

    holder: Owner
    quantity: Quantity
    path: Path = ()
    """From the owner to the holder. A relationship's first step is itself, towards that end."""

    def __str__(self) -> str:
        return f"{self.holder}.{self.quantity.name}"


@dataclass(frozen=True)
class Way:
    """The steps from the nodes of a label to an owner. To a type, the last step is that type."""

    subject: str
    path: Path
    owner: Owner
    others: tuple[Path, ...] = ()
    """The routes that were as short, if the user chose none."""

    def __str__(self) -> str:
        """As `--via` takes it."""
        return spell_path(self.path)


@dataclass(frozen=True)
class Quantities:
    """A graph's amounts, ratings and times."""

    owned: Mapping[Owner, Mapping[str, Quantity]] = field(default_factory=dict)
    """Every label and type, with its numbers and times by name."""
    times: Mapping[Owner, EventTime] = field(default_factory=dict)
    main: Measure | None = None
    """The amount or rating that the graph is about, if it has one."""
    main_reason: str = ""
    subtypes: Mapping[Owner, Owner] = field(default_factory=dict)
    """Each subtype's parent, whose quantities and time it has."""
    unsampled: Mapping[Owner, tuple[str, ...]] = field(default_factory=dict)
    """For a label that was only sampled, the other properties that it may have."""

    def of(self, owner: Owner) -> Mapping[str, Quantity]:
        return self.owned.get(self.subtypes.get(owner, owner), {})

    def time_of(self, owner: Owner) -> EventTime | None:
        return self.times.get(owner) or self.times.get(self.subtypes.get(owner, owner))

    def measure_of(self, owner: Owner, quantity: Quantity) -> Measure:
        """The usual measure of a quantity. Ratings average, but those with a sign net out."""
        factors = tuple(self.of(owner)[name] for name in quantity.factors) or (quantity,)
        adds = quantity.meaning == "amount" or quantity.signed or quantity.factors
        return Measure("sum" if adds else "mean", owner, factors)

    def measures(self) -> list[Measure]:
        """The usual measure of each amount and rating, the main one first."""
        found = [
            (-own.standing, self.measure_of(owner, own))
            for owner, quantities in self.owned.items()
            for own in quantities.values()
            if own.meaning in ("amount", "rating")
        ]
        ordered = [measure for _, measure in sorted(found, key=lambda pair: pair[0])]
        return list(dict.fromkeys([self.main, *ordered] if self.main else ordered))
