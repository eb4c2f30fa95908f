"""`roles`, with its examples."""

from neoanalytics.analyses.roles.options import RolesOptions
from neoanalytics.cli.analysis import analysis

analysis(
    RolesOptions, "roles --label Actor", "roles --label Person --count 8 --method hierarchical"
)
