"""Which columns of a flat table name things, which describe them, and which belong to the row."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from dataclasses import field as default
from enum import IntEnum
from functools import cache
from itertools import combinations

from neoanalytics.loading.fields import Field, Role
from neoanalytics.loading.headers import CAPTIONS
from neoanalytics.loading.names import is_named_for, label_from, stem
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.flat import hints
from neoanalytics.loading.plan.profiles import Nature, Profile

_COLUMNS_TRIED = 60
_MOST_CATEGORIES = 7
"""A column of so few values, with nothing else to speak for it, sorts the rows into kinds."""
_RECURRING = 0.25
"""The share of rows that must repeat a value before that alone makes things of a column."""
_SHARED_WORDS, _SHARED_NUMBERS = 0.2, 0.5
"""The overlap of two columns of one sort. Numbers need more, since they also meet by chance."""
_PROPER_NAME = re.compile(r"[A-Z]\S* (.* )?[A-Z\d]\S*|\S*[^\W\d]\S*\d\S*")
_PLACES = {"origin", "orig", "departure", "pickup"}


class Evidence(IntEnum):
    """How sure it is that a column names things."""

    NONE = 0
    WEAK = 1
    """Its text recurs, as that of a category does too."""
    FAIR = 2
    """It has many values, or proper names."""
    NAMED = 3
    """It is called by a common noun, such as `customer`."""
    FIRM = 4
    """It is called an id, other columns depend on it, or another names the same things."""


@dataclass(eq=False)
class Thing:
    """A column whose values become nodes."""

    field: Field
    profile: Profile
    evidence: Evidence
    owner: "Thing | None" = None
    """What it belongs to, as a customer belongs to an order. Otherwise that is the row."""
    label: str = ""
    """Things with one label are of one sort. It is empty where nothing tells it."""
    attributes: dict[Field, str] = default(default_factory=dict)
    """The columns that describe it, with the property that each gives."""


@dataclass
class Shape:
    """The plan of one flat table."""

    part: Part
    things: list[Thing]
    key: Field | None = None
    """The column that tells the rows apart, if they are nodes."""
    categories: list[Field] = default(default_factory=list)
    """The columns that stay values of the row, and might have been things."""
    keeps_columns: bool = False
    """Whether the rows keep the columns that describe their things too."""

    @property
    def of_row(self) -> list[Thing]:
        return [thing for thing in self.things if thing.owner is None]

    @property
    def rows_are_ties(self) -> bool:
        """Whether each row is one relationship. Otherwise it is a node."""
        if not self.part.holds_nodes:
            return len(self.of_row) == 2
        whole = all(thing.profile.filled == len(self.part.sheet) for thing in self.of_row)
        return self.key is None and len(self.of_row) == 2 and whole

    @property
    def is_plain(self) -> bool:
        """Whether it is no more than a list of relationships."""
        described = any(thing.attributes for thing in self.things)
        return self.rows_are_ties and len(self.things) == 2 and not described


class Survey:
    """Weighs the columns of one table.

    `stated` has the columns that are things for sure, each with its label or "", and `values`
    those that stay with the row for sure.
    """

    def __init__(self, part: Part, stated: Mapping[Field, str], values: Collection[Field]) -> None:
        self._part, self._stated = part, stated
        named = [f for f in part.properties if f.name and f not in values][:_COLUMNS_TRIED]
        self._fields = [f for f in part.fields if f in named or f in stated]
        self.profiles = {f: Profile(part.column(f)) for f in self._fields}
        self._determines = cache(self._find_dependence)
        self._candidates = [f for f in self._fields if f in stated or self._may_name_things(f)]
        self._keys = [f for f in self._candidates if f in stated or hints.is_key(f.name)]
        self._pairs = [p for p in combinations(self._candidates, 2) if self._are_one_sort(*p)]

    def shape(self, least: Evidence) -> Shape:
        """The plan in which a column needs at least this evidence to name things.

        With `Evidence.WEAK`, such columns are only taken until two name things.
        """
        chosen = set(self._stated)
        shape = self._shape(max(least, Evidence.FAIR), chosen)
        while least == Evidence.WEAK and len(shape.things) < 2 and shape.categories:
            chosen.add(shape.categories[0])
            shape = self._shape(Evidence.FAIR, chosen)
        weak = [thing.profile for thing in shape.things if thing.evidence == Evidence.WEAK]
        if len(weak) == 2 and not self._stated and weak[0].crosses(weak[1]):
            return self._shape(Evidence.FAIR, set())
        return shape

    def stated_shape(self) -> Shape:
        """The plan in which only the stated columns name things."""
        return self._shape(None, set(self._stated))

    def unique_column(self, shape: Shape) -> Field | None:
        """A column of names or codes near the start, which has one for each row."""
        taken = {f for thing in shape.things for f in (thing.field, *thing.attributes)}
        for own in self._fields[: 1 if len(shape.of_row) > 1 else 2]:
            profile = self.profiles[own]
            numbered = hints.is_key(own.name) or is_named_for(own.name, self._part.sheet.title)
            fits = profile.nature == Nature.TEXT or (profile.nature == Nature.WHOLE and numbered)
            whole = profile.distinct == len(self._part.sheet)
            if fits and whole and own not in taken and not hints.is_value(own.name):
                return own
        return None

    def _shape(self, least: Evidence | None, chosen: set[Field]) -> Shape:
        """Columns with more values come first, since only those can determine the others."""
        shape = Shape(self._part, [])
        for own in sorted(self._fields, key=self._precedence):
            owners = [t for t in shape.things if self._determines(t.field, own)]
            owner = min(owners, key=lambda t: self._closeness(t, own), default=None)
            evidence = self._evidence(own, owner)
            if own in chosen or (least and evidence >= least):
                held = owner if owner and own not in self._ends else None
                evidence = max(evidence, Evidence.WEAK)
                shape.things.append(Thing(own, self.profiles[own], evidence, held))
            elif owner:
                owner.attributes[own] = hints.attribute(own.name, owner.field.name)
            elif evidence:
                shape.categories.append(own)
        shape.things.sort(key=lambda thing: self._fields.index(thing.field))
        for thing in shape.things:
            thing.attributes = {
                f: thing.attributes[f] for f in self._fields if f in thing.attributes
            }
        self._label(shape.things)
        return shape

    @property
    def _ends(self) -> list[Field]:
        return [f for f in self._stated if f.role in (Role.START, Role.END)]

    def _precedence(self, own: Field) -> tuple[bool, int, bool, bool]:
        """Of two columns that determine each other, the key comes first, or else the thing."""
        distinct = self.profiles[own].distinct
        keyed = own in self._stated or hints.is_key(own.name)
        for other in self._keys:
            if (
                not keyed
                and self.profiles[other].distinct < distinct
                and self._determines(other, own)
            ):
                distinct = self.profiles[other].distinct  # its further values are slips
        return own not in self._candidates, -distinct, not keyed, not hints.is_thing(own.name)

    def _closeness(self, thing: Thing, own: Field) -> tuple[bool, int]:
        return not hints.describes(own.name, thing.field.name), thing.profile.distinct

    def _may_name_things(self, own: Field) -> bool:
        profile = self.profiles[own]
        if hints.is_value(own.name) or own.kind not in (None, "string", "integer") or own.is_list:
            return False
        if profile.nature == Nature.AMOUNT:
            paired = hints.is_thing(own.name) and hints.has_side(own.name)
            return paired or hints.is_key(own.name)
        return profile.nature in (Nature.TEXT, Nature.WHOLE)

    def _find_dependence(self, thing: Field, own: Field) -> bool:
        if any({thing, own} == set(pair) for pair in self._pairs):
            return False
        named = hints.describes(own.name, thing.name)
        return self.profiles[thing].determines(self.profiles[own], expected=named)

    def _evidence(self, own: Field, owner: Thing | None) -> Evidence:
        if own not in self._candidates:
            return Evidence.NONE
        profile, name = self.profiles[own], own.name
        if owner and not self._stands_apart(own, owner):
            return Evidence.NONE
        if any(own in pair for pair in self._pairs) and not self._pairs_describe(own):
            return Evidence.FIRM
        spelt_out = any(stem(name) in (s := stem(key.name), (*s, "name")) for key in self._keys)
        if not profile.repeats or (spelt_out and own not in self._keys):
            return Evidence.NONE
        if hints.is_key(name) or self._has_dependents(own):
            return Evidence.FIRM
        if hints.is_thing(name) and (profile.nature == Nature.TEXT or not name.endswith("s")):
            return Evidence.NAMED
        if profile.nature != Nature.TEXT or profile.distinct < 2:
            return Evidence.NONE
        proper = profile.distinct > 2 and all(map(_PROPER_NAME.fullmatch, profile.glance))
        proper &= not self._pairs  # too little to break up the ties between two ends
        recurs = profile.repeats >= _RECURRING * profile.filled
        many = profile.distinct > _MOST_CATEGORIES
        return Evidence.FAIR if recurs and (many or proper) else Evidence.WEAK

    def _pairs_describe(self, own: Field) -> bool:
        """Whether it shares its values only with columns that describe other things."""
        partners = [f for pair in self._pairs if own in pair for f in pair if f is not own]
        return all(
            any(
                hints.describes(f.name, t.name) and t is not f and t is not own
                for t in self._candidates
            )
            and not hints.has_side(f.name)
            for f in partners
        )

    def _stands_apart(self, own: Field, owner: Thing) -> bool:
        """Whether a column that depends on a thing may name others, and not just describe it."""
        if self._determines(own, owner.field) or hints.describes(own.name, owner.field.name):
            return False
        partners = [f for pair in self._pairs if own in pair for f in pair if f is not own]
        if any(self._determines(owner.field, partner) for partner in partners):
            return True
        return stem(own.name) != () and (own.name.lower().endswith("id") or self._is_event(owner))

    def _is_event(self, thing: Thing) -> bool:
        """Whether the rows are lines of this thing: it has a time, and they have none."""
        times = [
            f for f, p in self.profiles.items() if p.nature == Nature.TIME or hints.is_time(f.name)
        ]
        dated = all(self._determines(thing.field, time) for time in times)
        return (
            dated
            and not hints.is_thing(thing.field.name)
            and (bool(times) or is_named_for(thing.field.name, self._part.sheet.title))
        )

    def _has_dependents(self, own: Field) -> bool:
        """A number also determines what is worked out from it, so only text speaks for that."""
        profile = self.profiles[own]
        return any(
            profile.determines(theirs)
            for other, theirs in self.profiles.items()
            if other is not own and theirs.distinct <= profile.distinct
            if profile.nature == Nature.TEXT
            or (theirs.nature == Nature.TEXT and profile.repeats >= _RECURRING * profile.filled)
        )

    def _are_one_sort(self, one: Field, other: Field) -> bool:
        first, second = self.profiles[one], self.profiles[other]
        nouns = hints.noun(one.name), hints.noun(other.name)
        sided = hints.has_side(one.name), hints.has_side(other.name)
        alike = any(sided) and (nouns[0] == nouns[1] or not all(nouns))
        keyed = all(hints.is_key(f.name) or hints.is_thing(f.name) for f in (one, other))
        if first.nature != second.nature:
            return False
        if nouns[0] and nouns[0] == nouns[1] and all(sided) and keyed:
            return stem(one.name) != stem(other.name)
        if first.nature != Nature.TEXT and not (alike or self._lead(one, other)):
            return False
        overlap = first.overlap(second)
        if not overlap:
            return False
        if first.nature == Nature.TEXT:
            many = max(first.distinct, second.distinct) > _MOST_CATEGORIES
            copied = 2 * first.loops(second)[0] > min(first.filled, second.filled)
            shared = alike or overlap >= _SHARED_WORDS
            return shared and not copied and (many or first.avoids(second))
        if alike:
            roles = not any(nouns)
            return (keyed and roles) or ((keyed or roles) and first.avoids(second))
        return overlap >= _SHARED_NUMBERS and first.avoids(second, surely=True)

    def _lead(self, one: Field, other: Field) -> bool:
        """Whether two columns of numbers are the first that may name things, and both recur."""
        leading = [one, other] == self._candidates[:2]
        return leading and all(
            2 * profile.repeats > profile.filled and profile.may_be_keys
            for profile in (self.profiles[one], self.profiles[other])
        )

    def _label(self, things: list[Thing]) -> None:
        """Give one label to the things of each sort."""
        sorts = {thing.field: [thing] for thing in things}
        alike = len({hints.noun(end.name) for end in self._ends}) == 1
        for pair in [*self._pairs, *(combinations(self._ends, 2) if alike else ())]:
            if all(f in sorts and not self._stated.get(f) for f in pair):
                merged = [t for t in things if t in sorts[pair[0]] or t in sorts[pair[1]]]
                sorts |= {thing.field: merged for thing in merged}
        taken = set[str]()
        for thing in things:
            sort = sorts[thing.field]
            if thing is sort[0]:
                thing.label = self._stated.get(thing.field) or _label_of(sort, taken)
                taken.add(thing.label)
            else:
                thing.label = sort[0].label
        for one, other in self._pairs:
            for said, rest in ((one, other), (other, one)):
                if self._stated.get(said) and rest in sorts and not self._stated.get(rest):
                    for thing in sorts[rest]:
                        thing.label = self._stated[said]


def _label_of(sort: list[Thing], taken: set[str]) -> str:
    """The noun that the columns of one sort have in common, unless another sort has it."""
    names = [thing.field.name for thing in sort]
    nouns = [noun for noun in map(hints.noun, names) if noun]
    if len(sort) == 1:
        label = "" if names[0].lower() in CAPTIONS else hints.label(names[0])
    elif len(set(nouns)) == 1:
        label = label_from(nouns[0])
    elif len({noun[-1] for noun in nouns}) == 1:
        label = label_from(nouns[0][-1:])
    elif not _PLACES.isdisjoint(stem(names[0]) + stem(names[1])):
        label = "Place"
    else:
        label = next((hints.label(name) for name in names if hints.is_thing(name)), "")
    if label in taken and (not label or sort[0].profile.nature != Nature.TEXT):
        return label_from(stem(names[0])) or names[0]
    return label
