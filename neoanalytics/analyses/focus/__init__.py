"""Find more nodes and groups like the `exemplar` nodes, and who in them does not fit.

Attribute weights are learned from what the exemplars share and the `dissimilar` nodes do
not; a smaller `gamma` keeps fewer. Or give `weights`, as a mapping or as `"price=2"`. A
cluster has a low conductance on the edges that agree in those attributes, and its outliers
belong to it by their edges but not by their attributes. Where the exemplars share little,
their ties decide. The result lists the `ranking` nodes most like them, or all for 0.

`keep_exemplars` puts every exemplar in a cluster. `local` grows clusters only from the
exemplars and reads only their surroundings. `as_published` runs FocusCO as printed, which
alone uses `seed`.

Source: Perozzi, Akoglu, Iglesias Sánchez and Müller, "Focused Clustering and Outlier
Detection in Large Attributed Graphs".

>>> import neoanalytics as na
>>> films = ["Sleepless in Seattle", "You've Got Mail", "French Kiss", "Kate & Leopold"]
>>> sorted(na.demo().focus(films, via="~ACTED_IN,ACTED_IN").weights)
['genres=Comedy', 'genres=Romance']
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.focus.options import FocusOptions

COMMAND = Command(
    FocusOptions,
    returns=".result.FocusedClusters",
    title="More like these",
    examples=(
        'focus --via "~ACTED_IN,ACTED_IN" --exemplar "Sleepless in Seattle" '
        '--exemplar "French Kiss" --exemplar "Kate & Leopold"',
        'focus --via "~ACTED_IN,ACTED_IN" --weights year=1',
    ),
    needs=("exemplar",),
)
