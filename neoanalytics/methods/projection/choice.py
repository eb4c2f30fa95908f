"""Which properties become attributes, of which kind, and why the others do not."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from neoanalytics.errors import InputError
from neoanalytics.graph.encoding import (
    KIND_OF_FORM,
    NOT_FINITE,
    UNUSABLE_DATES,
    UNUSABLE_NUMBERS,
    Encoding,
    Kind,
    Stock,
    Survey,
    Tally,
    TokenTally,
)
from neoanalytics.graph.inventory import Census, Labels
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.model import NO_LABEL, Model, Property
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.routes import Path, spell_path
from neoanalytics.graph.spellings import is_list, named
from neoanalytics.language.words import is_named_identifier, noun_of
from neoanalytics.methods.projection.edges import parse_path

Surveyor = Callable[[Path, tuple[str, ...]], Survey]
"""Surveys some properties, or all, where a path can end, or for no path on the projected nodes."""

SHAPELESS = "an embedding by which nodes form no more groups than by random numbers"
ONE_DATE_LEFT = "its dates outside the years 1 to 9999 count as missing, and the rest do not differ"
_NO_NUMBER = "no value is a number within ±1e100"

_READ_AS = {"embedding": "vector"}
_LONG_TEXT = 200  # characters on average: that is prose, which no two nodes share
_MOSTLY_DISTINCT = 0.9  # such values name nodes, and group hardly any


@dataclass(frozen=True, eq=False)
class Population:
    """The projected nodes, as the model knows them."""

    model: Model
    counts: Mapping[Labels, int]

    def kinds(self, name: str) -> list[tuple[str, Property]]:
        """What a property holds on each main label that has it, the commonest first."""
        sizes: Counter[tuple[str, Property]] = Counter()
        for labels, count in self.counts.items():
            if count and (own := self.model.property_of(labels, name)):
                sizes[self.model.main(labels), own] += count
        return [kind for kind, _ in sizes.most_common()]

    def usable(self, name: str) -> Property | None:
        """What a property holds on most of the nodes for which it can be an attribute."""
        kinds = [own for _, own in self.kinds(name) if not own.left_out]
        spelt = (own for own in kinds if own.spelling and own.kind == kinds[0].kind)
        return next(spelt, next(iter(kinds), None))

    def holders(self, encoding: Encoding) -> set[Labels]:
        """The sets of labels whose nodes ever have a value of `encoding`, or all if unknown."""
        model, name = self.model, encoding.property
        known = [] if encoding.path else [own for own in self.counts if model.has(own, name)]
        return {own for own in known if model.main(own) not in encoding.skipped} or {*self.counts}


def reserved_properties(key: str, names: Sequence[str], own: Collection[str]) -> dict[str, str]:
    """The properties that are no attributes unless the model says so, with the reasons.

    Our `own` results get no reason, and are never mentioned: a write must not change any output.
    """
    return dict.fromkeys(own, "") | dict.fromkeys(names, "the display name") | {key: "the key"}


def unread(reserved: Mapping[str, str], model: Model) -> list[str]:
    """Those of the `reserved` properties that are an attribute of no label."""
    kinds = [item for label in model.labels.values() for item in label.properties.items()]
    return sorted(reserved.keys() - {name for name, own in kinds if not own.left_out})


def uses_default(projection: Projection) -> bool:
    """Naming any attribute replaces the default, which is every usable property."""
    return not (projection.attribute or projection.attribute_via or projection.signatures)


def choose(
    projection: Projection,
    types: Collection[str],
    survey: Surveyor,
    reserved: Mapping[str, str],
    population: Population,
) -> tuple[list[Encoding], dict[str, str]]:
    """The encodings whose values are worth reading, and why other properties are left out."""
    without, model = projection.lens.without, population.model
    if uses_default(projection):
        found = {name: forms for name, forms in survey((), ()).items() if name not in without}
        return _default(found, reserved, population)
    distant = {
        split_attribute_via(text, types, model.symmetric) for text in projection.attribute_via
    }
    for name in {*projection.attribute, *(name for _, name in distant)} & {*without}:
        raise InputError(f"{name!r} is both an attribute and in --without. Drop one of the two.")
    encodings = _named(tuple(sorted(projection.attribute)), (), survey, population)
    everyone = Population(model, {(name,): label.count for name, label in model.labels.items()})
    for path, name in sorted(distant, key=lambda own: ([(k, bool(w)) for k, w in own[0]], own[1])):
        owners = [x for x in model.with_role("type") if name in model.labels[x].properties]
        told_apart = sum(own == name for _, own in distant) == 1
        foreign = len(owners) == 1 and not any(owners[0] in own for own in population.counts)
        owner = (noun_of(owners[0]) if foreign else "neighbours'") if told_apart else ""
        encodings += [replace(own, owner=owner) for own in _named((name,), path, survey, everyone)]
    return encodings, {}


def take_census(
    projection: Projection,
    population: Population,
    encodings: Sequence[Encoding],
    tallies: Sequence[Tally],
    left_out: Mapping[str, str],
) -> Census:
    """Drop what turned out useless, unless the user asked for it."""
    kept, comparable, reasons = [], [], dict(left_out)
    holders = [population.holders(encoding) for encoding in encodings]
    for place, (encoding, tally) in enumerate(zip(encodings, tallies, strict=True)):
        size = max(tally.holders, sum(population.counts[own] for own in holders[place]))
        known = None if encoding.path else population.usable(encoding.property)
        insisted = known is not None and known.firm and tally.holders
        if uses_default(projection) and not insisted and (why := _useless(encoding, tally, size)):
            reasons[encoding.name] = why
        elif not tally.holders:
            raise InputError(
                f"No projected node gets a value from {encoding.name!r}. "
                "Change the attributes or --label; a step backwards is written like ~ACTED_IN."
            )
        else:
            kept.append(place)
            comparable.append(size)
    return Census(
        sum(population.counts.values()),
        tuple(encodings[place] for place in kept),
        tuple(tallies[place] for place in kept),
        dict(sorted(reasons.items())),
        tuple(comparable),
        {
            own: tuple(at for at, place in enumerate(kept) if own not in holders[place])
            for own in population.counts
        },
    )


def encoding_of(
    name: str, forms: Mapping[str, Stock], known: Property | None, path: Path = ()
) -> Encoding | None:
    """How a property that is stored in these forms is read, given what the model knows of it."""
    plain = Encoding(f"{spell_path(path)}.{name}" if path else name, name, "category", forms, path)
    spelling = named(known.spelling) if known and "text" in forms else None
    if known and spelling and spelling.kind == _READ_AS.get(known.kind, known.kind):
        if spelling.kind in ("category", "vector"):  # a survey counts each text as one item
            text, width = forms["text"], known.width
            characters = text.characters if spelling.kind == "category" else 0
            lists = Stock(text.nodes, text.nodes * width, width, width, characters)
            plain = replace(plain, forms={**forms, "text": lists})
        return replace(plain, kind=spelling.kind, spelling=known.spelling)
    if known is not None and known.firm and known.kind == "category" and "number" in forms:
        return replace(plain, coded=True)
    commonest = _commonest_kind(forms)
    return None if commonest is None else replace(plain, kind=commonest)


def _default(
    survey: Survey, reserved: Mapping[str, str], population: Population
) -> tuple[list[Encoding], dict[str, str]]:
    encodings, left_out = [], {}
    for name, forms in sorted(survey.items()):
        kinds, known = population.kinds(name), population.usable(name)
        if known is None and (kinds or name in reserved):
            left_out[name] = kinds[0][1].reason if kinds else reserved[name]
        elif (encoding := encoding_of(name, forms, known)) is None:
            left_out[name] = _unusable(forms)
        elif known is not None and known.kind == "embedding" and encoding.kind == "vector":
            encodings.append(replace(encoding, kind="embedding"))
        elif not (known and known.firm) and (reason := _unsuitable(encoding)):
            left_out[name] = reason
        else:
            skipped = {label for label, own in kinds if own.left_out} - {NO_LABEL}
            encodings.append(replace(encoding, skipped=tuple(sorted(skipped))))
    return encodings, {name: reason for name, reason in left_out.items() if reason}


def _named(
    names: tuple[str, ...], path: Path, survey: Surveyor, population: Population
) -> list[Encoding]:
    found, encodings = survey(path, names) if names else {}, []
    for name in names:
        if name not in found:
            where = f"at the end of {spell_path(path)}" if path else "on the projected nodes"
            raise unknown(f"property {where} named", name, sorted(survey(path, ())))
        if (encoding := encoding_of(name, found[name], population.usable(name), path)) is None:
            raise InputError(
                f"The property {name!r} cannot be an attribute: {_unusable(found[name])}. "
                "`neoanalytics schema` lists those that can."
            )
        encodings.append(encoding)
    return encodings


def split_attribute_via(
    text: str, types: Collection[str], symmetric: Collection[str] = ()
) -> tuple[Path, str]:
    """`STEPS.PROP` in its two parts. Both may hold dots; the first dot that fits divides them."""
    errors = []
    for dot in re.finditer(r"\.(?=.)", text, re.DOTALL):
        try:
            return parse_path(text[: dot.start()], types, symmetric), text[dot.end() :]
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
    if set(forms) <= UNUSABLE_NUMBERS:
        return _NO_NUMBER
    if set(forms) <= UNUSABLE_DATES:
        return ONE_DATE_LEFT
    return "its values are of a type that has no encoding, such as lists of dates"


def _unsuitable(encoding: Encoding) -> str | None:
    """Why a property is not worth reading."""
    stock = encoding.stock()
    if encoding.kind == "vector" and stock.shortest < stock.longest:
        return "its lists of numbers differ in length"
    if encoding.kind == "number" and is_named_identifier(encoding.name):
        return "by its name, an identifier rather than a quantity"
    if stock.characters > _LONG_TEXT * stock.items and not is_list(encoding.spelling):
        return "long text"
    return None


def _useless(encoding: Encoding, tally: Tally, size: int) -> str | None:
    """Why a property's values cannot tell groups of nodes apart."""
    if not tally.holders:
        return SHAPELESS if encoding.kind == "embedding" else _NO_NUMBER
    if encoding.kind == "embedding":
        return None
    if not isinstance(tally, TokenTally):
        constant = ONE_DATE_LEFT if encoding.holders_of(UNUSABLE_DATES) else "it has only one value"
        return None if (tally.low < tally.high).any() else constant
    if (tally.counts == size).all() and size > 1:
        return "every node has the same value"
    tags = encoding.holds_lists() and 2 * tally.holders > size
    distinct = len(tally.counts) > _MOSTLY_DISTINCT * tally.counts.sum()
    if distinct and not tags and {"text", "text list"} & set(encoding.forms):
        return "nearly every value is unique"
    return None
