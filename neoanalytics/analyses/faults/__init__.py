"""The data's own faults, label by label.

They are likely duplicates, properties of mixed types, isolated nodes, and values that
most nodes, or most relationships of a type, have and some lack.

Source: this package's own rules, in docs/guide/report.md.

>>> import networkx as nx, neoanalytics as na
>>> ties = nx.Graph({"Ann": ["Bo"], "Bo": ["Cy"], "Di": []})
>>> na.from_networkx(ties).faults().headlines[1]
'1 of 4 nodes has no relationship: Di.'
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.faults.options import FaultsOptions

COMMAND = Command(
    FaultsOptions,
    returns=".result.Faults",
    title="Faults in the data",
    examples=("faults", "faults --without Order --format csv"),
    writes=False,
    panel="Data",
)
