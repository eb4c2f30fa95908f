"""`--weight`: a column of the relationships as their weights."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Floats

if TYPE_CHECKING:
    from neoanalytics.graph.columns import Column

Meaning = Literal["sum", "largest"]
"""What parallel relationships weigh together, which settles how the odd values count.

- `sum`, in `centrality`: weights are amounts. As in NetworkX, a missing one is 1. Numbers may be
  negative, or stored as text.
- `largest`, in a projection: weights are strengths. A missing one is the mean of the positive
  ones, and what is not positive is 0 and makes no edge.
"""


@dataclass(frozen=True)
class Weighing:
    """What one property makes of the relationships that an analysis follows."""

    name: str
    positive: int
    others: int
    """Those whose number is zero or negative."""
    missing: int
    stand_in: float
    """What the missing ones weigh."""

    @classmethod
    def of(
        cls, name: str, meaning: Meaning, positive: int, others: int, missing: int, mean: float
    ) -> "Weighing":
        """From the counts and the `mean` of the positive numbers. Raises `InputError` for none."""
        if meaning == "sum":
            usable, stand_in, lack = positive + others, 1.0, "has a number"
        else:  # rounded, so that the server's mean and ours are the same
            usable, stand_in = positive, float(f"{mean:.10g}")
            lack = "of the projection has a positive number"
        if not usable:
            raise InputError(
                f"No relationship {lack} in {name!r}. "
                "Change --weight; `neoanalytics schema` lists the relationships' properties."
            )
        return cls(name, positive, others, missing, stand_in)


def weigh(
    column: "Column", meaning: Meaning, followed: Bools | None = None
) -> tuple[Floats, Weighing]:
    """A weight for each relationship, and what became of those that are `followed`, or of all.

    >>> import pyarrow as pa
    >>> from neoanalytics.graph.columns import Column
    >>> km = Column("km", 4, ((0, pa.array([2, 4, -1, None])),))
    >>> weigh(km, "sum")[0].tolist(), weigh(km, "largest")[0].tolist()
    ([2.0, 4.0, -1.0, 1.0], [2.0, 4.0, 0.0, 3.0])
    """
    weights = column.numbers(spelled=meaning == "sum")
    counted = weights if followed is None else weights[followed]
    positive, missing = counted[counted > 0], int(np.isnan(counted).sum())
    others, mean = len(counted) - len(positive) - missing, positive.mean() if len(positive) else 0.0
    weighing = Weighing.of(column.name, meaning, len(positive), others, missing, mean)
    weights[np.isnan(weights)] = weighing.stand_in
    return (weights if meaning == "sum" else weights.clip(min=0)), weighing
