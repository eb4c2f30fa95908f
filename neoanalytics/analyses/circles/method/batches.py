"""The circles of many egos, batch by batch, on threads or on a cluster."""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from neoanalytics.analyses.circles.method.egonet import Egonet, TraitReader
from neoanalytics.analyses.circles.method.moves import SMALLEST
from neoanalytics.analyses.circles.method.refinement import Circle, appraise, refine
from neoanalytics.analyses.circles.method.search import Search, find_circles
from neoanalytics.analyses.circles.method.significance import linkage
from neoanalytics.graph.arrays import Bools
from neoanalytics.methods.groups.parts import EGONET_AND_BOUNDARY, Part, Reader
from neoanalytics.parallel import map_batches, spans

_BATCH = 64  # egos whose surroundings are read at once, which bounds a worker's memory
_NODES_TOGETHER = 1_000  # a call to NumPy costs more than a small egonet's arithmetic
"""Egonets are searched together until they have this many nodes."""

Record = dict[str, Any]
"""A circle by keys and names, which mean the same in every part of a graph."""


class Task(NamedTuple):
    ego: str
    given: Mapping[str, Sequence[str]] | None = None
    """Circles to refine, by name, instead of searching."""


class Outcome(NamedTuple):
    friends: int
    friendships: int
    circles: list[Record]
    strangers: int = 0
    """Given members that were left out, for being outside the egonet."""


@dataclass(frozen=True, eq=False)
class Circling:
    reader: Reader
    search: Search
    seed: int

    def run(self, tasks: Sequence[Task], scheduler: str | None = None) -> list[Outcome]:
        batches = [tasks[span] for span in spans(len(tasks), _BATCH)]
        outcomes = map_batches(
            _circle_batch, self, batches, description="Finding circles", scheduler=scheduler
        )
        return [outcome for batch in outcomes for outcome in batch]


def _circle_batch(circling: Circling, tasks: Sequence[Task]) -> list[Outcome]:
    keys = [task.ego for task in tasks]
    part = circling.reader.around(keys, EGONET_AND_BOUNDARY)
    egos = dict(zip(keys, part.indices(keys).tolist(), strict=True))
    outcomes, wanted = {}, {}
    for task in tasks:
        friends = int(part.graph.degrees[egos[task.ego]])
        if task.given is not None:
            outcomes[task.ego] = _recircled(circling, part, egos[task.ego], task.given)
        elif friends >= SMALLEST - 1:
            wanted[task.ego] = friends + 1
        else:
            outcomes[task.ego] = Outcome(friends, 0, [])
    for some in _together(wanted):
        outcomes |= _searched(circling, part, {key: egos[key] for key in some})
    return [outcomes[key] for key in keys]


def _together(sizes: Mapping[str, int]) -> Iterator[list[str]]:
    keys, nodes = [], 0
    for key, size in sizes.items():
        keys.append(key)
        if (nodes := nodes + size) >= _NODES_TOGETHER:
            yield keys
            keys, nodes = [], 0
    if keys:
        yield keys


def _searched(circling: Circling, part: Part, egos: Mapping[str, int]) -> dict[str, Outcome]:
    """An ego's key seeds its search, so that it finds the same whatever else was read."""
    readers = [TraitReader(part.arrays, Egonet.of(part.arrays, ego)) for ego in egos.values()]
    seeds = ([circling.seed, zlib.crc32(key.encode(errors="replace"))] for key in egos)
    circles = find_circles(readers, circling.search, list(map(np.random.default_rng, seeds)))
    records = _records(part, readers, circles, circling.search)
    return {
        key: Outcome(len(reader.egonet.nodes) - 1, reader.egonet.friendship_count, own)
        for key, reader, own in zip(egos, readers, records, strict=True)
    }


def _recircled(
    circling: Circling, part: Part, ego: int, given: Mapping[str, Sequence[str]]
) -> Outcome:
    egonet, norm = Egonet.of(part.arrays, ego), circling.search.norm
    keys, readers = part.graph.nodes.keys[egonet.nodes], [TraitReader(part.arrays, egonet)]
    place = {key: at for at, key in enumerate(keys)}
    groups = np.zeros((len(given), len(keys)), np.bool_)
    for group, members in zip(groups, given.values(), strict=True):
        group[[egonet.ego, *(place[key] for key in members if key in place)]] = True
    kept = groups.sum(axis=1) > 1
    groups, names = groups[kept], list(compress(given, kept))
    [starts], [refined] = appraise(readers, [groups], norm), refine(readers, [groups], norm, [0.0])
    [records] = _records(part, readers, [refined.inside], circling.search)
    for row, record in enumerate(records):
        record["given"] = {
            "name": names[row],
            "normality": starts[row].normality,
            "added": tuple(keys[refined.inside[row] & ~groups[row]]),
            "removed": tuple(keys[groups[row] & ~refined.inside[row]]),
        }
    strangers = sum(key not in place for members in given.values() for key in members)
    return Outcome(len(keys) - 1, egonet.friendship_count, records, strangers)


def _records(
    part: Part, readers: Sequence[TraitReader], groups: Sequence[Bools], search: Search
) -> list[list[Record]]:
    egonets = [reader.egonet for reader in readers]
    linkages = iter(linkage(egonets, groups))
    return [
        [_record(part, egonet, circle, *next(linkages)) for circle in circles]
        for egonet, circles in zip(egonets, appraise(readers, groups, search.norm), strict=True)
    ]


def _record(part: Part, egonet: Egonet, circle: Circle, ties: int, chance: float) -> Record:
    names = part.graph.attributes.names[circle.attributes].tolist()
    return {
        "members": part.graph.nodes.keys_at(egonet.nodes[circle.members]),
        "normality": circle.normality,
        "focus": dict(zip(names, circle.weights.tolist(), strict=True)),
        "prevalence": float(circle.shares[0]) if names else None,
        "ties": ties,
        "log_ties_chance": chance,
    }
