"""What an unknown graph is, the findings most worth your time, and the data's faults.

For each of up to three subjects, or for `about`, it has who matters, the communities and
the outliers. A finding is what one of those found beyond chance. Each section has the
command that reproduces it. The further analyses choose their own projection unless any
projection option is given.

Source: each section's own method. docs/guide/report.md says how findings are chosen.

>>> import networkx as nx, neoanalytics as na
>>> report = na.from_networkx(nx.barbell_graph(5, 0)).report()
>>> report.subjects[0].communities.command
'neoanalytics communities --about Node'
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.report.options import ReportOptions

COMMAND = Command(
    ReportOptions,
    returns=".result.Report",
    title="The whole report",
    examples=("report", 'report --about Movie --where "year >= 1990" --html films.html'),
    writes=False,
    page="neoanalytics-report.html",
)
