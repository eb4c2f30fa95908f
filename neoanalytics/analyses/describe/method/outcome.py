"""What goes into a search, and what comes out of it."""

from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.query.expression import Expression, complexity


@dataclass(frozen=True, eq=False)
class Described:
    """A query, the nodes that it selects, and the dense group that it was made for."""

    query: Expression
    members: Ints
    group: Ints
    score: int
    """The community score of `members`."""
    significant: bool = False
    held_out_f1: float = 0.0
    """These two are filled in for the communities that a search returns."""

    @property
    def complexity(self) -> int:
        return complexity(self.query)

    @property
    def hits(self) -> int:
        return len(np.intersect1d(self.members, self.group, assume_unique=True))

    @property
    def precision(self) -> float:
        return self.hits / len(self.members)

    @property
    def recall(self) -> float:
        return self.hits / len(self.group)

    @property
    def density(self) -> float:
        """The share of the members' pairs that are linked."""
        pairs = len(self.members) * (len(self.members) - 1) // 2
        return (self.score + pairs) / (3 * pairs) if pairs else 0.0

    def order(self) -> tuple[float, int, int]:
        """Sorts the best first: by score over complexity, then by score, then by fit."""
        misfits = len(self.members) + len(self.group) - 2 * self.hits
        return -self.score / self.complexity, -self.score, misfits


@dataclass(frozen=True)
class Settings:
    """The options of `describe` that steer the search, with their defaults."""

    min_size: int = 3
    overlap: float = 0.25
    distance: int = 2
    candidates: int = 500
    rounds: int = 5
    beam: int = 6
    itemset_size: int = 4
    recursions: int = 4
    seed: int = 0
    max_attributes: int = 5
    """0 is any number."""
    as_published: bool = False

    def accepts(self, found: Described) -> bool:
        """Without a positive score, a community is no better than its nodes apart."""
        return found.score > 0 and len(found.members) >= self.min_size
