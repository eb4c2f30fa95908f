"""Topic-aware influence maximisation, directly or through a summary (ANeTS, section 5)."""

from neoanalytics.methods.influence.cascades import Spread, simulate
from neoanalytics.methods.influence.selection import Selection, select_seeds
from neoanalytics.methods.influence.topics import TopicGraph

__all__ = ["Selection", "Spread", "TopicGraph", "select_seeds", "simulate"]
