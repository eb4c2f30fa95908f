"""Every analysis command on each real data set, beside the last release: none may slow down."""

import json
import os
import shlex
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import neoanalytics as na
from benchmarks.harness import ROOT, Section, dataset, seconds
from benchmarks.processes import BARE, bare, code_of, command, own_home
from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.store.local import LocalDatabase
from neoanalytics.views.text import command_line

LAST_RELEASE = "e0339e7"
DATA_SETS = ("neo4j-movies", "disney", "citeseer", "lastfm", "facebook", "uci-movies")
_BOUND = 1.1
_FEWEST_TURNS, _MOST_TURNS = 2, 5
"""Noise only adds time, so a command that seems too slow gets more turns to show its lowest."""
_EXEMPLARS = 5
"""The fewest with which `focus` works at its best."""


def run(data_sets: Sequence[str] = DATA_SETS) -> list[Section]:
    folders = [dataset(name) for name in data_sets]
    with code_of(LAST_RELEASE) as release, own_home() as home:
        os.environ.pop("NUMBA_CACHE_DIR", None)  # so that each side keeps its own kernels
        times: dict[str, list[tuple[float, float]]] = {
            name: [] for name in ANALYSES if _has(release, name)
        }
        least = []
        for folder in folders:
            _load(folder, home)
            least.append(f"{seconds(bare(home)):.1f} s")
            lines = _lines(release, home)
            for name, pairs in times.items():
                pairs.append(_lowest(lines.get(name, [name]), release))
    rows = [_row(name, pairs) for name, pairs in times.items()]
    method = (
        "Each analysis command runs as a whole process, with the server up, the kernels compiled "
        "and no snapshot. It takes the options that `report` chooses for the data set, and the "
        "most central nodes where it needs some. `circles` runs with `--all`. As a guard against "
        "slowing down, each command takes turns with the same command of the last release, "
        f"{_FEWEST_TURNS} times, or up to {_MOST_TURNS} times while it seems too slow. A cell has "
        "our lowest time, and its ratio to the release's lowest. The target is at most "
        f"{_BOUND:g}×."
    )
    columns = ("Command", *data_sets, "Met")
    return [Section("Whole commands on real data", method, columns, [[BARE, *least, None], *rows])]


def _has(code: Path, name: str) -> bool:
    try:
        command(name, "--help", code=code)
    except RuntimeError:
        return False
    return True


def _load(folder: Path, home: Path) -> None:
    """Commands then find the server by its address, as they would a user's."""
    for variable in ("NEO4J_URI", "NEO4J_PASSWORD"):
        os.environ.pop(variable, None)
    with na.connect() as db:
        db.load(folder / "nodes.csv", folder / "relationships.csv", replace=True)
    local = LocalDatabase(home)
    os.environ.update(NEO4J_URI=str(local.status().uri), NEO4J_PASSWORD=local.password())


def _lines(release: Path, home: Path) -> dict[str, list[str]]:
    """The arguments of each command that takes any, as the release's report chooses them."""
    command("report", "--output", str(saved := home / "report.json"), code=release)
    report = json.loads(saved.read_bytes())
    projection, subject = report["projection"], report["subjects"][0]["label"]
    results = {shlex.split(part["command"])[1]: part["result"] for part in report["sections"]}
    central = [node["id"] for node in results["centrality"]["nodes"][:_EXEMPLARS]]
    own = {
        "report": {"html": home / "report.html"},
        "abstract": {"ego": central[0]},
        "profile": {"like": central[0]},
        "influence": {"about": subject},
        "score": {"ego": central[:1], **projection},
        "circles": {"all": True, **projection},
        "focus": {"exemplar": central, **projection},
    }
    printed = [part["command"] for part in report["sections"]]
    printed += [command_line(name, options) for name, options in own.items()]
    return {line[1]: line[1:] for line in map(shlex.split, printed)}


def _lowest(line: Sequence[str], release: Path) -> tuple[float, float]:
    """Our lowest time for a command, and the release's."""
    ours, theirs = float("inf"), float("inf")
    for turn in range(1, _MOST_TURNS + 1):
        theirs = min(theirs, _compiled_seconds(line, release))
        ours = min(ours, _compiled_seconds(line, ROOT))
        if turn >= _FEWEST_TURNS and ours <= _BOUND * theirs:
            break
    return ours, theirs


def _compiled_seconds(line: Sequence[str], code: Path) -> float:
    """The wall time of a command. A run that compiled a kernel is not counted."""
    while True:
        kernels = set((code / "neoanalytics").rglob("*.nbc"))
        taken = seconds(partial(command, *line, code=code), repeats=1, warm=False)
        if set((code / "neoanalytics").rglob("*.nbc")) == kernels:
            return taken


def _row(name: str, pairs: Sequence[tuple[float, float]]) -> list[object]:
    cells = [f"{ours:.1f} s, {ours / theirs:.2f}×" for ours, theirs in pairs]
    return [f"`{name}`", *cells, all(ours <= _BOUND * theirs for ours, theirs in pairs)]
