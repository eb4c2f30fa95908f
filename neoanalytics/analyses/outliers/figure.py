"""Where the outliers lie among their peers."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from neoanalytics.analyses.outliers.method.checks import Check
from neoanalytics.analyses.outliers.method.ranking import Peers
from neoanalytics.analyses.outliers.reasons import Phrasing
from neoanalytics.language.words import plural_of

_POINTS = 150
_DAYS_A_YEAR = 365.2425


def spread_chart(
    phrasing: Phrasing, peers: Peers, check: Check, marked: Sequence[int]
) -> dict[str, Any]:
    """A check's measure in rising order, with the `marked` nodes of the graph apart."""
    order = np.argsort(check.values, kind="stable")
    nodes, values = peers.nodes[check.rows[order]], check.values[order]
    if check.form == "number" and check.unit == "date":
        values = 1970 + values / _DAYS_A_YEAR
    odd = np.isin(nodes, marked)
    rest = np.flatnonzero(~odd)
    usual = rest[np.unique(np.linspace(0, len(rest) - 1, min(_POINTS, len(rest))).astype(int))]
    kind = plural_of(phrasing.peer)
    series = [
        {
            "name": name,
            "x": places + 1,
            "y": values[places],
            "labels": phrasing.nodes.shown(nodes[places], labelled=False),
        }
        for name, places in ((f"other {kind}", usual), ("standing out", np.flatnonzero(odd)))
    ]
    axes = {"xLabel": f"{kind}, from least to most", "yLabel": "", "height": 240}
    return {"title": phrasing.measure(check), "type": "scatter", "series": series, **axes}
