"""What a cluster's members have in common, and how each outlier differs, in the data's units."""

from typing import NamedTuple

import numpy as np

from neoanalytics.analyses.focus.method.outliers import Norm, medians
from neoanalytics.analyses.focus.method.search import Grown
from neoanalytics.analyses.focus.method.space import ABSENT, Axis
from neoanalytics.analyses.focus.method.terrain import Terrain
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributes import Attributes


class Deviation(NamedTuple):
    """An outlier's value of one attribute, and the cluster's.

    Of a number these are the value and the members' median. Of `tags=metal` they are 0 and the
    share of the members that have it.
    """

    attribute: str
    value: float
    usual: float
    instead: str | None
    """The outlier's own value of a category, such as `city=Oslo`."""


class Cluster(NamedTuple):
    members: Ints
    exemplars: Ints
    conductance: float
    profile: dict[str, float]
    """For each focus attribute, the members' median or the share of them that have it."""
    outliers: dict[int, list[Deviation]]
    """The farthest outlier first, each with its largest deviation first."""
    by_ties: bool = False
    """Whether the exemplars' ties chose the members, rather than the focus."""
    significant: bool = True


def explain(
    attributes: Attributes, axes: list[Axis], terrain: Terrain, grown: Grown, exemplars: Ints
) -> Cluster:
    members, space = grown.members, terrain.space
    norm = grown.norm or Norm.of(space, members, terrain.least_tolerance)
    names = [
        axis.labels[int(code)] if axis.labels else attributes.names[axis.column]
        for axis, code in zip(axes, norm.centre, strict=True)
    ]
    usual = np.mean(space.points[members] == norm.centre, axis=0)
    numeric = [axis.column for axis in axes if not axis.labels]
    usual[~space.discrete] = medians(attributes.numeric[members][:, numeric])

    def deviation(node: int, place: int) -> Deviation:
        axis = axes[place]
        value = 0.0 if axis.labels else float(attributes.numeric[node, axis.column])
        code = axis.points[node]
        instead = axis.labels[int(code)] if axis.labels and code > ABSENT else None
        return Deviation(names[place], value, float(usual[place]), instead)

    excess = np.nan_to_num(norm.excess(space, grown.outliers))
    outliers = {}
    for row in np.argsort(-(excess @ space.weights), kind="stable"):
        node = int(grown.outliers[row])
        outliers[node] = [deviation(node, place) for place in _deviating(excess[row])]
    return Cluster(
        members,
        np.intersect1d(members, exemplars, assume_unique=True),
        terrain.network.conductance(members),
        dict(zip(names, usual.tolist(), strict=True)),
        outliers,
    )


def _deviating(excess: Floats) -> list[int]:
    """The attributes past their tolerance. The printed algorithm needs none: then the farthest."""
    count = max(np.count_nonzero(excess > 1), int(excess.any()))
    return list(np.argsort(-excess, kind="stable")[:count])
