"""Seeded multigraphs with every type of property, mixed types and hostile names."""

import random
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone

import pytz
from neo4j.spatial import CartesianPoint, WGS84Point
from neo4j.time import Duration

from neoanalytics.cypher import name
from tests.support.hostile import HOSTILE

PERSON, THING = "Per`son é", "C:\\users"
KNOWS, HAS, LIKES = "KNOWS", "HAS `a.b`", "it's \\u0060"
TAGS, WEIGHT = HOSTILE[2], "w `x"
NAN, INF = float("nan"), float("inf")

VALUES = {
    TAGS: lambda r: r.choices(HOSTILE, k=r.randrange(4)),
    "colour": lambda r: r.choice(HOSTILE[3:6]),
    "flag": lambda r: r.random() < 0.5,
    "flag or text": lambda r: r.choice([True, False, "true", "maybe", 1]),
    "any text": lambda r: r.choice(["a", "b", ["a", "c"], True, [True, False], 3, [1, 2], NAN]),
    "price": lambda r: r.choice([r.randrange(9), r.random() * 9]),
    "wild": lambda r: r.choice([1, 2.5, -3, 0.1, 7, NAN, INF, -INF, 1e300, "n/a", [1.5], True]),
    "huge": lambda r: 2**62 + r.randrange(4) * 700,
    "day": lambda r: date(1960, 1, 1) + timedelta(r.randrange(9000)),
    "when": lambda r: r.choice(
        [
            date(2001, 1, r.randrange(1, 4)),
            datetime(2001, 1, 2, r.randrange(24), 5, 7, 999),
            datetime(1969, 1, 2, r.randrange(24), 0, 1, 5, timezone(timedelta(hours=-5))),
            "yesterday",
        ]
    ),
    "clock": lambda r: time(r.randrange(24), 30, 15, tzinfo=r.choice([None, pytz.FixedOffset(90)])),
    "span": lambda r: Duration(months=r.randrange(3), days=r.randrange(3), seconds=r.randrange(9)),
    "place": lambda r: r.choice(
        [WGS84Point((r.random(), r.random())), CartesianPoint((r.random(), 1.0, r.random()))]
    ),
    "embedding": lambda r: [r.choice([r.random()] * 6 + [NAN, -INF]) for _ in range(3)],
    "ragged": lambda r: r.choice([[r.randrange(5) for _ in range(r.randrange(4))]] * 4 + ["text"]),
}

PROJECTIONS = [
    {},
    {"label": PERSON, "relationship": [KNOWS, LIKES], "attribute": list(VALUES)},
    {"label": [PERSON, THING], "weight": WEIGHT, "attribute": "wild"},
    {
        "via": f"{HAS},~{HAS}",
        "attribute_via": [f"{HAS}.{p}" for p in (TAGS, "wild", "when", "embedding", "any text")],
    },
    {"via": f"{KNOWS},{LIKES}", "relationship": HAS, "weight": WEIGHT, "attribute": "day"},
    {
        "label": PERSON,
        "via": f"{KNOWS},~{KNOWS},{KNOWS}",
        "weight": WEIGHT,
        "attribute_via": [f"{KNOWS},~{KNOWS}.price", f"~{KNOWS},~{KNOWS}.colour"],
    },
    {"relationship": LIKES, "largest_component": True, "attribute": "price"},
    {"label": THING, "signatures": True},
]


@dataclass(frozen=True)
class Messy:
    nodes: dict
    """By key: labels and properties."""
    relationships: list
    """Start key, type, end key and properties."""


def messy_graph(seed, size=36):
    r = random.Random(seed)
    nodes = {}
    for number in range(size):
        labels = r.choice([(PERSON,), (PERSON,), (THING,), (PERSON, THING), ()])
        properties = {prop: make(r) for prop, make in VALUES.items() if r.random() < 0.8}
        key = f"{r.choice(HOSTILE)}{number}"
        nodes[key] = labels, properties | {"id": key, "name": f"node {number}"}
    connected = list(nodes)[3:]
    relationships = []
    for kind, count in ((KNOWS, size + 10), (HAS, size), (LIKES, size // 2)):
        for _ in range(count):
            start = r.choice(connected)
            end = start if r.random() < 0.1 else r.choice(connected)
            for _ in range(r.choice([1, 1, 1, 2])):
                weight = r.choice([0.25, 0.5, 0.7, 2, 3, 0, -1, NAN, "heavy", None])
                relationships.append((start, kind, end, {} if weight is None else {WEIGHT: weight}))
    return Messy(nodes, relationships)


def store(cypher, graph):
    for labels in {labels for labels, _ in graph.nodes.values()}:
        rows = [properties for own, properties in graph.nodes.values() if own == labels]
        spelled = "".join(f":{name(label)}" for label in labels)
        cypher(f"UNWIND $rows AS row CREATE (n{spelled}) SET n = row", rows=rows)
    for kind in {kind for _, kind, _, _ in graph.relationships}:
        cypher(
            "UNWIND $rows AS row MATCH (a {id: row[0]}) MATCH (b {id: row[2]}) "
            f"CREATE (a)-[r:{name(kind)}]->(b) SET r = row[3]",
            rows=[list(row) for row in graph.relationships if row[1] == kind],
        )
