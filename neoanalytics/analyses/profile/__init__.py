"""The paths of `ego` by relation sequence, or the `top` nodes most `like` a node.

A profile has the number of paths for each sequence of up to `steps` relationship types,
where `~` is a step backwards. Likeness is the cosine between profiles, among nodes of the
same type.

Source: the signature profiles of Li and Lin, as for `abstract`.

>>> import neoanalytics as na
>>> commonest = na.demo().profile("Meg Ryan").sequences[0]
>>> commonest.sequence, commonest.count
(('ACTED_IN', '~ACTED_IN'), 107)
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.profile.options import ProfileOptions

COMMAND = Command(
    ProfileOptions,
    returns={"ego": ".result.Profile", "like": ".alike.Alike"},
    title="Paths, and nodes alike",
    examples=('profile --ego "Meg Ryan"', 'profile --like "Meg Ryan" --top 5'),
    needs=("ego", "like"),
)
