"""Tables of nodes in groups that share one space of keys."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading.fields import Field, Role
from neoanalytics.loading.headers import CAPTIONS, KEYS, LABELS
from neoanalytics.loading.names import (
    family,
    is_anonymous,
    is_identifier,
    is_named_for,
    label_from,
    simplified,
    stem,
)
from neoanalytics.loading.options import DEFAULT_LABEL
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import are_counters
from neoanalytics.loading.plan.roles import unique_columns
from neoanalytics.loading.sheet import joined

_MOST_LABELS = 50


@dataclass(eq=False)
class Kind:
    """The tables of one kind of node. No two of its nodes have the same key."""

    parts: list[Part]
    collides: bool = False
    """Whether a node of another kind has one of its keys."""

    @property
    def title(self) -> str:
        return self.parts[0].sheet.title

    @property
    def key(self) -> Field:
        return self.parts[0].first(Role.ID)

    @cached_property
    def keys(self) -> pa.Array:
        return joined(part.text(Role.ID) for part in self.parts)

    @cached_property
    def name(self) -> str:
        """What to call its nodes: as the user or their label does, or else as their table does."""
        first = self.parts[0]
        if stated := self.key.space or first.sheet.given or first.name:
            return stated.split(":")[0] or stated
        if len(self.labels) == 1:
            return next(iter(self.labels))
        keyed = is_anonymous(self.title) and is_identifier(self.key.name)
        words = stem(self.key.name) if keyed else family(self.title)
        return label_from(words, self.key.name) or DEFAULT_LABEL

    @cached_property
    def labels(self) -> set[str]:
        """The labels that its rows state."""
        found = set()
        for part in self.parts:
            marked = [field for field, _ in part.having(Role.LABEL)]
            for field in marked or filter(None, [part.header.find(None, LABELS)]):
                values = part.sample(field)
                few = len(values) <= min(_MOST_LABELS, max(1, len(part.sheet) // 2))
                found |= set(values.to_pylist()) if few else set()
        return found

    def is_named_by(self, column: str) -> bool:
        """Whether a column is called as the table, its label or its own key is."""
        own = self.key.name
        telling = stem(own) and simplified(own) not in (*KEYS, *CAPTIONS)
        if telling and simplified(own) == simplified(column):
            return True
        names = [self.name, *[self.title] * (not is_anonymous(self.title))]
        names += ["_".join(stem(own))] * is_identifier(own)
        return any(is_named_for(column, name) for name in names)

    def values(self, column: str | None) -> pa.Array:
        """A column of all its tables, or the keys."""
        if column is None:
            return self.keys
        fields = [next((f for f in p.fields if f.name == column), None) for p in self.parts]
        return joined(
            part.texts(field) if field else pa.nulls(len(part.sheet), self.keys.type)
            for part, field in zip(self.parts, fields, strict=True)
        )

    @cached_property
    def other_keys(self) -> list[str]:
        """The names of the other columns by which its nodes can be told apart."""
        names = [field.name for field in unique_columns(self.parts[0]) if field.name]
        return [name for name in names if len(self.values(name).unique()) == len(self.keys)]


def find_kinds(parts: Sequence[Part]) -> list[Kind]:
    """Group the tables of nodes. Those that share keys are one kind, unless something denies it."""
    groups: dict[object, Kind] = {}
    for part in parts:
        if part.having(Role.ID) and part.holds_nodes:
            groups.setdefault(_group(part), Kind([])).parts.append(part)
    kinds = list(groups.values())
    while len(kinds) > 1:
        pairs = _collisions(kinds)
        same = next(((a, b) for a, b in pairs if not _differ(a, b, parts)), None)
        if same is None:
            for pair in pairs:
                pair[0].collides = pair[1].collides = True
            break
        kinds = [Kind(same[0].parts + same[1].parts), *(k for k in kinds if k not in same)]
    return kinds


def _group(part: Part) -> object:
    sheet = part.sheet
    if part.is_declared or not sheet.title:
        return part.space(Role.ID)
    return sheet.given or (family(sheet.title), simplified(part.first(Role.ID).name))


def _collisions(kinds: Sequence[Kind]) -> list[tuple[Kind, Kind]]:
    """Each kind that repeats a key of an earlier one, after that one."""
    keys = joined(kind.keys for kind in kinds)
    owner = np.repeat(np.arange(len(kinds)), [len(kind.keys) for kind in kinds])
    first = owner[pc.index_in(keys, keys).to_numpy()]
    pairs = np.unique((first * len(kinds) + owner)[first != owner]).tolist()
    return [(kinds[pair // len(kinds)], kinds[pair % len(kinds)]) for pair in pairs]


def _differ(one: Kind, other: Kind, parts: Sequence[Part]) -> bool:
    """Whether the keys that two tables share belong to different nodes."""
    both = (one, other)
    if one.key.space or other.key.space:
        return True
    if one.name == other.name or any(k.parts[0].is_declared or not k.title for k in both):
        return False
    if any(kind.parts[0].sheet.given for kind in both):
        return True
    if one.labels and other.labels:
        return one.labels.isdisjoint(other.labels)
    if any(is_identifier(kind.key.name) for kind in both):
        named = any(is_named_for(kind.key.name, kind.title) for kind in both)
        return named or simplified(one.key.name) != simplified(other.key.name)
    for kind in both:
        fields = (field for part in parts if part not in kind.parts for field in part.fields)
        if any(kind.is_named_by(field.name) for field in fields):
            return True
    if not all(are_counters(kind.keys) for kind in both):
        return False
    counted = all(pc.any(pc.is_in(kind.keys, pa.array(["0", "1"]))).as_py() for kind in both)
    return counted or one.parts[0].sheet.names != other.parts[0].sheet.names
