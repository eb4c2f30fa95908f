"""`summarize`, with its examples."""

from neoanalytics.analyses.summarize.options import SummarizeOptions
from neoanalytics.cli.analysis import analysis

analysis(
    SummarizeOptions,
    "summarize --supernodes 30 --largest-component --html summary.html",
    "summarize --reduction 0.7 --probability 0.1 --write",
)
