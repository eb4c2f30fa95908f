"""Millions of relationships: extraction, profiles, centrality and write-back, beside GDS."""

from functools import partial
from itertools import count
from unittest.mock import patch

import neo4j
import numpy as np

import neoanalytics as na
from benchmarks.gds import server_with_gds
from benchmarks.harness import SPEED_COLUMNS, Section, faster, interleaved, seconds, within
from benchmarks.processes import command, own_home, peak_bytes
from neoanalytics.loading.generators import power_law
from neoanalytics.model.joins import doubts_of
from neoanalytics.model.naming import captioned
from neoanalytics.parallel import cores
from neoanalytics.store import relationships
from neoanalytics.store.sampling import read_model

NODES, RELATIONSHIPS = 200_000, 1_000_000
CONTRIBUTION = ("centrality", "--measure", "contribution")

_SAMPLE = 4_000
_FIRST_STEP = """
UNWIND $ids AS wanted MATCH (a) WHERE id(a) = wanted
CALL (a) {
  MATCH (a)-[r]->(b) RETURN r, b, type(r) AS first UNION ALL
  MATCH (a)<-[r]-(b) RETURN r, b, '~' + type(r) AS first
}"""
_MATCHED = """
CALL (r, b) {
  RETURN '' AS way, '' AS second UNION ALL
  MATCH (b)-[s]->() WHERE s <> r RETURN ',' AS way, type(s) AS second UNION ALL
  MATCH (b)<-[s]-() WHERE s <> r RETURN ',~' AS way, type(s) AS second
}
WITH wanted, first, way, second, count(*) AS paths
RETURN wanted, collect(first + way + second) AS sequences, collect(paths) AS counts
"""
_NESTED = """
CALL (r, b) {
  RETURN '' AS way, '' AS second, 1 AS paths UNION ALL
  MATCH (b)-[s]->() WHERE s <> r RETURN ',' AS way, type(s) AS second, count(*) AS paths UNION ALL
  MATCH (b)<-[s]-() WHERE s <> r RETURN ',~' AS way, type(s) AS second, count(*) AS paths
}
WITH wanted, first + way + second AS sequence, sum(paths) AS paths
RETURN wanted, collect(sequence) AS sequences, collect(paths) AS counts
"""
_ROWS = "MATCH (a)-[r]->(b) RETURN id(a) AS start, type(r) AS type, id(b) AS end"


def run() -> list[Section]:
    with own_home() as home, server_with_gds(home) as local, na.connect() as db:
        loads = [_load(db, 1)]
        login = str(local.status().uri), ("neo4j", local.password())
        with neo4j.GraphDatabase.driver(
            login[0], auth=login[1], notifications_min_severity="OFF"
        ) as driver:
            rows = [*_extraction(db, driver), *_profiles(db, driver)]
            whole = seconds(partial(command, *CONTRIBUTION))
            to_df = partial(driver.execute_query, _ROWS, result_transformer_=neo4j.Result.to_df)
            reading = seconds(to_df, repeats=1, warm=False)
            work = "The whole command `centrality --measure contribution`"
            rows.append(faster(work, whole, "the driver's `to_df()`, a row each", reading, 8))
            rows += [_modelling(db, whole), _betweenness(db, driver), *_writing(db, driver)]
        sizes = [["1M", f"{loads[0]:.0f} s", *_costs(whole, home)]]
        loads.append(_load(db, 10))
        larger = seconds(partial(command, *CONTRIBUTION))
        rows.append(within("The whole command on 10M", larger, "itself on 1M", whole, 12))
        sizes.append(["10M", f"{loads[1]:.0f} s", *_costs(larger, home)])
    return [
        Section(
            "A million relationships, beside GDS",
            "`power_law` with 200k nodes and 1M relationships of 10 types (10M: ten times both). "
            "GDS 2.13.9 runs on the same server, on all cores. The server is warm, and there is "
            "no snapshot yet. Times are medians of three to nine runs, which take turns for "
            "extraction and writing; baselines that take over 10 s run once. The "
            "first row covers relationships, from the query to sorted index arrays; the second is "
            "the route for graphs with many types or a type of over 300,000. Nodes' keys "
            "and names, which GDS does not read, count in the rows that include extraction. "
            f"Cypher's profiles are those of {_SAMPLE:,} random nodes, scaled up and checked "
            "equal to ours. The model's time is that of sampling, inferring and naming, measured "
            "by itself. Betweenness includes our extraction, but not GDS's projection. Both "
            "sides write to nodes that lack the property, which is removed again in between. "
            "Where the nodes hold the same scores already, Neo4j stores nothing, and sending them "
            "is what remains.",
            SPEED_COLUMNS,
            rows,
        ),
        Section(
            "Loading and memory",
            "The same graphs: `load` into the local database, then whole commands. The target for "
            "the client's peak memory during `centrality` is 2 GB.",
            ("Relationships", "Load", "`centrality`", "Peak memory", "Met", "`abstract`, mapped"),
            sizes,
        ),
    ]


def _load(db: na.Database, factor: int) -> float:
    tables = power_law(NODES * factor, RELATIONSHIPS * factor)
    return seconds(lambda: db.load(tables, replace=True), repeats=1, warm=False)


def _costs(whole: float, home: object) -> list[object]:
    peak = peak_bytes(*CONTRIBUTION)
    cached = seconds(partial(command, "abstract", "--ego", "node 1", cache=home), repeats=1)
    return [f"{whole:.1f} s", f"{peak / 1e9:.2f} GB", peak < 2e9, f"{cached:.1f} s"]


def _modelling(db: na.Database, whole: float) -> list[object]:
    source, graph = db._source, db._source.typed_graph()

    def model() -> None:
        inferred = read_model(source.connection, source.naming, graph.nodes)
        captioned(graph.nodes, inferred, source.properties(), whole=True).shown(range(10))
        doubts_of(graph)

    work = "The same command, with its model"
    return within(work, whole, "that time, less the model's", whole - seconds(model), 1.2)


def _afresh(method: str, **options: object) -> object:
    with na.connect() as db:
        return getattr(db, method)(**options)


def _project(driver: neo4j.Driver, name: str, types: object) -> None:
    driver.execute_query(
        "CALL gds.graph.project($name, '*', $types, {readConcurrency: $cores})",
        {"name": name, "types": types, "cores": _concurrency()},
    )


def _concurrency() -> int:
    return min(cores(), 4)  # the most that GDS's open edition allows


def _aside(work: str, ours: float, baseline: str, theirs: float) -> list[object]:
    """A row without a target."""
    return [*faster(work, ours, baseline, theirs, 1)[:-2], None, None]


def _extraction(db: na.Database, driver: neo4j.Driver) -> list[list[object]]:
    graph, names = db._source.typed_graph(), count()
    read = partial(relationships.read_relationships, db._connection, graph.nodes, RELATIONSHIPS)

    def read_by_id() -> None:
        with patch.object(relationships, "_types_to_read_whole", return_value=[]):
            read()

    ours, by_id, theirs = interleaved(
        read, read_by_id, lambda: _project(driver, f"typed{next(names)}", list(graph.types))
    )
    driver.execute_query(
        "CALL gds.graph.list() YIELD graphName AS name CALL gds.graph.drop(name) YIELD graphName "
        "RETURN graphName"
    )
    baseline = "GDS's native projection"
    return [
        faster("Extract all typed relationships", ours, baseline, theirs, 1),
        _aside("The same, by spans of ids", by_id, baseline, theirs),
    ]


def _profiles(db: na.Database, driver: neo4j.Driver) -> list[list[object]]:
    ours = seconds(partial(_afresh, "profiles"))
    profiles, ids = db.profiles(), db._source.typed_graph().nodes.ids
    sample = np.random.default_rng(0).choice(NODES, _SAMPLE, replace=False)
    expected = {
        node: {profiles.columns[at]: row[at] for at in row.nonzero()[0]}
        for node, row in zip(ids[sample].tolist(), profiles.matrix[sample].toarray(), strict=True)
        if row.any()
    }

    def scaled_up(second_step: str) -> float:
        query = _FIRST_STEP + second_step
        driver.execute_query(query, ids=ids[sample[:400]].tolist())
        rows = []
        run = partial(driver.execute_query, query, ids=ids[sample].tolist())
        taken = seconds(lambda: rows.extend(run().records), repeats=1, warm=False)
        assert {node: dict(zip(*found, strict=True)) for node, *found in rows} == expected
        return taken * NODES / _SAMPLE

    work = "2-step profiles of all nodes, extraction included"
    return [
        faster(work, ours, "one Cypher aggregation", scaled_up(_MATCHED), 100),
        _aside("The same", ours, "Cypher with nested aggregations", scaled_up(_NESTED)),
    ]


def _betweenness(db: na.Database, driver: neo4j.Driver) -> list[object]:
    ours = seconds(partial(_afresh, "centrality", measure="betweenness", samples=100))
    simple = {"ALL": {"type": "*", "orientation": "UNDIRECTED", "aggregation": "SINGLE"}}
    _project(driver, "simple", simple)
    query = (
        "CALL gds.betweenness.stats('simple', "
        "{samplingSize: $sources, samplingSeed: 0, concurrency: $cores})"
    )
    gds = partial(driver.execute_query, query, cores=_concurrency())
    gds(sources=10)
    theirs = seconds(partial(gds, sources=100), repeats=1, warm=False)
    return faster("Betweenness from 100 sources", ours, "GDS", theirs, 5)


def _writing(db: na.Database, driver: neo4j.Driver) -> list[list[object]]:
    """After a first write the property is removed, or one side would fill the other's records."""
    results: list[na.Result] = []
    query = "CALL gds.degree.write('simple', {writeProperty: 'gds', concurrency: $cores})"

    def compute() -> None:  # as a command does just before it writes
        results.append(db.centrality("contribution"))

    def write() -> None:
        db.write(results.pop())

    gds = partial(driver.execute_query, query, cores=_concurrency())
    drop = partial(db.runs, "drop", "contribution")
    remove = partial(driver.execute_query, "MATCH (n) REMOVE n.gds")
    _, ours, _, theirs, _ = interleaved(compute, write, drop, gds, remove)
    _, ours_again, theirs_again = interleaved(compute, write, gds)
    baseline = "GDS's `degree.write`"
    return [
        faster("Write 200k scores", ours, baseline, theirs, 1),
        _aside("The same, over equal scores", ours_again, baseline, theirs_again),
    ]
