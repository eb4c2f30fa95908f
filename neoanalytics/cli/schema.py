"""`schema`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from neoanalytics import progress
from neoanalytics.cli.analysis import command
from neoanalytics.cli.options import (
    ConnectionOptions,
    Model,
    NamingOptions,
    OutputOptions,
    PageOptions,
)
from neoanalytics.views.files import check_writable

if TYPE_CHECKING:
    from neoanalytics import Database, Result


@command(
    "schema",
    "schema --label Movie --format json",
    "schema --save-model model.toml",
    groups=(OutputOptions, PageOptions, ConnectionOptions, NamingOptions),
)
def schema(
    db: "Database",
    label: Annotated[
        list[str] | None, typer.Option(help="Only the properties of these nodes. Repeatable.")
    ] = None,
    model: Model = None,
    save_model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the model as TOML, for --model.")
    ] = None,
) -> "Result":
    """What the graph holds, and what was inferred about it: names, kinds and subjects."""
    if save_model is not None:
        check_writable(save_model)
    result = db.schema(label=label, model=model, save_model=save_model)
    if save_model is not None:
        progress.note(
            f"Saved the model {save_model}. Edit it, and give it to any command as --model."
        )
    return result
