"""A description as the Cypher query that returns exactly its members."""

import math
from functools import partial

from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.lens import Test
from neoanalytics.query import expression
from neoanalytics.query.expression import Condition, Expression
from neoanalytics.store import conditions


def members_query(graph: AttributedGraph, description: Expression) -> str:
    """A whole query, which returns the nodes of the projection that fit as `n`.

    Subqueries take long to plan, so a condition on neighbours is computed once and named.
    """
    atoms = {part: _condition(graph, part) for part, _ in expression.conditions(description)}
    bindings: list[str] = []
    for part, text in atoms.items():
        encoding = graph.attributes.encoding_of(part.attribute)
        if encoding.path or encoding.kind == "paths":
            atoms[part] = f"c{len(bindings) + 1}"
            bindings.append(f",\n  {text} AS {atoms[part]}")
    rules = expression.alternatives(description)
    lines = [expression.written(rule, atoms.__getitem__, len(rules) > 1) for rule in rules]
    test = "(\n  " + "\n  OR ".join(lines) + "\n)" if len(lines) > 1 else lines[0]
    joint = f"\nWITH n{''.join(bindings)}\nWHERE" if bindings else " AND"
    return f"MATCH (n) WHERE {conditions.in_projection(graph)}{joint} {test}\nRETURN n"


def _condition(graph: AttributedGraph, condition: Condition) -> str:
    if not condition.comparison:
        return conditions.has(graph, condition.attribute)
    if condition.rest or condition.attribute in graph.attributes.rests:
        encoding = graph.attributes.encoding_of(condition.attribute)
        test = Test(encoding, condition.comparison, condition.value, condition.rest)
        return conditions.met("n", test)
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
