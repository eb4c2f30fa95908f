"""The options of `outliers`."""

from dataclasses import KW_ONLY
from typing import Annotated

from neoanalytics.options.option import Option
from neoanalytics.options.shared import Top, WithFindings, WithLens


class OutliersOptions(WithLens, WithFindings, command="outliers"):
    """Single nodes that do not fit among their own type, and why."""

    about: Annotated[str | None, Option("Rank only this label. Default: every type.", "LABEL")] = (
        None
    )
    _: KW_ONLY
    top: Top = 10
