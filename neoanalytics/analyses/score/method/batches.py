"""Scoring many communities, batch by batch, on threads or on a cluster."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from neoanalytics.analyses.score.method.likeness import Likeness, misfit
from neoanalytics.analyses.score.method.normality import Norm
from neoanalytics.analyses.score.method.scores import Columns, joined, score
from neoanalytics.graph.arrays import Floats
from neoanalytics.methods.groups.arrays import Communities
from neoanalytics.methods.groups.parts import (
    EGONET_AND_BOUNDARY,
    MEMBERS_AND_BOUNDARY,
    Part,
    Reader,
)
from neoanalytics.parallel import map_batches, spans

_BATCH = 256  # communities that are read with their boundaries, which bounds a worker's memory
_OUTSIDER = 3  # most of its ties then lie elsewhere
"""A member with more neighbours than this many times a group's size says little about it."""

Keys = Sequence[str]


class Explanation(NamedTuple):
    members: tuple[str, ...]
    focus: dict[str, float]
    prevalence: float | None
    """The members' mean of the focus's first attribute."""
    unlike: tuple[str, ...]
    """The members of negative fit, the worst first."""


@dataclass(frozen=True, eq=False)
class Scoring:
    """How to score. A community is given by its members' sorted keys, or by its ego's alone."""

    reader: Reader
    egonets: bool
    norm: Norm
    k: int
    scheduler: str | None = None
    likeness: Likeness | None = None
    """With it, the scores include each community's `misfit` and its number of `misfits`."""
    fits: Floats | None = None
    """Every node's, if the graph is held."""

    def with_likeness(self, communities: Sequence[Keys]) -> "Scoring":
        """The same, having learnt from these members or egos how alike neighbours are."""
        likeness = Likeness.learn(self.reader, _keys(communities))
        fits = None
        if likeness is not None and isinstance(self.reader, Part):
            fits = likeness.fits(self.reader.graph)
        return replace(self, likeness=likeness, fits=fits)

    def members(self, communities: Sequence[Keys]) -> Sequence[Keys]:
        if not self.egonets:
            return communities
        part = self.reader.around(_keys(communities), 1)
        egos, nodes = part.indices([ego for (ego,) in communities]).tolist(), part.graph.nodes
        return [nodes.keys_at(np.append(part.graph.neighbours(ego), ego)) for ego in egos]

    def scores(self, communities: Sequence[Keys]) -> Columns:
        return joined([columns for columns, _ in self._run(communities, explained=False)])

    def explained(self, communities: Sequence[Keys]) -> tuple[Columns, list[Explanation]]:
        outcomes = self._run(communities, explained=True)
        return joined([o[0] for o in outcomes]), [each for o in outcomes for each in o[1]]

    def part(self, communities: Sequence[Keys]) -> Part:
        """A graph that holds these communities and their boundaries."""
        hops = EGONET_AND_BOUNDARY if self.egonets else MEMBERS_AND_BOUNDARY
        return self.reader.around(_keys(communities), hops)

    def held(self, communities: Sequence[Keys]) -> "Scoring":
        """The same, with all that these communities need read at once."""
        return replace(self, reader=self.part(communities), scheduler=None)

    def _run(
        self, communities: Sequence[Keys], explained: bool
    ) -> list[tuple[Columns, list[Explanation]]]:
        batches = [(communities[span], explained) for span in spans(len(communities), _BATCH)]
        return map_batches(
            _score_batch, self, batches, description="Scoring", scheduler=self.scheduler
        )


def _keys(communities: Sequence[Keys]) -> list[str]:
    return sorted({key for keys in communities for key in keys})


def _score_batch(
    scoring: Scoring, batch: tuple[Sequence[Keys], bool]
) -> tuple[Columns, list[Explanation]]:
    given, explained = batch
    part = scoring.part(given)
    members = part.indices([key for keys in given for key in keys])
    if scoring.egonets:
        communities = Communities.egonets(part.arrays, members)
    else:
        communities = Communities(np.cumsum([0, *map(len, given)]), members)
    columns, merits = score(part.arrays, communities, scoring.norm, scoring.k)
    fits = np.zeros(len(communities.members))
    if scoring.likeness is not None:
        known = scoring.fits
        if known is None:
            known = scoring.likeness.fits(part.graph, communities.members)
        sizes, starts = np.repeat(communities.sizes, communities.sizes), communities.starts[:-1]
        judged = part.arrays.degrees[communities.members] <= _OUTSIDER * sizes
        fits = np.where(judged, known[communities.members], np.nan)
        columns["misfit"] = np.add.reduceat(misfit(fits), starts).round(8)
        columns["misfits"] = np.add.reduceat(fits < 0, starts, dtype=np.int64)
    if not explained:
        return columns, []

    def unlike(place: int) -> tuple[str, ...]:
        own = fits[communities.starts[place] : communities.starts[place + 1]]
        worst = np.argsort(own, kind="stable")[: np.count_nonzero(own < 0)]
        return part.graph.nodes.keys_at(communities.at(place)[worst])

    weights, names = merits.weights(scoring.norm, scoring.k), part.graph.attributes.names
    return columns, [
        Explanation(
            part.graph.nodes.keys_at(communities.at(place)),
            dict(zip(names[merits.attribute[at]], weights[at].tolist(), strict=True)),
            float(merits.mean[at[0]]) if len(at) else None,
            unlike(place),
        )
        for place, at in enumerate(merits.focus(weights))
    ]
