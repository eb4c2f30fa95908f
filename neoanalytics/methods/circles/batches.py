"""The circles of many egos, batch by batch, on threads or on a cluster."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from neoanalytics.methods.circles.egonet import Egonet
from neoanalytics.methods.circles.moves import SMALLEST
from neoanalytics.methods.circles.refinement import Circle, appraise, refine
from neoanalytics.methods.circles.search import Search, find_circles
from neoanalytics.methods.circles.significance import linkage
from neoanalytics.methods.communities.parts import EGONET_AND_BOUNDARY, Part, Reader
from neoanalytics.parallel import map_batches, spans

_BATCH = 64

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
    egos = [task.ego for task in tasks]
    part = circling.reader.around(egos, EGONET_AND_BOUNDARY)
    outcomes = []
    for task, ego in zip(tasks, part.indices(egos).tolist(), strict=True):
        friends = int(part.graph.degrees[ego])
        if task.given is not None:
            outcomes.append(_recircled(circling, part, Egonet.of(part.arrays, ego), task.given))
        elif friends >= SMALLEST - 1:
            outcomes.append(_searched(circling, part, Egonet.of(part.arrays, ego), task.ego))
        else:
            outcomes.append(Outcome(friends, 0, []))
    return outcomes


def _searched(circling: Circling, part: Part, egonet: Egonet, key: str) -> Outcome:
    """The ego's key seeds its search, so that it finds the same whatever else was read."""
    random = np.random.default_rng([circling.seed, zlib.crc32(key.encode(errors="replace"))])
    circles = find_circles(part.arrays, egonet, circling.search, random)
    records = [_record(part, egonet, circle) for circle in circles]
    return Outcome(len(egonet.nodes) - 1, egonet.friendship_count, records)


def _recircled(
    circling: Circling, part: Part, egonet: Egonet, given: Mapping[str, Sequence[str]]
) -> Outcome:
    keys, norm = part.graph.nodes.keys[egonet.nodes], circling.search.norm
    place = {key: at for at, key in enumerate(keys)}
    groups = {
        name: np.unique([egonet.ego, *(place[key] for key in members if key in place)])
        for name, members in given.items()
    }
    groups = {name: group for name, group in groups.items() if len(group) > 1}
    starts = appraise(part.arrays, egonet, list(groups.values()), norm)
    refined = refine(part.arrays, egonet, starts, norm, loyalty=0.0)
    records = []
    for name, start, circle in zip(groups, starts, refined, strict=True):
        change = {
            "name": name,
            "normality": start.normality,
            "added": tuple(keys[np.setdiff1d(circle.members, start.members)]),
            "removed": tuple(keys[np.setdiff1d(start.members, circle.members)]),
        }
        records.append(_record(part, egonet, circle) | {"given": change})
    strangers = sum(key not in place for members in given.values() for key in members)
    return Outcome(len(keys) - 1, egonet.friendship_count, records, strangers)


def _record(part: Part, egonet: Egonet, circle: Circle) -> Record:
    names = part.graph.attributes.names[circle.attributes]
    ties, chance = linkage(egonet, circle.members)
    return {
        "members": part.graph.nodes.keys_at(egonet.nodes[circle.members]),
        "normality": circle.normality,
        "focus": dict(zip(names, circle.weights.tolist(), strict=True)),
        "prevalence": float(circle.shares[0]) if len(names) else None,
        "ties": ties,
        "log_ties_chance": chance,
    }
