"""`centrality`."""

from neoanalytics.analyses.base import Analyses


class CentralityAnalyses(Analyses):
    pass
