"""What columns of text show about each other, and the refusal for when they show too little."""

import shlex
from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError

MOST = 0.5
"""The share of a column's values that must be found for it to refer to a table at all."""

Option = tuple[str, ...]


def share(values: pa.Array, known: pa.Array) -> float:
    """The share of some distinct `values` that are among `known`, which is only scanned."""
    if not len(values):
        return 0.0
    return len(known.filter(pc.is_in(known, values)).unique()) / len(values)


def are_counters(values: pa.Array) -> bool:
    """Whether all are numbers, which two tables may have in common by chance."""
    return bool(pc.all(pc.match_substring_regex(values, r"^-?\d+([.,]\d+)?$")).as_py())


def undecided(subject: str, readings: Mapping[str, Option]) -> InputError:
    """The refusal that names each reading, and the options that pick it."""
    choices = "".join(f"\n  {text}: {shlex.join(option)}" for text, option in readings.items())
    return InputError(f"{subject}. Give the option for the one that you mean:{choices}")
