"""A description as the Cypher query that returns exactly its members."""

import math
from functools import partial

from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.describe.expression import Condition, Expression, alternatives, written
from neoanalytics.store import conditions


def members_query(graph: AttributedGraph, description: Expression) -> str:
    """A whole query, which returns the nodes of the projection that fit as `n`."""
    atom, rules = partial(_condition, graph), alternatives(description)
    lines = [written(rule, atom, inner=len(rules) > 1) for rule in rules]
    test = "(\n  " + "\n  OR ".join(lines) + "\n)" if len(lines) > 1 else lines[0]
    return f"MATCH (n) WHERE {conditions.in_projection(graph)} AND {test}\nRETURN n"


def _condition(graph: AttributedGraph, condition: Condition) -> str:
    if not condition.comparison:
        return conditions.has(graph, condition.attribute)
    at_most = partial(conditions.at_most, graph, condition.attribute)
    above = partial(conditions.above, graph, condition.attribute)
    value, below = condition.value, math.nextafter(condition.value, -math.inf)
    return {
        "<=": at_most(value),
        ">": above(value),
        "<": at_most(below),
        ">=": above(below),
        "=": f"({above(below)} AND {at_most(value)})",
    }[condition.comparison]
