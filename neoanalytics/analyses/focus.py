"""`focus`."""

from neoanalytics.analyses.base import Analyses


class FocusAnalyses(Analyses):
    pass
