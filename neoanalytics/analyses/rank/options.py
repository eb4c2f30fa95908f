"""The options of `rank`."""

from dataclasses import KW_ONLY
from typing import Annotated

from neoanalytics.options.option import Option
from neoanalytics.options.shared import Top, WithFindings, WithLens


class RankOptions(WithLens, WithFindings, command="rank"):
    """Who has the most of an amount, the best rating, or the highest count."""

    _: KW_ONLY
    about: Annotated[
        str | None, Option("The label to rank. Default: the one that suits the measure.", "LABEL")
    ] = None
    by: Annotated[
        str | None,
        Option("Such as sum(price * units) or count(Order). Default: the main one.", "MEASURE"),
    ] = None
    via: Annotated[
        str | None, Option("The route to what is measured. Default: the shortest.", "STEPS")
    ] = None
    group: Annotated[
        str | None, Option("Rank the values of this property of the nodes.", "PROP")
    ] = None
    ascending: Annotated[bool, Option("List the lowest first.")] = False
    top: Top = 10
