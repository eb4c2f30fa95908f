"""Queries that prove findings. They share no code with the methods, and so are a second opinion.

A `Proof` names one value after another. The expressions come from `Seen`, which repeats the
filters, and from the functions here. Their inner variables are `n`, `m`, `r`, `x` and names that
begin with one of those and an underscore, so a proof's own names must be other words.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from neoanalytics import cypher
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.encoding import LARGEST
from neoanalytics.graph.lens import Sieve
from neoanalytics.graph.measures import Measure
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.routes import Path, reverse
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.plain import plain
from neoanalytics.store import conditions, expressions

_ANY = "\0"


@dataclass(frozen=True)
class Group:
    """Nodes that a method chose, which the query is given by their keys."""

    variable: str
    """The list of the nodes themselves."""
    test: str
    """That a node is one of them, with `_ANY` in the place of its variable."""
    size: int
    nodes: Nodes

    def has(self, variable: str) -> str:
        return self.test.replace(_ANY, variable)


class Proof:
    """A read-only query of one row."""

    def __init__(self, nodes: Nodes | None = None) -> None:
        self.parameters: dict[str, Any] = {}
        self._nodes = nodes
        self._clauses: list[str] = []
        self._taken: set[str] = set()

    def fresh(self, name: str) -> str:
        """`name` as a variable that is not yet in use."""
        word = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")
        tries = (word if number == 1 else f"{word}_{number}" for number in count(1))
        self._taken.add(found := next(own for own in tries if own not in self._taken))
        return found

    def let(self, name: str, expression: str) -> str:
        """Name a value for later expressions. Returns the variable."""
        variable = self.fresh(name)
        self._clauses.append(f"WITH {'*, ' if self._clauses else ''}{expression} AS {variable}")
        return variable

    def given(self, name: str, value: Any) -> str:
        """A parameter, as `$name`. It says what to look at, and is never itself a figure."""
        name = self.fresh(name)
        self.parameters[name] = plain(value)
        return f"${name}"

    def node(self, name: str, index: int, nodes: Nodes | None = None) -> str:
        """Bind one node. Returns the variable."""
        nodes, variable = self._among(nodes), self.fresh(name)
        label = "".join(f":{cypher.name(own)}" for own in nodes.labels_of(index)[:1])
        test = cypher.is_one_of(variable, nodes, [index])
        self._clauses.append(f"MATCH ({variable}{label}) WHERE {test}")
        return variable

    def group(self, name: str, indices: Ints | Sequence[int], nodes: Nodes | None = None) -> Group:
        """Bind the list of some nodes."""
        nodes = self._among(nodes)
        listed = cypher.is_one_of(_ANY, nodes, indices, partial(self.given, f"{name}_ids"))
        test = f"coalesce({listed}, false)"
        found = every(test.replace(_ANY, "n"), cypher.visible("n"))
        variable = self.let(name, collect(f"MATCH (n) WHERE {found}", "n"))
        return Group(variable, test, len(indices), nodes)

    def assignment(self, name: str, values: Ints) -> Callable[[str], str]:
        """A number for every node, such as its community, as a function of a node's variable."""
        nodes, parameter = self._among(None), self.fresh(name)
        stored = cypher.name(nodes.origin.key_property if nodes.origin else "id")
        keys, key = nodes.keys[:], f"{_ANY}.{stored}"
        if nodes.ids is not None and nodes.keyed is not None and not nodes.keyed.all():
            keys, key = nodes.ids.astype(str).astype(object), cypher.internal_id(_ANY)
        self.parameters[parameter] = dict(zip(keys.tolist(), values.tolist(), strict=True))
        return lambda variable: f"${parameter}[toStringOrNull({key.replace(_ANY, variable)})]"

    def query(self, returned: Iterable[str]) -> str:
        return "\n".join(["CYPHER 5", *self._clauses, f"RETURN {', '.join(returned)}"])

    def _among(self, nodes: Nodes | None) -> Nodes:
        chosen = self._nodes if nodes is None else nodes
        assert chosen is not None
        return chosen


@dataclass(frozen=True, eq=False)
class Seen:
    """The stored graph as an analysis saw it: without our own nodes, and through its filters."""

    nodes: Nodes
    sieve: Sieve

    @classmethod
    def of(cls, graph: TypedGraph | AttributedGraph) -> "Seen":
        return cls(graph.nodes, graph.sieve if isinstance(graph, TypedGraph) else graph.scope.sieve)

    def node(self, variable: str) -> str:
        """The node is in the graph."""
        return every(cypher.visible(variable), conditions.passes(self.sieve, variable))

    def labelled(self, variable: str, label: str | None) -> str:
        """It is in the graph, and carries `label` if one is given."""
        return every(label and expressions.has_any(variable, [label]), self.node(variable))

    def of_main(self, variable: str, label: str) -> str:
        """It is in the graph, and `label` is its main one."""
        return self.of_sets(variable, np.array([own == label for own in self.nodes.main_labels]))

    def of_sets(self, variable: str, chosen: Bools) -> str:
        """It is in the graph, with one of the `chosen` entries of `Nodes.label_sets`."""
        return every(with_label_sets(variable, self.nodes, chosen), self.node(variable))

    def ties(self, start: str, end: str, *tests: str | None, relationship: str = "r") -> str:
        """Clauses with a row for each relationship at `start`, in any direction, a loop once."""
        hidden = expressions.types_of([*cypher.OWN_TYPES, *self.sieve.types])
        kept = conditions.keeps(self.sieve, relationship)
        found = every(f"NOT {relationship}{hidden}", kept, self.node(end), *tests)
        return f"MATCH ({start})-[{relationship}]-({end}) WHERE {found}"

    def paths(self, start: str, path: Path, end: str, *tests: str | None) -> str:
        """Clauses with a row for each path from `start`, as `expressions.match` binds them."""
        passed = conditions.on_path(self.sieve, start, path, end)
        return expressions.match(start, path, end, *filter(None, [*passed, *tests]))


@dataclass(frozen=True, eq=False)
class Links:
    """The nodes and the links of a projection."""

    graph: AttributedGraph

    def node(self, variable: str) -> str:
        """The node is in the projection."""
        return conditions.in_projection(self.graph, variable)

    @property
    def provable(self) -> bool:
        """False if a method chose some links: the strongest, by shared neighbours or by weight."""
        nodes, scope = self.graph.nodes, self.graph.scope
        return not scope.thinned and all(nodes.carrying([own.end]).all() for own in scope.routes)

    def neighbours(self, start: str) -> str:
        """The list of the nodes that `start` is linked to, each once. It needs `provable`."""
        scope, seen, end = self.graph.scope, Seen.of(self.graph), f"{start}_to"
        tests = [f"{end} <> {start}", conditions.in_scope(scope, end)]
        branches: list[tuple[str, list[str], list[str]]] = []
        if scope.types != ():
            tie = f"{start}_tie"
            kinds = scope.types and f"{tie}{expressions.types_of(scope.types)}"
            own = seen.ties(start, end, kinds or None, *tests, self._weighs(tie), relationship=tie)
            branches.append((own, [tie], []))
        paths = filter(None, [scope.via, *(route.path for route in scope.routes)])
        for path in dict.fromkeys(way for own in paths for way in (own, reverse(own))):
            steps = [f"{start}_r{place}" for place in range(len(path))]
            own = seen.paths(start, path, end, *tests, *map(self._weighs, steps))
            branches.append((own, steps, expressions.passed(start, path, end)[:-1]))
        found = " UNION ".join(f"{own} RETURN DISTINCT {end}" for own, *_ in branches)
        if scope.weight and (measure := scope.weight.measure):
            heavy = f"WITH {start}, {end} WHERE {_weight(measure, end, branches)} > 0"
            return collect(f"UNWIND COLLECT {{ {found} }} AS {end} {heavy}", end)
        return f"COLLECT {{ {found} }}"

    def ends(self, members: str, *tests: str | None) -> str | None:
        """How many links lead from an `n` of the list `members` to an `m` that meets `tests`.

        A link between two members is met from both ends. None unless `provable`.
        """
        return rows(self.leaving(members, *tests)) if self.provable else None

    def share(self, members: str, test: str) -> str | None:
        """The share of those links that meet `test`. None unless `provable`."""
        return mean_of(self.leaving(members), test) if self.provable else None

    def leaving(self, members: str, *tests: str | None) -> str:
        """Clauses with a row for each link from an `n` of the list `members` to an `m`."""
        clauses = f"UNWIND {members} AS n UNWIND {self.neighbours('n')} AS m"
        return f"{clauses} WITH n, m WHERE {every(*tests)}" if any(tests) else clauses

    def _weighs(self, relationship: str) -> str | None:
        """A relationship whose bare property is zero or less makes no link."""
        if (weight := self.graph.scope.weight) is None or weight.measure:
            return None
        value = f"{relationship}.{cypher.name(weight.name)}"
        if weight.spelled:
            plain = f"CASE WHEN {expressions.finite(value)} THEN {value} END"
            value = expressions.spelled_weight(weight, relationship, plain)
        return f"NOT coalesce({cypher.literal(-LARGEST)} <= {value} <= 0, false)"


def _weight(
    measure: Measure, end: str, branches: Sequence[tuple[str, list[str], list[str]]]
) -> str:
    """What the link to `end` weighs.

    A branch has the clauses that lead there, their relationships, and the nodes between those.
    """
    owner, held = measure.owner, f"{end}_owner"
    owners = " UNION ".join(
        f"{clauses} UNWIND [{', '.join(steps if owner.is_type else between)}] AS {held} "
        f"WITH {held} WHERE {held}:{cypher.name(owner.name)} RETURN DISTINCT {held}"
        for clauses, steps, between in branches
        if owner.is_type or between
    )
    each = f"UNWIND COLLECT {{ {owners} }} AS {held}"
    return aggregated(measure.function, each, expressions.value_of(measure, held))


def every(*tests: str | None) -> str:
    """All of the tests that are given."""
    return " AND ".join(own for own in tests if own and own != "true") or "true"


def collect(clauses: str, value: str) -> str:
    """The list of `value` over the rows of `clauses`."""
    return f"COLLECT {{ {clauses} RETURN {value} }}"


def rows(clauses: str) -> str:
    """How many rows `clauses` give."""
    return f"COUNT {{ {clauses} RETURN 1 }}"


def distinct(clauses: str, value: str) -> str:
    """How many different values the rows of `clauses` have."""
    return f"COUNT {{ {clauses} RETURN DISTINCT {value} }}"


def over(values: str, aggregate: str) -> str:
    """An aggregate of the items `x` of a list, such as `max(x)` or `percentileCont(x, 0.5)`."""
    return f"{collect(f'UNWIND {values} AS x', aggregate)}[0]"


def aggregated(function: str, clauses: str, value: str) -> str:
    """A measure's `function` of `value` over the rows of `clauses`, without the nulls.

    It uses no aggregating function, which Neo4j would not let stand inside another subquery.
    """
    present = f"{clauses} WITH {value} AS x_own WHERE x_own IS NOT NULL"
    if function == "count":
        return rows(present)
    if function in ("min", "max"):
        order = "DESC" if function == "max" else "ASC"
        return f"{collect(present, f'x_own ORDER BY x_own {order}')}[0]"
    total = "reduce(x_sum = 0.0, x_each IN {} | x_sum + x_each)"
    if function == "sum":
        return total.format(collect(present, "x_own"))
    mean = f"{total.format('x_all')} / size(x_all)"
    return f"[x_all IN [{collect(present, 'x_own')}] WHERE size(x_all) > 0 | {mean}][0]"


def how_many(items: str, test: str, variable: str = "n") -> str:
    """How many of a list's items meet `test`."""
    return rows(f"UNWIND {items} AS {variable} WITH {variable} WHERE {test}")


def share(part: str | None, whole: str | None) -> str | None:
    """`part` of `whole`. None if either is."""
    if part is None or whole is None:
        return None
    return f"toFloat({part}) / {whole}"


def mean_of(clauses: str, test: str) -> str:
    """The share of the rows of `clauses` that meet `test`, and 0 of none."""
    return f"coalesce({collect(clauses, f'avg(CASE WHEN {test} THEN 1.0 ELSE 0.0 END)')}[0], 0.0)"


def with_label_sets(variable: str, nodes: Nodes, chosen: Bools) -> str:
    """A node of the graph has one of the `chosen` entries of `nodes.label_sets`."""
    sets = [own for own, wanted in zip(nodes.label_sets, chosen, strict=True) if wanted]
    return among_label_sets(variable, sets, nodes.label_sets)


def among_label_sets(
    variable: str, sets: Sequence[tuple[str, ...]], known: Iterable[tuple[str, ...]]
) -> str:
    """A node that has one of the `known` sets of labels has one of `sets`."""
    others = {x for own in known if own not in sets for x in own or (NO_LABEL,)}
    for label in sets[0] if sets else ():
        if label not in others and all(label in own for own in sets):
            return expressions.has_any(variable, [label])
    return expressions.any_of([expressions.has_just(variable, own) for own in sets] or ["false"])
