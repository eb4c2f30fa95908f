"""The labels and relationship types in use, read without a scan."""

from neoanalytics import cypher
from neoanalytics.store.connection import Connection


def read_vocabulary(connection: Connection) -> tuple[list[str], list[str]]:
    """The user's labels and relationship types."""
    labels, types = connection.read(cypher.query("extract/vocabulary"))[0]
    return sorted({*labels} - {*cypher.OWN_LABELS}), sorted({*types} - {*cypher.OWN_TYPES})
