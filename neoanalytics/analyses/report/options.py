"""The options of `report`."""

from dataclasses import KW_ONLY

from neoanalytics.options.shared import Seed, Symmetric, WithFindings, WithProjection


class ReportOptions(WithProjection, WithFindings, command="report"):
    """One page on an unknown graph: what it is, its best findings, and the data's faults."""

    _: KW_ONLY
    symmetric: Symmetric = None
    seed: Seed = 0
