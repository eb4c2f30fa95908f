"""What a database holds, counted on the server."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from neoanalytics import cypher, progress
from neoanalytics.graph.inventory import Inventory, Labels
from neoanalytics.graph.lens import Sieve
from neoanalytics.graph.model import NO_LABEL, Join, Model
from neoanalytics.graph.projection import Projection
from neoanalytics.methods.projection import choice, edges
from neoanalytics.store import expressions
from neoanalytics.store.census import read_survey, read_tallies
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import Naming
from neoanalytics.store.properties import Neo4jProperties, survey_of, surveys_by_group
from neoanalytics.store.vocabulary import read_label_sets


def read_inventory(
    connection: Connection, naming: Naming, labels: Sequence[str], model: Model
) -> Inventory:
    """The counts of the graph, with the properties of the nodes with any of `labels`."""
    projection = Projection(label=tuple(labels))
    with progress.task("Counting"):
        nodes = read_label_sets(connection, cypher.visible("n"))
        scope = edges.resolve(projection, {label for group in nodes for label in group}, ())
        member = expressions.member(
            "n", replace(scope, sieve=Sieve(model.with_role("bookkeeping")))
        )
        population = choice.Population(model, read_label_sets(connection, member))
        on_nodes = read_survey(connection, f"MATCH (n) WHERE {member}", "labels(n)")
        reserved = Neo4jProperties(connection, naming).reserved()
        encodings, left_out = choice.choose(
            projection, (), lambda *_: survey_of(on_nodes), reserved, population
        )
        tallies = read_tallies(connection, member, encodings)
        relationships = _connections(connection)
        by_type = surveys_by_group(read_survey(connection, "MATCH ()-[n]->()", "type(n)"))
    return Inventory(
        nodes,
        relationships,
        surveys_by_group(on_nodes, _sorted),
        {kind: by_type.get(kind, {}) for _, kind, _ in relationships},
        choice.take_census(projection, population, encodings, tallies, left_out),
    )


def read_joins(connection: Connection, model: Model) -> tuple[Join, ...]:
    """What `joins_of` finds in the whole graph, counted without reading it."""
    order = [*model.with_role("type"), *list(model.labels)[::-1]]
    leaving, arriving = (
        connection.read(cypher.query("extract/joins", arrow=arrow), order=order)
        for arrow in ("-[r]->", "<-[r]-")
    )
    ends = {(row["far"], row["type"], row["near"]): row["nodes"] for row in arriving}
    joins = []
    for start, kind, end, count, pairs, starts in leaving:
        if {start, end}.isdisjoint(model.with_role("bookkeeping")):
            sizes = count, pairs, starts, ends.get((start, kind, end), 1)
            joins.append(Join(start or NO_LABEL, kind, end or NO_LABEL, *sizes))
    return tuple(sorted(joins, key=lambda join: (-join.count, join.type, join.start, join.end)))


def _connections(connection: Connection) -> dict[tuple[Labels, str, Labels], int]:
    counts: Counter[tuple[Labels, str, Labels]] = Counter()
    for start, kind, end, count in connection.read(cypher.query("extract/connections")):
        if kind not in cypher.OWN_TYPES and {*start, *end}.isdisjoint(cypher.OWN_LABELS):
            counts[_sorted(start), kind, _sorted(end)] += count
    return counts


def _sorted(labels: Iterable[str]) -> Labels:
    return tuple(sorted(labels))
