"""Reading the typed graph: all of it, or the paths from one node."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from neoanalytics import cypher, limits
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.model import Model
from neoanalytics.graph.scratch import Scratch
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.model.naming import captioned
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import Naming, check_naming, indexer, naming_notes, read_nodes
from neoanalytics.store.properties import Neo4jProperties
from neoanalytics.store.relationships import assemble, pairs_of, read_relationships
from neoanalytics.store.sampling import read_model
from neoanalytics.store.scan import integers, read_at

BYTES_PER_NODE = 400
BYTES_PER_RELATIONSHIP = 80
_BYTES_PER_MAPPED_NODE = 80
"""What reading holds of a node when its texts and the relationships go to files."""
_ATTEMPTS = 3
_ONE_NODE = (
    "Use a command that reads one node's surroundings (`abstract --local`, `score --ego`, "
    "`focus --local`)"
)
_CHANGING = (
    "The graph kept changing while it was read, so the result may mix several of its states. "
    "Relationships whose nodes were not read are left out."
)


def check_memory(nodes: int, relationships: int, advice: str = _ONE_NODE) -> None:
    """Refuse a graph that would not fit, before reading it."""
    limits.MEMORY.check(
        nodes * BYTES_PER_NODE + relationships * BYTES_PER_RELATIONSHIP,
        f"Analysing {nodes:,} nodes and {relationships:,} relationships needs about",
        advice,
    )


def read_graph(
    connection: Connection, naming: Naming, room: Path | None = None
) -> tuple[TypedGraph, bool]:
    """The whole typed graph, and whether it stayed unchanged during the read.

    What memory cannot spare goes to temporary files in the folder `room`.
    """
    state = connection.state()
    for _ in range(_ATTEMPTS):
        counts = connection.counts()
        if room is None:
            check_memory(*counts)
        else:
            what = f"Reading {counts.nodes:,} nodes needs about"
            limits.MEMORY.check(counts.nodes * _BYTES_PER_MAPPED_NODE, what, _ONE_NODE)
        scratch, properties = Scratch(room), Neo4jProperties(connection, naming)
        nodes = read_nodes(connection, naming, state, None, scratch)
        check_naming(naming, nodes)
        model = read_model(connection, naming, nodes)
        nodes = captioned(nodes, model, properties, whole=True, scratch=scratch)
        graph = read_relationships(connection, nodes, counts.relationships, scratch)
        before, state = state, connection.state()
        if state == before:
            return replace(graph, notes=naming_notes(nodes)), True
    return replace(graph, notes=(*naming_notes(nodes), _CHANGING)), False


def find_ego(
    connection: Connection, naming: Naming, model: Model, state: tuple[str, str], name: str
) -> int:
    """The internal id of the node named so. An exact key or `name` reads no other node."""
    query = cypher.query("extract/find_members", member="true", **naming.fragments())
    (exact,) = connection.read(query, texts=[name])
    nodes = read_nodes(connection, naming, state, integers(exact, "ids"))
    if not len(nodes):
        count = connection.counts().nodes
        check_memory(count, 0, f"No node is named exactly {name!r}. Give its exact key or name")
        nodes = read_nodes(connection, naming, state)
    nodes = captioned(nodes, model, Neo4jProperties(connection, naming), whole=True)
    assert nodes.ids is not None
    return int(nodes.ids[nodes.find(name)])


def read_neighbourhood(
    connection: Connection, naming: Naming, model: Model, name: str, steps: int
) -> tuple[TypedGraph, int]:
    """Every relationship on a path of up to `steps` from the node `name`, and that node's index."""
    state = connection.state()
    ego = find_ego(connection, naming, model, state, name)
    seen = frontier = np.array([ego])
    found: dict[str, list[Ints]] = defaultdict(list)
    relationships = 0
    for _ in range(steps):
        degrees = read_at(connection, cypher.query("extract/degree"), frontier)
        relationships += sum(row["count"] for row in degrees)
        check_memory(len(seen) + relationships // 2, relationships, "Use fewer --steps")
        reached = [seen]
        for row in read_at(connection, cypher.query("extract/neighbourhood"), frontier):
            columns = np.stack([integers(row, column) for column in ("ids", "starts", "ends")])
            found[row["type"]].append(columns)
            reached.append(columns[1:].ravel())
        frontier = np.setdiff1d(np.concatenate(reached), seen)
        seen = np.concatenate([seen, frontier])
    nodes = read_nodes(connection, naming, state, seen)
    nodes = captioned(nodes, model, Neo4jProperties(connection, naming), whole=False)
    index = indexer(nodes)
    parts = []
    for kind, chunks in found.items():
        _, start, end = np.unique(np.hstack(chunks), axis=1)
        parts.append((kind, pairs_of(index(start), index(end))))
    place = int(index(np.array([ego]))[0])
    if place < 0:  # deleted meanwhile, which the lookup reports
        return read_neighbourhood(connection, naming, model, name, steps)
    changed = () if connection.state() == state else (_CHANGING,)
    return replace(assemble(nodes, parts), notes=naming_notes(nodes) + changed), place
