"""The options of `communities`."""

from dataclasses import KW_ONLY
from typing import Annotated

from neoanalytics.options.option import Option
from neoanalytics.options.shared import Seed, WithFindings, WithProjection


class CommunitiesOptions(WithProjection, WithFindings, command="communities"):
    """What groups there are, by ties, shared neighbours and attributes together."""

    _: KW_ONLY
    count: Annotated[
        int | None, Option("How many. Default: chosen from the data.", least=1, recorded="always")
    ] = None
    seed: Seed = 0
