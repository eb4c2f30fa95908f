"""The options of `profile`."""

from dataclasses import KW_ONLY
from typing import Annotated, Literal

from neoanalytics.options.declaration import require
from neoanalytics.options.option import Option
from neoanalytics.options.shared import Steps, Symmetric, Top, Types, WithFindings, WithLens


class WithPaths(WithLens):
    """How one node's paths are counted."""

    _: KW_ONLY
    steps: Steps = 2
    symmetric: Symmetric = None
    types: Types = None
    weighting: Annotated[
        Literal["count", "walk"],
        Option("Compare path counts, or the probabilities of random walks."),
    ] = "count"
    local: Annotated[bool, Option("Read only the ego's neighbourhood, and rank nothing.")] = False


class ProfileOptions(WithPaths, WithFindings, command="profile"):
    """A node's paths by relation sequence, or the nodes whose paths are most like its own."""

    ego: Annotated[str | None, Option("The node to profile.", "NODE")] = None
    _: KW_ONLY
    like: Annotated[str | None, Option("List the nodes most like this one instead.", "NODE")] = None
    top: Top = 10

    def check(self) -> None:
        require(
            (self.ego is None) != (self.like is None), "Give either --ego or --like, with a node."
        )
        require(
            self.like is None or (self.weighting == "count" and not self.local),
            "--like compares path counts over the whole graph. Leave out --weighting and --local.",
        )
