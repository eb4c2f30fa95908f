"""A server's version and edition, and the oldest version that serves."""

import re
from dataclasses import dataclass

import neo4j
from neo4j.exceptions import Forbidden

from neoanalytics import cypher
from neoanalytics.errors import StoreError

OLDEST = (5, 26)
"""Loads need its dynamic labels, and every query its prefix `CYPHER 5`."""


@dataclass(frozen=True)
class Server:
    """What a server says of itself."""

    version: str
    """Such as `5.26.30`, `5.27-aura` or `2026.08.1`."""
    edition: str
    """`community` or `enterprise`, which Aura is too. Empty if this user may not ask."""
    database: str | None
    """The name of the database that answered."""

    @property
    def release(self) -> tuple[int, ...]:
        """The first two numbers of the version. Empty if it has none.

        >>> Server("5.27-aura", "", None).release, Server("2026.08.1", "", None).release
        ((5, 27), (2026, 8))
        """
        numbers = re.search(r"(\d+)\.(\d+)", self.version)
        return tuple(map(int, numbers.groups())) if numbers else ()


def read_server(session: neo4j.Session, where: str) -> Server:
    """Ask in a way that every version understands, and refuse one that is too old."""
    try:
        result = session.run(cypher.clauses("extract/edition"))
        edition = next((row["edition"] for row in result), "")
    except Forbidden:
        result, edition = session.run("RETURN 1"), ""
    summary = result.consume()
    server = Server(summary.server.agent.removeprefix("Neo4j/"), edition, summary.database)
    if server.release and server.release < OLDEST:
        raise too_old(where, f"version {server.version}")
    return server


def too_old(where: str, found: str) -> StoreError:
    return StoreError(
        f"Neo4j at {where} is {found} and neoanalytics needs {OLDEST[0]}.{OLDEST[1]} or later, so "
        "upgrade it, or export its graph and `load` that into the local database."
    )
