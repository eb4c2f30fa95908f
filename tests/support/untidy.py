"""Seeded multigraphs with something to find, and with all that makes a sentence hard to get right.

There are parallel and mutual relationships, loops, a hub, isolated nodes, several labels on a node,
none on another, namesakes, nodes without a key, and missing, mixed and extreme values.
"""

import random
from datetime import date, timedelta

from neoanalytics.cypher import name

CLUBS, SIZE, ITEMS = 4, 14, 24
_CITIES = ("Oslo", "Lima", "Area 51", "O'Fallon")
LENSES = (
    {},
    {"where": "age >= 24 AND NOT city=Lima"},
    {"without": ["Shop", "PAID", "tags"]},
    {"where": "BOUGHT.stars > 1 AND NOT fee > 70", "since": "2020-03", "until": "2021-10-20"},
)


def create(cypher, seed):
    """Create one through `cypher`. Returns the names of four people of a club that lenses keep."""
    rng, people = random.Random(seed), CLUBS * SIZE
    nodes = [_person(rng, place) for place in range(people)]
    nodes += [_item(rng, place) for place in range(ITEMS)]
    nodes += [(["Shop"], {"id": f"s{place}", "name": f"Shop {place}"}) for place in range(3)]
    nodes += [(["Person"], {"id": "alone", "name": "Alone", "age": 30}), ([], {"name": "Nothing"})]
    for labels in {tuple(labels) for labels, _ in nodes}:
        rows = [own | {"place": at} for at, (has, own) in enumerate(nodes) if tuple(has) == labels]
        carried = "".join(f":{name(label)}" for label in labels)
        cypher(f"UNWIND $rows AS row CREATE (n{carried}) SET n = row", rows=rows)
    ties = _dated(random.Random(seed), list(_ties(rng, people)))
    for kind in {kind for kind, *_ in ties}:
        cypher(
            "MATCH (n) WITH n ORDER BY n.place WITH collect(n) AS all UNWIND $rows AS row "
            "WITH all[row[0]] AS a, all[row[1]] AS b, row[2] AS own "
            f"CREATE (a)-[r:{name(kind)}]->(b) SET r = own",
            rows=[list(rest) for own, *rest in ties if own == kind],
        )
    cypher("MATCH (n) REMOVE n.place")
    return [nodes[2 * SIZE + place][1]["name"] for place in range(4)]


def _person(rng, place):
    club, tidy = place // SIZE, place % SIZE < 4
    own = {
        "id": f"p{place}",
        "name": f"Person {place}" if tidy or rng.random() < 0.9 else "Twin",
        "age": 22 + 9 * club + rng.randrange(6),
        "city": _CITIES[club if tidy or rng.random() < 0.9 else rng.randrange(CLUBS)],
        "tags": [f"club{club}", f"tag{rng.randrange(9)}"],
        "joined": date(2010 + 3 * club, 1, 1) + timedelta(rng.randrange(900)),
    }
    if not tidy:
        own = {key: value for key, value in own.items() if key == "name" or rng.random() < 0.93}
    own |= {SIZE + 6: {"age": "unknown"}, 3 * SIZE + 5: {"age": 940}}.get(place, {})
    return ["Person", *rng.choice([[], [], ["Member"], ["Member", "Staff member"]])], own


def _item(rng, place):
    kind = place % CLUBS
    own = {"id": f"i{place}", "name": f"Item {place}", "kind": f"kind {'abcd'[kind]}"}
    return ["Item"], own | ({"price": round(5 + 20 * kind + rng.random(), 2)} if place % 7 else {})


def _dated(rng, ties):
    """Most purchases get a time in seconds, ever more often, and most acquaintances a date."""
    for kind, *_, own in ties:
        if kind == "BOUGHT" and rng.random() < 0.95:
            own["at"] = 1_577_836_800 + int(730 * 86_400 * rng.random() ** 0.6)
        elif kind == "KNOWS" and rng.random() < 0.95:
            own["on"] = date(2020, 1, 1) + timedelta(rng.randrange(730))
    return ties


def _ties(rng, people):
    for a in range(people):
        for b in range(a):
            if rng.random() < (0.45 if a // SIZE == b // SIZE else 0.015):
                for _ in range(rng.choice([1, 1, 1, 2, 4])):
                    yield "KNOWS", *rng.sample([a, b], 2), {"topics": [0.1, rng.random() / 3]}
            if rng.random() < (0.3 if a // SIZE == b // SIZE else 0.01):
                yield "MET", b, a, {}  # from the smaller id, so that its direction means nothing
        if rng.random() < 0.1:
            yield "KNOWS", a, a, {}
        for _ in range(rng.randrange(5)):
            fee = {"fee": rng.randrange(-5, 90)} if rng.random() < 0.8 else {}
            yield "PAID", a, rng.choice([2 * SIZE, rng.randrange(people)]), fee
        for _ in range(40 if a == 2 * SIZE + 1 else rng.randrange(1, 6)):
            item = rng.randrange(2) if a == 2 * SIZE + 1 else rng.randrange(ITEMS // CLUBS)
            yield "BOUGHT", a, people + item * CLUBS + a // SIZE, {"stars": rng.randrange(1, 6)}
    for item in range(1, ITEMS):
        yield "SOLD_BY", people + item, people + ITEMS + item % 3, {}
    yield "KNOWS", people + ITEMS + 4, 0, {}
