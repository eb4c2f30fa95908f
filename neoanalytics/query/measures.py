"""The grammar of measures, and of the property that `--time` names.

    measure  = FUNCTION "(" value ")" | "count(" OWNER ")" | value | OWNER
    value    = property [ "*" property ]
    property = [ OWNER "." ] NAME

A bare value takes its usual function, and a bare owner is counted. Names are matched against the
graph's own, so they may hold spaces, dots and stars, with or without backticks. `[NAME]` is the
relationship type, where a label has the same name.
"""

import re
from collections.abc import Iterator
from typing import cast, get_args

from neoanalytics import cypher, limits
from neoanalytics.errors import InputError
from neoanalytics.graph.lookup import fold, nearest
from neoanalytics.graph.measures import Function, Measure, Owner, Quantities, Quantity
from neoanalytics.language.words import listing

_CALL = re.compile(r"(\w+)\s*\((.*)\)", re.DOTALL)
_SYNONYMS = {"avg": "mean", "average": "mean", "total": "sum"}
_LISTED = 8

Held = dict[Owner, tuple[Quantity, ...]]
"""The owners that a text may mean, each with the factors that it then names."""


def parse_measure(text: str, known: Quantities, option: str = "--by") -> Measure:
    """The measure that `text` spells. Raises `InputError`, with the measures that there are.

    >>> line = {name: Quantity(name, "amount", "") for name in ("price", "units")}
    >>> known = Quantities({Owner("Line"): line, Owner("CALLED", True): {}})
    >>> print(parse_measure("sum(price*units)", known), parse_measure("CALLED", known))
    sum(Line.price * Line.units) count(CALLED)
    """
    limits.QUERY_SIZE.check(len(text), f"{option} has", "Shorten it")

    def error(problem: str) -> InputError:
        return InputError(f"{option} {text!r}: {problem} {choices(known)}")

    function, inner = None, text.strip()
    if not _values(inner, known) and (call := _CALL.fullmatch(inner)):
        function, inner = _SYNONYMS.get(call[1].lower(), call[1].lower()), call[2].strip()
        if function not in get_args(Function):
            raise error(f"There is no function {call[1]!r}. Use sum, mean, min, max or count.")
    owner, held = owner_named(inner, known), _values(inner, known)
    if owner is not None and function in (None, "count"):
        return Measure("count", owner)
    if function == "count":
        names = [own.name for own in known.owned]
        raise error(f"count takes a label or a relationship type.{_near(inner, names)}")
    if not held:
        raise error(_lacking(inner, owner, known))
    if len(held) > 1:
        spelt = [str(Measure(cast(Function, function or "sum"), *own)) for own in held.items()]
        raise InputError(f"{option} {text!r} may mean {' or '.join(spelt)}. Write one of those.")
    ((owner, factors),) = held.items()
    if dated := [own.name for own in factors if own.kind == "date"]:
        raise error(f"{owner}.{dated[0]} holds dates, and a measure takes numbers.")
    if function is None:
        function = "sum" if len(factors) > 1 else known.measure_of(owner, factors[0]).function
    return Measure(cast(Function, function), owner, factors)


def parse_time(text: str, known: Quantities, option: str = "--time") -> tuple[Owner, Quantity]:
    """The property of times that `text` names. Raises `InputError`, with those that there are."""
    found = [(owner, own) for owner, (own,) in _properties(text, known).items() if own.is_time]
    if len(found) == 1:
        return found[0]
    every = [(owner, own) for owner, held in known.owned.items() for own in held.values()]
    names = [f"{owner}.{own.name}" for owner, own in found or every if own.is_time]
    problem = "names several properties" if found else "names no property that holds times"
    remedy = f"Choose from {listing(names, _LISTED)}." if names else "The graph has none."
    raise InputError(f"{option} {text!r} {problem}. {remedy}")


def owner_named(text: str, known: Quantities) -> Owner | None:
    """The label of this name, or else the type."""
    return next((owner for owner in sorted(known.owned) if text in _spellings(owner)), None)


def choices(known: Quantities) -> str:
    """A sentence that lists the graph's measures."""
    measures = list(map(str, known.measures()))
    counts = listing([owner.name for owner in known.owned], _LISTED)
    if not measures:
        return f"The graph has no amount or rating, but count(…) takes {counts}."
    return f"The graph's measures are {listing(measures, _LISTED)}; count(…) takes {counts}."


def _spellings(owner: Owner) -> list[str]:
    return [owner.name, f"`{owner.name}`", *([f"[{owner.name}]"] if owner.is_type else [])]


def _values(text: str, known: Quantities) -> Held:
    """One property, or else a product of two that one owner has."""
    if held := _properties(text, known):
        return held
    for star in re.finditer(r"[*×]", text):
        left, right = (
            _properties(own, known) for own in (text[: star.start()], text[star.end() :])
        )
        if both := {owner: left[owner] + right[owner] for owner in left if owner in right}:
            return both
    return {}


def _properties(text: str, known: Quantities) -> Held:
    def named(owner: Owner, name: str) -> Iterator[Quantity]:
        for own in map(known.of(owner).get, (name, name.removeprefix("`").removesuffix("`"))):
            if own is not None and not own.factors:
                yield own

    text, held = text.strip(), Held()
    for owner in known.owned:
        found = [] if owner in known.subtypes else list(named(owner, text))
        for prefix in (f"{own}." for own in _spellings(owner) if text.startswith(f"{own}.")):
            found += named(owner, name := text.removeprefix(prefix))
            written = cypher.may_be_written(name) and not owner.is_type
            if written or name in known.unsampled.get(owner, ()):
                found.append(Quantity(name, "neither", ""))
        if found:
            held[owner] = (found[0],)
    return held


def _lacking(text: str, owner: Owner | None, known: Quantities) -> str:
    """Why `text` is no value."""
    if owner is not None:
        return f"{owner} is no property. Name one of its numbers, or write count({owner})."
    parts = [part.strip() for part in re.split(r"[*×]", text)]
    unknown = [part for part in parts if not _properties(part, known)]
    if not unknown:
        return "A product takes two properties of one label or type."
    names = [
        f"{holder}.{name}" if "." in unknown[0] else name
        for holder, held in known.owned.items()
        for name, own in held.items()
        if own.kind == "number" and not own.factors
    ]
    return f"No label or type has numbers in {unknown[0]!r}.{_near(unknown[0], names)}"


def _near(given: str, names: list[str]) -> str:
    by_folded = {fold(name): name for name in names}
    near = [repr(by_folded[name]) for name in nearest(fold(given), list(by_folded))]
    return f" Did you mean {' or '.join(near)}?" if near else ""
