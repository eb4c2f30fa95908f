"""The profiles of all nodes, or of those with `label`, as a sparse matrix.

It has a row for each node, a column for each sequence that occurs, and counts of paths.

Source: the signature profiles of Li and Lin, as for `abstract`.

>>> import neoanalytics as na
>>> table = na.demo().profiles(label="Actor", steps=1).to_frame()
>>> int(table.loc["meg-ryan", "ACTED_IN"])
29
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.profiles.options import ProfilesOptions

COMMAND = Command(ProfilesOptions, returns=".result.ProfileMatrix")
