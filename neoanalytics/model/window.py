"""`--since` and `--until`: which event nodes and relationships lie in a stretch of time."""

from dataclasses import dataclass

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools
from neoanalytics.graph.lens import Lens, Window
from neoanalytics.graph.measures import NO_TIME, Owner, Quantities
from neoanalytics.language.words import counted, listing, noun_of
from neoanalytics.model.measures.readings import SECONDS, Readings
from neoanalytics.query.dates import window_of


@dataclass(frozen=True, eq=False)
class During:
    """A window, applied to a stored graph. What has no event time is kept."""

    window: Window
    nodes: Bools
    relationships: Bools
    notes: tuple[str, ...]
    emptied: dict[str, str]
    """For each label of which no node is left, why."""

    @classmethod
    def of(cls, readings: Readings, known: Quantities, lens: Lens) -> "During":
        """A relationship that takes its time from a node needs no test: it goes with that node."""
        graph, (first, last) = readings.graph, window_of(lens.since, lens.until)
        given = (("--since", lens.since), ("--until", lens.until))
        said = " ".join(f"{flag} {text}" for flag, text in given if text is not None)
        times = {
            owner: own for owner, own in known.times.items() if not (owner.is_type and own.path)
        }
        if not times:
            raise InputError(f"{said} needs event times. {without_times(known)}")
        window = Window(
            SECONDS[0] if first is None else first,
            SECONDS[1] if last is None else last,
            tuple(times.items()),
        )
        nodes, ties = np.ones(len(graph.nodes), bool), np.ones(len(graph.start), bool)
        kept, undated, missed = [], [], {}
        for owner, time in times.items():
            seconds = readings.seconds(owner, time)
            inside, missing = (
                (window.first <= seconds) & (seconds <= window.last),
                seconds == NO_TIME,
            )
            if owner.is_type:
                ties[graph.span(owner.name)] = inside | missing
            else:
                nodes[readings.members(owner.name)] &= inside | missing
            kept.append(f"{int(inside.sum()):,} of {_counted(len(seconds), owner)} by {time}")
            if missing.any():
                undated.append(_counted(int(missing.sum()), owner))
            if not inside.any():
                ends = [] if missing.all() else [seconds[~missing].min(), seconds.max()]
                days = " to ".join(map(str, np.array(ends, "M8[s]").astype("M8[D]")))
                missed[owner] = f"{time} runs from {days}." if days else f"{time} has no value."
        if len(missed) == len(times):
            raise InputError(
                f"Nothing happened in {said}. {' '.join(dict.fromkeys(missed.values()))}"
            )
        notes = [f"{said} keeps {listing(kept, 8)}."]
        if undated:
            notes.append(f"Kept too, for lack of a time: {listing(undated, 8)}.")
        emptied = {
            owner.name: f"{said} leaves no {owner}. {why}"
            for owner, why in missed.items()
            if not (owner.is_type or nodes[readings.members(owner.name)].any())
        }
        return cls(window, nodes, ties, tuple(notes), emptied)


def without_times(known: Quantities) -> str:
    """What to say of a graph in which nothing has an event time."""
    dates = [
        f"{owner}.{own.name}"
        for owner, held in known.owned.items()
        for own in held.values()
        if own.is_time
    ]
    if dates:
        return f"The model finds none in this graph, but --time takes {listing(dates, 8)}."
    return (
        "No property in this graph holds dates, or seconds since 1970. If one does, say so in a "
        "--model file."
    )


def _counted(count: int, owner: Owner) -> str:
    return counted(count, f"{owner} relationship" if owner.is_type else noun_of(owner.name))
