"""The `top` nodes of the label `about`, or the values of their property `group`, by a measure.

`by` is `sum(X)`, `mean(X)`, `min(X)` or `max(X)` of a property or of a product of two, or
`count(OWNER)` of a label or relationship type. It defaults to the graph's main amount or rating,
and else to a count. `via` is the route from the ranked nodes to what is measured, by default the
shortest. A node or relationship counts once for each of them, however many paths reach it.

For the order, a mean is drawn towards the overall one by how few values it rests on.

Source: Bühlmann and Straub, "Glaubwürdigkeit für Schadensätze", 1970, for the order of means.

>>> import neoanalytics as na
>>> first = na.demo().rank(about="Person", by="count(Movie)", via="ACTED_IN").rows[0]
>>> first.name
'Meg Ryan'
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.rank.options import RankOptions

COMMAND = Command(
    RankOptions,
    returns=".result.Rank",
    title="Rankings",
    examples=(
        "rank",
        "rank --about Person --by 'count(Movie)' --via DIRECTED",
        "rank --about Movie --group genres",
    ),
    subject="any label",
)
