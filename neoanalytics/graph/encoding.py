"""How a stored property becomes attributes, and the forms in which its values travel."""

from collections.abc import Collection, Mapping
from dataclasses import astuple, dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.routes import Path
from neoanalytics.language.words import attribute_of, noun_of

if TYPE_CHECKING:
    import pyarrow as pa

    from neoanalytics.graph.nodes import Nodes

Kind = Literal[
    "category",
    "number",
    "date",
    "time",
    "duration",
    "vector",
    "point",
    "paths",
    "neighbour",
    "embedding",
]

KIND_OF_FORM: dict[str, Kind] = {
    "number": "number",
    "text": "category",
    "boolean": "category",
    "text list": "category",
    "boolean list": "category",
    "date": "date",
    "datetime": "date",
    "time": "time",
    "duration": "duration",
    "number list": "vector",
    "point": "point",
}
"""The stored forms that can be encoded. Between kinds that are equally common, the first wins."""

NOT_FINITE, TOO_LARGE = "NaN or infinite", "number beyond ±1e100"
TOO_EARLY, TOO_LATE = "date before the year 1", "date past the year 9999"
UNUSABLE_NUMBERS = frozenset({NOT_FINITE, TOO_LARGE})
UNUSABLE_DATES = frozenset({TOO_EARLY, TOO_LATE})
"""The forms of values that count as missing, one for each cause."""
OTHER = "other"
LARGEST = 1e100
"""Numbers beyond this count as missing, since their squares and sums would be infinite."""
EXACT_INTEGERS = 2**53
"""From here on, a float stands for several integers."""
EMBEDDING_PLACES = 256
"""This many places of an embedding give its cosines closely enough, and no more are read."""
SURVEYED = 50_000
"""A type's properties are listed from this many relationships, so the cost does not grow."""
FOUR_DIGIT_YEARS = range(-719_162, 2_932_897)
"""The days since 1970 that Python can hold. Other dates count as missing."""
SECONDS_A_DAY = 86_400
SECONDS_A_MONTH = 2_629_746


@dataclass(frozen=True)
class Stock:
    """How much of one property is stored in one form. An empty list is no value."""

    nodes: int
    items: int
    """List entries, coordinates or single values."""
    shortest: int
    longest: int
    """The fewest and the most items on one node."""
    characters: int = 0

    def __add__(self, other: "Stock") -> "Stock":
        return Stock(
            self.nodes + other.nodes,
            self.items + other.items,
            min(self.shortest, other.shortest),
            max(self.longest, other.longest),
            self.characters + other.characters,
        )


Survey = dict[str, dict[str, Stock]]
"""By property, then by form."""


def survey_piece(survey: Survey) -> dict[str, Any]:
    """What a memo can keep, and `survey_from` reads back."""
    return {name: {form: astuple(s) for form, s in own.items()} for name, own in survey.items()}


def survey_from(piece: Mapping[str, Any]) -> Survey:
    return {name: {form: Stock(*s) for form, s in own.items()} for name, own in piece.items()}


@dataclass(frozen=True)
class Encoding:
    """One property as attributes: the nodes' own, or that of the nodes at the end of `path`."""

    name: str
    """What the attributes' names start with."""
    property: str
    kind: Kind
    forms: Mapping[str, Stock]
    """Every form that is stored. Those of another kind count as missing."""
    path: Path = ()
    meanings: Mapping[str, tuple[Path, int]] = field(default_factory=dict, repr=False)
    """For the kind `paths`: the sequence that each value stands for, and its least count."""
    spelling: str = ""
    """How its texts read as values of its kind, if they do: a name from `spellings`."""
    coded: bool = False
    """Whether whole numbers are among the values of a category."""
    skipped: tuple[str, ...] = ()
    """The labels on which the property is something else, such as a key, and so is not read."""
    words: str = ""
    """What JSON and the notes call it, if not by its name."""
    owner: str = ""
    """What a sentence calls the nodes at the end of `path`, if the property is theirs."""
    end: str | None = None
    """The label of the nodes at the end of `path`, if only those count."""
    nodes: "Nodes | None" = field(default=None, repr=False, compare=False)
    members: Mapping[str, Ints] = field(default_factory=dict, repr=False, compare=False)
    """Among `nodes`: the neighbour that each value names, or an embedding's nodes that have it."""
    rests: bool = False
    """Whether to read what the values leave out, in their place. See `graph/exact.py`."""

    def is_exact(self) -> bool:
        """Whether `rests` complete its values. A mean of neighbours or a price has none."""
        plain = self.kind == "number" and self.spelling in ("", "number")
        return (plain or self.kind in ("date", "time")) and not self.path

    def holds_lists(self) -> bool:
        """Whether it is a category of which a node may have several texts."""
        return self.kind == "category" and bool(self.spelling or "text list" in self.forms)

    def spoken(self) -> str:
        """What a sentence calls it: `call type`, or `phone call type` if it is a neighbour's."""
        if self.owner:
            return attribute_of(self.owner, self.property)
        return self.words or noun_of(self.name)

    def is_binary(self) -> bool:
        return self.kind in ("category", "paths", "neighbour", "embedding")

    def holders_of(self, forms: Collection[str]) -> int:
        """How many nodes store it in one of `forms`."""
        return sum(stock.nodes for form, stock in self.forms.items() if form in forms)

    def used_forms(self) -> list[str]:
        kind = "vector" if self.kind == "embedding" else self.kind
        usable = [form for form, own in KIND_OF_FORM.items() if own == kind]
        usable += ["text"] if self.spelling else []
        usable += ["number"] if self.coded else []
        return [form for form in dict.fromkeys(usable) if form in self.forms]

    def stock(self) -> Stock:
        """The values that are used."""
        first, *others = [self.forms[form] for form in self.used_forms()] or [Stock(1, 1, 1, 1)]
        return sum(others, first)

    def numeric_name(self, place: int) -> str:
        if self.kind == "point":
            return f"{self.name}.{'xyz'[place]}"
        return f"{self.name}[{place}]" if self.kind == "vector" else self.name


@dataclass(frozen=True, eq=False)
class Tokens:
    """The values of a binary encoding: node `rows[i]` has `texts[i]`. Pairs may repeat."""

    rows: Ints
    texts: "pa.Array"


@dataclass(frozen=True, eq=False)
class Numbers:
    """The values of a numeric encoding, in columns: node `rows[i]` has `values[i]` at `places[i]`.

    Dates are days since 1970, and times and durations are seconds.
    """

    rows: Ints
    places: Ints
    values: Floats


@dataclass(frozen=True, eq=False)
class TokenTally:
    """The distinct values of a binary encoding over all projected nodes."""

    texts: "pa.Array"
    """Sorted."""
    counts: Ints
    holders: int
    """Nodes with any value."""


@dataclass(frozen=True, eq=False)
class NumberTally:
    """The statistics of a numeric encoding over all projected nodes, for each place in use."""

    places: Ints
    counts: Ints
    low: Floats
    high: Floats
    mean: Floats
    deviation: Floats

    @property
    def holders(self) -> int:
        return int(self.counts.max(initial=0))


Values = Tokens | Numbers
Tally = TokenTally | NumberTally
