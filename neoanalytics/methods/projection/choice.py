"""Which properties become attributes, of which kind, and why the others do not."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence

from neoanalytics.errors import InputError
from neoanalytics.graph.encoding import (
    KIND_OF_FORM,
    NOT_FINITE,
    Encoding,
    Kind,
    Stock,
    Survey,
    Tally,
    TokenTally,
)
from neoanalytics.graph.inventory import Census
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.scope import Path, spell_path
from neoanalytics.methods.projection.edges import parse_path

Surveyor = Callable[[Path, tuple[str, ...]], Survey]
"""Surveys some properties, or all, where a path can end, or for no path on the projected nodes."""

_LONG_TEXT = 200
_MOSTLY_DISTINCT = 0.9
_IDENTIFIER = re.compile(r"(?i:^id|[_ ]id)$|[a-z](Id|ID)$")


def reserved_properties(key: str, names: Sequence[str], own: Collection[str]) -> dict[str, str]:
    """The properties that are no attributes by default, with the reasons.

    Our `own` results get no reason, and are never mentioned: a write must not change any output.
    """
    return dict.fromkeys(own, "") | dict.fromkeys(names, "the display name") | {key: "the key"}


def uses_default(projection: Projection) -> bool:
    """Naming any attribute replaces the default, which is every usable property."""
    return not (projection.attribute or projection.attribute_via or projection.signatures)


def choose(
    projection: Projection,
    types: Collection[str],
    survey: Surveyor,
    reserved: Mapping[str, str],
) -> tuple[list[Encoding], dict[str, str]]:
    """The encodings whose values are worth reading, and why other properties are left out."""
    if uses_default(projection):
        return _default(survey((), ()), reserved)
    encodings = _named(tuple(sorted(projection.attribute)), (), survey)
    for path, name in sorted(
        {split_attribute_via(text, types) for text in projection.attribute_via}
    ):
        encodings += _named((name,), path, survey)
    return encodings, {}


def take_census(
    projection: Projection,
    size: int,
    encodings: Sequence[Encoding],
    tallies: Sequence[Tally],
    left_out: Mapping[str, str],
) -> Census:
    """Drop what turned out useless, unless the user asked for it."""
    kept, reasons = [], dict(left_out)
    for place, (encoding, tally) in enumerate(zip(encodings, tallies, strict=True)):
        if uses_default(projection) and (reason := _useless(encoding, tally, size)):
            reasons[encoding.name] = reason
        elif not tally.holders:
            raise InputError(
                f"No projected node gets a value from {encoding.name!r}. "
                "Change the attributes or --label; a step backwards is written like ~ACTED_IN."
            )
        else:
            kept.append(place)
    return Census(
        size,
        tuple(encodings[place] for place in kept),
        tuple(tallies[place] for place in kept),
        dict(sorted(reasons.items())),
    )


def _default(survey: Survey, reserved: Mapping[str, str]) -> tuple[list[Encoding], dict[str, str]]:
    encodings, left_out = [], {}
    for name, forms in sorted(survey.items()):
        if name in reserved:
            left_out[name] = reserved[name]
        elif (kind := _commonest_kind(forms)) is None:
            left_out[name] = _unusable(forms)
        elif reason := _unsuitable(encoding := Encoding(name, name, kind, forms)):
            left_out[name] = reason
        else:
            encodings.append(encoding)
    return encodings, {name: reason for name, reason in left_out.items() if reason}


def _named(names: tuple[str, ...], path: Path, survey: Surveyor) -> list[Encoding]:
    found = survey(path, names) if names else {}
    for name in names:
        if name not in found:
            where = f"at the end of {spell_path(path)}" if path else "on the projected nodes"
            raise unknown(f"property {where} named", name, sorted(survey(path, ())))
    return [_encoding(name, path, found[name]) for name in names]


def _encoding(name: str, path: Path, forms: Mapping[str, Stock]) -> Encoding:
    kind = _commonest_kind(forms)
    if kind is None:
        raise InputError(
            f"The property {name!r} cannot be an attribute: {_unusable(forms)}. "
            "`neoanalytics schema` lists those that can."
        )
    return Encoding(f"{spell_path(path)}.{name}" if path else name, name, kind, forms, path)


def split_attribute_via(text: str, types: Collection[str]) -> tuple[Path, str]:
    """`STEPS.PROP` in its two parts. Both may hold dots; the first dot that fits divides them."""
    errors = []
    for dot in re.finditer(r"\.(?=.)", text, re.DOTALL):
        try:
            return parse_path(text[: dot.start()], types), text[dot.end() :]
        except InputError as error:
            errors.append(error)
    if errors:
        raise errors[0]
    raise InputError(
        f"--attribute-via is {text!r}. Give a sequence and a property, such as ACTED_IN.genres."
    )


def _commonest_kind(forms: Mapping[str, Stock]) -> Kind | None:
    counts: dict[Kind, int] = {}
    for form, kind in KIND_OF_FORM.items():
        if form in forms:
            counts[kind] = counts.get(kind, 0) + forms[form].nodes
    return max(counts, key=counts.__getitem__, default=None)


def _unusable(forms: Mapping[str, Stock]) -> str:
    if set(forms) == {NOT_FINITE}:
        return "every value is NaN or infinite"
    return "its values are of a type that has no encoding, such as lists of dates"


def _unsuitable(encoding: Encoding) -> str | None:
    """Why a property is not worth reading."""
    stock = encoding.stock()
    if encoding.kind == "vector" and stock.shortest < stock.longest:
        return "its lists of numbers differ in length"
    if encoding.kind == "number" and _IDENTIFIER.search(encoding.name):
        return "by its name, an identifier rather than a quantity"
    if stock.characters > _LONG_TEXT * stock.items:
        return "long text"
    return None


def _useless(encoding: Encoding, tally: Tally, size: int) -> str | None:
    """Why a property's values cannot tell groups of nodes apart."""
    if not tally.holders:
        return "every value is NaN or infinite"
    if not isinstance(tally, TokenTally):
        return None if (tally.low < tally.high).any() else "it has only one value"
    if (tally.counts == size).all():
        return "every node has the same value"
    tags = "text list" in encoding.forms and 2 * tally.holders >= size
    distinct = len(tally.counts) > _MOSTLY_DISTINCT * tally.counts.sum()
    if distinct and not tags and {"text", "text list"} & set(encoding.forms):
        return "nearly every value is unique"
    return None
