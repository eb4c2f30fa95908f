"""`python -m benchmarks [NAME …]` measures, and rewrites those parts of docs/benchmarks.md."""

import os
import platform
import re
import sys
from importlib import import_module

import psutil

from benchmarks.harness import ROOT, MissingDataError, Section
from neoanalytics.parallel import cores

NAMES = (
    "headline",
    "scale",
    "snapshot",
    "rank",
    "changes",
    "hundred_million",
    "explore",
    "loading",
    "formats",
    "tables",
    "load_speed",
    "routing",
    "roles",
    "outliers",
    "outliers_speed",
    "communities",
    "communities_speed",
    "amen",
    "amen_chance",
    "focus",
    "focus_real",
    "focus_speed",
    "describe",
    "anets",
    "anets_cascades",
    "anets_speed",
    "cluster",
    "commands",
    "compiling",
    "soak",
)
ON_REQUEST = ("hundred_million", "soak")
PAGE = ROOT / "docs" / "benchmarks.md"
INTRODUCTION = """\
# Benchmarks

`make benchmarks` measures everything below and rewrites this page. `python -m benchmarks NAME` does
one part, and `hundred_million` and `soak` run only that way. Where a time has a baseline, both come
from the same run, so read the ratios rather than the seconds. Generated graphs are seeded. Real
ones are read from the folder in `NEOANALYTICS_DATA`, and their parts are skipped without it;
[data.md](data.md) credits them.

- A *baseline* is a plain or well-known way to do the same work. GDS is Neo4j's Graph Data Science.
- A *control* is the same measurement on shuffled or random input, and shows what chance scores.
- What is *planted* was put into a graph on purpose, so the right answer is known.
- What is *held out* was kept from the method while it was designed or fitted.
- *NMI*, normalised mutual information, says how well two groupings agree, from 0 to 1.
- *F1* says how well a found set matches the true one, from 0 to 1. It is the harmonic mean of the
  share of the found that are true (*precision*) and that of the true that are found (*recall*).
- *Average precision* is 1 if a ranking puts all true cases first. For a random order, it is about
  their share of all cases.
- *ROC AUC* is the chance that a true case ranks above a false one, which is 0.5 for a random order.
"""


def main(names: list[str]) -> None:
    if unknown := set(names) - set(NAMES):
        sys.exit(f"There is no benchmark {min(unknown)!r}. Choose from {', '.join(NAMES)}.")
    os.environ["NEOANALYTICS_COMPILE"] = "first-use"  # so that no timed kernel is interpreted
    for name in names or [name for name in NAMES if name not in ON_REQUEST]:
        try:
            sections = import_module(f"benchmarks.{name}").run()
        except MissingDataError as error:
            print(f"Skipped {name}: {error}.")
            continue
        text = "\n".join(map(_markdown, sections)) + f"\n{_provenance(name)}\n"
        print(text)
        _replace(name, text)


def _replace(name: str, text: str) -> None:
    pieces = re.split(r"\n<!-- (\w+) -->\n", PAGE.read_text("utf-8") if PAGE.exists() else "")
    parts = dict(zip(pieces[1::2], pieces[2::2], strict=True)) | {name: text}
    body = "".join(f"\n<!-- {part} -->\n{parts[part]}" for part in NAMES if part in parts)
    PAGE.write_text(INTRODUCTION + body, "utf-8")


def _markdown(section: Section) -> str:
    rows = [section.columns, ["---"] * len(section.columns), *section.rows]
    table = "".join(f"| {' | '.join(map(_cell, row))} |\n" for row in rows)
    return f"## {section.title}\n\n{section.method.strip()}\n\n{table}"


def _cell(value: object) -> str:
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, bool):
        return "yes" if value else "**no**"
    if isinstance(value, float):
        return f"{value:.3f}"
    return "–" if value is None else str(value).replace("|", r"\|")


def _provenance(name: str) -> str:
    memory = psutil.virtual_memory().total / 2**30
    machine = f"{cores()} {platform.machine()} cores, {memory:.0f} GB"
    python = platform.python_version()
    return f"Measured by `python -m benchmarks {name}` on {machine}, Python {python}."


if __name__ == "__main__":
    main(sys.argv[1:])
