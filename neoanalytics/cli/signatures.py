"""`abstract` and `profile`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import Steps, Symmetric, Top, Types

if TYPE_CHECKING:
    from neoanalytics import Database, Result

Weighting = Annotated[
    Literal["count", "walk"],
    typer.Option(help="Compare path counts, or the probabilities of random walks."),
]
Local = Annotated[
    bool, typer.Option("--local", help="Read only the ego's neighbourhood, and rank nothing.")
]


@analysis('abstract --ego "Meg Ryan"', 'abstract --ego "Meg Ryan" --keep 0.4 --html meg.html')
def abstract(
    db: "Database",
    ego: Annotated[
        str, typer.Option(metavar="NODE", help="Its caption, key, Label:key or property=value.")
    ],
    steps: Steps = 2,
    keep: Annotated[float, typer.Option(help="The share of sequences that a view keeps.")] = 0.2,
    view: Annotated[
        Literal["local-frequency", "local-rarity", "relative-frequency"] | None,
        typer.Option(help="One view instead of all three."),
    ] = None,
    symmetric: Symmetric = None,
    types: Types = None,
    weighting: Weighting = "count",
    local: Local = False,
    **lens: Any,
) -> "Result":
    """What is special about one node: its usual, its rare and its outstanding paths."""
    return db.abstract(
        ego,
        steps=steps,
        keep=keep,
        view=view,
        symmetric=symmetric,
        types=types,
        weighting=weighting,
        local=local,
        **lens,
    )


@analysis('profile --ego "Meg Ryan"', 'profile --like "Meg Ryan" --top 5')
def profile(
    db: "Database",
    ego: Annotated[str | None, typer.Option(metavar="NODE", help="The node to profile.")] = None,
    like: Annotated[
        str | None, typer.Option(metavar="NODE", help="List the nodes most like this one instead.")
    ] = None,
    steps: Steps = 2,
    top: Top = 10,
    symmetric: Symmetric = None,
    types: Types = None,
    weighting: Weighting = "count",
    local: Local = False,
    **lens: Any,
) -> "Result":
    """A node's paths by relation sequence, or the nodes whose paths are most like its own."""
    return db.profile(
        ego,
        like=like,
        steps=steps,
        top=top,
        symmetric=symmetric,
        types=types,
        weighting=weighting,
        local=local,
        **lens,
    )
