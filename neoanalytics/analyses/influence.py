"""`influence`."""

from neoanalytics.analyses.base import Analyses


class InfluenceAnalyses(Analyses):
    pass
