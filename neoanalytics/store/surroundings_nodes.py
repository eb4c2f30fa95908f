"""Finding and naming some nodes of a projection, with the keys that they have in the whole."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from neoanalytics import cypher
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.model import Model
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.scope import KeptNodes
from neoanalytics.model.naming import captioned
from neoanalytics.store.connection import Connection
from neoanalytics.store.extraction import check_memory
from neoanalytics.store.failures import TransactionTooLargeError
from neoanalytics.store.node_table import Naming, check_naming, read_nodes
from neoanalytics.store.properties import Neo4jProperties
from neoanalytics.store.scan import integers


class Directory:
    """Remembers the internal ids of the keys that it has handed out. It holds no connection."""

    def __init__(
        self,
        connection: Connection,
        naming: Naming,
        model: Model,
        state: tuple[str, str],
        member: str,
    ) -> None:
        """`member` is the condition on `n` that the projection's nodes meet."""
        self._naming, self._state, self._member = naming, state, member
        self._model = model
        self._shared, unique = _shared_keys(connection, naming)
        self._ids: dict[str, int] = {}
        self._all_keys, self._all_ids = pa.array([], pa.large_string()), np.empty(0, np.int64)
        if naming.key and not unique:
            self.everything(connection)

    def everything(self, connection: Connection) -> Nodes:
        """All nodes of the projection. Their keys are kept packed, as they may go to workers."""
        count = connection.counts().nodes
        check_memory(count, 0, "Name the nodes that you mean by their exact keys")
        nodes = read_nodes(connection, self._naming, self._state)
        check_naming(self._naming, nodes)
        nodes = self._captioned(connection, nodes, whole=True)
        query = cypher.query("extract/node_ids", member=self._member)
        (row,) = connection.read(f"{query}\nRETURN collect(found) AS ids")
        nodes = _split(nodes, integers(row, "ids"))
        self._all_keys = pa.array(nodes.keys, pa.large_string())
        self._all_ids = np.asarray(nodes.ids)
        return nodes

    def locate(self, connection: Connection, names: Sequence[str]) -> list[str]:
        """The keys of the nodes with these keys or names. Exact matches read no other node."""
        texts = [str(name) for name in names]
        wanted = sorted({text for text in texts if self._id_of(text) is None})
        if not wanted:
            return texts
        query = cypher.query(
            "extract/find_members", member=self._member, **self._naming.fragments()
        )
        row = connection.read(query, texts=wanted)[0]
        nodes = _split(self.read(connection, integers(row, "ids")), integers(row, "members"))
        if {*wanted} <= {*nodes.keys, *nodes.plain_names}:
            self.remember(nodes)
        else:
            nodes = self.everything(connection)
        keys = dict(zip(wanted, nodes.keys_at(nodes.find_all(wanted)), strict=True))
        return [keys.get(text, text) for text in texts]

    def ids(self, keys: Sequence[str]) -> Ints:
        """The internal ids of keys that `everything`, `locate` or `remember` has seen."""
        return np.array([self._id_of(key) for key in keys], np.int64)

    def read(self, connection: Connection, ids: Ints) -> Nodes:
        """The nodes `ids`. One that shares its key with any other goes by its element id."""
        nodes = read_nodes(connection, self._naming, self._state, ids)
        twins = [node for key in self._shared.keys() & {*nodes.keys} for node in self._shared[key]]
        if twins:
            nodes = read_nodes(connection, self._naming, self._state, np.append(ids, twins))
            nodes = nodes.take(np.flatnonzero(np.isin(np.asarray(nodes.ids), ids)))
        return self._captioned(connection, nodes, whole=False)

    def remember(self, nodes: Nodes) -> None:
        if not len(self._all_keys):
            self._ids.update(zip(nodes.keys, np.asarray(nodes.ids).tolist(), strict=True))

    def _captioned(self, connection: Connection, nodes: Nodes, *, whole: bool) -> Nodes:
        return captioned(nodes, self._model, Neo4jProperties(connection, self._naming), whole=whole)

    def _id_of(self, key: str) -> int | None:
        place = bisect_left(self._all_keys, key, key=str)
        listed = place < len(self._all_keys) and str(self._all_keys[place]) == key
        return int(self._all_ids[place]) if listed else self._ids.get(key)


def _split(nodes: Nodes, members: Ints) -> Nodes:
    return KeptNodes.split(nodes, np.isin(np.asarray(nodes.ids), members))


def _shared_keys(
    connection: Connection, naming: Naming, ending: str = "", length: int = 0
) -> tuple[dict[str, list[int]], int]:
    """Two nodes for each key that several share, and the number of unique keys.

    Where the server cannot hold all keys at once, it takes them by their endings.
    """
    try:
        query = cypher.query("extract/shared_keys", **naming.fragments())
        shared, unique = connection.read(query, ending=ending, length=length)[0]
        return {key: pair for key, *pair in shared}, unique
    except TransactionTooLargeError:
        if len(ending) < length:
            raise
    query = cypher.query("extract/key_endings", **naming.fragments())
    rows = connection.read(query, ending=ending, length=length)
    parts = [_shared_keys(connection, naming, row["ending"], length + 1) for row in rows]
    return {k: v for shared, _ in parts for k, v in shared.items()}, sum(n for _, n in parts)
