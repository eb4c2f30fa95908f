"""Conditions on the attributes of a projection, as Cypher that agrees with its matrices.

Each is true or false, never null, and needs no further brackets under `NOT`, `AND` or `OR`.
Each takes the simplest form that is exact for the types of value that the projection met.
"""

import math

import numpy as np

from neoanalytics import cypher
from neoanalytics.graph import units
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.encoding import LARGEST, NOT_FINITE, Encoding
from neoanalytics.store import expressions

_EXACT_INTEGERS = 2**53
_FOUR_DIGIT_YEARS = range(-719_162, 2_932_897)


def has(graph: AttributedGraph, attribute: int, variable: str = "n") -> str:
    """The node has this binary attribute."""
    encoding = graph.attributes.encoding_of(attribute)
    text = graph.attributes.names[attribute][len(encoding.name) + 1 :]
    if encoding.kind == "paths":
        path, least = encoding.meanings[text]
        paths = expressions.pattern(variable, path)
        return f"EXISTS {{ {paths} }}" if least == 1 else f"(COUNT {{ {paths} }} >= {least})"
    if not encoding.path:
        return _holds(variable, encoding, text)
    end = f"{variable}_end"
    reached = expressions.match(variable, encoding.path, end, _holds(end, encoding, text))
    return f"EXISTS {{ {reached} }}"


def at_most(graph: AttributedGraph, attribute: int, threshold: float, variable: str = "n") -> str:
    """The node has this numeric attribute, and it is at most `threshold`."""
    return _compared(graph, attribute, "<=", threshold, variable)


def above(graph: AttributedGraph, attribute: int, threshold: float, variable: str = "n") -> str:
    """The node has this numeric attribute, and it is more than `threshold`."""
    return _compared(graph, attribute, ">", threshold, variable)


def in_projection(graph: AttributedGraph, variable: str = "n") -> str:
    """The node is one of the projection's.

    Plain Cypher has no components, so the largest is spelled by the keys inside or outside it.
    """
    member, dropped = expressions.member(variable, graph.scope), graph.scope.dropped
    if dropped is None or not len(dropped):
        return member
    outside = len(dropped) < graph.node_count or len(graph.nodes) < graph.node_count
    nodes = dropped if outside else graph.nodes
    listed = f"coalesce({cypher.is_one_of(variable, nodes, np.arange(len(nodes)))}, false)"
    return f"({member} AND {'NOT ' * outside}{listed})"


def _holds(variable: str, encoding: Encoding, text: str) -> str:
    subject, forms = expressions.stored(variable, encoding), set(encoding.forms)
    spelled = cypher.literal(text)
    if forms == {"text list"}:
        return f"({spelled} IN coalesce({subject}, []))"
    if forms.isdisjoint(("text list", "boolean list")):
        tests = [f"{subject} = {spelled}"] if "text" in forms else []
        tests += [f"{subject} = {text}"] if "boolean" in forms and text in ("true", "false") else []
        return f"coalesce({' OR '.join(tests)}, false)"
    return f"({spelled} IN coalesce({expressions.value(subject, 'category')}, []))"


def _compared(
    graph: AttributedGraph, attribute: int, operator: str, threshold: float, variable: str
) -> str:
    attributes = graph.attributes
    encoding = attributes.encoding_of(attribute)
    limit = min(max(float(threshold), -2 * LARGEST), 2 * LARGEST)
    bound = cypher.literal(int(limit) if limit.is_integer() and abs(limit) < 1e15 else limit)
    subject = expressions.number(variable, encoding, attributes.places[attribute])
    if not encoding.path:
        largest = max(-attributes.low[attribute], attributes.high[attribute])
        if encoding.kind == "number" and largest < _EXACT_INTEGERS:
            subject = expressions.stored(variable, encoding)
        elif encoding.used_forms() == ["date"] and math.floor(limit) in _FOUR_DIGIT_YEARS:
            subject = expressions.stored(variable, encoding)
            bound = f"date('{units.spell('date', math.floor(limit))}')"
    test = f"{subject} {operator} {bound}"
    may_be_infinite = NOT_FINITE in encoding.forms and encoding.kind == "number"
    if not encoding.path and (may_be_infinite or encoding.kind in ("vector", "point")):
        test += f" AND {expressions.finite(subject)}"
    return f"coalesce({test}, false)"
