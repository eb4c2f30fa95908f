"""`describe`, with its examples."""

from neoanalytics.analyses.describe.options import DescribeOptions
from neoanalytics.cli.analysis import analysis

analysis(
    DescribeOptions,
    "describe --html described.html",
    'describe --start "Meg Ryan" --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres',
    "describe --query 'genres=Romance AND year > 1990' --via '~ACTED_IN,ACTED_IN'",
)
