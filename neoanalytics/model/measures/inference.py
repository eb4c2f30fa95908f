"""From samples to a graph's `Quantities`. What takes reading is kept in the graph's memo."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from neoanalytics.graph.encoding import SURVEYED
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.measures import DIGITS, TICKS, Owner, Quantities, Quantity
from neoanalytics.graph.model import Join, Model
from neoanalytics.graph.sample import Drawn
from neoanalytics.graph.source import Properties
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.model.joins import joins_of
from neoanalytics.model.measures import events, numbers, samples
from neoanalytics.model.measures.hints import hint_of
from neoanalytics.model.measures.samples import Sampled
from neoanalytics.query.measures import parse_time

_RULES = 2
"""Raised with each change to what is inferred, so that no snapshot keeps an older verdict."""
_SIZEABLE = 0.1
"""A number that is not plainly money or a rating leads only on an owner of this share of the
largest one, as otherwise the graph is about something else."""


def quantities_of(
    stored: TypedGraph, model: Model, lens: Lens, properties: Properties, drawn: Callable[[], Drawn]
) -> Quantities:
    """Those of the whole `stored` graph, under the model file, `--without` and `--time`."""
    joins, sizes = joins_of(stored), _sizes(stored, model)

    def infer() -> list[Any]:
        found = {Owner(kind, True): samples.of_type(own) for kind, own in drawn().items()}
        for name in model.with_role("type"):
            found[Owner(name)] = samples.of_label(
                name, model.labels[name], stored.nodes, properties
            )
        judged = _judged(found, sizes, model, joins)
        return [
            [owner.name, owner.is_type, asdict(own)] for owner in judged for own in judged[owner]
        ]

    owned: dict[Owner, dict[str, Quantity]] = {owner: {} for owner in sizes}
    for name, is_type, own in stored.memo.value(["quantities", _RULES, lens.model_text], infer):
        owned[Owner(name, is_type)][own["name"]] = Quantity(**own | {"factors": (*own["factors"],)})
    subtypes = {Owner(name): Owner(own.parent) for name, own in model.labels.items() if own.parent}
    unsampled = {
        Owner(name): tuple({*model.property_names} - {*label.properties, *lens.without})
        for name, label in model.labels.items()
        if not label.complete
    }
    known = Quantities(owned, subtypes=subtypes, unsampled=unsampled)
    if lens.model is not None:
        from neoanalytics.model.measures.overrides import MeasureOverrides

        known = MeasureOverrides(lens).quantities(known)
    known = _without(known, lens.without)
    known = replace(known, times=events.event_times(known.owned, model, joins))
    if lens.time is not None:
        known = _timed_by(known, *parse_time(lens.time, known), model, joins)
    return _with_main(known, sizes)


def _timed_by(
    known: Quantities, owner: Owner, time: Quantity, model: Model, joins: Sequence[Join]
) -> Quantities:
    """`known`, with `time` as the event time of `owner`, and so of all that takes it from there."""
    owned = {**known.owned, owner: events.with_time(known.of(owner), time)}
    return replace(known, owned=owned, times=events.event_times(owned, model, joins))


def _sizes(stored: TypedGraph, model: Model) -> dict[Owner, int]:
    """Every owner with its count, largest first."""
    sizes = {Owner(name): x.count for name, x in model.labels.items() if x.role != "bookkeeping"}
    for kind, span in zip(stored.types, stored.spans(), strict=True):
        sizes[Owner(kind, True)] = span.stop - span.start
    return dict(sorted(sizes.items(), key=lambda item: (-item[1], item[0])))


def _judged(
    found: Mapping[Owner, list[Sampled]],
    sizes: Mapping[Owner, int],
    model: Model,
    joins: Sequence[Join],
) -> dict[Owner, list[Quantity]]:
    found = {owner: [_timed(own, sizes[owner]) for own in found[owner]] for owner in found}
    likeliest = {
        owner: name
        for owner, held in found.items()
        if (name := events.likeliest_time(owner, [own for own in held if own.quantity.is_time]))
    }
    judged = {}
    for owner, held in found.items():
        time, lasting = likeliest.get(owner), ""
        if time and not owner.is_type:
            lasting = events.why_lasting(owner.name, time, likeliest, model, joins)
        happens = bool(time) and not lasting
        flows = owner.is_type or happens or events.is_part(owner.name, model, joins)
        judged[owner] = _with_product(
            [
                _time(owner, own.quantity, time, lasting)
                if own.quantity.is_time
                else _number(own, sizes[owner], flows)
                for own in held
            ],
            flows,
        )
    return judged


def _timed(own: Sampled, count: int) -> Sampled:
    """`own`, with its unit if it counts from 1970."""
    if own.quantity.kind == "date":
        return own
    unit = numbers.unit_of(own.quantity.name, own.values, min(count, SURVEYED))
    return replace(own, quantity=replace(own.quantity, unit=unit))


def _time(owner: Owner, own: Quantity, chosen: str | None, lasting: str) -> Quantity:
    if own.name != chosen or lasting:
        reason = events.why_not(owner, own.name) or lasting or f"{chosen} says when it happened"
        return replace(own, reason=reason)
    form = "dates stored as text" if own.spelling else "dates"
    form = f"{own.unit} since 1970" if own.unit in TICKS else form
    form = f"days written as {DIGITS}" if own.unit == DIGITS else form
    return replace(own, meaning="event time", reason=f"it holds {form}")


def _number(own: Sampled, count: int, flows: bool) -> Quantity:
    if own.quantity.reason:
        return own.quantity
    verdict = numbers.verdict_on(own.quantity.name, own.values, count, flows=flows)
    if not flows and verdict.standing < numbers.RATING:
        verdict = replace(verdict, standing=numbers.NO_CLAIM)
    return replace(own.quantity, **asdict(verdict))


def _with_product(quantities: list[Quantity], flows: bool) -> list[Quantity]:
    """Beside a quantity, a price is that of one unit, and their product is the amount."""
    plain = [own for own in quantities if not own.is_time]
    price = next((own for own in plain if hint_of(own.name) == "price"), None)
    units = next((own for own in plain if hint_of(own.name) == "quantity"), None)
    if price is None or units is None:
        return quantities
    product = Quantity(
        f"{price.name} * {units.name}",
        "amount",
        "a price times a quantity",
        standing=numbers.PRODUCT if flows else numbers.NO_CLAIM,
        factors=(price.name, units.name),
    )

    def beside(own: Quantity) -> Quantity:
        if hint_of(own.name) == "price":
            return replace(own, meaning="neither", reason="the price of one", standing=0)
        return replace(own, standing=numbers.TOTAL) if own.standing == numbers.MONEY else own

    return [product, *map(beside, quantities)]


def _without(known: Quantities, hidden: Sequence[str]) -> Quantities:
    def shown(*names: str) -> bool:
        return not any(name in hidden for name in names)

    owned = {
        owner: {name: own for name, own in held.items() if shown(name, *own.factors)}
        for owner, held in known.owned.items()
        if shown(owner.name)
    }
    main = known.main
    if main and not shown(main.owner.name, *(own.name for own in main.factors)):
        main = None
    return replace(known, owned=owned, main=main)


def _with_main(known: Quantities, sizes: Mapping[Owner, int]) -> Quantities:
    """What flows comes before what things have; then money before ratings, and those before
    other numbers; then the larger owner."""
    if known.main is not None:
        return known
    claims = []
    for owner, held in known.owned.items():
        dated, sizeable = owner in known.times, sizes[owner] >= _SIZEABLE * max(sizes.values())
        for own in held.values():
            weak = own.standing < numbers.CHARGE
            if own.standing and (
                not weak or (sizeable and (dated or own.standing > numbers.EXTENT))
            ):
                claims.append(((owner.is_type or dated, own.standing, sizes[owner]), owner, own))
    if not claims:
        return replace(known, main_reason="")
    _, owner, best = max(claims, key=lambda claim: claim[0])
    return replace(known, main=known.measure_of(owner, best), main_reason=best.reason)
