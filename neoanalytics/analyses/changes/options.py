"""The options of `changes`."""

from dataclasses import KW_ONLY
from typing import Annotated, Literal

from neoanalytics.options.option import Option
from neoanalytics.options.shared import Seed, Top, WithFindings, WithLens


class ChangesOptions(WithLens, WithFindings, command="changes"):
    """How an amount, a rating or a count moves over time, and whose level changed."""

    _: KW_ONLY
    about: Annotated[
        str | None, Option("The label to test. Default: the one that suits the measure.", "LABEL")
    ] = None
    ego: Annotated[str | None, Option("Follow this node alone, by key or name.", "NODE")] = None
    by: Annotated[
        str | None,
        Option("Such as sum(price * units) or count(Order). Default: the main one.", "MEASURE"),
    ] = None
    via: Annotated[
        str | None, Option("The route to what is measured. Default: the shortest.", "STEPS")
    ] = None
    period: Annotated[
        Literal["day", "week", "month", "quarter", "year"] | None,
        Option("Default: the shortest that gives at most 72."),
    ] = None
    top: Top = 10
    seed: Seed = 0
