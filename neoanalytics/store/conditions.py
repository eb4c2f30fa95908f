"""Conditions on the attributes of a projection, as Cypher that agrees with its matrices.

Each is true or false, never null, and needs no further brackets under `NOT`, `AND` or `OR`.
Each takes the simplest form that is exact for the types of value that the projection met.
"""

import math
from collections.abc import Sequence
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
from neoanalytics.graph.scope import Path, Scope, reverse
from neoanalytics.store import expressions


def has(graph: AttributedGraph, attribute: int, variable: str = "n") -> str:
    """The node has this binary attribute."""
    encoding = graph.attributes.encoding_of(attribute)
    text = graph.attributes.names[attribute][len(encoding.name) + 1 :]
    if encoding.kind == "paths":
        path, least = encoding.meanings[text]
        paths = expressions.pattern(variable, path)
        if each := along(graph.scope.sieve, f"{variable}_p", [kind for kind, _ in path]):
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
    member, dropped = in_scope(graph.scope, variable), graph.scope.dropped
    if sifted := passes(graph.scope.sieve, variable):
        member = f"({member} AND {sifted})"
    if dropped is None or not len(dropped):
        return member
    outside = len(dropped) < graph.node_count or len(graph.nodes) < graph.node_count
    nodes = dropped if outside else graph.nodes
    listed = f"coalesce({cypher.is_one_of(variable, nodes, np.arange(len(nodes)))}, false)"
    return f"({member} AND {'NOT ' * outside}{listed})"


def in_scope(scope: Scope, variable: str) -> str:
    """`expressions.member`, where a step that the lens leaves out makes no node a member."""
    if scope.labels or not scope.via:
        return expressions.member(variable, scope)
    first = f"{variable}_first"
    steps = dict.fromkeys(path[:1] for path in (scope.via, reverse(scope.via)))
    branches = []
    for step in steps:
        tests = filter(
            None, [passes(scope.sieve, first), keeps(scope.sieve, f"{first}_r", step[0][0])]
        )
        tie = f"({variable}){expressions.arrow(f'{first}_r', step[0])}({first})"
        test = " AND ".join(tests)
        branches.append(
            f"EXISTS {{ {tie} WHERE {test} }}" if test else expressions.starts(variable, step)
        )
    return expressions.any_of(branches)


def passes(sieve: Sieve, variable: str) -> str:
    """The node is not one that a lens leaves out. Empty if it leaves out none."""
    tests = [f"NOT {expressions.has_any(variable, sieve.labels)}"] if sieve.labels else []
    for rule in sieve.rules:
        concerned = expressions.any_of(expressions.has_just(variable, x) for x in rule.label_sets)
        if rule.label is not None:
            concerned = expressions.has_any(variable, [rule.label])
        query = rule.template.format(*(met(variable, test) for test in rule.tests))
        tests.append(f"(NOT {concerned} OR {query})")
    for label, test in _during(sieve, variable, of_types=False):
        tests.append(f"(NOT {expressions.has_any(variable, [label])} OR {test})")
    return " AND ".join(tests)


def keeps(sieve: Sieve, variable: str, *types: str) -> str:
    """The relationship meets `--where`, `--since` and `--until`. Empty if they ask nothing of it.

    It is shorter if the `types` are given, one of which the relationship is known to have.
    """
    tests = [
        (rule.type, rule.template.format(*(met(variable, test) for test in rule.tests)))
        for rule in sieve.type_rules
    ]
    return " AND ".join(
        f"({test})" if {*types} == {kind} else f"(NOT {variable}:{cypher.name(kind)} OR {test})"
        for kind, test in (*tests, *_during(sieve, variable, of_types=True))
        if not types or kind in types
    )


def on_path(sieve: Sieve, start: str, path: Path, end: str) -> list[str]:
    """What the lens asks of the nodes and relationships that `expressions.match` binds."""
    nodes = (passes(sieve, node) for node in expressions.passed(start, path, end))
    ties = (keeps(sieve, f"{start}_r{place}", kind) for place, (kind, _) in enumerate(path))
    return list(filter(None, [*nodes, *ties]))


def along(sieve: Sieve, path: str, types: Sequence[str]) -> str:
    """The same of all on the path in the variable `path`, which has these `types`."""
    each = f"{path}_x"
    tests = {"nodes": passes(sieve, each), "relationships": keeps(sieve, each, *types)}
    return " AND ".join(
        f"all({each} IN {part}({path}) WHERE {test})" for part, test in tests.items() if test
    )


def _during(sieve: Sieve, variable: str, *, of_types: bool) -> list[tuple[str, str]]:
    """Each label, or each type, that has an event time, with the test of it."""
    if sieve.window is None:
        return []
    from neoanalytics.store.times import during  # which `abstract` seldom needs

    return [
        (owner.name, during(variable, time, sieve.window))
        for owner, time in sieve.window.times
        if owner.is_type == of_types
    ]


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
    """What the nodes and relationships on an encoding's path must meet."""
    if not encoding.path:
        return []
    end = f"{variable}_end"
    tests = on_path(graph.scope.sieve, variable, encoding.path, end)
    return tests if encoding.end is None else [*tests, expressions.has_any(end, [encoding.end])]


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
