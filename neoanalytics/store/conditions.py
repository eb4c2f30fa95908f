"""Conditions on the attributes of a projection, as Cypher that agrees with its matrices.

Each is true or false, never null, and needs no further brackets under `NOT`, `AND` or `OR`.
Each takes the simplest form that is exact for the types of value that the projection met.
"""

import math
from dataclasses import replace

import numpy as np

from neoanalytics import cypher
from neoanalytics.graph import units
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.encoding import (
    EXACT_INTEGERS,
    FOUR_DIGIT_YEARS,
    LARGEST,
    UNUSABLE_DATES,
    UNUSABLE_NUMBERS,
    Encoding,
)
from neoanalytics.graph.lens import Sieve, Test
from neoanalytics.store import expressions


def has(graph: AttributedGraph, attribute: int, variable: str = "n") -> str:
    """The node has this binary attribute."""
    encoding = graph.attributes.encoding_of(attribute)
    text = graph.attributes.names[attribute][len(encoding.name) + 1 :]
    if encoding.kind == "paths":
        path, least = encoding.meanings[text]
        paths = expressions.pattern(variable, path)
        if sifted := passes(graph.scope.sieve, f"{variable}_x"):
            each = f"all({variable}_x IN nodes({variable}_p) WHERE {sifted})"
            paths = f"{variable}_p = {paths} WHERE {each}"
        return f"EXISTS {{ {paths} }}" if least == 1 else f"(COUNT {{ {paths} }} >= {least})"
    end = f"{variable}_end" if encoding.path else variable
    if encoding.nodes is None:
        test = _holds(end, encoding, text)
    else:
        test = f"coalesce({cypher.is_one_of(end, encoding.nodes, encoding.members[text])}, false)"
    if not encoding.path:
        return test
    reached = expressions.match(
        variable, encoding.path, end, test, *_on_path(graph, encoding, variable)
    )
    return f"EXISTS {{ {reached} }}"


def at_most(graph: AttributedGraph, attribute: int, threshold: float, variable: str = "n") -> str:
    """The node has this numeric attribute, and it is at most `threshold`."""
    return compared(graph, attribute, "<=", threshold, variable)


def above(graph: AttributedGraph, attribute: int, threshold: float, variable: str = "n") -> str:
    """The node has this numeric attribute, and it is more than `threshold`."""
    return compared(graph, attribute, ">", threshold, variable)


def number(graph: AttributedGraph, attribute: int, variable: str = "n") -> str:
    """No condition, but the node's value of a numeric attribute. It is null if it is missing."""
    encoding, place = graph.attributes.encoding_of(attribute), graph.attributes.places[attribute]
    own = expressions.number(variable, encoding, place, *_on_path(graph, encoding, variable))
    return f"[x IN [{own}] WHERE {expressions.finite('x')}][0]"


def in_projection(graph: AttributedGraph, variable: str = "n") -> str:
    """The node is one of the projection's.

    Plain Cypher has no components, so the largest is spelled by the keys inside or outside it.
    """
    member, dropped = expressions.member(variable, graph.scope), graph.scope.dropped
    if sifted := passes(graph.scope.sieve, variable):
        member = f"({member} AND {sifted})"
    if dropped is None or not len(dropped):
        return member
    outside = len(dropped) < graph.node_count or len(graph.nodes) < graph.node_count
    nodes = dropped if outside else graph.nodes
    listed = f"coalesce({cypher.is_one_of(variable, nodes, np.arange(len(nodes)))}, false)"
    return f"({member} AND {'NOT ' * outside}{listed})"


def passes(sieve: Sieve, variable: str) -> str:
    """The node is not one that a lens leaves out. Empty if it leaves out none."""
    tests = [f"NOT {expressions.has_any(variable, sieve.labels)}"] if sieve.labels else []
    for rule in sieve.rules:
        concerned = expressions.any_of(expressions.has_just(variable, x) for x in rule.label_sets)
        if rule.label is not None:
            concerned = expressions.has_any(variable, [rule.label])
        query = rule.template.format(*(met(variable, test) for test in rule.tests))
        tests.append(f"(NOT {concerned} OR {query})")
    return " AND ".join(tests)


def met(variable: str, test: Test) -> str:
    """The node's own property meets `test`."""
    encoding = test.encoding
    if isinstance(test.value, str):
        return _holds(variable, encoding, test.value) if encoding.forms else "false"
    number = expressions.number(variable, encoding, 0)
    own, bound = "x", cypher.literal(test.value)
    if (
        test.rest is not None
        and encoding.kind == "number"
        and not (encoding.spelling or encoding.skipped)
    ):
        number = expressions.stored(variable, encoding)
        bound = units.spell("number", test.value, test.rest) if test.rest else bound
    elif test.rest is not None:
        own = f"[x, {expressions.number(variable, replace(encoding, rests=True), 0)}]"
        bound = f"[{bound}, {test.rest}]"
    comparison = f"{own} {test.comparison} {bound} AND {expressions.finite('x')}"
    return f"coalesce(any(x IN [{number}] WHERE {comparison}), false)"


def _on_path(graph: AttributedGraph, encoding: Encoding, variable: str) -> list[str]:
    """What the nodes on an encoding's path must meet."""
    nodes = expressions.passed(variable, encoding.path, f"{variable}_end") if encoding.path else []
    tests = [passes(graph.scope.sieve, node) for node in nodes]
    if encoding.end is not None:
        tests.append(expressions.has_any(nodes[-1], [encoding.end]))
    return [test for test in tests if test]


def _holds(variable: str, encoding: Encoding, text: str) -> str:
    subject, forms = expressions.stored(variable, encoding), set(encoding.forms)
    spelled = cypher.literal(text)
    plain = not (encoding.skipped or encoding.coded or encoding.spelling)
    if plain and forms == {"text list"}:
        return f"({spelled} IN coalesce({subject}, []))"
    if plain and forms.isdisjoint(("text list", "boolean list")):
        tests = [f"{subject} = {spelled}"] if "text" in forms else []
        tests += [f"{subject} = {text}"] if "boolean" in forms and text in ("true", "false") else []
        return f"coalesce({' OR '.join(tests)}, false)" if tests else "false"
    return f"({spelled} IN coalesce({expressions.value(subject, encoding, variable)}, []))"


def compared(
    graph: AttributedGraph, attribute: int, operator: str, threshold: float, variable: str
) -> str:
    """The node has this numeric attribute, and it compares so with `threshold`."""
    attributes = graph.attributes
    encoding = attributes.encoding_of(attribute)
    limit = min(max(float(threshold), -2 * LARGEST), 2 * LARGEST)
    bound = cypher.literal(int(limit) if limit.is_integer() and abs(limit) < 1e15 else limit)
    subject = expressions.number(
        variable, encoding, attributes.places[attribute], *_on_path(graph, encoding, variable)
    )
    if not (
        encoding.path
        or encoding.spelling
        or encoding.skipped
        or encoding.holders_of(UNUSABLE_DATES)
    ):
        largest = max(-attributes.low[attribute], attributes.high[attribute])
        if encoding.kind == "number" and largest < EXACT_INTEGERS:
            subject = expressions.stored(variable, encoding)
        elif encoding.used_forms() == ["date"] and math.floor(limit) in FOUR_DIGIT_YEARS:
            subject = expressions.stored(variable, encoding)
            bound = f"date('{units.spell('date', math.floor(limit))}')"
    test = f"{subject} {operator} {bound}"
    may_be_infinite = encoding.holders_of(UNUSABLE_NUMBERS) and encoding.kind == "number"
    if not encoding.path and (may_be_infinite or encoding.kind in ("vector", "point")):
        test += f" AND {expressions.finite(subject)}"
    return f"coalesce({test}, false)"
