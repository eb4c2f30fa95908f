"""Scoring many communities, batch by batch, on threads or on a cluster."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from neoanalytics.methods.communities.arrays import Communities
from neoanalytics.methods.communities.normality import Norm
from neoanalytics.methods.communities.parts import (
    EGONET_AND_BOUNDARY,
    MEMBERS_AND_BOUNDARY,
    Part,
    Reader,
)
from neoanalytics.methods.communities.scores import Columns, joined, score
from neoanalytics.parallel import map_batches, spans

_BATCH = 256

Keys = Sequence[str]


class Explanation(NamedTuple):
    members: tuple[str, ...]
    focus: dict[str, float]
    prevalence: float | None
    """The members' mean of the focus's first attribute."""


@dataclass(frozen=True, eq=False)
class Scoring:
    """How to score. A community is given by its members' sorted keys, or by its ego's alone."""

    reader: Reader
    egonets: bool
    norm: Norm
    k: int
    scheduler: str | None = None

    def scores(self, communities: Sequence[Keys]) -> Columns:
        return joined([columns for columns, _ in self._run(communities, explained=False)])

    def explained(self, communities: Sequence[Keys]) -> tuple[Columns, list[Explanation]]:
        outcomes = self._run(communities, explained=True)
        return joined([o[0] for o in outcomes]), [each for o in outcomes for each in o[1]]

    def part(self, communities: Sequence[Keys]) -> Part:
        """A graph that holds these communities and their boundaries."""
        keys = sorted({key for keys in communities for key in keys})
        hops = EGONET_AND_BOUNDARY if self.egonets else MEMBERS_AND_BOUNDARY
        return self.reader.around(keys, hops)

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
    if not explained:
        return columns, []
    weights, names = merits.weights(scoring.norm, scoring.k), part.graph.attributes.names
    return columns, [
        Explanation(
            part.graph.nodes.keys_at(communities.at(place)),
            dict(zip(names[merits.attribute[at]], weights[at].tolist(), strict=True)),
            float(merits.mean[at[0]]) if len(at) else None,
        )
        for place, at in enumerate(merits.focus(weights))
    ]
