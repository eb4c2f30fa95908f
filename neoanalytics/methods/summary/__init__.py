"""Summaries that keep a graph's diffusion and its attributes (ANeTS; Amiri, Chen and Prakash)."""

from neoanalytics.methods.summary.objective import Coarsening, Objective
from neoanalytics.methods.summary.search import Search, summarize

__all__ = ["Coarsening", "Objective", "Search", "summarize"]
