"""The nodes of a graph: keys, display names and labels, in the order of their keys."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from neoanalytics.graph.arrays import Bools, Ints, Objects
from neoanalytics.graph.lookup import find_node, unknown
from neoanalytics.words import noun_of

NO_LABEL = "(no label)"


@dataclass(frozen=True)
class Origin:
    """Which database nodes were read from, in which state, and how they were named."""

    database: str
    stamp: str
    """Changes with every committed write. Compare it; never parse it."""
    key_property: str
    name_properties: tuple[str, ...]
    text_keys: bool
    """Whether every stored key is a string, so that a query can compare it as it is."""


@dataclass(frozen=True, eq=False)
class Nodes:
    """Parallel arrays of length n. A node's *index* is its place in them, and is never shown."""

    keys: Objects
    """Unique strings, sorted, so that no result depends on load order."""
    names: Objects
    """Display names; the key where a node has none."""
    label_sets: tuple[tuple[str, ...], ...]
    label_set: Ints
    """Each node's entry in `label_sets`."""
    ids: Ints | None = None
    """Neo4j's internal ids, for nodes read from it."""
    keyed: Bools | None = None
    """False where a node of Neo4j has no key of its own and goes by its element id."""
    origin: Origin | None = None

    def __len__(self) -> int:
        return len(self.keys)

    def take(self, indices: Ints) -> "Nodes":
        """The nodes at `indices`, which must ascend."""
        return replace(
            self,
            keys=self.keys[indices],
            names=self.names[indices],
            label_set=self.label_set[indices],
            ids=None if self.ids is None else self.ids[indices],
            keyed=None if self.keyed is None else self.keyed[indices],
        )

    def index_of(self, key: str) -> int | None:
        """The node with exactly this key, if there is one."""
        place = bisect_left(self.keys, key)
        return place if place < len(self) and self.keys[place] == key else None

    def find(self, text: object) -> int:
        """The node with this key or name. Raises `NodeLookupError`, with candidates."""
        index = self.index_of(str(text))
        return find_node(self, str(text)) if index is None else index

    def find_all(self, texts: Iterable[object]) -> Ints:
        """`find` for each text, in the order given."""
        return np.array([self.find(text) for text in texts], dtype=np.int64)

    def keys_at(self, indices: Ints | Sequence[int]) -> tuple[str, ...]:
        """The keys of `indices`, as results hold them."""
        return tuple(self.keys[np.asarray(indices, dtype=np.int64)])

    def name_of(self, key: str) -> str:
        """The display name of the node with this key."""
        return str(self.names[self.find(key)])

    def labels_of(self, index: int) -> tuple[str, ...]:
        return self.label_sets[self.label_set[index]]

    def label_of(self, index: int) -> str | None:
        """The label that says what kind of thing a node is, as JSON has it beside `name`."""
        names, kinds = self.types()
        return None if names[kinds[index]] == NO_LABEL else names[kinds[index]]

    def noun(self, indices: Ints | None = None) -> str:
        """What to call one of these nodes, or of all: `customer`, or `node` if they differ."""
        names, kinds = self.types()
        used = np.unique(kinds if indices is None else kinds[indices])
        return noun_of(names[used[0]]) if len(used) == 1 and names[used[0]] != NO_LABEL else "node"

    def label_counts(self) -> dict[str, int]:
        """How many nodes carry each label, commonest first, then by name."""
        counts: dict[str, int] = {}
        sizes = np.bincount(self.label_set, minlength=len(self.label_sets))
        for labels, size in zip(self.label_sets, sizes.tolist(), strict=True):
            for label in labels if size else ():
                counts[label] = counts.get(label, 0) + size
        return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))

    def with_label(self, label: str) -> Bools:
        """Which nodes carry `label`. Raises `InputError` if none does."""
        mask = np.array([label in labels for labels in self.label_sets], dtype=bool)[self.label_set]
        if not mask.any():
            raise unknown("label", label, self.label_counts())
        return mask

    def types(self, priority: Sequence[str] = ()) -> tuple[tuple[str, ...], Ints]:
        """The type names, and each node's entry in them.

        A node's type is its first label in `priority`. Failing that, it is its label that the
        most nodes carry, where a label that every node carries comes last.
        """
        counts = self.label_counts()
        order = [*priority, *sorted(counts, key=lambda label: counts[label] == len(self))]
        chosen = [
            next((label for label in order if label in labels), NO_LABEL)
            for labels in self.label_sets
        ]
        names = tuple(sorted(set(chosen)))
        return names, np.array([names.index(name) for name in chosen], np.int32)[self.label_set]
