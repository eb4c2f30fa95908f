"""`summarize`."""

from neoanalytics.analyses.base import Analyses


class SummaryAnalyses(Analyses):
    pass
