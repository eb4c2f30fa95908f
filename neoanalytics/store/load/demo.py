"""Telling whether a database holds nothing but the demo graph."""

import json
from collections import Counter
from typing import Any

from neoanalytics import cypher
from neoanalytics.loading.demo import demo_tables
from neoanalytics.store.connection import Connection
from neoanalytics.store.load import rows


def holds_untouched_demo(connection: Connection) -> bool:
    """Whether every node, label, relationship and value is the demo's, apart from our runs."""
    demo = demo_tables()
    size = len(demo.keys), len(demo.start)
    found = connection.read(cypher.query("write/load_size"), most=max(size) + 1)[0]
    if (found["nodes"], found["relationships"]) != size:
        return False
    nodes = rows.node_rows(demo, slice(0, size[0]))
    relationships = rows.relationship_rows(demo, rows.all_keys(demo), slice(0, size[1]))
    expected = [
        *((sorted(labels), values) for labels, values in zip(*nodes.values(), strict=True)),
        *zip(*relationships.values(), strict=True),
    ]
    stored: list[tuple[Any, ...]] = []
    for labels, properties, outgoing in connection.read(cypher.query("write/load_contents")):
        values = {name: value for name, value in properties.items() if name not in found["owned"]}
        stored.append((sorted(labels), values))
        stored += [(kind, values.get(rows.KEY), end, on_it) for kind, end, on_it in outgoing]
    return Counter(map(_spelled, stored)) == Counter(map(_spelled, expected))


def _spelled(row: tuple[Any, ...]) -> str:
    return json.dumps(row, sort_keys=True, default=str)
