"""`circles`, with its examples."""

from neoanalytics.analyses.circles.options import CirclesOptions
from neoanalytics.cli.analysis import analysis

_CO_STARS = '--via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres'

analysis(
    CirclesOptions,
    f'circles --ego "Meg Ryan" {_CO_STARS} --summary 4 --html circles.html',
    f"circles --all {_CO_STARS} --write",
)
