"""`focus`, with its examples."""

from neoanalytics.analyses.focus.options import FocusOptions
from neoanalytics.cli.analysis import analysis

analysis(
    FocusOptions,
    'focus --via "~ACTED_IN,ACTED_IN" --exemplar "Sleepless in Seattle" --exemplar "French Kiss" '
    '--exemplar "Kate & Leopold"',
    'focus --via "~ACTED_IN,ACTED_IN" --weights year=1',
)
