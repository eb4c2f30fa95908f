"""A place for each node, near those that it is linked to and alike."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from neoanalytics.analyses.communities.method import profiles
from neoanalytics.analyses.communities.method.algebra import Columns
from neoanalytics.analyses.communities.method.evidence import Evidence, patterns
from neoanalytics.analyses.communities.method.relations import Relation
from neoanalytics.stats.rows import unit

_DIRECTIONS = 32  # as many as the largest count that k-means tries
_LINKS = 0.12  # small, so that attributes lead wherever they agree with the links
"""The length of the links' own patterns. Attributes that linked nodes all share have length 1."""
_POWER = 6  # which lets the weak patterns fade without a cut
"""A pattern counts as much as it lasts in a walk of this many steps."""
_KEPT, _ROUNDS = 0.1, 10  # what a node keeps of its own stops all from meeting in one place


def places(
    evidence: Evidence, properties: Sequence[sparse.csr_array], random: np.random.Generator
) -> Columns:
    """(n, d) rows of length 1, or of zeros for a node of which nothing is known."""
    links, parts = evidence.links, []
    known = np.zeros(len(links), bool)
    uses_links = bool(links.volume) and not evidence.in_properties
    if uses_links:
        values, vectors = patterns(links, _DIRECTIONS, random)
        known |= links.degrees[:, 0] > 0
        weighted = vectors * (values / max(values.max(initial=0), 1e-9)) ** _POWER
        parts.append(_LINKS * unit(weighted) * known[:, None])
    if evidence.properties.any():
        profile = profiles.side_by_side(properties, evidence.properties)
        known |= np.diff(profile.indptr) > 0
        columns = profiles.directions(profile, _DIRECTIONS, random)
        columns /= max(float(np.linalg.norm(columns)) / len(links) ** 0.5, 1e-9)
        parts.append(columns * links.agreement(columns)[0].clip(min=0) if uses_links else columns)
    if not known.any():
        return np.zeros((len(links), 1), np.float32)
    rows = np.hstack(parts)
    if uses_links:
        rows = smoothed(links, rows)
    return unit(rows - rows[known].mean(axis=0)) * known[:, None]


def smoothed(links: Relation, rows: Columns) -> Columns:
    """Ten rounds of H = 0.1 Z + 0.9 S H, where S averages over a node's links."""
    linked = links.degrees > 0
    step = (1 - _KEPT) * linked / np.where(linked, links.degrees, 1)
    kept = np.where(linked, _KEPT * rows, rows)
    for _ in range(_ROUNDS):
        rows = links @ rows
        rows *= step
        rows += kept
    return rows
