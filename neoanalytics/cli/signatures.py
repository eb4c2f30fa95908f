"""`abstract` and `profile`, with their examples."""

from neoanalytics.analyses.abstract.options import AbstractOptions
from neoanalytics.analyses.profile.options import ProfileOptions
from neoanalytics.cli.analysis import analysis

analysis(
    AbstractOptions,
    'abstract --ego "Meg Ryan"',
    'abstract --ego "Meg Ryan" --keep 0.4 --html meg.html',
)
analysis(ProfileOptions, 'profile --ego "Meg Ryan"', 'profile --like "Meg Ryan" --top 5')
