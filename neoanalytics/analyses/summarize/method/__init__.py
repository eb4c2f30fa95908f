"""Summaries that keep a graph's diffusion and its attributes (ANeTS; Amiri, Chen and Prakash)."""

from neoanalytics.analyses.summarize.method.objective import Coarsening, Objective
from neoanalytics.analyses.summarize.method.search import Search, summarize

__all__ = ["Coarsening", "Objective", "Search", "summarize"]
