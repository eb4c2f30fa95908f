"""Topic-aware influence maximisation, directly or through a summary (ANeTS, section 5)."""

from neoanalytics.analyses.influence.method.cascades import Spread, simulate
from neoanalytics.analyses.influence.method.selection import Selection, select_seeds
from neoanalytics.analyses.influence.method.topics import TopicGraph

__all__ = ["Selection", "Spread", "TopicGraph", "select_seeds", "simulate"]
