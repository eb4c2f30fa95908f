"""The options of `summarize`."""

from dataclasses import KW_ONLY
from typing import Annotated, Literal

from neoanalytics.options.declaration import require
from neoanalytics.options.option import Option
from neoanalytics.options.shared import OR_ALL, Seed, WithFindings, WithProjection

Direction = Literal["stored", "both"]


class SummarizeOptions(WithProjection, WithFindings, command="summarize"):
    """The graph at a fraction of its size, in supernodes that keep diffusion and attributes."""

    _: KW_ONLY
    reduction: Annotated[
        float | None, Option("The share of nodes to merge away. Default: 0.7.", above=0, below=1)
    ] = None
    supernodes: Annotated[
        int | None, Option("The number of supernodes, instead of --reduction.", least=1)
    ] = None
    probability: Annotated[
        float | None, Option("Of each edge, without --weight. Default: 0.02.", above=0, most=1)
    ] = None
    direction: Annotated[
        Direction | None, Option("How influence travels. Default: stored with --weight, else both.")
    ] = None
    balance: Annotated[
        float | None,
        Option(
            "Penalty on uneven sizes. Default: 0.15 past a reduction of 0.9, else near 0.",
            least=0,
            most=100,
        ),
    ] = None
    keep_cascades: Annotated[bool, Option("Give up some distance so that cascades match.")] = False
    sweeps: Annotated[
        int | None, Option("Sweeps of refinement. Default: 8 to 250, by graph size.", least=0)
    ] = None
    top: Annotated[
        int, Option("How many unmerged nodes to list; 0 is all.", least=0, remedy=OR_ALL)
    ] = 10
    seed: Seed = 0
    by: Annotated[
        str | None, Option("Merge linked nodes with one value, as of na_community.", "PROP")
    ] = None

    def check(self) -> None:
        require(
            None in (self.reduction, self.supernodes), "Give --reduction or --supernodes, not both."
        )
        require(
            None in (self.probability, self.weight), "Give --probability or --weight, not both."
        )
        searching = {"reduction", "supernodes", "balance", "sweeps", "keep_cascades"}
        require(
            self.by is None or searching.isdisjoint(self.given()),
            "--by fixes the supernodes. Leave out the options that set their number or the search.",
        )
