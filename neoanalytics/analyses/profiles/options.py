"""The options of `profiles`."""

from dataclasses import KW_ONLY
from typing import Annotated

from neoanalytics.options.option import Option
from neoanalytics.options.shared import Scheduler, Steps, Symmetric, WithLens


class ProfilesOptions(WithLens, command="profiles"):
    """The profiles of many nodes, as a sparse matrix."""

    _: KW_ONLY
    label: Annotated[str | None, Option("Only the nodes with this label.", "LABEL")] = None
    steps: Steps = 2
    symmetric: Symmetric = None
    scheduler: Scheduler = None
