"""The record of one scored community."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Self

from neoanalytics.analyses.score.method.ranking import Scores as ScoreColumns
from neoanalytics.results.traits import Trait

if TYPE_CHECKING:
    from neoanalytics.analyses.score.method.batches import Explanation


@dataclass(frozen=True, kw_only=True)
class Community:
    """One community's scores. One that is undefined, as normality without attributes, is None."""

    id: str
    """An egonet's is its ego's key."""
    name: str
    label: str | None = None
    """An egonet's is its ego's."""
    size: int
    traits: tuple[Trait, ...] = ()
    """What is common among its members and rare among comparable nodes."""
    normality: float | None
    focus: Mapping[str, float]
    """The attributes that give it its normality, with their weights, heaviest first."""
    prevalence: float | None
    """The share of members with the first of them; for a number, their mean from 0 to 1."""
    exonerated: float | None
    normality_l1: float | None
    normality_l2: float | None
    normality_top_k: float | None
    edges: int
    cut: int
    conductance: float | None
    link_error: float
    community_score: int
    density: float | None
    average_degree: float
    cut_ratio: float | None
    flake_odf: float
    oddball: float | None
    weighted_cut: float | None
    coherence: float | None
    members: tuple[str, ...]

    @classmethod
    def many(
        cls,
        ids: Sequence[str],
        names: Sequence[str],
        columns: ScoreColumns,
        explanations: Sequence["Explanation"],
        **others: Sequence[Any],
    ) -> tuple[Self, ...]:
        """Each argument has an entry for each community. What is no field is left out."""
        table: dict[str, Sequence[Any]] = {"id": ids, "name": names, **others}
        table |= {name: list(map(defined, values.tolist())) for name, values in columns.items()}
        if explanations:
            table |= zip(explanations[0]._fields, zip(*explanations, strict=True), strict=True)
        table = {each.name: table[each.name] for each in fields(cls) if each.name in table}
        rows = zip(*table.values(), strict=True)
        return tuple(cls(**dict(zip(table, row, strict=True))) for row in rows)


def defined(value: Any) -> Any:
    """None for NaN."""
    return None if isinstance(value, float) and math.isnan(value) else value
