"""The list of the analyses, and the calls that reproduce their results."""

from collections.abc import Mapping
from typing import Any

from neoanalytics.analyses.abstract.options import AbstractOptions
from neoanalytics.analyses.anomalies.options import AnomaliesOptions
from neoanalytics.analyses.centrality.options import CentralityOptions
from neoanalytics.analyses.circles.options import CirclesOptions
from neoanalytics.analyses.communities.options import CommunitiesOptions
from neoanalytics.analyses.describe.options import DescribeOptions
from neoanalytics.analyses.faults.options import FaultsOptions
from neoanalytics.analyses.focus.options import FocusOptions
from neoanalytics.analyses.influence.options import InfluenceOptions
from neoanalytics.analyses.outliers.options import OutliersOptions
from neoanalytics.analyses.profile.options import ProfileOptions
from neoanalytics.analyses.report.options import ReportOptions
from neoanalytics.analyses.roles.options import RolesOptions
from neoanalytics.analyses.schema.options import SchemaOptions
from neoanalytics.analyses.score.options import ScoreOptions
from neoanalytics.analyses.summarize.options import SummarizeOptions
from neoanalytics.options import Options

ANALYSES: dict[str, type[Options]] = {
    declaration.command: declaration
    for declaration in (
        *(ReportOptions, SchemaOptions, FaultsOptions, SummarizeOptions, InfluenceOptions),
        *(AbstractOptions, ProfileOptions, CentralityOptions, RolesOptions, OutliersOptions),
        *(CommunitiesOptions, ScoreOptions, AnomaliesOptions, CirclesOptions),
        *(FocusOptions, DescribeOptions),
    )
}
"""Those that are both a command and a method, by that name."""


def changed(command: str, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a result's `parameters` that differ from the defaults.

    >>> changed("abstract", {"ego": "Meg Ryan", "steps": 2, "keep": 0.4})
    {'ego': 'Meg Ryan', 'keep': 0.4}
    """
    options = ANALYSES[command].declared()
    return {
        name: value for name, value in parameters.items() if not options[name].is_default(value)
    }


def python_call(command: str, parameters: Mapping[str, Any]) -> str:
    """The call on a database `db` that reproduces a result.

    >>> python_call("outliers", {"top": 10, "without": ("Order",)})
    "db.outliers(without=['Order'])"
    """
    keywords = (
        f"{name}={list(value) if isinstance(value, tuple) else value!r}"
        for name, value in changed(command, parameters).items()
    )
    return f"db.{command}({', '.join(keywords)})"
