"""A relationship property as weights, and the weighted arcs that PageRank follows."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics.errors import InputError
from neoanalytics.graph import spellings
from neoanalytics.graph.arrays import Floats, Ints, Objects
from neoanalytics.graph.encoding import LARGEST
from neoanalytics.methods.signatures import Steps


@dataclass(frozen=True, eq=False)
class Weights:
    name: str
    values: Floats
    """One for each relationship. As in NetworkX, one without a number weighs 1."""
    missing: int

    @classmethod
    def of(cls, name: str, stored: Objects) -> "Weights":
        """Numbers stored as text count as numbers.

        >>> Weights.of("km", np.array([2, "0.5", None, "far"], object)).values.tolist()
        [2.0, 0.5, 1.0, 1.0]
        """
        numbers = np.array([_number(value) for value in stored], np.float64)
        valid = np.abs(numbers) <= LARGEST
        if not valid.any():
            raise InputError(
                f"No relationship has a number in {name!r}. "
                "Change --weight; `neoanalytics schema` lists the relationships' properties."
            )
        return cls(name, np.where(valid, numbers, 1.0), int((~valid).sum()))

    def require_no_negative(self) -> None:
        if count := int((self.values < 0).sum()):
            raise InputError(
                f"{self.name!r} is negative on {count:,} of the relationships, and PageRank cannot "
                "follow a negative weight. Change --weight, or use --measure degree."
            )


def arcs_of(steps: Steps, weights: Floats | None) -> sparse.csr_array:
    """(n, n) each relationship forwards, and back too if it is symmetric and no loop."""
    graph = steps.graph
    values = np.ones(len(graph.start)) if weights is None else weights
    back = np.zeros(len(values), bool)
    for step in steps.all:
        back[step.span] = not step.direction
    back &= graph.start != graph.end
    start, end = np.r_[graph.start, graph.end[back]], np.r_[graph.end, graph.start[back]]
    return summed(start, end, np.r_[values, values[back]], len(graph.nodes))


def summed(start: Ints, end: Ints, weights: Floats, size: int) -> sparse.csr_array:
    """Arcs among `size` nodes, in which parallel ones add up."""
    return sparse.csr_array((weights, (start, end)), shape=(size, size))


def _number(value: object) -> float | None:
    if isinstance(value, str):
        return spellings.read("number", value.strip())
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None
