"""`centrality`, with its examples."""

from neoanalytics.analyses.centrality.options import CentralityOptions
from neoanalytics.cli.analysis import analysis

analysis(
    CentralityOptions,
    "centrality --measure contribution --label Person",
    "centrality --measure all",
)
