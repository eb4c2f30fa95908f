"""One whole search: from the starts, through the alternation, to a diverse top k."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from neoanalytics.analyses.describe.method.chance import Trial
from neoanalytics.analyses.describe.method.held_out import folds_for, held_out_f1
from neoanalytics.analyses.describe.method.items import Vocabulary
from neoanalytics.analyses.describe.method.mining import (
    Group,
    Terrain,
    alternate,
    dense_groups,
    polish,
)
from neoanalytics.analyses.describe.method.outcome import Described, Settings
from neoanalytics.analyses.describe.method.seeds import spread_out
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.query.expression import Expression
from neoanalytics.stats.folding import distinct

_SEEDS_A_CANDIDATE = 20  # many seeds climb to the same group, or to none
_DEGREES_A_CANDIDATE = 100_000  # bounds the climbs next to hubs, each of which costs a hub's degree
_POLISHED = 100  # polishing costs the most, so only those that may be listed get it


@dataclass(frozen=True)
class Search:
    communities: list[Described]
    asked: Described | None
    """The user's query as it stands."""
    starts: int
    groups: int
    """The distinct dense groups that the starts climbed to."""
    described: int
    """How many of those entered the alternation."""
    unlisted: int = 0
    """The significant communities that rank below those returned."""
    exact: bool = False
    """Whether thresholds were left unrounded, because round ones described no group."""


def search(
    graph: AttributedGraph,
    starts: Sequence[Ints],
    query: Expression | None,
    settings: Settings,
    count: int | None,
    scheduler: str | None = None,
) -> Search:
    """The best `count` communities from `starts` and `query`, or from seeds if neither is given.

    A query competes with its own refinements, so the answer is never worse than the question.
    """
    terrain = Terrain.of(graph, settings)
    asked = None if query is None else _as_it_stands(terrain, query)
    given = [*starts, asked.members] if asked else list(starts)
    starts, most = (given, None) if given else (seeds(terrain), settings.candidates or None)
    groups = dense_groups(terrain, starts, scheduler) if settings.rounds else []
    found = _mined(terrain, groups[:most], scheduler)
    exact = not (found or asked or settings.as_published) and graph.attributes.numeric_count > 0
    if exact:
        terrain = replace(terrain, vocabulary=Vocabulary(graph.attributes))
        found = _mined(terrain, groups[:most], scheduler)
    own = [asked] if asked and (settings.accepts(asked) or not settings.rounds) else []
    ranked = diverse([*own, *found], settings.overlap, None)

    sets = [start for start in given if len(start) > 1]
    trial = Trial(terrain, graph.nodes.types()[1], groups[:most], sets)
    mined = iter(trial.significant([one for one in ranked if one is not asked], scheduler))
    verdicts = [trial.beyond_chance(one) if one is asked else next(mined) for one in ranked]
    dense = [one.group for one in ranked]
    f1 = held_out_f1(terrain, dense[:count], folds_for(dense, terrain.priority), scheduler)
    kept = [
        replace(one, significant=verdict, held_out_f1=held_out)
        for one, verdict, held_out in zip(ranked, verdicts, f1, strict=False)
    ]
    counts = len(starts), len(groups), len(groups[:most]), sum(verdicts[len(kept) :])
    return Search(kept, asked, *counts, exact)


def seeds(terrain: Terrain) -> list[Ints]:
    """Starts of one node each, spread over the graph. If there are too many, the best linked.

    A climb through a hub costs the hub's degree, so those count against a budget too.
    """
    settings, adjacency = terrain.settings, terrain.adjacency
    degrees = np.diff(adjacency.indptr)
    nodes = spread_out(adjacency, terrain.priority, settings.distance)
    nodes = nodes[np.argsort(-degrees[nodes], kind="stable")]
    if settings.candidates:
        nodes = nodes[: _SEEDS_A_CANDIDATE * settings.candidates]
        rows = adjacency[nodes]
        costs = np.maximum.reduceat(degrees[rows.indices], rows.indptr[:-1])
        nodes = nodes[np.cumsum(costs) - costs < _DEGREES_A_CANDIDATE * settings.candidates]
    return list(nodes[:, None])


def diverse(found: Sequence[Described], overlap: float, count: int | None) -> list[Described]:
    """The best `count`, each with a Jaccard index of at most `overlap` with all before it."""
    ranked = sorted(found, key=Described.order)
    kept = distinct(
        lambda span: [one.members.tolist() for one in ranked[span]],
        len(ranked),
        len(ranked) if count is None else count,
        lambda jaccard: jaccard > overlap or jaccard == 1,
    )
    return [ranked[place] for place in kept]


def _mined(terrain: Terrain, groups: Sequence[Group], scheduler: str | None) -> list[Described]:
    found = alternate(terrain, groups, scheduler)
    finalists = diverse(found, terrain.settings.overlap, _POLISHED)
    others = (one for one in found if one not in finalists)
    return [*polish(terrain, finalists, scheduler), *others]


def _as_it_stands(terrain: Terrain, query: Expression) -> Described:
    members = np.flatnonzero(terrain.matcher.matches(query))
    if not len(members):
        raise InputError("No node of the projection fits --query. Drop or loosen a condition.")
    groups = dense_groups(terrain, [members])
    return terrain.assess(query, np.array(groups[0]) if groups else members)
