"""Which property identifies a label's nodes, and which ones name them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from neoanalytics.graph.model import Property
from neoanalytics.graph.sample import Cell
from neoanalytics.graph.spellings import is_list
from neoanalytics.language.words import is_named_identifier, last_word, split_name
from neoanalytics.model import kinds

ONLY_THE_KEY = "nothing else names them"

_GIVEN = {"firstname", "givenname", "forename", "fname"}
_FAMILY = {"lastname", "familyname", "surname", "lname"}
_NAMING = ("name", "title", "label", "caption", "headline")
_OWN = {"full", "display", "preferred", "pref"}
_SOMEONE_ELSES = {"contact", "owner", "parent", "author", "creator", "manager"}
_CLASSIFYING = {"type", "kind", "category", "class"}
_MOST = 0.8
_RECURRING = 0.5
"""A `title` whose values recur this much is a job's, if anything else could name the nodes."""
_LONGEST_NAME = 70
_FEWEST_BY_VALUES = 5
_FEWEST_SERIALS = 20


@dataclass(frozen=True, eq=False)
class Column:
    """The sampled values of one property of one label."""

    name: str
    cells: Sequence[Cell]
    nodes: int
    """How many nodes of the label were sampled."""

    @cached_property
    def listed(self) -> bool:
        """Whether its values are lists of one text, as neosemantics stores every property."""
        single = sum(cell.form == "text list" and cell.size == 1 for cell in self.cells)
        return single >= _MOST * len(self.cells) > 0

    @cached_property
    def texts(self) -> list[str]:
        """The values that could name a node: texts, whole numbers, and lists of one text."""
        if self.listed:
            firsts = (cell.value[0] if cell.form == "text list" else "" for cell in self.cells)
            return list(filter(None, firsts))
        return [
            str(cell.value)
            for cell in self.cells
            if (cell.form == "text" and cell.value) or type(cell.value) is int
        ]

    @cached_property
    def distinct(self) -> float:
        return len(set(self.texts)) / max(len(self.texts), 1)

    @cached_property
    def length(self) -> float:
        return fmean(map(len, self.texts)) if self.texts else 0.0

    @property
    def usual(self) -> bool:
        return len(self.cells) >= _MOST * self.nodes

    @property
    def unique(self) -> bool:
        """Whether it could be a key, which a list cannot."""
        return len(self.texts) == self.nodes and self.distinct == 1 and not self.listed

    @property
    def numeric(self) -> bool:
        return all(text.isdigit() for text in self.texts)

    @property
    def serial(self) -> bool:
        """Whole numbers that count the nodes off, with hardly a gap."""
        if not (self.unique and self.numeric and self.nodes >= _FEWEST_SERIALS):
            return False
        numbers = [int(text) for text in self.texts if text.isdecimal()]
        return bool(numbers) and max(numbers) - min(numbers) < 1.1 * self.nodes


@dataclass(frozen=True, eq=False)
class Columns:
    """A label's sampled columns, beside what each is thought to hold."""

    label: str
    by_name: Mapping[str, Column]
    kinds: Mapping[str, Property]

    def of_kind(self, *wanted: str) -> list[Column]:
        """The columns that most nodes have, without foreign keys and lists written as text."""
        return [
            column
            for name, column in self.by_name.items()
            if column.usual and self.kinds[name].kind in wanted and not self.kinds[name].refers
            if not is_list(self.kinds[name].spelling)
        ]


def key_of(
    columns: Columns, constrained: Collection[str], usual_key: str, referred: Collection[str]
) -> tuple[str | None, str]:
    """A label's key, and why. Other labels hold copies of the properties `referred`."""
    by_name = columns.by_name
    stored = by_name.get(usual_key)
    if candidates := [column for name, column in by_name.items() if name in constrained]:
        best = min(candidates, key=lambda c: (not c.unique, c is not stored, *_as_key(columns, c)))
        return best.name, "a constraint makes it unique"
    if stored and stored.usual and stored.distinct == 1 and not stored.listed:
        return usual_key, "its values are unique"
    candidates = [
        column
        for column in columns.of_kind("identifier", "number", "category")
        if column.unique
        and (
            columns.kinds[column.name].kind == "identifier"
            or column.serial
            or column.name in referred
        )
    ]
    if candidates:
        best = min(candidates, key=lambda c: (c.name not in referred, *_as_key(columns, c)))
        return best.name, "its values are unique"
    return None, ""


def caption_of(
    columns: Columns, key: str | None, usual_names: Sequence[str]
) -> tuple[tuple[str, ...], str]:
    """The properties that name a label's nodes, and why. `usual_names` are tried first."""
    by_name = columns.by_name
    named = [name for name in usual_names if name in by_name and by_name[name].texts]
    if named and len(usual_names) == 1:
        return (named[0],), "--name-property says so"
    if pair := _personal_name(columns):
        return pair, "a given name and a family name"
    if "name" in named and by_name["name"].usual:
        return ("name",), "by its name"
    if column := _named_like_a_name(columns):
        return (column.name,), "by its name, and its values mostly differ"
    own_key = by_name.get(key or "")
    unnamed = not (own_key and kinds.is_wordy(own_key.texts))
    reading = _reading_like_a_name(columns, own_key) if unnamed else None
    if named and not (reading and by_name[named[0]].distinct <= _RECURRING):
        return (named[0],), "by its name"
    if reading:
        return (reading.name,), f"it is short, and {kinds.NEARLY_UNIQUE}"
    if unnamed and (pair := _kind_and_date(columns, own_key)):
        return pair, "nothing names them, so they go by what they are and when"
    return ((key,), ONLY_THE_KEY) if key else ((), "nothing names them")


def _as_key(columns: Columns, column: Column) -> tuple[bool, bool, float]:
    named = is_named_identifier(column.name)
    return not named, columns.kinds[column.name].kind == "text", column.length


def _personal_name(columns: Columns) -> tuple[str, str] | None:
    usual = {
        "".join(split_name(c.name)): c for c in columns.by_name.values() if c.usual and c.texts
    }
    family = next((column for name, column in usual.items() if name in _FAMILY), None)
    given = usual.get("name") or next((c for name, c in usual.items() if name in _GIVEN), None)
    if family is None or given is None:
        return None
    whole = 2 * sum(" " in text for text in given.texts) > len(given.texts)
    return None if whole else (given.name, family.name)


def _named_like_a_name(columns: Columns) -> Column | None:
    """`productName` on a product comes first, and `contactName` last."""
    own = set(split_name(columns.label))

    def order(column: Column) -> tuple[int, int, float]:
        *before, last = split_name(column.name)
        standing = 0 if {*before} <= own | _OWN else 2 if {*before} & _SOMEONE_ELSES else 1
        ending = next(place for place, word in enumerate(_NAMING) if last.endswith(word))
        return standing, ending, -round(column.distinct, 1)

    candidates = [
        column
        for column in columns.of_kind("text", "identifier", "category")
        if last_word(column.name).endswith(_NAMING) and column.distinct >= _MOST
    ]
    return min(candidates, key=order, default=None)


def _reading_like_a_name(columns: Columns, key: Column | None) -> Column | None:
    """Words come before codes. A code is worth having only where the key is no better."""
    telling_key = key is not None and not key.numeric and not kinds.is_opaque(key.texts)
    fewest = 1 if key is None else _FEWEST_BY_VALUES
    candidates = [
        column
        for column in columns.of_kind("text", "identifier", "category")
        if len(column.texts) >= fewest
        and column.distinct > _MOST
        and 2 <= column.length <= _LONGEST_NAME
        and not column.numeric
        and not kinds.is_opaque(column.texts)
        and (kinds.is_wordy(column.texts) or not telling_key)
    ]
    return min(
        candidates,
        key=lambda c: (not kinds.is_wordy(c.texts), -c.distinct, c.length),
        default=None,
    )


def _kind_and_date(columns: Columns, key: Column | None) -> tuple[str, str] | None:
    """For events. A category that is not called their type serves only if the key is unreadable."""
    unreadable = key is None or kinds.is_opaque(key.texts)
    if key is not None and not unreadable and not key.numeric:
        return None
    categories = [
        column
        for column in columns.of_kind("category")
        if column.texts and (unreadable or last_word(column.name) in _CLASSIFYING)
    ]
    dates = columns.of_kind("date")
    if not categories or not dates:
        return None
    what = min(categories, key=lambda c: (last_word(c.name) not in _CLASSIFYING, c.length))
    return what.name, max(dates, key=lambda column: len(column.cells)).name
