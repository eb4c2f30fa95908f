"""The labels and relationship types in use."""

from collections import Counter

from neoanalytics import cypher
from neoanalytics.store.connection import Connection


def read_vocabulary(connection: Connection) -> tuple[list[str], list[str]]:
    """The user's labels and relationship types, read without a scan."""
    labels, types = connection.read(cypher.query("extract/vocabulary"))[0]
    return sorted({*labels} - {*cypher.OWN_LABELS}), sorted({*types} - {*cypher.OWN_TYPES})


def read_label_sets(connection: Connection, member: str) -> dict[tuple[str, ...], int]:
    """How many of the nodes `n` that meet the condition `member` carry each set of labels."""
    counts: Counter[tuple[str, ...]] = Counter()
    for labels, count in connection.read(cypher.query("extract/label_sets", member=member)):
        counts[tuple(sorted(labels))] += count
    return dict(sorted(counts.items()))
