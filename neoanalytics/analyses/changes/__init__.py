"""A measure for each `period`, its course, and the nodes of `about` whose level changed.

`by` and `via` are a measure and its route, as in `rank`. The whole grows, falls, peaks, dips or is
flat, judged on whole periods only. A node is listed if its events came more or less often, or its
values grew or shrank, from some period on, beyond what shuffled times would give any of the nodes
that were tried. With `ego`, the series is that one node's.

Source: this package's own method, in docs/guide/changes.md.

>>> import networkx as nx, neoanalytics as na
>>> calls = nx.MultiDiGraph()
>>> for day in range(28):
...     for call in range(day):
...         _ = calls.add_edge(call % 5, 5 + call % 7, date=f"2024-02-{day + 1:02}")
>>> na.from_networkx(calls).changes().course
'grows'
"""

from neoanalytics.analyses.changes.options import ChangesOptions
from neoanalytics.analyses.command import Command

COMMAND = Command(
    ChangesOptions,
    returns=".result.Changes",
    title="Changes",
    examples=("changes", "changes --about Customer --by 'count(Order)' --period quarter"),
    timed=True,
    subject="any label",
)
