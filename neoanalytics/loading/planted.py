"""Graphs with planted focused clusters and outliers, after section 4.1.1 of the FocusCO paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from neoanalytics import limits
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Floats, Ints, Objects, objects
from neoanalytics.loading.tables import Tables

_LABEL, _TYPE = "Node", "LINKED"
_FOCUSES = 2


@dataclass(frozen=True, eq=False)
class PlantedPartition:
    """A generated graph and its ground truth.

    Blocks 0, 3, 6, … agree in focus 1, blocks 1, 4, 7, … in focus 2, and the rest in nothing.
    `Graph(planted.tables)` analyses it in memory.
    """

    tables: Tables = field(repr=False)
    truth: pd.DataFrame = field(repr=False)
    """`node`, `block`, `focus` (1, 2, or 0 for none) and `outlier`, in the order of the keys."""
    focus_attributes: Mapping[int, tuple[str, ...]]
    """The attributes of focus 1 and of focus 2."""

    @property
    def nodes(self) -> pd.DataFrame:
        """`id`, `label` and the attributes."""
        values = {name: np.asarray(array) for name, array in self.tables.node_properties.items()}
        return pd.DataFrame({"id": self.truth["node"], "label": _LABEL} | values)

    @property
    def relationships(self) -> pd.DataFrame:
        """`source`, `target` and `type`."""
        keys, tables = self.truth["node"].to_numpy(), self.tables
        ends = {"source": keys[tables.start], "target": keys[tables.end]}
        return pd.DataFrame(ends).assign(type=_TYPE)

    def exemplars(self, count: int = 10, *, block: int = 0) -> list[str]:
        """The keys of some members of a block, none of them an outlier."""
        truth = self.truth
        return list(truth["node"][(truth["block"] == block) & ~truth["outlier"]].head(count))

    def save(self, folder: str | Path) -> None:
        """Write nodes.csv and relationships.csv, for `load`, and truth.csv. Overwrites nothing."""
        frames = {"nodes": self.nodes, "relationships": self.relationships, "truth": self.truth}
        paths = {Path(folder) / f"{name}.csv": frame for name, frame in frames.items()}
        for path in filter(Path.exists, paths):
            raise InputError(f"{path} exists already. Remove it, or choose another folder.")
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
            for path, frame in paths.items():
                frame.to_csv(path, index=False)
        except OSError as error:
            raise InputError(
                f"Cannot write to {folder}: {error.strerror}. Choose another folder."
            ) from error


def planted_partition(
    sizes: Sequence[int] = (100,) * 9,
    *,
    p_in: float = 0.35,
    p_out: float | tuple[float, float] = (0.10, 0.25),
    attributes: int = 50,
    focus_attributes: int = 5,
    deviation: float = 0.001,
    outliers: float = 0.05,
    deflated: int = 1,
    mixed_units: bool = False,
    categories: int = 0,
    seed: int = 0,
) -> PlantedPartition:
    """Blocks of the given `sizes`, of which two in three agree in some attributes.

    Two nodes are linked with probability `p_in` within a block, and `p_out` otherwise; a range
    gives each pair of blocks its own. Attributes are standard normal, but in its focus attributes
    a block has a mean in [0, 1] and the standard `deviation`. A share of it are `outliers`, in
    which `deflated` of those attributes have deviation 1. `mixed_units` then shifts and scales
    each attribute, by factors from 0.001 to 1,000,000.

    With `categories`, every attribute is instead one of that many values, drawn evenly. A block
    has one value in each focus attribute, which an outlier lacks where it is deflated.

    >>> planted = planted_partition([40, 40, 40], attributes=4, focus_attributes=2)
    >>> len(planted.truth), int(planted.truth["outlier"].sum())
    (120, 4)
    """
    low, high = (p_out, p_out) if isinstance(p_out, int | float) else p_out
    _check(sizes, (p_in, low, high, outliers), attributes, focus_attributes, deflated)
    if low > high or not deviation >= 0 or seed < 0:
        raise InputError("Give p_out as (lowest, highest), and no negative deviation or seed.")
    if categories and (categories < 2 or mixed_units):
        raise InputError("Give two or more categories, and no mixed units with them.")
    size = sum(sizes)
    pairs = high * size**2 / 2 + p_in * sum(count**2 / 2 for count in sizes)
    needed = 80 * pairs + 16 * size * attributes + 8 * len(sizes) ** 2 * (low < high)
    limits.MEMORY.check(needed, "This graph would take", "Lower p_out or the sizes")

    random = np.random.default_rng(seed)
    block = np.repeat(np.arange(len(sizes)), sizes)
    start, end = _edges(random, block, p_in, low, high)
    chosen = random.permutation(attributes)[: _FOCUSES * focus_attributes].reshape(_FOCUSES, -1)
    values, outlier = random.standard_normal((size, attributes)), np.zeros(size, bool)
    focus = (block + 1) % (_FOCUSES + 1)
    if categories:
        values = random.integers(categories, size=values.shape).astype(np.float64)
    for rows in np.split(np.arange(size), np.cumsum(sizes)[:-1]):
        if focus[rows[0]]:
            odd = rows[: round(outliers * len(rows))]
            columns = chosen[focus[rows[0]] - 1]
            if categories:
                _agree(random, values, rows, odd, columns, categories, deflated)
            else:
                _concentrate(random, values, rows, odd, columns, deviation, deflated)
            outlier[odd] = True
    place = random.permutation(size).astype(np.int32)  # so that keys say nothing about blocks
    if mixed_units:
        values += random.uniform(-100, 100, attributes)
        values *= 10 ** random.uniform(-3, 6, attributes)

    order, keys, names = np.argsort(place), _numbered("n", size), _numbered("a", attributes)
    stored = _numbered("v", categories)[values.astype(np.int64)] if categories else values
    tables = Tables(
        keys=pa.array(keys, pa.string()),
        label_sets=((_LABEL,),),
        label_set=np.zeros(size, np.int32),
        node_properties={name: pa.array(stored[order, at]) for at, name in enumerate(names)},
        types=(_TYPE,),
        kind=np.zeros(len(start), np.int32),
        start=place[start],
        end=place[end],
    )
    truth = {"node": keys, "block": block[order], "focus": focus[order], "outlier": outlier[order]}
    focuses = {number: tuple(sorted(names[columns])) for number, columns in enumerate(chosen, 1)}
    return PlantedPartition(tables, pd.DataFrame(truth), focuses)


def _check(
    sizes: Sequence[int], shares: Sequence[float], attributes: int, focused: int, deflated: int
) -> None:
    if not len(sizes) or min(sizes) < 1:
        raise InputError("Give at least one block, and at least one node in each.")
    if not all(0 <= share <= 1 for share in shares):
        raise InputError("Give p_in, p_out and outliers between 0 and 1.")
    if not 1 <= deflated <= focused <= attributes / _FOCUSES:
        raise InputError(
            f"{deflated} deflated of {focused} focus attributes, of {attributes} in all, do not "
            "fit. Keep 1 ≤ deflated ≤ focus attributes ≤ half the attributes."
        )


def _edges(
    random: np.random.Generator, block: Ints, p_in: float, low: float, high: float
) -> tuple[Ints, Ints]:
    """Pairs across blocks, drawn at the `high` rate and thinned, then each block's own pairs."""
    sizes = np.bincount(block)
    start, end = _pairs(random, len(block), high)
    kept = block[start] != block[end]
    if low < high:
        rates = random.uniform(low, high, (len(sizes), len(sizes)))
        kept &= random.random(len(start)) * high < rates[block[start], block[end]]
    firsts = np.cumsum(sizes) - sizes
    inner = [first + _pairs(random, size, p_in) for first, size in zip(firsts, sizes, strict=True)]
    start, end = np.hstack([np.stack([start[kept], end[kept]]), *inner])
    return start, end


def _pairs(random: np.random.Generator, size: int, probability: float) -> Ints:
    """(2, k) each pair i < j with `probability`, in time proportional to k."""
    total = size * (size - 1) // 2
    places = random.choice(total, random.binomial(total, probability), replace=False, shuffle=False)
    firsts = np.arange(size) * (np.arange(size) - 1) // 2
    larger = np.searchsorted(firsts, places, side="right") - 1
    return np.stack([places - firsts[larger], larger])


def _concentrate(
    random: np.random.Generator,
    values: Floats,
    rows: Ints,
    outliers: Ints,
    columns: Ints,
    deviation: float,
    deflated: int,
) -> None:
    """Narrow a block's standard normal `values` in `columns`, but for the outliers' deflated."""
    spread = np.full((len(rows), len(columns)), deviation)
    for row in outliers - rows[0]:
        spread[row, random.choice(len(columns), deflated, replace=False)] = 1.0
    cells = np.ix_(rows, columns)
    values[cells] = random.random(len(columns)) + spread * values[cells]


def _agree(
    random: np.random.Generator,
    values: Floats,
    rows: Ints,
    outliers: Ints,
    columns: Ints,
    categories: int,
    deflated: int,
) -> None:
    """Give a block one category in each of `columns`, and the outliers others where deflated."""
    values[np.ix_(rows, columns)] = random.integers(categories, size=len(columns))
    for row in outliers:
        changed = row, random.choice(columns, deflated, replace=False)
        values[changed] = (values[changed] + random.integers(1, categories, deflated)) % categories


def _numbered(prefix: str, count: int) -> Objects:
    width = len(str(count - 1))
    return objects([f"{prefix}{number:0{width}}" for number in range(count)])
