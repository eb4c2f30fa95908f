"""`centrality` on a hundred million relationships. It runs only on request."""

import time
from statistics import median

from benchmarks.harness import Section
from benchmarks.processes import command, power_law_home, private_peak

_REPEATS = 3


def run() -> list[Section]:
    small, large = _measured(10), _measured(100)
    rows = [
        [
            state,
            f"{hundred:.0f} s",
            f"{hundred / ten:.1f}×",
            f"{peak / 1e9:.2f} GB",
            hundred / ten <= 12 and peak <= 4e9,
        ]
        for state, (ten, _), (hundred, peak) in zip(
            ("None yet", "Built"), small, large, strict=True
        )
    ]
    method = (
        "`centrality` with its defaults, as a whole process, on `power_law` with 10 types and a "
        "fifth as many nodes as relationships. The first row is a single run, on a server that "
        f"has just started, and the second the median of {_REPEATS}. "
        "Growth is the time over that on 10M relationships, measured in the same way. It cannot be "
        "worked out from [the 10M figure above](#a-million-relationships-beside-gds), whose server "
        "is warm. Memory is the client's peak without mapped files, sampled every 20 ms. The "
        "targets are 12× and 4 GB."
    )
    columns = ("Snapshot", "Time", "Growth", "Memory", "Met")
    return [Section("A hundred million relationships", method, columns, rows)]


def _measured(millions: int) -> list[tuple[float, int]]:
    figures = []
    with power_law_home(millions) as home:
        command("db", "clear-snapshots", cache=home / "graphs")
        for _ in range(1 + _REPEATS):
            start = time.perf_counter()
            peak = private_peak("centrality", cache=home / "graphs")
            figures.append((time.perf_counter() - start, peak))
    times, peaks = zip(*figures[1:], strict=True)
    return [figures[0], (median(times), max(peaks))]
