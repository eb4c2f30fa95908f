"""Explained analytics for typed, attributed graphs in Neo4j."""

__version__ = "0.1.0"
