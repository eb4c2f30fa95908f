"""Descriptions in words."""

from collections.abc import Sequence

from neoanalytics.analyses.describe.method.cloud import Tag
from neoanalytics.analyses.describe.method.parser import spell
from neoanalytics.graph.attributes import Attributes
from neoanalytics.query.expression import And, Condition, Expression, Not, Or

_IN_SUMMARY = 3
_OF_AMOUNTS = {"<=": "at most", "<": "under", ">=": "at least", ">": "over", "=": "exactly"}
_OF_MOMENTS = {"<=": "up to", "<": "before", ">=": "from", ">": "after", "=": "exactly"}


def in_words(query: Expression, attributes: Attributes) -> str:
    """What follows a noun: `with tags metal and age over 20 but without tags pop`."""
    if isinstance(query, Or):
        return ", or ".join(in_words(part, attributes) for part in query.parts)
    parts = query.parts if isinstance(query, And) else (query,)
    wanted = _all_of([part for part in parts if not isinstance(part, Not)], attributes)
    unwanted = " or ".join(_part(part.part, attributes) for part in parts if isinstance(part, Not))
    if wanted and unwanted:
        return f"with {wanted} but without {unwanted}"
    return f"with {wanted}" if wanted else f"without {unwanted}"


def summary_of(tags: Sequence[Tag], attributes: Attributes) -> str:
    """The most telling conditions, with the shares of members and of others that meet them."""
    clauses = "; ".join(
        f"{_share(tag.inside)} have {spell(tag.condition, attributes)} "
        f"(others: {_share(tag.outside)})"
        for tag in tags[:_IN_SUMMARY]
    )
    return f"{clauses[0].upper()}{clauses[1:]}."


def _all_of(parts: Sequence[Expression], attributes: Attributes) -> str:
    """The second end of a range does not repeat its attribute."""
    words = []
    for before, part in zip([None, *parts], parts, strict=False):
        match before, part:
            case Condition(attribute=first), Condition() as second if first == second.attribute:
                words.append(_bound(second, attributes))
            case _:
                words.append(_part(part, attributes))
    return " and ".join(words)


def _part(part: Expression, attributes: Attributes) -> str:
    if isinstance(part, Condition):
        phrase = attributes.phrase(part.attribute)
        return f"{phrase} {_bound(part, attributes)}" if part.comparison else phrase
    if isinstance(part, Not):
        return f"not {_part(part.part, attributes)}"
    if isinstance(part, And):
        return f"({_all_of(part.parts, attributes)})"
    return f"({' or '.join(_part(inner, attributes) for inner in part.parts)})"


def _bound(part: Condition, attributes: Attributes) -> str:
    words = _OF_MOMENTS if attributes.kind_of(part.attribute) in ("date", "time") else _OF_AMOUNTS
    return f"{words[part.comparison]} {attributes.spell(part.attribute, part.value, part.rest)}"


def _share(share: float) -> str:
    if share in (0, 1):
        return "all" if share else "none"
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"{share:.0%}"
