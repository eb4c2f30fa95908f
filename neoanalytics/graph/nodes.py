"""The nodes of a graph: keys, captions and labels, in the order of their keys."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from neoanalytics.graph.arrays import Bools, Ints, Objects
from neoanalytics.graph.finding import find_node
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.memo import Memo
from neoanalytics.graph.mentions import mention
from neoanalytics.graph.model import NO_LABEL, Model
from neoanalytics.graph.text_index import TextIndex, folded, index_entries
from neoanalytics.graph.texts import Texts, taken
from neoanalytics.language.words import clipped, noun_of

__all__ = ["NO_LABEL", "Nodes", "Origin", "Search"]

TEXT_COLUMNS = ("keys", "names", "stored_names", "label_keys")
NUMBER_COLUMNS = ("label_set", "ids", "keyed")
_LONGEST_SHOWN_KEY = 24

Search = Callable[["Nodes", Sequence[str], str], dict[str, Ints]]
"""For each of some properties, those of the nodes in which it reads a text."""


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
    """Parallel arrays of length n. A node's *index* is its place in them, and is never shown.

    In a large graph, packed `Texts` stand in for the arrays of strings.
    """

    keys: Objects
    """Unique strings, sorted, so that no result depends on load order."""
    names: Objects
    """Captions, as JSON has them. Text for people takes `shown`."""
    label_sets: tuple[tuple[str, ...], ...]
    label_set: Ints
    """Each node's entry in `label_sets`."""
    ids: Ints | None = None
    """Neo4j's internal ids, for nodes read from it."""
    keyed: Bools | None = None
    """False where a node of Neo4j has no key of its own and goes by its element id."""
    origin: Origin | None = None
    stored_names: Objects | None = None
    """Each node's `name` or `title`, else its key, if any caption is something else."""
    label_keys: Objects | None = None
    """For a node that is not `keyed`, the value of its label's key if that is unique, else ''."""
    model: Model = field(default_factory=Model)
    search: Search | None = None
    """Asks the source about properties that are not held here. It stays behind in a pickle."""
    memo: Memo = field(default_factory=Memo, repr=False)

    def __post_init__(self) -> None:
        basis = (getattr(self, name) for name in (*TEXT_COLUMNS, "label_set"))
        object.__setattr__(self, "memo", self.memo.about(*basis))

    def __len__(self) -> int:
        return len(self.keys)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"search": None}

    def take(self, indices: Ints) -> "Nodes":
        """The nodes at `indices`, which must ascend."""
        present = {name: getattr(self, name) for name in (*TEXT_COLUMNS, *NUMBER_COLUMNS)}
        return replace(self, **{n: taken(c, indices) for n, c in present.items() if c is not None})

    def unpacked(self) -> Self:
        """The same nodes with arrays of strings, for work that goes through them all."""
        texts = {name: getattr(self, name) for name in TEXT_COLUMNS}
        return replace(self, **{n: c[:] for n, c in texts.items() if isinstance(c, Texts)})

    @property
    def plain_names(self) -> Objects:
        """What `name` or `title` holds, else the key."""
        return self.names if self.stored_names is None else self.stored_names

    def folded(self, column: str) -> Objects:
        """`keys`, `names` or `plain_names` without case and accents."""
        return Texts.of(folded(Texts.of(getattr(self, column)).arrow()))[:]  # type: ignore[no-any-return]

    def index(self, column: str) -> TextIndex:
        """The index of `keys`, `names`, `plain_names` or `label_keys`."""
        texts = getattr(self, column)
        name = ["index", "names" if texts is self.names else column]
        return TextIndex(
            texts, self.memo.value(name, lambda: index_entries(texts, self.memo.scratch()))
        )

    def index_of(self, key: str) -> int | None:
        """The node with exactly this key, if there is one."""
        place = bisect_left(self.keys, key)
        return place if place < len(self) and self.keys[place] == key else None

    def find(self, text: object) -> int:
        """The node that `text` names. Raises `NodeLookupError`, with candidates."""
        index = self.index_of(str(text))
        return find_node(self, str(text)) if index is None else index

    def find_all(self, texts: Iterable[object]) -> Ints:
        """`find` for each text, in the order given."""
        return np.array([self.find(text) for text in texts], dtype=np.int64)

    def keys_at(self, indices: Ints | Sequence[int]) -> tuple[str, ...]:
        """The keys of `indices`, as results hold them."""
        return tuple(self.keys[np.asarray(indices, dtype=np.int64)])

    def name_of(self, key: str) -> str:
        """The caption of the node with this key."""
        return str(self.names[self.find(key)])

    def shown(self, indices: Ints | Sequence[int], *, labelled: bool | None = None) -> list[str]:
        """Captions for people: equal ones told apart, and a bare number after its label.

        Each also gets its label if `labelled`, or by default if they are of several.
        """
        places = [int(index) for index in indices]
        if labelled is None:
            labelled = len({self.label_of(index) for index in places}) > 1
        texts = [self._shown(index, labelled) for index in places]
        mention(self, places, texts)
        return texts

    def shown_of(self, key: str) -> str:
        """The node with this key, as `shown` has it alone."""
        return self.shown([self.find(key)], labelled=False)[0]

    def own_key(self, index: int) -> str | None:
        """What identifies a node in the graph's own terms, which an element id does not."""
        if self.keyed is None or self.keyed[index]:
            return str(self.keys[index])
        return None if self.label_keys is None else self.label_keys[index] or None

    def labels_of(self, index: int) -> tuple[str, ...]:
        return self.label_sets[self.label_set[index]]

    def label_of(self, index: int) -> str | None:
        """The label that says what kind of thing a node is, as JSON has it beside `name`."""
        label = self.main_labels[self.label_set[index]]
        return None if label == NO_LABEL else label

    @cached_property
    def main_labels(self) -> tuple[str, ...]:
        """For each of `label_sets`, the label that says what its nodes are."""
        if self.model.labels:
            return tuple(map(self.model.main, self.label_sets))
        order = list(self.label_counts())
        return tuple(next((x for x in order if x in own), NO_LABEL) for own in self.label_sets)

    def of_main(self, label: str) -> Bools:
        """Which nodes have `label` as their main one."""
        return np.array([main == label for main in self.main_labels], bool)[self.label_set]

    def noun(self, indices: Ints | None = None) -> str:
        """What to call one of these nodes, or of all: `customer`, or `node` if they differ."""
        sizes = self.set_sizes
        if indices is not None:
            sizes = np.bincount(self.label_set[np.asarray(indices, np.int64)])
        labels = {self.main_labels[entry] for entry in np.flatnonzero(sizes)}
        return noun_of(labels.pop()) if len(labels) == 1 and NO_LABEL not in labels else "node"

    @cached_property
    def set_sizes(self) -> Ints:
        """How many nodes have each of `label_sets`."""
        sets = len(self.label_sets)
        return self.memo.value("sizes", lambda: np.bincount(self.label_set, minlength=sets))

    def label_counts(self) -> dict[str, int]:
        """How many nodes carry each label, commonest first, then by name."""
        counts: dict[str, int] = {}
        for labels, size in zip(self.label_sets, self.set_sizes.tolist(), strict=True):
            for label in labels if size else ():
                counts[label] = counts.get(label, 0) + size
        return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))

    def carrying(self, labels: Iterable[str]) -> Bools:
        """Which nodes carry any of `labels`. `NO_LABEL` stands for having none."""
        wanted = set(labels)
        sets = [not wanted.isdisjoint(own or (NO_LABEL,)) for own in self.label_sets]
        return np.array(sets, dtype=bool)[self.label_set]

    def with_label(self, label: str) -> Bools:
        """Which nodes carry `label`. Raises `InputError` if none does."""
        mask = self.carrying([label])
        if not mask.any():
            raise unknown("label", label, self.label_counts())
        return mask

    def types(self, priority: Sequence[str] = ()) -> tuple[tuple[str, ...], Ints]:
        """The type names, and each node's entry in them."""
        names, of_set = self.set_types(priority)
        return names, of_set[self.label_set]

    def set_types(self, priority: Sequence[str] = ()) -> tuple[tuple[str, ...], Ints]:
        """The type names, and the entry in them of each of `label_sets`.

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
        return names, np.array([names.index(name) for name in chosen], np.int32)

    @cached_property
    def _captions(self) -> TextIndex:
        return self.index("names")

    @cached_property
    def _known_twins(self) -> dict[str, Counter[str | None]]:
        return {}

    def _twins(self, name: str) -> Counter[str | None]:
        """If several nodes have this caption, how many of each label do."""
        if name not in self._known_twins:
            rows = self._captions.equal(name)
            self._known_twins[name] = Counter(map(self.label_of, rows if len(rows) > 1 else ()))
        return self._known_twins[name]

    def _shown(self, index: int, labelled: bool) -> str:
        name, label = str(self.names[index]), self.label_of(index)
        twins, name = self._twins(name), clipped(name)
        if label and name.isdigit():
            name = f"{label} {name}"
        said = label is None or name.startswith((f"{label} ", f"{label}:"))
        marks = [str(label)] if not said and (labelled or twins[label] == 1) else []
        if twins[label] > 1 or (twins and label is None):
            key = self.own_key(index)
            brief = key is not None and (len(key) <= _LONGEST_SHOWN_KEY or self.ids is None)
            marks.append(clipped(str(key)) if brief or self.ids is None else f"#{self.ids[index]}")
        return f"{name} ({', '.join(marks)})" if marks else name
