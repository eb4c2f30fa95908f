"""The keys that a database already holds."""

from collections.abc import Sequence
from operator import itemgetter

from neoanalytics import cypher
from neoanalytics.errors import InputError
from neoanalytics.store.connection import Connection
from neoanalytics.store.scan import scan

_SEVERAL = -1


def read_keys(connection: Connection) -> dict[str, int]:
    """The internal id of the node with each `id`."""
    query, count = cypher.query("write/load_keys"), connection.counts().nodes
    parts = scan(
        connection, "node", count, lambda at: connection.read(query, spans=at), itemgetter("seen")
    )
    ids: dict[str, int] = {}
    for part in parts:
        for key, found in zip(part["keys"], part["ids"], strict=True):
            ids[key] = _SEVERAL if key in ids else found
    return ids


def read_journal(connection: Connection) -> set[str]:
    """The keys of the nodes that an unfinished load has created."""
    batches = connection.read(cypher.query("write/load_journal"))
    return {key for batch in batches for key in batch["keys"]}


def ids_of(keys: Sequence[str], known: dict[str, int]) -> list[int]:
    """The ids of `keys`. Raises `InputError` unless each names exactly one node."""
    for key in keys:
        if known.get(key, _SEVERAL) == _SEVERAL:
            raise InputError(
                f"{'Several nodes' if key in known else 'No nodes'} in the database have the id "
                f"{key!r}, so the relationships that name it cannot be added. Give exactly one "
                "node that id, and run the command again."
            )
    return [known[key] for key in keys]
