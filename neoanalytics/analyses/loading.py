"""`load`."""

from neoanalytics.analyses.base import Analyses


class Loading(Analyses):
    pass
