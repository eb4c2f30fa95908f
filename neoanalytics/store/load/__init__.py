"""Writing checked tables into Neo4j, so that no failure passes for a finished load."""

from neoanalytics.store.load.readiness import ensure_ready

__all__ = ["ensure_ready"]
