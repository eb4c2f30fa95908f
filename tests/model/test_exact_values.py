"""`--where` and `describe` against Cypher's own comparisons, on random values of every kind."""

import random
from datetime import UTC, date, datetime, time, timedelta, timezone

import networkx as nx
import pytest

import neoanalytics as na
from neoanalytics.graph.lens import Lens
from neoanalytics.store import conditions

SIZE = 36
SIGNS = ("=", "<", "<=", ">", ">=")
NOON = datetime(2024, 5, 8, 12, tzinfo=UTC)


def long(rng):
    base = rng.choice([2**53, 1294030472427835393, -(2**62), 2**63 - 4, 4 - 2**63, 0])
    return base + rng.randint(-3, 3)


def moment(rng):
    seconds = rng.choice([0, 1, -43_200, 43_199, -2 * 10**9])
    return NOON + timedelta(seconds=seconds, microseconds=rng.choice([0, 0, 1, 250_000]))


def zoned(rng):
    return moment(rng).astimezone(timezone(timedelta(minutes=rng.choice([0, 330, -480]))))


def row(rng):
    """The true values, and beside them the texts that spell them."""
    own = {
        "whole": long(rng),
        "real": rng.choice([0.1, -2.5, 2.0**53, 1.3e18, 3.0]),
        "day": date(2024, 5, rng.randint(7, 9)),
        "instant": moment(rng),
        "clock": time(rng.choice([0, 9, 23]), 59, 59, rng.choice([0, 500_000])),
        "cents": rng.choice([-250, 0, 2350, 123_456_700]),
        "flag": rng.random() < 0.5,
        "tags": rng.sample(["jazz", "it's", "a, b", "né 🎷"], rng.randint(1, 3)),
    }
    instant, local = own["instant"], own["instant"].astimezone(zoned(rng).tzinfo)
    own["amount"] = own.pop("cents") / 100
    return own | {
        "whole_text": str(own["whole"]),
        "iso": local.isoformat(rng.choice("T ")).replace("+00:00", rng.choice(["Z", "", " UTC"])),
        "american": f"{instant:%m/%d/%Y %I:%M:%S.%f %p}",
        "european": f"{local:%d.%m.%Y %H:%M:%S.%f %z}",
        "clock_text": own["clock"].isoformat(),
        "dollars": f"${own['amount']:,.2f}".replace("$-", "-$"),
        "euros": f"{own['amount']:,.2f} €".translate(str.maketrans(",.", ".,")),
        "barred": "|".join(own["tags"]),
        "quoted": str(own["tags"]),
    }


TRUTH = {
    "whole_text": "whole",
    **dict.fromkeys(("iso", "american", "european"), "instant"),
    "clock_text": "clock",
    **dict.fromkeys(("dollars", "euros"), "amount"),
    **dict.fromkeys(("barred", "quoted"), "tags"),
}


@pytest.fixture
def graphs(db, cypher):
    """The rows, and a ring of them in memory and in Neo4j. Some nodes have no value at all."""
    rng = random.Random(7)
    rows = [row(rng) for _ in range(SIZE)]
    ring = nx.relabel_nodes(nx.circulant_graph(SIZE + 3, [1, 2]), "n{:02}".format)
    nx.set_node_attributes(ring, dict(zip(sorted(ring), rows, strict=False)))
    held = na.from_networkx(ring)
    db.load(held)
    return rows, held, db


def questions(rows, names, each):
    """Conditions as a user types them, each with the same in Cypher and its parameter."""
    rng = random.Random(3)
    for name in names:
        truth = TRUTH.get(name, name)
        for sign in rng.sample(SIGNS, each):
            value = rng.choice(rows)[truth]
            if truth == "tags":
                yield f'{name}="{value[0]}"', "$value IN n.tags", value[0]
            elif truth == "flag":
                yield f"flag={str(value).lower()}", "n.flag = $value", value
            else:
                text = value.isoformat() if hasattr(value, "isoformat") else repr(value)
                # Cypher tells equal instants apart by the names of their zones.
                part = ".epochSeconds * 1000000000 + {0}.nanosecond" if truth == "instant" else ""
                own, bound = (side + part.format(side) for side in (f"n.{truth}", "$value"))
                yield f"{name} {sign} {text}", f"{own} {sign} {bound}", value


def test_a_filter_keeps_what_cypher_does(graphs, cypher):
    rows, held, db = graphs

    def found(condition, **parameters):
        query = f"MATCH (n) WHERE n.id IS NOT NULL AND {condition} RETURN n.id AS id ORDER BY id"
        return [own["id"] for own in cypher(query, **parameters)]

    crossed = [
        (f"real = {2**53 + 1}", "n.real = $value", 2**53 + 1),
        (f"real < {2**53 + 1}", "n.real < $value", 2**53 + 1),
        (f"whole = {2.0**53}", "n.whole = $value", 2.0**53),
        ("dollars >= $23.50", "n.amount >= $value", 23.5),
    ]
    for query, truth, value in [*questions(rows, rows[0], 2), *crossed]:
        expected = found(truth, value=value)
        for graph in (held, db):
            source = graph._source
            kept = source._view(source._stored(), Lens(where=query), whole=False).graph
            assert list(kept.nodes.keys) == expected, query
        assert found(conditions.passes(kept.sieve, "n")) == expected, query


def test_a_description_holds_what_cypher_does(graphs, cypher):
    rows, _, db = graphs
    names = ["whole", "american", "iso", "euros", "quoted"]
    for query, truth, value in questions(rows, names, 1):
        query, truth = f"NOT {query}", f"NOT coalesce({truth}, false)"
        (found,) = db.describe(query=query, rounds=0, attribute=names).communities
        expected = cypher(
            f"MATCH (n) WHERE n.id IS NOT NULL AND {truth} RETURN n.id AS id", value=value
        )
        assert sorted(found.members) == sorted(own["id"] for own in expected), query
        assert sorted(own["n"]["id"] for own in cypher(found.cypher)) == sorted(found.members)


def cliques(name, values):
    graph = nx.ring_of_cliques(len(values), 5)
    nx.set_node_attributes(graph, {node: values[node // 5] for node in graph}, name)
    return na.from_networkx(graph)


def test_long_integers_that_share_a_float_are_told_apart():
    first = 1294030472427835393
    graph = cliques("thread_id", [first, first + 8, first + 10**17])
    assert len(graph.centrality(top=0, where=f"thread_id = {first}").nodes) == 5
    query = f"thread_id = {first + 8}"
    (found,) = graph.describe(query=query, rounds=0, attribute="thread_id").communities
    assert (found.description, len(found.members)) == (query, 5)


def test_a_threshold_that_the_search_finds_means_what_it_says():
    graph = cliques("at", [f"2024-05-08T{hour}:00:00.5" for hour in (10, 14, 18)])
    communities = graph.describe().communities
    assert any(".5" in found.description for found in communities)
    for found in communities:
        kept = graph.centrality(top=0, where=found.description).nodes
        assert sorted(node.id for node in kept) == sorted(found.members)
