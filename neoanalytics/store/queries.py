"""A user's own read-only Cypher, as a table."""

from collections.abc import Mapping
from typing import Any

import neo4j
from neo4j.graph import Entity, Path

from neoanalytics.errors import InputError, StoreError
from neoanalytics.on_demand import pd
from neoanalytics.store.connection import Connection

_WRITES = "Neo.ClientError.Statement.AccessMode"
_MISTAKES = "Neo.ClientError.Statement."


def frame_of(connection: Connection, text: str, parameters: Mapping[str, Any]) -> "pd.DataFrame":
    """The rows of a query. It runs in a read transaction, so the server refuses any write."""
    if not isinstance(text, str) or not text.strip():
        raise InputError("Give the query as text, such as 'MATCH (n) RETURN count(n) AS nodes'.")
    try:
        columns, records = connection.table(text, parameters)
    except StoreError as error:
        cause = error.__cause__
        if not isinstance(cause, neo4j.exceptions.ClientError):
            raise
        if cause.code == _WRITES:
            raise InputError(
                "`query` only reads, and this query writes. Nothing was changed. Store a result "
                "with `write`, or run the query in Neo4j Browser or through the neo4j driver."
            ) from None
        if str(cause.code).startswith(_MISTAKES):
            raise InputError(f"Neo4j cannot run this query: {cause.message}") from None
        raise
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"A parameter cannot be sent to Neo4j: {error}") from None
    return pd.DataFrame([list(map(_plain, record)) for record in records], columns=columns)


def _plain(value: Any) -> Any:
    """Python's own form of a value, where it has one."""
    if isinstance(value, Entity | dict):
        return {name: _plain(own) for name, own in value.items()}
    if isinstance(value, Path):
        return list(map(_plain, value.nodes))
    if isinstance(value, list):
        return list(map(_plain, value))
    return value.to_native() if hasattr(value, "to_native") else value
