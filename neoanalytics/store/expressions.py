"""A projection as Cypher expressions: its nodes, its edges and the values of its attributes."""

from collections.abc import Collection, Iterable, Sequence

from neoanalytics import cypher
from neoanalytics.graph.encoding import (
    EMBEDDING_PLACES,
    LARGEST,
    OTHER,
    SECONDS_A_DAY,
    SECONDS_A_MONTH,
    UNUSABLE_DATES,
    Encoding,
    Kind,
)
from neoanalytics.graph.measures import Measure, Quantity, Weight
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.scope import Path, Scope, reverse
from neoanalytics.graph.spellings import spelling_of
from neoanalytics.methods.weights import Weighing
from neoanalytics.store import readings

FORMS = {
    "STRING": "text",
    "BOOLEAN": "boolean",
    "INTEGER": "number",
    "FLOAT": "number",
    "DATE": "date",
    "LOCAL DATETIME": "datetime",
    "ZONED DATETIME": "datetime",
    "LOCAL TIME": "time",
    "ZONED TIME": "time",
    "DURATION": "duration",
    "POINT": "point",
    "LIST<STRING>": "text list",
    "LIST<BOOLEAN>": "boolean list",
    "LIST<INTEGER>": "number list",
    "LIST<FLOAT>": "number list",
}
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
    "embedding": {"LIST<FLOAT>": f"{{0}}[..{EMBEDDING_PLACES}]"},
    "vector": {"LIST<FLOAT>": "{0}", "LIST<INTEGER>": "toFloatList({0})"},
    "point": {
        "POINT": "[{0}.x, {0}.y] + CASE WHEN {0}.crs ENDS WITH '3d' THEN [{0}.z] ELSE [] END"
    },
}
_RESTS: dict[Kind, dict[str, str]] = {
    "number": {"INTEGER": readings.rest_of_integer("{0}"), "FLOAT": "0"},
    "date": {"DATE": "0", "ZONED DATETIME NOT NULL | LOCAL DATETIME": "{0}.nanosecond"},
    "time": {"ZONED TIME NOT NULL | LOCAL TIME": "{0}.nanosecond"},
}


def stored(variable: str, encoding: Encoding) -> str:
    return f"{variable}.{cypher.name(encoding.property)}"


def form_of(stored_type: str) -> str:
    """The form of what `valueType` calls `stored_type`."""
    if stored_type.startswith("VECTOR"):
        return "number list"
    return FORMS.get(stored_type.replace(" NOT NULL", ""), OTHER)


def coordinates(vector: str) -> str:
    """A `VECTOR` as a list of floats. Cypher 5 can only spell one: `vector([1.5, 2.0], 2, …)`."""
    return f"toFloatList(split(split(toStringOrNull({vector}), ['[', ']'])[1], ', '))"


def value(subject: str, encoding: Encoding, holder: str) -> str:
    """A value of the node `holder` as a list of texts, a float or a list of floats.

    It is null if it is of another kind than the encoding's.
    """
    cases = [f"WHEN {has_any(holder, encoding.skipped)} THEN null"] if encoding.skipped else []
    if encoding.holders_of(UNUSABLE_DATES):
        cases.append(f"WHEN {_out_of_range(subject)} THEN null")
    spelled = [_spelled(subject, encoding)] if encoding.spelling else []
    typed = [
        f"WHEN {subject} IS :: {type_} NOT NULL THEN {form.format(subject)}"
        for type_, form in (_RESTS if encoding.rests else _VALUES)[encoding.kind].items()
    ]
    cases += spelled + typed if encoding.kind == "category" else typed + spelled
    if of_floats := _VALUES[encoding.kind].get("LIST<FLOAT>"):
        is_vector = f"valueType({subject}) STARTS WITH 'VECTOR'"
        cases.append(f"WHEN {is_vector} THEN {of_floats.format(coordinates(subject))}")
    if encoding.coded:
        whole = f"toIntegerOrNull({subject})"
        cases.append(f"WHEN {whole} = {subject} THEN [toString({whole})]")
    return f"CASE {' '.join(cases)} END"


def held(subject: str) -> str:
    """A stored value, or null for a date that Python cannot hold, also in a list."""
    beyond = f"any(item IN [] + {subject} WHERE {_out_of_range('item')})"
    return f"CASE WHEN NOT {beyond} THEN {subject} END"


def has_any(variable: str, labels: Iterable[str]) -> str:
    def has(label: str) -> str:
        return has_just(variable, ()) if label == NO_LABEL else f"{variable}:{cypher.name(label)}"

    return any_of(map(has, labels))


def has_just(variable: str, labels: Sequence[str]) -> str:
    carried = [f"{variable}:{cypher.name(label)}" for label in labels]
    return f"({' AND '.join([*carried, f'size(labels({variable})) = {len(labels)}'])})"


def is_list(encoding: Encoding) -> bool:
    """Whether `value` gives lists."""
    return encoding.kind in ("category", "vector", "point", "embedding")


def number(variable: str, encoding: Encoding, place: object, *conditions: str) -> str:
    """One numeric attribute of a node. It is null, NaN or past `LARGEST` where it is missing.

    `conditions` are those of `match`.
    """
    holder = f"{variable}_end" if encoding.path else variable
    own = value(stored(holder, encoding), encoding, holder)
    if is_list(encoding):
        own = f"({own})[{place}]"
    if not encoding.path:
        return own
    x, xs, total = f"{variable}_x", f"{variable}_xs", f"{variable}_sum"
    ascending = (
        f"COLLECT {{ {match(variable, encoding.path, holder, *conditions)} WITH DISTINCT {holder} "
        f"WITH {own} AS {x} WHERE {finite(x)} RETURN {x} ORDER BY {x} }}"
    )
    mean = f"reduce({total} = 0.0, {x} IN {xs} | {total} + {x}) / toFloat(size({xs}))"
    return f"[{xs} IN [{ascending}] | {mean}][0]"


def gathered(variable: str, encoding: Encoding) -> str:
    """The `value` that a node gets from the nodes at the end of the encoding's path."""
    if encoding.kind == "category":
        end, text = f"{variable}_end", f"{variable}_text"
        texts = value(stored(end, encoding), encoding, end)
        return (
            f"COLLECT {{ {match(variable, encoding.path, end)} "
            f"UNWIND {texts} AS {text} RETURN DISTINCT {text} }}"
        )
    place = f"{variable}_place"
    mean = number(variable, encoding, place)
    last = encoding.stock().longest - 1
    return f"[{place} IN range(0, {last}) | {mean}]" if is_list(encoding) else mean


def finite(subject: str) -> str:
    return f"-{_BOUND} <= {subject} <= {_BOUND}"


def pattern(start: str, path: Path, end: str = "") -> str:
    """A path as one pattern, which is exact for up to two steps."""
    return f"({start}){'()'.join(arrow('', step) for step in path)}({end})"


def match(start: str, path: Path, end: str, *conditions: str) -> str:
    """Clauses that bind `end` for each path, and its relationships as `<start>_r0` and so on.

    One pattern would forbid any repeat of a relationship. A path forbids only immediate ones.
    """
    nodes = [start, *passed(start, path, end)]
    clauses = " ".join(
        f"MATCH ({nodes[place]}){arrow(f'{start}_r{place}', step)}({nodes[place + 1]})"
        for place, step in enumerate(path)
    )
    repeats = [
        f"{start}_r{place} <> {start}_r{place - 1}"
        for place in range(1, len(path))
        if path[place][0] == path[place - 1][0]
    ]
    tests = " AND ".join([*repeats, *conditions])
    return f"{clauses} WHERE {tests}" if tests else clauses


def passed(start: str, path: Path, end: str) -> list[str]:
    """The variables that `match` binds to the nodes after `start`."""
    return [*(f"{start}_{place}" for place in range(1, len(path))), end]


def member(variable: str, scope: Scope) -> str:
    """Whether a node is in `scope`, before any component is chosen."""
    if scope.labels:
        return any_of(f"{variable}:{cypher.name(label)}" for label in scope.labels)
    if scope.via:
        return any_of(starts(variable, path) for path in (scope.via, reverse(scope.via)))
    hidden = f" AND NOT {has_any(variable, scope.sieve.labels)}" if scope.sieve.labels else ""
    return f"({cypher.visible(variable)}{hidden})"


def starts(variable: str, path: Path) -> str:
    """Whether the first step of `path` leaves a node."""
    return f"EXISTS {{ {pattern(variable, path[:1])} }}"


def any_of(conditions: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(conditions))
    return distinct[0] if len(distinct) == 1 else f"({' OR '.join(distinct)})"


def types_of(types: Iterable[str] | None) -> str:
    """What follows a relationship's variable to allow these types, or all."""
    return "" if types is None else ":" + "|".join(map(cypher.name, types))


def value_of(measure: Measure, variable: str) -> str:
    """What one owner brings to a measure: a float, or null. To a count it brings 1."""
    return " * ".join(number_in(variable, own) for own in measure.factors) or "1"


def number_in(variable: str, quantity: Quantity) -> str:
    """The finite number that a node or relationship holds in a property, or null."""
    stored = f"{variable}.{cypher.name(quantity.name)}"
    if quantity.kind == "number" and not quantity.spelling:
        return f"CASE WHEN {finite(stored)} THEN toFloat({stored}) END"
    read = value(stored, quantity.encoding, variable)
    return f"[x_value IN [{read}] WHERE {finite('x_value')}][0]"


def spelled_weight(weight: Weight, variable: str, plain: str) -> str:
    """A relationship's `plain` number, or else that in its text, if its type spells the weight."""
    texts = [
        f"CASE WHEN {variable}{types_of([kind])} THEN {number_in(variable, quantity)} END"
        for kind, quantity in weight.spelled.items()
    ]
    return f"coalesce({', '.join([plain, *texts])})" if texts else plain


def links(scope: Scope, weighing: Weighing | None, symmetric: Collection[str] = ()) -> str:
    """A query from a node `n` to each neighbour `m`, with `outgoing` and `weight`.

    A `symmetric` type leads both ways, as does a sequence that reads the same from both ends, and
    its `outgoing` is null.
    """
    branches = []
    if scope.types != ():
        tests = ["m <> n", member("m", scope)]
        weight = _weight("r", weighing) if weighing else "null"
        outgoing = "startNode(r) = n"
        if symmetric:
            outgoing = f"CASE WHEN NOT r{types_of(symmetric)} THEN {outgoing} END"
        branches.append(
            f"MATCH (n)-[r{types_of(scope.types)}]-(m) "
            f"WHERE {' AND '.join([*tests, f'{weight} > 0'] if weighing else tests)} "
            f"RETURN m, {outgoing} AS outgoing, {weight} AS weight"
        )
    for path in dict.fromkeys((scope.via, reverse(scope.via)) if scope.via else ()):
        weights = [_weight(f"n_r{at}", weighing) for at in range(len(path))] if weighing else []
        tests = ["m <> n", *(f"{weight} > 0" for weight in weights)]
        tests.append(member("m", Scope(scope.labels)))
        weight = f"sum({' * '.join(weights)})" if weighing else "null"
        forwards = None if path == reverse(path) else path == scope.via
        branches.append(
            f"{match('n', path, 'm', *tests)} RETURN DISTINCT m, "
            f"{cypher.literal(forwards)} AS outgoing, {weight} AS weight"
        )
    return " UNION ALL ".join(branches)


def _out_of_range(subject: str) -> str:
    dated = "DATE NOT NULL | ZONED DATETIME NOT NULL | LOCAL DATETIME NOT NULL"
    beyond = f"NOT 1 <= {subject}.year <= 9999"
    return f"CASE WHEN {subject} IS :: {dated} THEN {beyond} ELSE false END"


def _spelled(subject: str, encoding: Encoding) -> str:
    """The case of `value` for a text that fits the encoding's spelling."""
    spelling, text = spelling_of(encoding.spelling), f"toStringOrNull({subject})"
    fits = f"{text} =~ {cypher.literal(spelling.pattern)}"
    if spelling.kind == "category":
        is_text = f"{subject} IS :: STRING NOT NULL"
        fits = f"{is_text} AND {fits}" if spelling.brackets else is_text
        return f"WHEN {fits} THEN {readings.items(text, spelling)}"
    if spelling.kind == "vector":
        most = EMBEDDING_PLACES if encoding.kind == "embedding" else None
        return f"WHEN {fits} THEN {readings.numbers(text, most)}"
    return (
        f"WHEN {fits} THEN {(readings.rest if encoding.rests else readings.read)(text, spelling)}"
    )


def _weight(variable: str, weighing: Weighing) -> str:
    own, stand_in = f"{variable}.{cypher.name(weighing.name)}", cypher.literal(weighing.stand_in)
    return f"CASE WHEN {finite(own)} THEN toFloat({own}) ELSE {stand_in} END"


def arrow(variable: str, step: tuple[str, bool | None]) -> str:
    kind, forwards = step
    relationship = f"[{variable}:{cypher.name(kind)}]"
    return f"{'<' * (forwards is False)}-{relationship}-{'>' * (forwards is True)}"
