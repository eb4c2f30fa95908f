"""The options of `abstract`."""

from dataclasses import KW_ONLY
from typing import Annotated

from neoanalytics.analyses.profile.options import WithPaths
from neoanalytics.options.declaration import require
from neoanalytics.options.option import Option
from neoanalytics.options.shared import WithFindings

_VIEWS = ("local-frequency", "local-rarity", "relative-frequency")


class AbstractOptions(WithPaths, WithFindings, command="abstract"):
    """What is special about one node: its usual, its rare and its outstanding paths."""

    ego: Annotated[str, Option("Its caption, key, Label:key or property=value.", "NODE")]
    _: KW_ONLY
    keep: Annotated[float, Option("The share of sequences that a view keeps.", least=0, most=1)] = (
        0.2
    )
    view: Annotated[str | None, Option("One view instead of all three.", choices=_VIEWS)] = None

    def check(self) -> None:
        require(
            not (self.local and self.view == "relative-frequency"),
            "The relative view compares with the whole graph. Leave out --local.",
        )
