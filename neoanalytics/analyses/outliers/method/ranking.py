"""All checks of one type's nodes, joined into a score.

A node's chance is the weighted harmonic mean of its checks' chances (Wilson, PNAS 2019), in which
each kind of reason weighs the same. Times the number of peers, that is how many nodes as unusual
chance alone would give the type: E. The score is log10(1 + 1 / E), whatever the reason or type.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from neoanalytics.analyses.outliers.method.checks import Check
from neoanalytics.analyses.outliers.method.company import (
    Company,
    direct_company,
    linked,
    shared_companies,
)
from neoanalytics.analyses.outliers.method.counts import count_checks
from neoanalytics.analyses.outliers.method.density import density_checks
from neoanalytics.analyses.outliers.method.likeness import embedding_checks, tag_checks
from neoanalytics.analyses.outliers.method.ties import Tie
from neoanalytics.analyses.outliers.method.values import category_checks, number_checks
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.encoding import Encoding, Numbers, Tokens, Values
from neoanalytics.methods.projection.matrix import finite, token_matrix
from neoanalytics.stats import LEVEL, STRICT_LEVEL

_LONGEST_RECORD = 16  # the places of a longer list of numbers mean nothing one by one


@dataclass(frozen=True, eq=False)
class Peers:
    """The nodes of one type, checked."""

    label: str
    nodes: Ints
    checks: Sequence[Check]

    @cached_property
    def weights(self) -> Floats:
        kinds = Counter(check.kind for check in self.checks)
        return np.array([1 / (len(kinds) * kinds[check.kind]) for check in self.checks])

    @cached_property
    def scores(self) -> Floats:
        evidence = np.zeros(len(self.nodes))
        for check, weight in zip(self.checks, self.weights, strict=True):
            evidence[check.rows] += weight * (1 / check.chances - 1)
        return np.asarray(np.log1p(evidence / len(self.nodes)) / np.log(10))

    def reasons(self, peer: int) -> list[tuple[Check, int]]:
        """The peer's weightiest check and its other notable ones, each with the peer's place."""
        found = []
        for check, weight in zip(self.checks, self.weights, strict=True):
            at = int(check.rows.searchsorted(peer))
            if at < len(check.rows) and check.rows[at] == peer and check.chances[at] < 1:
                found.append((weight * (1 / check.chances[at] - 1), check, at))
        found.sort(key=lambda own: -own[0])
        notable = [(check, at) for _, check, at in found[1:] if check.chances[at] <= STRICT_LEVEL]
        return [(check, at) for _, check, at in found[:1]] + notable


def bar(types: int) -> float:
    """The score that no node of so many types reaches by chance, except at the rate `LEVEL`."""
    return float(np.log10(1 + max(types, 1) / LEVEL))


def checked(
    label: str,
    members: Ints,
    kept: Ints,
    ties: Mapping[str, Sequence[Tie]],
    subtypes: Ints,
    properties: Sequence[tuple[Encoding, Values]],
) -> Peers:
    """Check those `members` of a main label that are at the places `kept`.

    `subtypes` and the values of `properties` are those of the kept nodes.
    """
    own = ties[label]
    inner = [tie for tie in own if tie.route.end == label]
    if len(kept) < len(members):
        own = [tie.among(kept, both=False) for tie in own]
        inner = [tie.among(kept, both=True) for tie in inner]
    checks = list(count_checks(label, own, ties, subtypes))
    companies = []
    if inner:
        routes, adjacency = direct_company(inner, len(kept))
        checks += density_checks(routes, adjacency)
        companies += [linked(routes, adjacency)] if properties else []
    if properties:
        companies += shared_companies([tie for tie in own if tie.route.end != label])
    for encoding, values in properties:
        found = _value_checks(encoding, values, len(kept), companies)
        checks += (replace(check, encoding=encoding) for check in found)
    return Peers(label, members[kept], checks)


def _value_checks(
    encoding: Encoding, values: Values, size: int, companies: Sequence[Company]
) -> Iterator[Check]:
    if isinstance(values, Tokens):
        texts, tags = token_matrix(values, size)
        if np.diff(tags.indptr).max() > 1:
            yield from tag_checks(encoding.name, tags, companies)
        else:
            codes = np.full(size, -1)
            codes[np.diff(tags.indptr) > 0] = tags.indices
            names = texts.to_numpy(zero_copy_only=False)
            yield from category_checks(encoding.name, names, codes, companies)
        return
    numbers: Numbers = finite(values)
    columns = np.full((size, numbers.places.max(initial=0) + 1), np.nan)
    columns[numbers.rows, numbers.places] = numbers.values
    if encoding.kind == "embedding" or columns.shape[1] > _LONGEST_RECORD:
        yield from embedding_checks(encoding.name, np.nan_to_num(columns), companies)
        return
    unit = "number" if encoding.kind in ("point", "vector") else encoding.kind
    for place, column in enumerate(columns.T):
        found = number_checks(encoding.numeric_name(place), unit, column, companies)
        yield from (replace(check, place=place) for check in found)
