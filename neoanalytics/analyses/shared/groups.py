"""The communities that a user names: in a file or table, by a property, or as egonets."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from neoanalytics.analyses.shared.base import require
from neoanalytics.errors import InputError, NodeLookupError
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Source, Surroundings
from neoanalytics.language.words import counted
from neoanalytics.model.readings import as_lists
from neoanalytics.on_demand import pd
from neoanalytics.options.shared import Given


@dataclass(frozen=True)
class Listing:
    """Memberships as the user wrote them, one a row."""

    communities: Sequence[str]
    nodes: Sequence[str]
    egos: Sequence[str] | None
    """An optional column, for circles whose names repeat between egos."""
    where: Callable[[int], str]
    notes: tuple[str, ...] = ()

    @classmethod
    def read(cls, given: Given) -> "Listing":
        listing = cls._of_mapping(given) if isinstance(given, Mapping) else cls._of_table(given)
        require(len(listing.nodes) > 0, "No communities are given. List at least one member.")
        return listing

    @classmethod
    def _of_mapping(cls, given: Mapping[Any, Iterable[Any]]) -> "Listing":
        pairs = []
        for name, members in given.items():
            require(
                isinstance(members, Iterable) and not isinstance(members, str),
                f"The community {name!r} is {members!r}. Map each community to a list of nodes.",
            )
            rows = [(str(name), str(member)) for member in members]
            require(bool(rows), f"The community {name!r} is empty. Give it members, or remove it.")
            pairs += rows
        names, nodes = [name for name, _ in pairs], [node for _, node in pairs]
        return cls(names, nodes, None, lambda row: f"Community {names[row]!r}")

    @classmethod
    def _of_table(cls, given: "str | os.PathLike[str] | pd.DataFrame") -> "Listing":
        from neoanalytics.loading import read_columns

        require(
            isinstance(given, str | os.PathLike | pd.DataFrame),
            "Give the communities as a file, a DataFrame, or a mapping from names to members.",
        )
        table = read_columns(given, ["community", "node"], optional=["ego"])
        egos = table["ego"] if "ego" in table else None  # noqa: SIM401 (it has no `get`)
        return cls(table["community"], table["node"], egos, table.where, table.notes)

    def ids(self) -> Sequence[str]:
        """Each row's community, told apart by its ego if there is one."""
        if self.egos is None:
            return self.communities
        pairs = zip(self.egos, self.communities, strict=True)
        return [f"{ego}/{name}" if ego else name for ego, name in pairs]

    def keys(self, texts: Sequence[str], nodes: Nodes) -> list[str]:
        """The keys that one of this listing's columns names."""
        found: dict[str, str] = {}
        for row, text in enumerate(texts):
            if text not in found:
                try:
                    found[text] = nodes.keys[nodes.find(text)]
                except NodeLookupError as error:
                    raise NodeLookupError(f"{self.where(row)}: {error}") from None
        return [found[text] for text in texts]

    def located(self, texts: Sequence[str], surroundings: Surroundings) -> list[str]:
        """The same as `keys`, without reading all nodes unless a line has to be blamed."""
        distinct = list(dict.fromkeys(texts))
        try:
            found = dict(zip(distinct, surroundings.locate(distinct), strict=True))
        except NodeLookupError:
            return self.keys(texts, surroundings.nodes())
        return [found[text] for text in texts]

    def only(self, rows: Sequence[int]) -> "Listing":
        """Some rows, without the column of egos."""
        names, nodes = ([column[row] for row in rows] for column in (self.communities, self.nodes))
        return Listing(names, nodes, None, lambda row: self.where(rows[row]), self.notes)


@dataclass(frozen=True)
class Groups:
    """Communities by their members' sorted keys, or egonets by their ego's key alone."""

    ids: Sequence[str]
    keys: Sequence[Sequence[str]]
    egonets: bool = False
    notes: tuple[str, ...] = ()

    @classmethod
    def of_egos(cls, keys: Iterable[str]) -> "Groups":
        egos = list(dict.fromkeys(keys))
        return cls(egos, [(ego,) for ego in egos], egonets=True)

    @classmethod
    def of_pairs(cls, pairs: Iterable[tuple[str, str]], notes: tuple[str, ...] = ()) -> "Groups":
        """From (community, key), in the order in which communities first appear."""
        members: dict[str, set[str]] = {}
        for community, key in pairs:
            members.setdefault(community, set()).add(key)
        return cls(list(members), [sorted(keys) for keys in members.values()], notes=notes)

    @classmethod
    def by_property(
        cls, source: Source, nodes: Nodes, name: str, *, whole_texts: bool = False
    ) -> "Groups":
        """A community for each value of a property, or each item of a list, largest first."""
        values = source.node_values(nodes, name)
        labels = list(map(_labels, values if whole_texts else as_lists(values, nodes, name)))
        unassigned = sum(not some for some in labels)
        if unassigned == len(nodes):
            raise InputError(
                f"No node of the projection has the property {name!r}. "
                "`neoanalytics schema` lists the properties."
            )
        pairs = zip(labels, nodes.keys, strict=True)
        groups = cls.of_pairs((label, key) for some, key in pairs for label in some)
        order = sorted(zip(groups.ids, groups.keys, strict=True), key=lambda g: (-len(g[1]), g[0]))
        note = f"In no community, for lack of {name}: {counted(unassigned, 'node')}."
        return cls([g[0] for g in order], [g[1] for g in order], notes=(note,) * bool(unassigned))

    def partition(self, node_count: int) -> bool:
        """Whether every node of the graph is in exactly one community."""
        if self.egonets or sum(map(len, self.keys)) != node_count:
            return False
        return len({key for keys in self.keys for key in keys}) == node_count


def as_parameter(given: "Given | None") -> str | None:
    """What a result records of the communities: a file's path, else only that some were given."""
    if isinstance(given, str | os.PathLike):
        return os.fspath(given)
    return None if given is None else "(given from Python)"


def _labels(value: Any) -> list[str]:
    if isinstance(value, list | tuple):
        return [label for item in value for label in _labels(item)]
    if value is None or value == "" or value != value:
        return []
    if isinstance(value, bool):
        return [str(value).lower()]
    return [str(int(value) if isinstance(value, float) and value.is_integer() else value)]
