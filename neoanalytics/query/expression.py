"""Descriptions: conditions on attributes, joined by AND, OR and NOT."""

import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from neoanalytics.graph.arrays import Bools, Floats
from neoanalytics.graph.attributes import Attributes

COMPARISONS: dict[str, Callable[..., Bools]] = {
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "=": operator.eq,
}


@dataclass(frozen=True)
class Condition:
    """A node has a binary attribute, or a numeric one that compares so with `value`.

    A missing value fails every comparison.
    """

    attribute: int
    comparison: str = ""
    value: float = 0.0
    rest: int = 0
    """What `value` leaves out. See `graph/exact.py`."""

    def compare(self, values: Floats, rests: Floats | None) -> Bools:
        """Which values meet it. Without `rests`, they leave out nothing."""
        compare = COMPARISONS[self.comparison]
        if rests is None and not self.rest:
            return compare(values, self.value)
        finely = compare(0 if rests is None else rests, self.rest)
        return np.where(values == self.value, finely, compare(values, self.value))


@dataclass(frozen=True)
class Not:
    part: "Expression"


@dataclass(frozen=True)
class And:
    parts: tuple["Expression", ...]


@dataclass(frozen=True)
class Or:
    parts: tuple["Expression", ...]


Expression = Condition | Not | And | Or


def joined(kind: type[And] | type[Or], parts: Iterable[Expression]) -> Expression:
    """`parts` under one AND or OR, without repeats. A single part stands for itself.

    Nothing is ever multiplied out, so an expression is never longer than its text.
    """
    flat = dict.fromkeys(
        inner for part in parts for inner in (part.parts if isinstance(part, kind) else (part,))
    )
    return next(iter(flat)) if len(flat) == 1 else kind(tuple(flat))


def negated(expression: Expression) -> Expression:
    return expression.part if isinstance(expression, Not) else Not(expression)


def alternatives(expression: Expression) -> tuple[Expression, ...]:
    """The parts of an OR, or else the expression alone."""
    return expression.parts if isinstance(expression, Or) else (expression,)


def conditions(expression: Expression, wanted: bool = True) -> Iterator[tuple[Condition, bool]]:
    """Every condition, and whether it stands outside of a negation."""
    if isinstance(expression, Condition):
        yield expression, wanted
    elif isinstance(expression, Not):
        yield from conditions(expression.part, not wanted)
    else:
        for part in expression.parts:
            yield from conditions(part, wanted)


def complexity(expression: Expression) -> int:
    """The number of distinct attributes in a description (D).

    >>> complexity(And((Condition(0, ">", 1), Condition(0, "<=", 2), Not(Condition(7)))))
    2
    """
    return len({condition.attribute for condition, _ in conditions(expression)})


def written(expression: Expression, atom: Callable[[Condition], str], inner: bool = False) -> str:
    """An expression as text, in the syntax that `--query` and Cypher share.

    >>> a, b, c = map(Condition, range(3))
    >>> written(Or((a, Not(And((b, c))))), lambda condition: "abc"[condition.attribute])
    'a OR NOT (b AND c)'
    """
    if isinstance(expression, Condition):
        return atom(expression)
    if isinstance(expression, Not):
        return f"NOT {written(expression.part, atom, inner=True)}"
    word = " AND " if isinstance(expression, And) else " OR "
    text = word.join(written(part, atom, _is_bracketed(part)) for part in expression.parts)
    return f"({text})" if inner else text


def _is_bracketed(part: Expression) -> bool:
    """An AND needs no brackets. One that holds an OR gets none, or nesting would double."""
    return not (isinstance(part, And) and any(isinstance(inner, Or) for inner in part.parts))


class Matcher:
    """Finds the nodes that fit a description."""

    def __init__(self, attributes: Attributes) -> None:
        self.numeric, self.rests = attributes.numeric, attributes.rests
        self.columns = attributes.binary.tocsc()

    def matches(self, expression: Expression) -> Bools:
        if isinstance(expression, Not):
            return ~self.matches(expression.part)
        if not isinstance(expression, Condition):
            combine = operator.and_ if isinstance(expression, And) else operator.or_
            return np.asarray(reduce(combine, map(self.matches, expression.parts)))
        if expression.comparison:
            values = self.numeric[:, expression.attribute]
            return expression.compare(values, self.rests.get(expression.attribute))
        column = expression.attribute - self.numeric.shape[1]
        mask = np.zeros(len(self.numeric), bool)
        mask[self.columns.indices[slice(*self.columns.indptr[column : column + 2])]] = True
        return mask
