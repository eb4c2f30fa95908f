"""`schema`."""

from neoanalytics.analyses.base import Analyses


class SchemaAnalyses(Analyses):
    pass
