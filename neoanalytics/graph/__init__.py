"""Immutable in-memory graphs: nodes, typed relationships, attributes and projections."""
