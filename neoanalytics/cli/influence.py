"""`influence`, with its examples."""

from neoanalytics.analyses.influence.options import InfluenceOptions
from neoanalytics.cli.analysis import analysis

analysis(
    InfluenceOptions,
    "influence --about Person",
    "influence --topics topics --mix 0.7,0.3 --budget 5 --direction both",
    "influence --probability 0.1 --reduction 0.7",
)
