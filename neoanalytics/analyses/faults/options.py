"""The options of `faults`."""

from neoanalytics.options.shared import (
    WithLens,
)


class FaultsOptions(WithLens, command="faults"):
    """The data's own faults: likely duplicates, mixed types, isolated nodes, missing values."""
