"""`planted`, which generates a graph to try `focus` on."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from neoanalytics.cli.app import app, example
from neoanalytics.cli.options import Debug, Seed
from neoanalytics.errors import InputError
from neoanalytics.views.blocks import Block, Command, Text
from neoanalytics.views.text import command_line


@app.command(epilog=example("planted trial --sizes 50,80,120 --deflated 3"), rich_help_panel="Data")
def planted(
    folder: Annotated[Path, typer.Argument(help="Gets nodes.csv, relationships.csv, truth.csv.")],
    sizes: Annotated[str, typer.Option(help="Nodes in each block.")] = ",".join(["100"] * 9),
    p_in: Annotated[float, typer.Option(help="The chance of an edge within a block.")] = 0.35,
    p_out: Annotated[str, typer.Option(help="Between blocks: a chance or a range.")] = "0.1,0.25",
    attributes: Annotated[int, typer.Option(help="Attributes in all.")] = 50,
    focus_attributes: Annotated[int, typer.Option(help="Attributes in each focus.")] = 5,
    deviation: Annotated[float, typer.Option(help="A block's spread in its focus.")] = 0.001,
    outliers: Annotated[float, typer.Option(help="Their share of a focused block.")] = 0.05,
    deflated: Annotated[int, typer.Option(help="Attributes in which an outlier deviates.")] = 1,
    mixed_units: Annotated[
        bool, typer.Option("--mixed-units", help="Give each attribute a unit of its own.")
    ] = False,
    categories: Annotated[
        int, typer.Option(help="Make each attribute one of this many values, not a number.")
    ] = 0,
    seed: Seed = 0,
    debug: Debug = False,
) -> None:
    """Generate a graph with planted clusters and outliers, as files with their ground truth."""
    from neoanalytics.language.words import counted
    from neoanalytics.loading.planted import planted_partition
    from neoanalytics.views import terminal

    try:
        blocks = [int(size) for size in sizes.split(",")]
        low, high = map(float, p_out.split(",") if "," in p_out else (p_out, p_out))
    except ValueError:
        raise InputError("Write --sizes like 50,80,120 and --p-out like 0.1 or 0.1,0.25.") from None
    graph = planted_partition(
        blocks,
        p_in=p_in,
        p_out=(low, high),
        attributes=attributes,
        focus_attributes=focus_attributes,
        deviation=deviation,
        outliers=outliers,
        deflated=deflated,
        mixed_units=mixed_units,
        categories=categories,
        seed=seed,
    )
    graph.save(folder)
    files = [str(folder / name) for name in ("nodes.csv", "relationships.csv")]
    steps: list[Block] = [
        Text(f"Blocks 0, 3, 6, … agree in {', '.join(graph.focus_attributes[1])}. To find them:"),
        Command(shlex.join(["neoanalytics", "load", *files])),
        Command(command_line("focus", {"exemplar": graph.exemplars()})),
    ]
    size = counted(len(graph.truth), "node"), counted(len(graph.tables.start), "relationship")
    terminal.show(terminal.console(), f"Saved {' and '.join(size)} in {folder}", steps)
