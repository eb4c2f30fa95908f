"""A result in the form in which it is written back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.nodes import Nodes


@dataclass(frozen=True, eq=False)
class Column:
    """One node property: `na_<run>` when `field` is empty, else `na_<run>_<field>`."""

    field: str
    rows: Ints
    """Indices into the run's nodes, each at most once."""
    values: Any
    """An array or list as long as `rows`. None, NaN and empty lists leave a node without it."""

    @classmethod
    def of_members(
        cls, field: str, groups: Sequence["Group"], ids: Sequence[Any] | None = None
    ) -> "Column":
        """For each member, the list of its groups' `ids`, by default their places."""
        homes: dict[int, list[Any]] = {}
        for place, group in enumerate(groups):
            for member in group.members.tolist():
                homes.setdefault(member, []).append(place if ids is None else ids[place])
        return cls(field, np.fromiter(homes, np.int64), list(homes.values()))


@dataclass(frozen=True, eq=False)
class Group:
    """A community or supernode. Its node also gets `run`, `number` (its place) and `size`."""

    members: Ints
    properties: Mapping[str, Any]
    """Scalars and lists of one type, with a `name` for Browser. None and NaN are left out."""


@dataclass(frozen=True, eq=False)
class Run:
    """Everything that a result writes."""

    name: str
    """The default name, which the user may replace."""
    nodes: Nodes
    columns: Sequence[Column]
    browser: str
    """The file in `cypher/browser/`, without its ending, that draws the run by its default name."""
    groups: Sequence[Group] = ()
    group_label: Literal["NA_Community", "NA_Supernode"] = "NA_Community"
    superedges: Sequence[tuple[int, int, float]] = ()
    """From one group to another, by their places, with a weight."""
    rates: Sequence[float] = ()
    """One for each superedge, or none."""
