"""A projection as Cypher expressions: its nodes, its edges and the values of its attributes."""

from collections.abc import Iterable

from neoanalytics import cypher
from neoanalytics.graph.encoding import LARGEST, SECONDS_A_DAY, SECONDS_A_MONTH, Encoding, Kind
from neoanalytics.graph.scope import Path, Scope, reverse
from neoanalytics.methods.projection.edges import Weighing

_BOUND = cypher.literal(LARGEST)
_VALUES: dict[Kind, dict[str, str]] = {
    "category": {
        "STRING": "[{0}]",
        "LIST<STRING>": "{0}",
        "BOOLEAN": "[toString({0})]",
        "LIST<BOOLEAN>": "toStringList({0})",
    },
    "number": {"INTEGER NOT NULL | FLOAT": "toFloat({0})"},
    "date": {
        "DATE": f"datetime({{{{date: {{0}}, timezone: 'UTC'}}}}).epochSeconds / {SECONDS_A_DAY}.0",
        "ZONED DATETIME NOT NULL | LOCAL DATETIME": (
            f"datetime({{{{datetime: {{0}}, timezone: 'UTC'}}}}).epochSeconds / {SECONDS_A_DAY}.0"
        ),
    },
    "time": {
        "ZONED TIME NOT NULL | LOCAL TIME": "{0}.hour * 3600.0 + {0}.minute * 60 + {0}.second"
    },
    "duration": {
        "DURATION": f"{{0}}.months * {SECONDS_A_MONTH}.0 + {{0}}.days * {SECONDS_A_DAY}.0"
        " + {0}.seconds"
    },
    "vector": {"LIST<FLOAT>": "{0}", "LIST<INTEGER>": "toFloatList({0})"},
    "point": {
        "POINT": "[{0}.x, {0}.y] + CASE WHEN {0}.crs ENDS WITH '3d' THEN [{0}.z] ELSE [] END"
    },
}


def stored(variable: str, encoding: Encoding) -> str:
    return f"{variable}.{cypher.name(encoding.property)}"


def value(subject: str, kind: Kind) -> str:
    """A stored value as a list of texts, a float or a list of floats. Null if of another kind."""
    cases = (
        f"WHEN {subject} IS :: {type_} NOT NULL THEN {form.format(subject)}"
        for type_, form in _VALUES[kind].items()
    )
    return f"CASE {' '.join(cases)} END"


def is_list(encoding: Encoding) -> bool:
    """Whether `value` gives lists."""
    return encoding.kind in ("category", "vector", "point")


def number(variable: str, encoding: Encoding, place: object) -> str:
    """One numeric attribute of a node. It is null, NaN or past `LARGEST` where it is missing."""
    holder = f"{variable}_end" if encoding.path else variable
    own = value(stored(holder, encoding), encoding.kind)
    if is_list(encoding):
        own = f"({own})[{place}]"
    if not encoding.path:
        return own
    x, xs, total = f"{variable}_x", f"{variable}_xs", f"{variable}_sum"
    ascending = (
        f"COLLECT {{ {match(variable, encoding.path, holder)} WITH DISTINCT {holder} "
        f"WITH {own} AS {x} WHERE {finite(x)} RETURN {x} ORDER BY {x} }}"
    )
    mean = f"reduce({total} = 0.0, {x} IN {xs} | {total} + {x}) / toFloat(size({xs}))"
    return f"[{xs} IN [{ascending}] | {mean}][0]"


def gathered(variable: str, encoding: Encoding) -> str:
    """The `value` that a node gets from the nodes at the end of the encoding's path."""
    if encoding.kind == "category":
        end, text = f"{variable}_end", f"{variable}_text"
        return (
            f"COLLECT {{ {match(variable, encoding.path, end)} "
            f"UNWIND {value(stored(end, encoding), 'category')} AS {text} RETURN DISTINCT {text} }}"
        )
    place = f"{variable}_place"
    mean = number(variable, encoding, place)
    last = encoding.stock().longest - 1
    return f"[{place} IN range(0, {last}) | {mean}]" if is_list(encoding) else mean


def finite(subject: str) -> str:
    return f"-{_BOUND} <= {subject} <= {_BOUND}"


def pattern(start: str, path: Path, end: str = "") -> str:
    """A path as one pattern, which is exact for up to two steps."""
    return f"({start}){'()'.join(_arrow('', step) for step in path)}({end})"


def match(start: str, path: Path, end: str, *conditions: str) -> str:
    """Clauses that bind `end` for each path, and its relationships as `<start>_r0` and so on.

    One pattern would forbid any repeat of a relationship. A path forbids only immediate ones.
    """
    nodes = [start, *(f"{start}_{place}" for place in range(1, len(path))), end]
    clauses = " ".join(
        f"MATCH ({nodes[place]}){_arrow(f'{start}_r{place}', step)}({nodes[place + 1]})"
        for place, step in enumerate(path)
    )
    repeats = [
        f"{start}_r{place} <> {start}_r{place - 1}"
        for place in range(1, len(path))
        if path[place][0] == path[place - 1][0]
    ]
    tests = " AND ".join([*repeats, *conditions])
    return f"{clauses} WHERE {tests}" if tests else clauses


def member(variable: str, scope: Scope) -> str:
    """Whether a node is in `scope`, before any component is chosen."""
    if scope.labels:
        return any_of(f"{variable}:{cypher.name(label)}" for label in scope.labels)
    if scope.via:
        return any_of(starts(variable, path) for path in (scope.via, reverse(scope.via)))
    return f"({cypher.visible(variable)})"


def starts(variable: str, path: Path) -> str:
    """Whether the first step of `path` leaves a node."""
    return f"EXISTS {{ {pattern(variable, path[:1])} }}"


def any_of(conditions: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(conditions))
    return distinct[0] if len(distinct) == 1 else f"({' OR '.join(distinct)})"


def types_of(types: Iterable[str] | None) -> str:
    """What follows a relationship's variable to allow these types, or all."""
    return "" if types is None else ":" + "|".join(map(cypher.name, types))


def links(scope: Scope, weighing: Weighing | None) -> str:
    """A query from a node `n` to each neighbour `m`, with `outgoing` and `weight`.

    A sequence that reads the same from both ends leads both ways, and its `outgoing` is null.
    """
    branches = []
    if scope.types != ():
        tests = ["m <> n", member("m", scope)]
        weight = _weight("r", weighing) if weighing else "null"
        branches.append(
            f"MATCH (n)-[r{types_of(scope.types)}]-(m) "
            f"WHERE {' AND '.join([*tests, f'{weight} > 0'] if weighing else tests)} "
            f"RETURN m, startNode(r) = n AS outgoing, {weight} AS weight"
        )
    for path in dict.fromkeys((scope.via, reverse(scope.via)) if scope.via else ()):
        weights = [_weight(f"n_r{at}", weighing) for at in range(len(path))] if weighing else []
        tests = ["m <> n", *(f"{weight} > 0" for weight in weights)]
        tests.append(member("m", Scope(scope.labels)))
        weight = f"sum({' * '.join(weights)})" if weighing else "null"
        outgoing = None if path == reverse(path) else path == scope.via
        branches.append(
            f"{match('n', path, 'm', *tests)} RETURN DISTINCT m, "
            f"{cypher.literal(outgoing)} AS outgoing, {weight} AS weight"
        )
    return " UNION ALL ".join(branches)


def _weight(variable: str, weighing: Weighing) -> str:
    own = f"{variable}.{cypher.name(weighing.name)}"
    return f"CASE WHEN {finite(own)} THEN toFloat({own}) ELSE {cypher.literal(weighing.mean)} END"


def _arrow(variable: str, step: tuple[str, bool | None]) -> str:
    kind, forwards = step
    relationship = f"[{variable}:{cypher.name(kind)}]"
    return f"{'<' * (forwards is False)}-{relationship}-{'>' * (forwards is True)}"
