"""Whole commands on each real data set, to show where the time goes."""

import shlex
from functools import partial

import neoanalytics as na
from benchmarks.harness import Section, dataset, seconds
from benchmarks.processes import command, own_home
from neoanalytics.views.text import command_line

DATA_SETS = ("neo4j-movies", "disney", "citeseer", "lastfm", "facebook", "uci-movies")


def run() -> list[Section]:
    folders = [dataset(name) for name in DATA_SETS]
    rows, titles = [], []
    na.demo().circles("Meg Ryan")  # compiles its kernels
    with own_home() as home:
        for folder in folders:
            with na.connect() as db:
                db.load(folder / "nodes.csv", folder / "relationships.csv", replace=True)
                report = db.report()  # which also compiles the kernels
            printed = [section.command for section in report.sections]
            printed.append(command_line("report", {"html": home / "report.html"}))
            printed.append(command_line("circles", {"all": True, **report.projection}))
            lines = [shlex.split(line)[1:] for line in printed]
            titles = [f"`{line[0]}`" for line in lines]
            times = [seconds(partial(command, *line), repeats=1, warm=False) for line in lines]
            rows.append([folder.name, *(f"{taken:.1f}" for taken in times)])
    return [
        Section(
            "Whole commands on real data",
            "Seconds for `report`, for the command behind each of its sections, and for `circles "
            "--all` on its projection, each as its own process. "
            "The server is up, the kernels compiled and the graph cache empty. "
            "Single runs, without a target.",
            ("Data set", *titles),
            rows,
        )
    ]
