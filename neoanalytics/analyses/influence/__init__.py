"""The `budget` (default 5) nodes from which content of the topic `mix` spreads furthest.

In a cascade, a node that becomes active has one chance to activate each successor. `topics`
is a list property of relationships with that probability for each topic. Those without it
pass nothing on, or have `probability` if that is given. With neither, a link's probability
is 1 over the in-degree of its end. Influence follows the stored `direction`, or without
`topics` both. With `reduction`, seeds are chosen on a summary and pulled back to the best
or a random member of each supernode. The spread is always that of `simulations` cascades on
the whole graph. `about` keeps one label, linked by the model.

Source: Amiri, Chen and Prakash, as for `summarize`, section 5.

>>> import networkx as nx, neoanalytics as na
>>> sorted(na.from_networkx(nx.karate_club_graph()).influence(budget=2).seeds)
['0', '33']
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.influence.options import InfluenceOptions

COMMAND = Command(
    InfluenceOptions,
    returns=".result.Influence",
    title="Influence",
    examples=(
        "influence --about Person",
        "influence --topics topics --mix 0.7,0.3 --budget 5 --direction both",
        "influence --probability 0.1 --reduction 0.7",
    ),
    subject="advised",
)
