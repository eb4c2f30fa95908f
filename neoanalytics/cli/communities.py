"""`score` and `anomalies`, with their examples."""

from neoanalytics.analyses.anomalies.options import AnomaliesOptions
from neoanalytics.analyses.score.options import ScoreOptions
from neoanalytics.cli.analysis import analysis

analysis(
    ScoreOptions,
    'score --ego "Meg Ryan" --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres',
    "score --communities groups.csv --html groups.html",
)
analysis(
    AnomaliesOptions,
    'anomalies --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres',
    "anomalies --by louvain --top 5",
)
