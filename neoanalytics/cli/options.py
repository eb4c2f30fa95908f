"""Options that several commands share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import typer


def _in(panel: str, flag: str, text: str, **settings: Any) -> Any:
    return typer.Option(flag, help=text, rich_help_panel=panel, show_default=False, **settings)


Top = Annotated[int, typer.Option(min=0, help="How many to list; 0 is all.")]
Seed = Annotated[int, typer.Option(min=0, max=2**32 - 1, help="Seed for the random choices.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]
Steps = Annotated[int, typer.Option(min=1, help="The length of the longest paths.")]
Symmetric = Annotated[
    list[str] | None,
    typer.Option(metavar="TYPE", help="A type whose direction means nothing. Repeatable."),
]
Types = Annotated[
    str | None,
    typer.Option(metavar="LABELS", help="Labels that decide a node's type, as Actor,Director."),
]
CommunityFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A table with the columns community and node.")
]
By = Annotated[
    str | None, typer.Option(metavar="PROP", help="A community for each value of this property.")
]
About = Annotated[
    str | None,
    _in("Projection", "--about", "One label, linked and described by the model.", metavar="LABEL"),
]
Model = Annotated[
    Path | None,
    _in(
        "Graph",
        "--model",
        "Overrule the inferred model. Default: NEOANALYTICS_MODEL.",
        metavar="FILE",
    ),
]
Debug = Annotated[bool, _in("Output", "--debug", "Show the traceback of a failure.")]


@dataclass(frozen=True)
class ConnectionOptions:
    uri: Annotated[
        str | None,
        _in("Connection", "--uri", "Default: NEO4J_URI, else the local database.", metavar="URI"),
    ] = None
    user: Annotated[
        str | None,
        _in("Connection", "--user", "Default: NEO4J_USERNAME. The password is NEO4J_PASSWORD."),
    ] = None
    database: Annotated[
        str | None,
        _in("Connection", "--database", "Default: NEO4J_DATABASE, else the user's home."),
    ] = None


@dataclass(frozen=True)
class NamingOptions:
    key: Annotated[
        str | None,
        _in(
            "Connection", "--key", "The property that is a node's id. Default: id.", metavar="PROP"
        ),
    ] = None
    name_property: Annotated[
        str | None,
        _in("Connection", "--name-property", "Default: each label's caption.", metavar="PROP"),
    ] = None


@dataclass(frozen=True)
class OutputOptions:
    format: Annotated[
        Literal["table", "json", "csv"] | None,
        _in("Output", "--format", "Default: table, or by the ending of --output."),
    ] = None
    output: Annotated[
        Path | None, _in("Output", "--output", "Save instead of printing.", metavar="FILE")
    ] = None
    debug: Debug = False


@dataclass(frozen=True)
class PageOptions:
    html: Annotated[
        Path | None, _in("Output", "--html", "Also save an offline page.", metavar="FILE")
    ] = None


@dataclass(frozen=True)
class WriteOptions:
    write: Annotated[bool, _in("Write-back", "--write", "Store the result in Neo4j.")] = False
    name: Annotated[
        str | None,
        _in("Write-back", "--name", "The run's name, as in na_RUN.", metavar="RUN"),
    ] = None
    link: Annotated[
        bool, _in("Write-back", "--link", "Also link members to their community or supernode.")
    ] = False


@dataclass(frozen=True)
class LensOptions:
    where: Annotated[
        str | None,
        _in("Graph", "--where", "Keep only nodes such as country=France.", metavar="QUERY"),
    ] = None
    without: Annotated[
        list[str] | None,
        _in(
            "Graph", "--without", "Leave out a label, type or property. Repeatable.", metavar="NAME"
        ),
    ] = None
    model: Model = None


@dataclass(frozen=True)
class ProjectionOptions:
    about: About = None
    label: Annotated[
        list[str] | None, _in("Projection", "--label", "Keep nodes with this label. Repeatable.")
    ] = None
    relationship: Annotated[
        list[str] | None,
        _in("Projection", "--relationship", "Keep this type. Repeatable.", metavar="TYPE"),
    ] = None
    via: Annotated[
        str | None,
        _in("Projection", "--via", "Link by paths such as ACTED_IN,~ACTED_IN.", metavar="STEPS"),
    ] = None
    attribute: Annotated[
        list[str] | None,
        _in("Projection", "--attribute", "Repeatable. Default: all usable.", metavar="PROP"),
    ] = None
    attribute_via: Annotated[
        list[str] | None,
        _in(
            "Projection",
            "--attribute-via",
            "Attributes from neighbours, such as ACTED_IN.genres. Repeatable.",
            metavar="STEPS.PROP",
        ),
    ] = None
    signatures: Annotated[
        bool, _in("Projection", "--signatures", "Use each node's profile as attributes.")
    ] = False
    weight: Annotated[
        str | None,
        _in("Projection", "--weight", "Edge weights, from relationships.", metavar="PROP"),
    ] = None
    largest_component: Annotated[
        bool, _in("Projection", "--largest-component", "Keep only the largest component.")
    ] = False
