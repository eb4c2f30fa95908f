"""What columns of text show about each other."""

import pyarrow as pa
import pyarrow.compute as pc

MOST = 0.5
"""The share of a column's values that must be found for it to refer to a table at all."""


def share(values: pa.Array, known: pa.Array) -> float:
    """The share of some distinct `values` that are among `known`, which is only scanned."""
    if not len(values):
        return 0.0
    return len(known.filter(pc.is_in(known, values)).unique()) / len(values)


def are_counters(values: pa.Array) -> bool:
    """Whether all are numbers, which two tables may have in common by chance."""
    return bool(pc.all(pc.match_substring_regex(values, r"^-?\d+([.,]\d+)?$")).as_py())
