"""The local database: Neo4j Community with Browser, fetched once and run as its own process."""

from neoanalytics.store.local.database import LocalDatabase, Status

__all__ = ["LocalDatabase", "Status"]
