"""The tag cloud of section 5.5: how much each condition of a query says about membership."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributes import Attributes
from neoanalytics.query.expression import Condition, Expression, Matcher, conditions


@dataclass(frozen=True)
class Tag:
    condition: Condition
    negated: bool
    """Whether the query mostly uses it to shut nodes out."""
    gain: float
    """Information on membership from splitting the whole graph by it alone, in bits a node."""
    inside: float
    outside: float
    """The shares of the members, and of the other nodes that it applies to, that meet it."""


def tags_of(
    query: Expression, members: Ints, matcher: Matcher, attributes: Attributes
) -> list[Tag]:
    """Each condition of `query` once, the most informative first."""
    mentions = Counter(conditions(query))
    tags = []
    for condition in dict.fromkeys(condition for condition, _ in mentions):
        fits = matcher.matches(condition)
        hits, others = int(np.count_nonzero(fits[members])), len(fits) - len(members)
        strays = int(np.count_nonzero(fits)) - hits
        left = _entropy(hits, strays) + _entropy(len(members) - hits, others - strays)
        gain = max(_entropy(len(members), others) - left, 0.0) / len(fits)
        applies = attributes.applies(condition.attribute)
        comparable = int(np.count_nonzero(applies) - np.count_nonzero(applies[members]))
        shares = hits / len(members), strays / max(comparable, 1)
        negated = mentions[condition, False] > mentions[condition, True]
        tags.append(Tag(condition, negated, gain, *shares))
    return sorted(tags, key=lambda tag: -tag.gain)


def _entropy(members: int, others: int) -> float:
    """The bits that it takes to say which of these nodes are members."""
    return sum(
        count * math.log2((members + others) / count) for count in (members, others) if count
    )
