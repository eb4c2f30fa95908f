"""All that talks to Neo4j: connection, extraction, write-back, runs and the local server."""
