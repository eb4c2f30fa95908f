"""What a snapshot costs to build, and what it saves, on ten million relationships."""

from functools import partial
from statistics import median

import numpy as np

from benchmarks.harness import SPEED_COLUMNS, Section, seconds, within
from benchmarks.processes import BARE, bare, command, power_law_home

_NODES = 2_000_000
_EGOS, _WRITES = 15, 3


def run() -> list[Section]:
    egos = (f"node {node}" for node in np.random.default_rng(0).choice(_NODES, 100, replace=False))
    once = partial(seconds, repeats=1, warm=False)
    with power_law_home(10) as home:
        least, graphs = bare(home), home / "graphs"

        def abstract(*options: str) -> None:
            command("abstract", "--ego", next(egos), *options, cache=graphs)

        command("db", "clear-snapshots", cache=graphs)
        abstract()
        turns = [(once(least), once(abstract)) for _ in range(_EGOS)]
        written = []
        for number in range(_WRITES):
            abstract("--write", "--name", f"ego{number}")
            written.append((once(least), once(abstract)))
        for number in range(_WRITES):
            command("runs", "drop", f"ego{number}", cache=graphs)
        size = sum(file.stat().st_size for file in graphs.glob("*/*"))
        rows = [
            _against_bare("`abstract` for a new ego", turns),
            _against_bare("The same, straight after our own `--write`", written),
        ]
        first = seconds(partial(command, "abstract", "--ego", next(egos)), repeats=2, warm=False)
    slowest = max(ours for _, ours in turns)
    method = (
        "`power_law` with 2M nodes and 10M relationships of 10 types, and whole commands with the "
        f"server warm. Egos are drawn at random. The first row is the median of {_EGOS}, of which "
        f"the slowest took {slowest:.2f} s, and the second of {_WRITES}; each takes turns with the "
        f"baseline. The snapshot takes {size / 1e6:,.0f} MB. As the first command, which must "
        f"build it, `abstract` takes {first:.1f} s, in the mean of two runs. For a first "
        "`centrality` on this graph, see [above](#a-million-relationships-beside-gds)."
    )
    return [Section("With a snapshot", method, SPEED_COLUMNS, rows)]


def _against_bare(work: str, turns: list[tuple[float, float]]) -> list[object]:
    theirs, ours = map(median, zip(*turns, strict=True))
    return within(work, ours, BARE, theirs, 2)
