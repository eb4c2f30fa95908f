"""`changes` from a snapshot, beside the least that a client does."""

from functools import partial

import neoanalytics as na
from benchmarks.harness import SPEED_COLUMNS, Section, interleaved, within
from benchmarks.processes import BARE, bare, command, own_home, private_peak
from benchmarks.rank import payments

_MOST_BYTES = 2 * 2**30


def run(millions: int = 10) -> list[Section]:
    with own_home() as home, na.connect() as db:
        db.load(payments(millions * 1_000_000))
        changes = partial(command, "changes", cache=home / "graphs")
        changes()
        months = (f"2021-{month:02}" for month in range(1, 13))
        least, ours, since = interleaved(
            bare(home), changes, lambda: changes("--since", next(months)), rounds=3, warm=0
        )
        peak = private_peak("changes", cache=home / "graphs")
    rows = [
        within("`changes`", ours, BARE, least, 4),
        within("`changes` with a new `--since`", since, BARE, least, 4),
        ["Its memory", f"{peak / 2**20:,.0f} MB", None, None, None, "2 GB", peak <= _MOST_BYTES],
    ]
    method = (
        f"{millions}M relationships: the payments [above](#ranking-by-an-amount), over 39 months. "
        "Whole commands with a snapshot and the server warm, in turns with the baseline; medians "
        "of three. Memory leaves out mapped files."
    )
    return [Section("Changes over time", method, SPEED_COLUMNS, rows)]
