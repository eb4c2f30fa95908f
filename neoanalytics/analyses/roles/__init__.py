"""Group the nodes of `label`, by default of the commonest type, by what they do.

A role is a cluster of like profiles, however far apart its nodes are. `count` is the number
of roles; without it, the silhouette decides. The scaling `shape` compares which sequences
nodes have, and `size` also how many paths. `significant` says whether there are roles
beyond chance at all.

Source: Li and Lin, as for `abstract`, section 4.2.

>>> import networkx as nx, neoanalytics as na
>>> stars = nx.DiGraph({"a": ["a1", "a2", "a3"], "b": ["b1", "b2"]})
>>> [sorted(role.members) for role in na.from_networkx(stars).roles(count=2).roles]
[['a1', 'a2', 'a3', 'b1', 'b2'], ['a', 'b']]
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.roles.options import RolesOptions

COMMAND = Command(
    RolesOptions,
    returns=".result.Roles",
    title="Roles",
    examples=("roles --label Actor", "roles --label Person --count 8 --method hierarchical"),
    subject="advised",
)
