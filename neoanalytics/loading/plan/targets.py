"""What a column refers to: a kind of node, by its key or by another unique column."""

from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading.advice import Option, spelled
from neoanalytics.loading.fields import Field, Role
from neoanalytics.loading.names import family, is_identifier, is_role, simplified, stem
from neoanalytics.loading.numbers import without_point_zero
from neoanalytics.loading.options import Reading
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import MOST, are_counters, share
from neoanalytics.loading.plan.kinds import Kind
from neoanalytics.loading.sheet import listed, quoted

NONE, NEW = "none", "new"
"""What `--foreign-key` takes in place of a table: no table at all, or nodes of their own."""

_SHORTEST_ROOT = 4


@dataclass(frozen=True)
class Target:
    kind: Kind
    column: str | None = None
    """Unless it is the key."""

    def __str__(self) -> str:
        return self.kind.name + (f" by {self.column}" if self.column else "")

    def share_of(self, values: pa.Array) -> float:
        return share(values, self.kind.values(self.column))

    def keys_of(self, texts: pa.Array) -> pa.Array:
        """The keys of the nodes that `texts` name, null where they name none."""
        known = self.kind.values(self.column)
        places = pc.index_in(texts, known)
        if places.null_count > texts.null_count:
            places = pc.coalesce(places, pc.index_in(without_point_zero(texts), known))
        return self.kind.keys.take(places)


Meaning = Target | str | None
"""What an end refers to: a table's nodes, the label of nodes that no table lists, or any node."""


def option_for(part: Part, field: Field, target: Target | str) -> Option:
    """The `--foreign-key` that makes a column refer to `target`."""
    if isinstance(target, Target):
        target = ".".join(filter(None, [target.kind.title or target.kind.name, target.column]))
    return "--foreign-key", ".".join(filter(None, [part.sheet.title, field.name])) + f"={target}"


def stated_columns(parts: Sequence[Part], reading: Reading) -> dict[Field, str]:
    """The columns that a database or `--foreign-key` names, each with what it is to refer to."""
    found = {field: field.refers for part in parts for field in part.fields if field.refers}
    for entry in reading.foreign_key:
        column, _, target = entry.rpartition("=")
        names = {f: f"{part.sheet.title}.{f.name}" for part in parts for f in part.fields}
        fields = [field for field, name in names.items() if column in (name, field.name)]
        if not fields:
            raise InputError(
                f"{spelled('--foreign-key')} is {quoted(entry)}, but no table has such a column. "
                f"Give TABLE.COLUMN=TABLE, with one of {listed(list(names.values()), 20)}."
            )
        found |= dict.fromkeys(fields, target)
    return found


def stated_target(text: str, kinds: Sequence[Kind]) -> Target:
    """The table, or table and column, that the user named."""
    for kind in sorted(kinds, key=lambda kind: kind.title != text):
        for name in (kind.title, kind.name):
            column = text.removeprefix(f"{name}.")
            if text == name or (column != text and column == kind.key.name):
                return Target(kind)
            if column != text and column in kind.other_keys:
                return Target(kind, column)
    raise InputError(
        f"{spelled('--foreign-key')} refers to {quoted(text)}, which is neither a table of nodes "
        "nor a column that tells its rows apart. "
        f"Choose among {listed([*(k.title for k in kinds), NONE, NEW])}."
    )


def named_target(part: Part, field: Field, kinds: Sequence[Kind]) -> Target | None:
    """The kind that a column is named for, if it has most of the column's values."""
    named = [kind for kind in kinds if kind.is_named_by(field.name)]
    if field.role == Role.ID:
        named = [kind for kind in named if part not in kind.parts]
    if not named:
        return None
    values = part.sample(field)
    named.sort(key=lambda kind: (-len(family(kind.title)), not _owns_its_key(kind)))
    for kind in named:
        if Target(kind).share_of(values) >= MOST:
            return Target(kind)
    others = [target for kind in named for target in by_other_columns(field, values, kind)]
    return next((target for target in others if not _is_itself(part, field, target)), None)


def by_other_columns(field: Field, values: pa.Array, kind: Kind) -> list[Target]:
    """The unique columns, besides the key, that have most of `values`; the fullest first."""
    names = kind.other_keys
    if are_counters(values):
        names = [n for n in names if is_identifier(n) or simplified(n) == simplified(field.name)]
    shares = {Target(kind, name): Target(kind, name).share_of(values) for name in names}
    return sorted((t for t in shares if shares[t] >= MOST), key=lambda target: -shares[target])


def unnamed_target(part: Part, field: Field, kinds: Sequence[Kind]) -> Target | None:
    """The kind that has every value of a column which is not named for it.

    Numbers are in many tables by chance, so they also need a hint: a role such as `parent`
    for the column's own table, or the root of another table's name, as `shipVia` has.
    """
    own = [kind for kind in kinds if part in kind.parts]
    if len(kinds) == len(own) and not is_role(field.name):
        return None
    values = part.sample(field)
    if not len(values):
        return None
    targets = []
    if is_role(field.name) and own:
        first = part.fields[0]
        also = first.role != Role.ID and first.name in own[0].other_keys
        targets = [Target(own[0]), *[Target(own[0], first.name)] * also]
    if are_counters(values):
        if len(stem(field.name)) > 1 and not is_identifier(field.name):
            targets = targets if stem(field.name)[-1] in ("to", "by") else []
        elif not is_identifier(field.name) and stem(field.name) != ("parent",):
            targets = targets if part.column(field).null_count else []
        targets += [Target(k) for k in kinds if _shares_a_root(field, k, values) and k not in own]
    elif len(values) > 1 or is_identifier(field.name):
        targets += [Target(kind) for kind in kinds if kind not in own]
    whole = [t for t in targets if t.share_of(values) == 1 and not _is_itself(part, field, t)]
    return whole[0] if len(whole) == 1 or (whole and whole[0].kind in own) else None


def _owns_its_key(kind: Kind) -> bool:
    return stem(kind.key.name)[-1:] in [(), (kind.name.lower(),)]


def _shares_a_root(field: Field, kind: Kind, values: pa.Array) -> bool:
    words = stem(field.name)
    rooted = any(len(w) >= _SHORTEST_ROOT and kind.name.lower().startswith(w) for w in words)
    pointed = is_identifier(field.name) or words[-1:] in [("via",), ("by",), ("to",)]
    return rooted and pointed and 2 * len(values) >= min(len(kind.keys), 100)


def _is_itself(part: Part, field: Field, target: Target) -> bool:
    """Whether a column only repeats its own rows' keys."""
    if part not in target.kind.parts:
        return False
    return bool(target.keys_of(part.texts(field)).equals(part.text(Role.ID)))
