"""`outliers`, with its examples."""

from neoanalytics.analyses.outliers.options import OutliersOptions
from neoanalytics.cli.analysis import analysis

analysis(OutliersOptions, "outliers", "outliers --about Person --top 20")
