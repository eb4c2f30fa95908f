"""The options of `roles`."""

from dataclasses import KW_ONLY
from typing import Annotated, Literal

from neoanalytics.options.option import Option
from neoanalytics.options.shared import Scheduler, Steps, Symmetric, Types, WithFindings, WithLens


class RolesOptions(WithLens, WithFindings, command="roles"):
    """Group nodes by what they do, wherever they are in the graph."""

    label: Annotated[
        str | None,
        Option("The nodes to group. Default: the commonest type.", "LABEL", recorded="always"),
    ] = None
    _: KW_ONLY
    count: Annotated[
        int | None,
        Option("How many roles. Default: chosen from the data.", least=1, recorded="always"),
    ] = None
    method: Annotated[Literal["kmeans", "hierarchical"], Option("k-means, or Ward's linkage.")] = (
        "kmeans"
    )
    scaling: Annotated[
        Literal["shape", "size"], Option("Compare what nodes do, or also how much.")
    ] = "shape"
    steps: Steps = 2
    symmetric: Symmetric = None
    types: Types = None
    seed: Annotated[int, Option("Seed for the random choices.", least=0, most=2**32 - 1)] = 0
    about: Annotated[str | None, Option("The same as --label.", "LABEL")] = None
    scheduler: Scheduler = None
