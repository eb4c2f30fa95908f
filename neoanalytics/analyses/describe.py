"""`describe`."""

from neoanalytics.analyses.base import Analyses


class DescribeAnalyses(Analyses):
    pass
