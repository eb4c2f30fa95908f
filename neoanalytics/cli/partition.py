"""`communities`, with its examples."""

from neoanalytics.analyses.communities.options import CommunitiesOptions
from neoanalytics.cli.analysis import analysis

analysis(CommunitiesOptions, "communities", "communities --about Movie --count 6 --html map.html")
