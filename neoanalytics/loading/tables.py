"""A checked property graph as columns: what every reader returns and every loader takes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pyarrow as pa

from neoanalytics.graph.arrays import Ints


@dataclass(frozen=True)
class Step:
    """One line of the plan: how a table was read."""

    table: str
    nodes: int | None
    relationships: int | None
    reading: str


@dataclass(frozen=True, eq=False)
class Tables:
    """n nodes and m relationships. Keys are unique and no relationship dangles.

    A property is one Arrow array, null where missing: string, bool, int64, float64, date32,
    time64, timestamp, or a list of one of these without nulls inside.
    """

    keys: pa.Array
    """(n,) strings, stored as the property `id`."""
    label_sets: tuple[tuple[str, ...], ...]
    label_set: Ints
    """(n,) each node's entry in `label_sets`."""
    node_properties: Mapping[str, pa.Array]
    types: tuple[str, ...]
    kind: Ints
    """(m,) each relationship's entry in `types`."""
    start: Ints
    end: Ints
    """(m,) each: places in `keys`. Place n + i stands for `existing[i]`."""
    relationship_properties: Mapping[str, pa.Array] = field(default_factory=dict)
    existing: tuple[str, ...] = ()
    """When appending: keys of nodes already in the database that relationships refer to."""
    notes: tuple[str, ...] = ()
    """What the reader decided on the user's behalf, such as an encoding or a delimiter."""
    symmetric: tuple[str, ...] = ()
    """The types whose source declared them undirected. Each such tie is stored once."""
    plan: tuple[Step, ...] = ()
    where: Callable[[int], str] | None = None
    """If asked for: the file and line of node i, and for n + i those of relationship i."""
