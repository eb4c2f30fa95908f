"""A projection's counts and statistics, aggregated on the server so that no value travels."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import neo4j
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics import cypher
from neoanalytics.graph.encoding import LARGEST, Encoding, Survey, Tally, TokenTally
from neoanalytics.graph.inventory import Census
from neoanalytics.graph.model import Model
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.scope import Path, Scope, reverse
from neoanalytics.methods.projection import choice, edges
from neoanalytics.methods.projection.matrix import number_tally, unread_tally
from neoanalytics.methods.weights import Weighing
from neoanalytics.store import expressions
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import Naming
from neoanalytics.store.properties import (
    Neo4jProperties,
    by_expression,
    survey_of,
    survey_parameters,
)
from neoanalytics.store.vocabulary import read_label_sets, read_vocabulary


def read_survey(
    connection: Connection, match: str, group: str = "0", **wanted: Any
) -> list[neo4j.Record]:
    """The records of the query `survey` for what `match` binds to `n`."""
    query = cypher.query("extract/survey", match=match, group=group)
    return connection.read(query, **survey_parameters(**wanted))


def read_census(
    connection: Connection,
    naming: Naming,
    projection: Projection,
    scope: Scope,
    types: Sequence[str],
    model: Model,
) -> Census:
    """The attributes of the nodes in `scope`."""
    member = expressions.member("n", scope)
    reserved = Neo4jProperties(connection, naming).reserved()

    def survey(path: Path, names: tuple[str, ...]) -> Survey:
        holder = expressions.starts("n", reverse(path)) if path else member
        match = f"MATCH (n) WHERE {holder}"
        return survey_of(
            read_survey(connection, match, names=names, skipped=choice.unread(reserved, model))
        )

    population = choice.Population(model, read_label_sets(connection, member))
    encodings, left_out = choice.choose(projection, types, survey, reserved, population)
    tallies = read_tallies(connection, member, encodings)
    return choice.take_census(projection, population, encodings, tallies, left_out)


def read_tallies(connection: Connection, member: str, encodings: Sequence[Encoding]) -> list[Tally]:
    """The statistics of each encoding over the nodes `n` that meet the condition `member`."""
    found: dict[int, Tally] = {id(e): unread_tally(e) for e in encodings if e.kind == "embedding"}
    counted = [encoding for encoding in encodings if id(encoding) not in found]
    for value, group in by_expression(counted, gather=True).items():
        binary = group[0].is_binary()
        file = "extract/token_tally" if binary else "extract/number_tally"
        query = cypher.query(file, member=member, value=value)
        by_name = defaultdict(list)
        for row in connection.read(query, names=[e.property for e in group], largest=LARGEST):
            by_name[row["name"]].append(row)
        for encoding in group:
            found[id(encoding)] = (_tokens if binary else _numbers)(by_name[encoding.property])
    return [found[id(encoding)] for encoding in encodings]


def estimate_paths(connection: Connection, path: Path) -> float:
    """About how many paths of two or more steps there are, from the degrees where steps meet."""
    estimate = 0.0
    for place, (step, following) in enumerate(pairwise(path)):
        query = cypher.query(
            "extract/step_pairs",
            arriving=expressions.pattern("n", reverse((step,))),
            leaving=expressions.pattern("n", (following,)),
        )
        singles, pairs = connection.read(query)[0]
        estimate = pairs * (estimate / max(singles, 1) if place else 1)
    return estimate


def holds_numbers(connection: Connection, projection: Projection, model: Model) -> bool:
    """Whether `--weight` is a property that the links store as numbers, and never spell."""
    scope = edges.resolve(projection, *read_vocabulary(connection), model.symmetric)
    query = cypher.query(
        "extract/weight_forms", types=expressions.types_of(edges.followed_types(scope))
    )
    numbers, texts = connection.read(query, name=projection.weight)[0]
    return bool(numbers and not texts)


def read_weighing(connection: Connection, scope: Scope, name: str) -> Weighing:
    types = expressions.types_of(edges.followed_types(scope))
    query = cypher.query("extract/weight_tally", types=types)
    return Weighing.of(name, "largest", *connection.read(query, name=name, largest=LARGEST)[0])


def _tokens(rows: list[neo4j.Record]) -> Tally:
    by_any = {row["any"]: (row["texts"], row["counts"]) for row in rows}
    texts, counts = by_any.get(False, ([], []))
    array = pa.array(texts, pa.large_string())
    order = pc.sort_indices(array).to_numpy()
    holders = by_any[True][1][0] if by_any else 0
    return TokenTally(array.take(order), np.array(counts, np.int64)[order], holders)


def _numbers(rows: list[neo4j.Record]) -> Tally:
    places, counts = (
        np.array([row[name] for row in rows], np.int64) for name in ("place", "count")
    )
    names = "low", "high", "mean", "deviation"
    statistics = (np.array([row[name] for row in rows], np.float64) for name in names)
    return number_tally(places, counts, *statistics)
