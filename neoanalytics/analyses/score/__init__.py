"""How good some communities are, and which attributes make them so.

Give `communities` (a file or DataFrame with the columns `community` and `node`, or a
mapping from names to members), a node property to group `by`, or one or more `ego`.
Normality is high where members are linked more than their degrees explain and share some
attributes, the focus, that their outside neighbours lack. `norm` shapes the focus: one
attribute (`l1`), all that help (`l2`) or the best `k`. Each community is compared with
random connected groups of its size. `peers` reads the whole graph for that, however large,
and fits OddBall to every egonet.

Source: AMEN, in Perozzi and Akoglu, "Discovering Communities and Anomalies in Attributed
Graphs" (2018).

>>> import networkx as nx, neoanalytics as na
>>> karate = na.from_networkx(nx.karate_club_graph())
>>> [(c.id, c.size, round(c.conductance, 2)) for c in karate.score(by="club").communities]
[('Mr. Hi', 17, 0.15), ('Officer', 17, 0.15)]
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.score.options import ScoreOptions

COMMAND = Command(
    ScoreOptions,
    returns=".result.Scores",
    title="Is this a real group, and why?",
    examples=(
        'score --ego "Meg Ryan" --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres',
        "score --communities groups.csv --html groups.html",
    ),
    needs=("ego",),
)
