"""What is special about the node `ego`: its most frequent, rarest and outstanding paths.

Its paths of up to `steps` steps are counted by their sequence of relationship types. Each
view keeps the share `keep` of those sequences: the largest counts, the smallest, or those
that rank highest among the nodes of its type. `distinctive` lists the neighbours and values
that it reaches far more than its peers do. With `local`, only its neighbourhood is read,
which gives the two local views and no ranks.

Source: Li and Lin, "Centrality Analysis, Role-based Clustering, and Egocentric Abstraction
for Heterogeneous Social Networks".

>>> import neoanalytics as na
>>> print(na.demo().abstract("Meg Ryan").headlines[0])
Meg Ryan acted in 29 movies, more than any other person. Of 404 people, the next has 16 ...
"""

from neoanalytics.analyses.abstract.options import AbstractOptions
from neoanalytics.analyses.command import Command

COMMAND = Command(
    AbstractOptions,
    returns=".result.Abstraction",
    title="What is special",
    examples=('abstract --ego "Meg Ryan"', 'abstract --ego "Meg Ryan" --keep 0.4 --html meg.html'),
    needs=("ego",),
)
