"""The keys of all nodes, and the nodes that the ends of relationships name."""

from collections.abc import Collection, Sequence
from functools import partial
from operator import getitem

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.loading.advice import spelled
from neoanalytics.loading.fields import Role
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.profiles import Profile
from neoanalytics.loading.sheet import TEXT, Problems, flags, joined, listed, quoted

_END_NAMES = {Role.START: "source", Role.END: "target"}
_UNKNOWN = -1


class Keys:
    """Checks keys and resolves ends. Spaces that share a key prefix all theirs: `Movie:7`."""

    def __init__(
        self, nodes: Sequence[Part], existing: Collection[str], problems: Problems
    ) -> None:
        self._nodes, self._problems = nodes, problems
        self._firsts = np.cumsum([0, *(len(part.sheet) for part in nodes)])
        self._stored = pa.array(list(existing), TEXT)
        self._spaces = [part.space(Role.ID) for part in nodes]
        self._written = [part.text(Role.ID) for part in nodes]
        self.keys = joined(self._written)
        self._prefixed = self._spaces_to_prefix()
        if self._prefixed:
            spaces = [space * (space in self._prefixed) for space in self._spaces]
            keys = list(map(_prefixed, self._written, spaces))
            self.keys = joined(keys)
            example = joined(own[:1] for own, space in zip(keys, spaces, strict=True) if space)
            nodes[0].sheet.notes.append(
                "Different kinds of node have the same keys, so these start with their kind: "
                f"{listed(example.drop_null().to_pylist(), 3)}."
            )
        self._check()

    def resolve(self, parts: Sequence[Part], create: bool) -> tuple[Ints, Ints, tuple[str, ...]]:
        """`start`, `end` and `existing`, as in `Tables`. With `create`, `keys` may grow."""
        ends = [(part, role) for role in _END_NAMES for part in parts]
        if create:
            self._create(ends)
        places = np.concatenate([np.zeros(0, np.int32), *self._places(ends)])
        stored = places >= len(self.keys)
        used, renumbered = np.unique(places[stored], return_inverse=True)
        places[stored] = len(self.keys) + renumbered
        start, end = np.split(places, 2)
        return start, end, tuple(self._stored.take(used - len(self.keys)).to_pylist())

    def _spaces_to_prefix(self) -> set[str]:
        """Those that share a key, or whose stored keys have a prefix. `:ID(Space)`s go together."""
        names = list(dict.fromkeys(self._spaces))
        if not any(names):
            return set()
        owner = np.repeat([names.index(space) for space in self._spaces], np.diff(self._firsts))
        first = owner[pc.index_in(self.keys, self.keys).to_numpy()]
        shared = first != owner
        found = {names[entry] for entry in np.union1d(owner[shared], first[shared])}
        found |= {s for s in names if s and pc.any(pc.starts_with(self._stored, f"{s}:")).as_py()}
        for part, keys in zip(self._nodes, self._written, strict=True):
            if part.parent and pc.any(pc.is_in(keys, self._stored)).as_py():
                found.add(part.space(Role.ID))
        marked = {part.space(Role.ID) for part in self._nodes if part.first(Role.ID).is_marked}
        return (found | marked if found else found) - {""}

    def _check(self) -> None:
        first = pc.index_in(self.keys, self.keys).to_numpy()
        empty = flags(self.keys.is_null())
        twice = (first != np.arange(len(first))) & ~empty
        stored = flags(pc.is_in(self.keys, self._stored))
        for part, written, offset in zip(self._nodes, self._written, self._firsts, strict=False):
            rows = slice(offset, offset + len(written))
            add = partial(self._problems.add, part.sheet)
            add(empty[rows], lambda _: "the key is empty.", "Give every node a key.")
            add(
                twice[rows],
                partial(self._duplicate, written, first[rows]),
                _remedy(part, np.flatnonzero(twice[rows]), first[rows] - offset),
            )
            add(
                stored[rows],
                partial(_about, "the key", written, "is in the database already."),
                f"Leave out the nodes that are loaded already, or use {spelled('--replace')}.",
            )

    def _duplicate(self, written: pa.Array, first: Ints, row: int) -> str:
        part = int(np.searchsorted(self._firsts, first[row], side="right")) - 1
        earlier = self._nodes[part].sheet.where(first[row] - self._firsts[part])
        return f"the key {quoted(written[row])} is a duplicate of {earlier}."

    def _find(self, texts: pa.Array, space: str) -> Ints:
        """Each end's place among the keys followed by the stored ones, or `_UNKNOWN`."""
        known = joined([self.keys, self._stored])
        if space:
            if self._spaces.count(space) == 1:  # spares prefixing the keys of every other table
                at = self._spaces.index(space)
                if (places := _index(texts, self._written[at])).min(initial=0) != _UNKNOWN:
                    return places + np.int32(self._firsts[at])
            own = [
                _prefixed(written, other)
                for written, other in zip(self._written, self._spaces, strict=True)
            ]
            rest = known[sum(map(len, own)) :]
            places = _index(_prefixed(texts, space), joined([*own, rest]))
            missing = np.flatnonzero(places == _UNKNOWN)
            loose = _index(texts.take(missing), rest)
            places[missing] = np.where(loose < 0, _UNKNOWN, loose + len(known) - len(rest))
            return places
        places = _index(texts, known)
        if self._prefixed and not any(part.first(Role.ID).is_marked for part in self._nodes):
            missing = np.flatnonzero(places == _UNKNOWN)
            places[missing] = _index(texts.take(missing), joined(self._written))
        return places

    def _places(self, ends: Sequence[tuple[Part, Role]]) -> list[Ints]:
        """All ends of one ID space are looked up together, which hashes the keys once."""
        found: dict[tuple[Part, Role], Ints] = {}
        for space in dict.fromkeys(part.space(role) for part, role in ends):
            group = [(part, role) for part, role in ends if part.space(role) == space]
            texts, rows = zip(*(_coded(part, role) for part, role in group), strict=True)
            stops = np.cumsum(list(map(len, texts)))
            places = np.split(self._find(pa.chunked_array(texts), space), stops[:-1])
            found.update(zip(group, map(getitem, places, rows), strict=True))
        for part, role in ends:
            self._check_ends(part, role, found[part, role])
        return [found[end] for end in ends]

    def _check_ends(self, part: Part, role: Role, places: Ints) -> None:
        if places.min(initial=0) != _UNKNOWN:
            return
        texts, space, name = part.text(role), part.space(role), _END_NAMES[role]
        scope = f" in the ID space {quoted(space)}" * bool(space)
        empty: Bools = flags(texts.is_null())
        add = partial(self._problems.add, part.sheet)
        add(empty, lambda _: f"the {name} is empty.", "Give every relationship both its ends.")
        unknown = (places == _UNKNOWN) & ~empty
        remedy = f"Add the missing nodes, correct the keys, or give {spelled('--create-nodes')}."
        if len(places) and unknown.all() and Profile(texts).is_measured:
            option = spelled(f"--{name}-column")
            remedy = f"That column holds times or amounts. Name another with {option}."
        add(
            unknown,
            partial(_about, f"the {name}", texts, f"is not the key of any node{scope}."),
            remedy,
        )

    def _create(self, ends: Sequence[tuple[Part, Role]]) -> None:
        missing: dict[str, list[pa.Array]] = {}
        for part, role in ends:
            texts = part.text(role).unique().drop_null()
            unknown = self._find(texts, part.space(role)) == _UNKNOWN
            missing.setdefault(part.space(role), []).append(texts.filter(unknown))
        for space, parts in missing.items():
            new = joined(parts).unique()
            shared = len(missing) > 1 or pc.any(pc.is_in(new, self.keys)).as_py()
            new = _prefixed(new, space) if shared else new
            self.keys = joined([self.keys, new])


def _remedy(part: Part, repeats: np.ndarray, first: Ints) -> str:
    """For the rows `repeats`, whose keys the rows `first[repeats]` have: below 0 in other parts.

    A row may be removed only if it says nothing that the earlier one does not.
    """
    earlier = first[repeats]
    if (earlier < 0).any():
        advice = "Give every node a key of its own."
        if part.sheet.title and not part.is_declared:
            advice += " If the files hold different kinds of node, name each as LABEL=FILE."
        return advice
    if all(column.take(repeats).equals(column.take(earlier)) for column in part.sheet.columns):
        return "These rows are exact copies of the earlier ones. Remove them."
    return "The rows with one key differ. Give every node a key of its own."


def _coded(part: Part, role: Role) -> tuple[pa.Array, Ints | slice]:
    """The texts to look up for an end, and each row's. A database's ends come as a dictionary."""
    column = part.column(part.first(role))
    if pa.types.is_dictionary(column.type) and not column.null_count:
        return column.dictionary, column.indices.to_numpy()
    return part.text(role), slice(None)


def _about(subject: str, keys: pa.Array, verdict: str, row: int) -> str:
    return f"{subject} {quoted(keys[row])} {verdict}"


def _prefixed(keys: pa.Array, space: str) -> pa.Array:
    if not space:
        return keys
    return pc.binary_join_element_wise(pa.scalar(space, TEXT), keys, pa.scalar(":", TEXT))


def _index(texts: pa.Array, known: pa.Array) -> Ints:
    return np.asarray(pc.index_in(texts, known, skip_nulls=True).fill_null(_UNKNOWN)).copy()
