"""`score` and `anomalies`."""

from neoanalytics.analyses.base import Analyses


class CommunityAnalyses(Analyses):
    pass
