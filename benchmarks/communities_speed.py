"""`communities` on a million relationships, beside Louvain in Graph Data Science."""

from dataclasses import replace
from functools import partial

import neo4j
import numpy as np
import pyarrow as pa
from sklearn.metrics import normalized_mutual_info_score

import neoanalytics as na
from benchmarks.gds import server_with_gds
from benchmarks.harness import SPEED_COLUMNS, Section, faster, interleaved, seconds, within
from benchmarks.processes import own_home, peak_bytes
from neoanalytics.graph.arrays import Ints
from neoanalytics.loading.generators import power_law
from neoanalytics.loading.tables import Tables
from neoanalytics.parallel import cores

NODES, BLOCKS = 200_000, 10

_PROJECT = "CALL gds.graph.project('all', '*', {ALL: {type: '*', orientation: 'UNDIRECTED'}})"
_LOUVAIN = """
CALL gds.louvain.stream('all', {concurrency: $cores}) YIELD nodeId, communityId
RETURN collect(gds.util.asNode(nodeId).id) AS keys, collect(communityId) AS found
"""


def planted(nodes: int) -> tuple[Tables, Ints]:
    """A power-law graph with 70% of its ties inside blocks, and each node's block."""
    tables, random = power_law(nodes, 5 * nodes, types=2), np.random.default_rng(1)
    block, inside = np.arange(nodes) % BLOCKS, random.random(5 * nodes) < 0.7
    end = np.where(inside, tables.end - block[tables.end] + block[tables.start], tables.end)
    town = np.where(random.random(nodes) < 0.5, block, random.integers(BLOCKS, size=nodes))
    properties = {
        **tables.node_properties,
        "town": pa.array([f"town {number}" for number in town]),
        "income": pa.array(block + random.normal(0, 3, nodes)),
        "age": pa.array(random.integers(18, 80, nodes)),
    }
    return replace(tables, end=end, node_properties=properties), block


def run() -> list[Section]:
    found: dict[str, tuple[list[str], list[int]]] = {}

    def ours() -> None:
        with na.connect() as fresh:
            frame = fresh.communities().to_frame()
        found["ours"] = frame["node"].tolist(), frame["community"].tolist()

    def theirs(driver: neo4j.Driver) -> None:
        driver.execute_query(_PROJECT)
        row = driver.execute_query(_LOUVAIN, cores=min(cores(), 4)).records[0]
        found["theirs"] = row["keys"], row["found"]
        driver.execute_query("CALL gds.graph.drop('all') YIELD graphName RETURN graphName")

    with own_home() as home, server_with_gds(home) as local, na.connect() as db:
        db.load(planted(NODES // 10)[0], replace=True)
        small = seconds(ours)
        tables, block = planted(NODES)
        db.load(tables, replace=True)
        address, login = str(local.status().uri), ("neo4j", local.password())
        with neo4j.GraphDatabase.driver(address, auth=login) as driver:
            large, louvain = interleaved(ours, partial(theirs, driver), rounds=3, warm=1)
        peak = peak_bytes("communities")
    agreements = [
        normalized_mutual_info_score(block[[int(key[1:]) for key in keys]], labels)
        for keys, labels in (found["ours"], found["theirs"])
    ]
    work = "`communities` on 1M, extraction included"
    return [
        Section(
            "Communities of a million relationships",
            "A power-law graph of 200k nodes in ten blocks, with two types of tie and three "
            "attributes, of which one is noise. GDS's time covers its projection, Louvain, and "
            "returning each node's key and community. The server is warm, with no snapshot yet. "
            "Medians of three turns.",
            SPEED_COLUMNS,
            [
                faster(work, large, "GDS's Louvain", louvain, 1),
                within("The same", large, "itself on 100k", small, 12),
            ],
        ),
        Section(
            "Memory and quality at that size",
            "The whole command's peak memory, whose target is 2 GB, and NMI with the blocks.",
            ("Peak memory", "Met", "Our NMI", "Louvain's NMI"),
            [[f"{peak / 1e9:.2f} GB", peak < 2e9, *agreements]],
        ),
    ]
