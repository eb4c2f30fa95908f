"""`score` and `anomalies`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import By, CommunityFile, Scheduler, Top

if TYPE_CHECKING:
    from neoanalytics import Database, Result

Egos = Annotated[
    list[str] | None, typer.Option(metavar="NODE", help="A node with its neighbours. Repeatable.")
]
Norm = Annotated[
    Literal["l1", "l2", "top-k"],
    typer.Option(
        case_sensitive=False, help="The focus: one attribute, all that help, or the best --k."
    ),
]
K = Annotated[int, typer.Option("--k", min=1, help="How many attributes top-k averages.")]
Rank = Annotated[
    str,
    typer.Option(
        metavar="SCORE",
        help="combined, normality, conductance, link-error, community-score, density, "
        "average-degree, cut-ratio, flake-odf, oddball, weighted-cut or coherence.",
    ),
]


@analysis(
    'score --ego "Meg Ryan" --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres',
    "score --communities groups.csv --html groups.html",
    projection=True,
)
def score(
    db: "Database",
    communities: CommunityFile = None,
    by: By = None,
    ego: Egos = None,
    norm: Norm = "l2",
    k: K = 3,
    peers: Annotated[
        bool, typer.Option("--peers", help="Read the whole graph, for random groups and OddBall.")
    ] = False,
    **projection: Any,
) -> "Result":
    """How good some communities are, and which attributes make them so."""
    return db.score(
        communities=communities, by=by, ego=ego, norm=norm, k=k, peers=peers, **projection
    )


@analysis(
    'anomalies --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres',
    "anomalies --by louvain --top 5",
    projection=True,
)
def anomalies(
    db: "Database",
    communities: CommunityFile = None,
    by: By = None,
    ego: Egos = None,
    rank: Rank = "combined",
    top: Top = 20,
    min_size: Annotated[
        int | None,
        typer.Option(min=1, help="Leave out smaller ones. Default: 3 when ranking every egonet."),
    ] = None,
    norm: Norm = "l2",
    k: K = 3,
    scheduler: Scheduler = None,
    **projection: Any,
) -> "Result":
    """The worst of all egonets, or of given communities, each with the reason."""
    return db.anomalies(
        communities=communities,
        by=by,
        ego=ego,
        rank=rank,
        top=top,
        min_size=min_size,
        norm=norm,
        k=k,
        scheduler=scheduler,
        **projection,
    )
