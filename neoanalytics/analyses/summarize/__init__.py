"""Merge nodes into connected supernodes that keep the graph's diffusion and attributes.

The search lowers the `distance`: the mean of the relative change in the leading eigenvalue
and the share of the attributes' variance that lies within supernodes.

`reduction` (default 0.7) is the share of nodes to merge away; or give `supernodes`.
Edges pass on influence with `probability` (default 0.02) both ways, or by their `weight`
in the stored direction; `direction` overrides either. `balance` is a penalty on uneven
sizes: by default 0.15 past a reduction of 0.9, and otherwise 0, or 0.01 if no size was
given and one supernode would swallow the graph. `keep_cascades` gives up some distance to
merge nodes of like reach, with a balance of 0.05, so that cascades on the summary follow
the graph's. `sweeps` sets the effort of refinement, and `top` how many unmerged nodes are
listed. With `by` there is no search: linked nodes with the same value of that property,
such as the `na_community` that `communities` writes, make one supernode.

Source: ANeTS, in Amiri, Chen and Prakash, "Efficiently summarizing attributed diffusion
networks" (2018).

>>> import networkx as nx, neoanalytics as na
>>> summary = na.from_networkx(nx.karate_club_graph()).summarize(supernodes=8, sweeps=5)
>>> len(summary.supernodes), sum(supernode.size for supernode in summary.supernodes)
(8, 34)
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.summarize.options import SummarizeOptions

COMMAND = Command(
    SummarizeOptions,
    returns=".result.Summary",
    title="Summary",
    examples=(
        "summarize --supernodes 30 --largest-component --html summary.html",
        "summarize --reduction 0.7 --probability 0.1 --write",
    ),
    subject="advised",
)
