"""`roles`."""

from neoanalytics.analyses.base import Analyses


class RoleAnalyses(Analyses):
    pass
