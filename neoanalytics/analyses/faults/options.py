"""The options of `faults`."""

from neoanalytics.options.shared import WithFindings, WithLens


class FaultsOptions(WithLens, WithFindings, command="faults"):
    """The data's own faults: likely duplicates, mixed types, isolated nodes, missing values."""
