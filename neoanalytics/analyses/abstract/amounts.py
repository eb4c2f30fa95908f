"""The graph's main amount or rating, for all nodes of the ego's label, and how it has moved.

It is worked out once for a label and kept in the graph's memo, so a later ego only looks it up.
"""

from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from neoanalytics import cypher, limits
from neoanalytics.errors import InputError, LimitError
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.measures import EventTime, Measure, Owner, Quantity, Way
from neoanalytics.graph.memo import Piece
from neoanalytics.graph.routes import Path
from neoanalytics.graph.source import Source
from neoanalytics.graph.typed import TypedGraph

if TYPE_CHECKING:
    from neoanalytics.model.measuring import Measuring

_RULES = 1
"""Raised with each change to what is kept."""
_BYTES_PER_OWNER = 150  # its value, time and period, and the orders in which changes are tested
_SHARED_STEPS = 2
"""Further away than this, what many nodes share says little about one of them."""


@dataclass(frozen=True, eq=False)
class Course:
    """A node's level before and after one moment: that of its change, or else the middle."""

    time: EventTime
    period: str
    since: str
    """The first period after the moment, in words."""
    seconds: tuple[int, int, int]
    """The start, the moment and the end."""
    lengths: tuple[float, float]
    """In periods."""
    levels: tuple[float, float]
    """A sum is that of one period."""
    counts: tuple[int, int]
    overall: tuple[float, float] | None
    """The levels of all nodes together, unless the node changed beyond chance."""


@dataclass(frozen=True, eq=False)
class Amount:
    """Arrays have a row for each node of the label."""

    measure: Measure
    way: Way
    name: str
    """The measure in words."""
    row: int
    values: Floats
    counts: Ints
    scores: Floats
    """What orders the rows."""
    total: float
    median: float
    course: Course | None

    @classmethod
    def of(cls, source: Source, lens: Lens, graph: TypedGraph, ego: int) -> "Amount | None":
        """None if the graph has no main measure, or the ego's label no route to one."""
        if (label := graph.nodes.label_of(ego)) is None:
            return None
        name = ["amounts", _RULES, label, str(lens.parameters()), lens.model_text]
        if (kept := graph.memo.peek(name)) is None:
            try:
                kept = _worked_out(source, lens, label)
            except LimitError:  # the rest of the answer needs far less memory
                return None
            if not cypher.may_be_written(f"{kept.get('measure')} {kept.get('time')}"):
                kept = graph.memo.put(name, kept)
        if not kept["measure"]:
            return None
        function, owner, factors = (
            kept["measure"][key] for key in ("function", "owner", "factors")
        )
        measure = Measure(function, Owner(**owner), tuple(map(_quantity, factors)))
        way = Way(label, _path(kept["path"]), measure.owner)
        row = int(kept["members"].searchsorted(ego))
        figures = {key: kept[key] for key in ("values", "counts", "scores", "total", "median")}
        course = _course(kept, row) if "time" in kept else None
        return cls(measure, way, kept["name"], row, course=course, **figures)


def _worked_out(source: Source, lens: Lens, label: str) -> Piece:
    if source.quantities(lens).main is None:
        return {"measure": None}
    from neoanalytics.analyses.rank.standings import Standings
    from neoanalytics.model.measuring import Measuring
    from neoanalytics.results.measure_words import MeasureWords

    on = Measuring.of(source, lens)
    try:
        measure = on.measure(None, label)
        way = on.way(label, measure)
        if not measure.factors or (len(way.path) > _SHARED_STEPS and on.fans_in(way)):
            return {"measure": None}
    except InputError:
        return {"measure": None}
    limits.MEMORY.check(
        on.size(measure.owner) * _BYTES_PER_OWNER, f"Following {measure} needs about", "Filter more"
    )
    own = Standings.of(on, measure, way)
    if not own.counted or len(own.ranked) < 2:
        return {"measure": None}
    return {
        "measure": asdict(measure),
        "path": way.path,
        "name": MeasureWords(on.graph, measure, way).heading,
        **{name: getattr(own, name) for name in ("members", "values", "counts", "scores", "total")},
        "median": float(np.median(own.values[own.ranked])),
        **_movements(on, measure, way),
    }


def _movements(on: "Measuring", measure: Measure, way: Way) -> Piece:
    """Every node's levels. An event happens once, so it has none."""
    from neoanalytics.analyses.changes.history import History
    from neoanalytics.analyses.changes.words import period_name

    if not on.known.time_of(measure.owner) or on.known.time_of(Owner(way.subject)) or not way.path:
        return {}
    judged = replace(measure, function="mean") if measure.is_rating else measure
    try:
        history = History.of(on, judged, way)
    except InputError:
        return {}
    periods, shifts, size = history.judged, history.shifts, len(history.judged)
    if history.whole.course.shape == "too short":
        return {}
    reach, values = on.reach(way), on.values(measure)
    assert values is not None
    when, at = periods.of_each(on.seconds(measure.owner, history.time)), np.full(reach.subjects, -1)
    at[shifts.rows] = shifts.at
    found: dict[str, Any] = {"overall": []}
    for side, half in enumerate((range(size // 2), range(size // 2, size))):
        inside = np.where((half.start <= when) & (when < half.stop), values, np.nan)
        own, whole = (part.tally(judged.function, inside) for part in (reach, reach.whole()))
        length = periods.covered[half].sum() if judged.adds_up else 1
        levels = own.values / length
        levels[shifts.rows], own.counts[shifts.rows] = shifts.levels[side], shifts.counts[side]
        found |= {f"levels_{side}": levels, f"counts_{side}": own.counts}
        found["overall"].append(float(whole.values[0] / length))
    return found | {
        "time": asdict(history.time),
        "period": periods.name,
        "periods": [period_name(periods, own) for own in range(size)],
        "seconds": [periods.second(own) for own in range(size + 1)],
        "covered": periods.covered.tolist(),
        "changed_at": at,
    }


def _course(kept: Piece, row: int) -> Course:
    time, seconds, covered = kept["time"], kept["seconds"], kept["covered"]
    changed = kept["changed_at"][row] >= 0
    at = int(kept["changed_at"][row]) if changed else len(covered) // 2
    return Course(
        EventTime(Owner(**time["holder"]), _quantity(time["quantity"]), _path(time["path"])),
        kept["period"],
        kept["periods"][at],
        (seconds[0], seconds[at], seconds[-1]),
        (sum(covered[:at]), sum(covered[at:])),
        (float(kept["levels_0"][row]), float(kept["levels_1"][row])),
        (int(kept["counts_0"][row]), int(kept["counts_1"][row])),
        None if changed else (kept["overall"][0], kept["overall"][1]),
    )


def _quantity(kept: Piece) -> Quantity:
    return Quantity(**{**kept, "factors": tuple(kept["factors"])})


def _path(kept: list[list[Any]]) -> Path:
    return tuple((kind, forwards) for kind, forwards in kept)
