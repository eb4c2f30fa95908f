"""What every benchmark shares: timing, real data, and the sections of the results page."""

import os
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median

ROOT = Path(__file__).parents[1]
SPEED_COLUMNS = ("Work", "Ours", "Baseline", "Its time", "Ratio", "Target", "Met")


@dataclass(frozen=True)
class Section:
    """One table of the results page."""

    title: str
    method: str
    """How it was measured, in Markdown."""
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]
    """Floats are printed to three decimals, and booleans as yes or no."""


class MissingDataError(Exception):
    """A real data set is absent, so the benchmark that needs it is skipped."""


def dataset(name: str) -> Path:
    """The folder of a real data set."""
    folder = Path(os.environ.get("NEOANALYTICS_DATA", ROOT.parent / "shared" / "data")) / name
    if not folder.is_dir():
        raise MissingDataError(f"the data set {name} is not in NEOANALYTICS_DATA")
    return folder


def seconds(work: Callable[[], object], *, repeats: int = 3, warm: bool = True) -> float:
    """The median wall time of `work`, after one run that is not timed if `warm`."""
    if warm:
        work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def interleaved(*works: Callable[[], object], rounds: int = 9, warm: int = 3) -> list[float]:
    """The median wall time of each work. They take turns, so that a slow spell hits all alike."""
    once = partial(seconds, repeats=1, warm=False)
    times = [[once(work) for work in works] for _ in range(warm + rounds)]
    return [median(column) for column in zip(*times[warm:], strict=True)]


def faster(work: str, ours: float, baseline: str, theirs: float, times: float) -> list[object]:
    """A row of `SPEED_COLUMNS` whose target is to be `times` faster than the baseline."""
    target = "no slower" if times == 1 else f"{times:g}× faster"
    ratio = f"{theirs / ours:,.2f}× as fast"
    return [work, _time(ours), baseline, _time(theirs), ratio, target, theirs / ours >= times]


def within(work: str, ours: float, baseline: str, theirs: float, times: float) -> list[object]:
    """A row of `SPEED_COLUMNS` whose target is at most `times` the baseline's time."""
    ratio, target = f"{ours / theirs:,.2f}× the time", f"at most {times:g}×"
    return [work, _time(ours), baseline, _time(theirs), ratio, target, ours / theirs <= times]


def _time(value: float) -> str:
    return f"{value:,.0f} s" if value >= 100 else f"{value:.3g} s"
