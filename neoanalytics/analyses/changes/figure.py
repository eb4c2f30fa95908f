"""The chart of a measure over time."""

import numpy as np

from neoanalytics.analyses.changes.history import History, Trend
from neoanalytics.analyses.changes.method.periods import Periods
from neoanalytics.analyses.changes.method.series import Series
from neoanalytics.analyses.changes.words import period_name
from neoanalytics.graph.encoding import SECONDS_A_DAY
from neoanalytics.views.blocks import Block, Figure


def charts(history: History, name: str) -> list[Block]:
    """The series, and for ratings with a sign also the share of the negative ones."""
    judged = history.judged
    found = [_chart(history.shown, history.series, judged, history.whole, name)]
    if negative := history.negative:
        found.append(_chart(judged, negative.series, judged, negative, "share of negative ratings"))
    return found


def _chart(periods: Periods, series: Series, judged: Periods, trend: Trend, name: str) -> Block:
    """The levels that the course compares are drawn only if they are of the same periods."""
    stretches = trend.course.stretches if periods.name == judged.name else ()
    data = {
        "name": name,
        "bars": series.adds_up,
        "bounds": (periods.bounds * SECONDS_A_DAY).tolist(),
        "names": [period_name(periods, at) for at in range(len(periods))],
        "values": [None if np.isnan(own) else own for own in series.values.tolist()],
        "counts": series.counts.tolist(),
        "partial": periods.partial.tolist(),
        "levels": [[own.start, own.stop, trend.series.level(own)] for own in stretches],
    }
    caption = [f"{name[:1].upper()}{name[1:]} by {periods.name}."]
    if periods.partial.any():
        caption.append("A hollow mark is a partial period.")
    if stretches:
        caption.append("The dashed lines are the levels that are compared.")
    return Figure("series", data, " ".join(caption))
