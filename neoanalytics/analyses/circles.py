"""`circles`."""

from neoanalytics.analyses.base import Analyses


class CircleAnalyses(Analyses):
    pass
