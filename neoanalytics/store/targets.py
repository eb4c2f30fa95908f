"""Finding a result's nodes again when it is written, although Neo4j reuses ids after a delete."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from neoanalytics.errors import GraphChangedError, InputError
from neoanalytics.graph.arrays import Bools, Ints, Objects
from neoanalytics.graph.nodes import Nodes
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import Naming, read_nodes


@dataclass(frozen=True, eq=False)
class Targets:
    """Where each of a result's nodes is now, and what proves that it is still that node."""

    ids: Ints
    """-1 for a node that is gone."""
    keyed: Bools
    witnesses: Objects
    """Its key, or else its name."""
    naming: Naming

    def by_witness(self, rows: Ints) -> Iterator[tuple[str, Ints]]:
        """Cypher for the witness of `n`, with the places in `rows` that it serves, in id order."""
        fragments = self.naming.fragments()
        for witness, chosen in (
            (f"toStringOrNull({fragments['key']})", self.keyed[rows]),
            (f"coalesce(nullIf({fragments['name']}, ''), elementId(n))", ~self.keyed[rows]),
        ):
            places = np.flatnonzero(chosen & (self.ids[rows] >= 0))
            yield witness, places[np.argsort(self.ids[rows[places]], kind="stable")]

    def parameters(self, rows: Ints) -> dict[str, list[object]]:
        return {"ids": self.ids[rows].tolist(), "witnesses": self.witnesses[rows].tolist()}


def locate(
    connection: Connection, naming: Naming, nodes: Nodes, rows: Ints, unchanged: bool
) -> Targets:
    """The targets for `rows` of `nodes`. `unchanged` says that only we wrote since the read."""
    keyed = np.ones(len(nodes), bool) if nodes.keyed is None else nodes.keyed
    witnesses = np.where(keyed, nodes.keys, nodes.plain_names)
    if origin := nodes.origin:
        named_by = origin.name_properties
        naming = Naming(origin.key_property, named_by[0] if len(named_by) == 1 else None)
    if unchanged and nodes.ids is not None:
        return Targets(nodes.ids, keyed, witnesses, naming)
    state = connection.state()
    if origin and origin.database != state[0]:
        raise InputError(
            "This result was computed on another database, or on a graph that has been "
            "replaced since. Compute it again here."
        )
    current = read_nodes(connection, naming, state)
    assert current.ids is not None and current.keyed is not None
    _check_distinguishable(nodes, rows[~keyed[rows]], current)
    places = pd.Index(current.keys, dtype=object).get_indexer(
        pd.Index(nodes.keys[rows], dtype=object)
    )
    found, places = rows[places >= 0], places[places >= 0]
    same = current.keyed[places] == keyed[found]
    for at in np.flatnonzero(same & ~keyed[found]).tolist():
        then, now = found[at], places[at]
        named_alike = current.plain_names[now] == nodes.plain_names[then]
        same[at] = named_alike and current.labels_of(now) == nodes.labels_of(then)
    ids = np.full(len(nodes), -1, np.int64)
    ids[found[same]] = current.ids[places[same]]
    if len(rows) and (ids[rows] < 0).all():
        raise GraphChangedError(
            "None of this result's nodes is in the database, so nothing was written. "
            "Compute it again on the graph that is there now."
        )
    return Targets(ids, keyed, witnesses, naming)


def _check_distinguishable(nodes: Nodes, keyless: Ints, current: Nodes) -> None:
    """A node without a key can be told from a successor at its id only by a unique name."""
    if not len(keyless):
        return
    then, now = Counter(nodes.plain_names), Counter(current.plain_names)
    for name, key in zip(nodes.plain_names[keyless], nodes.keys[keyless], strict=True):
        if name == key or then[name] > 1 or now[name] > 1:
            raise GraphChangedError(
                "The graph changed after this result was computed, and some of its nodes have "
                "neither a key nor a unique name, so nothing was written. Run the command again, "
                "or give --key a property that identifies nodes."
            )
