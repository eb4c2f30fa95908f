"""Writing checked tables into Neo4j, so that no failure passes for a finished load."""
