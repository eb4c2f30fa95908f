"""Cypher text: the query files in `cypher/`, and the one place where users' text is escaped.

A query file may hold `<<fragment>>`, which the caller fills with text built by `name` and
`literal`, and these macros:

- `<<id n>>`: the internal id of `n`. `id()` is deprecated, so only this macro spells it.
- `<<visible n>>`: true unless `n` is one of our own nodes.
- `<<include file>>`: the text of `cypher/extract/<file>.cypher`.
"""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from neoanalytics.graph.arrays import Ints
    from neoanalytics.graph.nodes import Nodes

OWN_LABELS = ("NA_Run", "NA_Community", "NA_Supernode", "NA_Load", "NA_Graph")
OWN_TYPES = ("NA_MEMBER_OF", "NA_SUPEREDGE")

_PACKAGE = Path(__file__).parent
FOLDER = _PACKAGE / "_cypher" if (_PACKAGE / "_cypher").is_dir() else _PACKAGE.parent / "cypher"

_PLAIN_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_PLACEHOLDER = re.compile(r"<<(\w+)(?: (\w+))?>>")
_PARAMETER = re.compile(r"'(?:[^'\\]|\\.)*'|`[^`]*`|\$(\w+)")
_STRING_ESCAPES = {"\\": "\\\\", "'": "\\'"}


def name(text: str) -> str:
    r"""A label, type or property name as Cypher.

    Neo4j decodes `\uXXXX` before it parses, even inside backticks, so backslashes are encoded.

    >>> print(name("Person"), name("a`b c"), name("C:\\users"))
    Person `a``b c` `C:\u005Cusers`
    """
    if _PLAIN_NAME.fullmatch(text):
        return text
    encoded = (_encoded(c) if c == "\\" or not c.isprintable() else c for c in text)
    return "`" + "".join(encoded).replace("`", "``") + "`"


def literal(value: object) -> str:
    r"""A string, number, boolean, None, list or map as Cypher, for queries that users run.

    >>> print(literal(["it's", 1.5, True, None]))
    ['it\'s', 1.5, true, null]
    """
    if isinstance(value, str):
        text = "".join(_STRING_ESCAPES.get(c, c if c.isprintable() else _encoded(c)) for c in value)
        return f"'{text}'"
    if hasattr(value, "tolist"):
        return literal(value.tolist())
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, float) and not math.isfinite(value):
        return {"nan": "0.0/0.0", "inf": "1.0/0.0", "-inf": "-1.0/0.0"}[repr(value)]
    if isinstance(value, int | float):
        return repr(value).replace("e+", "e")
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{name(key)}: {literal(own)}" for key, own in value.items()) + "}"
    if isinstance(value, Sequence):
        return "[" + ", ".join(map(literal, value)) + "]"
    raise TypeError(f"{type(value).__name__} has no Cypher literal")


def with_values(text: str, parameters: Mapping[str, Any]) -> str:
    """A query with literals in place of its parameters.

    >>> print(with_values("RETURN $ids, '$ids'", {"ids": {"a b": [1]}}))
    RETURN {`a b`: [1]}, '$ids'
    """
    return _PARAMETER.sub(lambda own: literal(parameters[own[1]]) if own[1] else own[0], text)


def visible(variable: str) -> str:
    """A condition that is false for our own nodes."""
    return f"NOT {variable}:{'|'.join(OWN_LABELS)}"


def as_name(value: str) -> str:
    """A stored value as text, or null. A list of texts goes by its first."""
    first = f"CASE WHEN {value} IS :: LIST<STRING> THEN {value}[0] END"
    return f"coalesce(toStringOrNull({value}), {first})"


def internal_id(variable: str) -> str:
    return f"id({variable})"


_MACROS: dict[str, Callable[[str], str]] = {
    "id": internal_id,
    "visible": visible,
    "as_name": as_name,
    "include": lambda file: clauses(f"extract/{file}"),
}


def query(path: str, **fragments: str) -> str:
    """The query in `cypher/<path>.cypher`, without comments, with its fragments filled in."""
    return "CYPHER 5\n" + clauses(path, **fragments)


def clauses(path: str, **fragments: str) -> str:
    """`query` without the version of Cypher before it, as a part of another query."""
    return _PLACEHOLDER.sub(
        lambda own: _MACROS[own[1]](own[2]) if own[2] else fragments[own[1]], _text(path)
    )


def property_name(run: str, field: str = "") -> str:
    """The node property that holds one field of a run."""
    return f"na_{run}_{field}" if field else f"na_{run}"


def may_be_written(text: str) -> bool:
    """Whether `text` may be, or may mention, a property that a run writes."""
    return "na_" in text.casefold()


def browser_query(file: str, default: str, run: str) -> str:
    """The query in `cypher/browser/<file>.cypher`, turned from the default run name to `run`."""

    def rename(match: re.Match[str]) -> str:
        return literal(run) if match[1] else name(property_name(run, match[2] or ""))

    mention = rf"('{re.escape(default)}')|\bna_{re.escape(default)}(?:_(\w+))?\b"
    return re.sub(mention, rename, _text(f"browser/{file}"))


def is_one_of(
    variable: str,
    nodes: "Nodes",
    indices: "Ints | Sequence[int]",
    spell: Callable[[Any], str] | None = None,
) -> str:
    """A condition that is true for exactly these nodes: by key, their label's key, or else id.

    The keys stand in it as literals, unless `spell` makes parameters of them.
    """
    spell = spell or literal
    origin = nodes.origin
    stored = f"{variable}.{name(origin.key_property if origin else 'id')}"
    if origin and not origin.text_keys:
        stored = f"toStringOrNull({stored})"
    keys: dict[str, list[object]] = {}
    for index in indices:
        key, label = nodes.own_key(index), nodes.label_of(index)
        if nodes.keyed is None or nodes.keyed[index]:
            keys.setdefault(stored, []).append(key)
        elif key is not None and label is not None:
            own = f"{variable}.{name(str(nodes.model.labels[label].key))}"
            keys.setdefault(f"{variable}:{name(label)} AND toStringOrNull({own})", []).append(key)
        else:
            assert nodes.ids is not None
            keys.setdefault(internal_id(variable), []).append(nodes.ids[index])
    tests = [
        f"{subject} = {spell(values[0])}" if len(values) == 1 else f"{subject} IN {spell(values)}"
        for subject, values in keys.items()
    ]
    bracketed = len(tests) > 1 or (tests and stored not in keys)
    return f"({' OR '.join(tests)})" if bracketed else "".join(tests) or "false"


@cache
def _text(path: str) -> str:
    lines = (FOLDER / f"{path}.cypher").read_text(encoding="utf-8").splitlines()
    return "\n".join(line for line in lines if not line.lstrip().startswith("//")).strip()


def _encoded(character: str) -> str:
    units = character.encode("utf-16-be", "surrogatepass").hex().upper()
    return "".join(f"\\u{units[at : at + 4]}" for at in range(0, len(units), 4))
