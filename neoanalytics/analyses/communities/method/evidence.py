"""How much each source says about groups, beyond what it says once it is shuffled.

A source has evidence if it has structure of its own, or if it agrees with another. A relation
has structure if the leading eigenvalue of its modularity matrix passes its shuffles'. It agrees
with some columns if linked nodes correlate in them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics.analyses.communities.method import profiles
from neoanalytics.analyses.communities.method.algebra import Columns, Operator, largest, leading
from neoanalytics.analyses.communities.method.relations import Relation
from neoanalytics.graph.arrays import Bools, Floats

_WITNESSES = 8  # groups show in the leading few, and each further one adds noise
"""The directions by which a source is compared with others."""
_STEPS, _ROUNDS = 30, 10  # of Lanczos and of subspace iteration; each is a pass over the links
_SHIFT = 0.3  # small, since it also narrows the gaps that the iteration lives on
"""Added to a modularity matrix, so that iteration favours its positive eigenvalues."""
_SHUFFLED_ENTRIES, _MOST_SHUFFLES = 200_000, 12  # bounds the work; small graphs get the most
_DEVIATIONS, _MARGIN = 2.5, 1.03  # the factor decides where one shuffle shows no deviation
"""An eigenvalue must pass its shuffles' mean by that many deviations, and by that factor."""
_SLIGHT = 0.02  # on a large graph even a useless agreement passes chance
"""A smaller agreement counts as none."""


@dataclass(frozen=True, eq=False)
class Evidence:
    relations: Floats
    properties: Floats
    """From 0 to 1 for each source: how far linked nodes agree."""
    in_links: bool
    """Whether the links form groups, or follow some property."""
    in_properties: bool
    """Whether the properties go together, where the links say nothing."""
    links: Relation
    """The relations, weighed."""


def weigh(
    size: int,
    relations: Sequence[Relation],
    properties: Sequence[sparse.csr_array],
    circular: Bools,
    random: np.random.Generator,
) -> Evidence:
    """The evidence in each source. `circular` properties come by the steps that also link."""
    views = [profiles.directions(each, _WITNESSES, random) for each in properties]
    witnesses = [view for view, echoes in zip(views, circular, strict=True) if not echoes]
    structured = np.array([has_structure(each, random) for each in relations], bool)
    strengths = structured.astype(np.float64)
    if len(relations) > 1 and structured.any():
        own = (each for each, real in zip(relations, structured, strict=True) if real)
        witnesses += [patterns(each, _WITNESSES, random)[1] for each in own]
    if len(relations) > 1 or not structured.any():
        strengths = np.array([_best(each, witnesses) for each in relations])
        strengths = np.maximum(strengths, _SLIGHT * structured)
    links = Relation.mixed(size, relations, np.ones(len(relations)))
    if not strengths.any() and len(relations) > 1 and has_structure(links, random):
        strengths = np.ones(len(relations))
    if strengths.any():
        links = Relation.mixed(size, relations, np.maximum(strengths / strengths.max(), _SLIGHT))
        agreements = np.array([_best(links, [view]) for view in views])
        return Evidence(strengths, agreements, True, False, links)
    weights = np.array([bool(view.size) for view in views], bool) & ~circular
    kept = [each for each, usable in zip(properties, weights, strict=True) if usable]
    together = bool(kept) and _go_together(kept, random)
    return Evidence(
        strengths, weights * float(together or not links.volume), False, together, links
    )


def patterns(relation: Relation, most: int, random: np.random.Generator) -> tuple[Columns, Columns]:
    """The leading eigenvalues and vectors of a relation's modularity matrix."""
    surplus = relation.surplus()

    def twice(columns: Columns) -> Columns:
        for _ in range(2):
            product = surplus(columns)
            product += _SHIFT * columns
            columns = product
        return columns

    values, vectors = leading(twice, len(relation), most, _ROUNDS, random)
    return (np.sqrt(values.clip(min=0)) - _SHIFT).clip(min=0), vectors


def has_structure(relation: Relation, random: np.random.Generator) -> bool:
    """Whether a relation falls into groups more than others with the same degrees do."""
    return relation.volume > 0 and _beyond_chance(
        relation.surplus(),
        lambda: relation.shuffled(random).surplus(),
        len(relation),
        relation.entries,
        random,
    )


def _go_together(properties: Sequence[sparse.csr_array], random: np.random.Generator) -> bool:
    def likeness(parts: Sequence[sparse.csr_array]) -> Operator:
        return profiles.likeness(profiles.side_by_side(parts, np.ones(len(parts))))

    return _beyond_chance(
        likeness(properties),
        lambda: likeness([profiles.dealt(each, random) for each in properties]),
        properties[0].shape[0],
        sum(each.nnz for each in properties),
        random,
    )


def _beyond_chance(
    real: Operator,
    shuffle: Callable[[], Operator],
    size: int,
    entries: int,
    random: np.random.Generator,
) -> bool:
    """A large matrix needs few shuffles, since their eigenvalues hardly differ."""
    count = int(np.clip(_SHUFFLED_ENTRIES // max(entries, 1), 1, _MOST_SHUFFLES))
    found, chance = largest(real, size, _STEPS, random), []
    for _ in range(count):
        chance.append(largest(shuffle(), size, _STEPS, random))
        if found <= np.mean(chance) and len(chance) > 1:
            return False
    return bool(found > _MARGIN * np.mean(chance) + _DEVIATIONS * np.std(chance) + 1e-4)


def _best(relation: Relation, witnesses: Sequence[Columns]) -> float:
    best = max((relation.agreement(columns)[1] for columns in witnesses), default=0.0)
    return best if best >= _SLIGHT else 0.0
