"""What a model file says of amounts, ratings and times, and how they are saved in one."""

from collections.abc import Mapping
from dataclasses import replace

from neoanalytics.errors import InputError
from neoanalytics.graph.measures import DIGITS, TICKS, Measure, Owner, Quantities, Quantity
from neoanalytics.model.measures import events, numbers
from neoanalytics.model.overrides import ORDERS, SAID, Key, Overrides
from neoanalytics.query.measures import parse_measure

SIGNED = "signed rating"
MEANINGS = ("amount", "rating", SIGNED, "event time", "neither", *TICKS, DIGITS, *ORDERS)
"""A unit, or an order of day and month, says that it is the event time, and how to read it."""


def said_of(quantity: Quantity) -> str:
    """One of `MEANINGS`."""
    if quantity.meaning == "event time":
        return quantity.unit or quantity.meaning
    return SIGNED if quantity.signed else quantity.meaning


def table_name(owner: Owner, known: Quantities) -> str:
    """A type is in brackets where a label has its name."""
    return f"[{owner}]" if owner.is_type and Owner(owner.name) in known.owned else owner.name


class MeasureOverrides(Overrides):
    """The file's `main_measure`, and its `[measures.OWNER]` tables."""

    def quantities(self, inferred: Quantities) -> Quantities:
        owners = {table_name(owner, inferred): owner for owner in inferred.owned}
        given = self._table(("measures",), self._file.get("measures", {}), "label or type", owners)
        owned = dict(inferred.owned)
        for name, table in given.items():
            owner = inferred.subtypes.get(owners[name], owners[name])
            lines = (
                table if isinstance(table, dict) else self._table(("measures", name), table, "", ())
            )
            for prop, value in lines.items():
                key = ("measures", name, prop)
                said = self._name(key, value, "meaning", MEANINGS)
                own = self._quantity(key, owner, said, replace(inferred, owned=owned))
                if own.name not in owned[owner] or said != said_of(
                    inferred.of(owner).get(own.name, own)
                ):
                    owned[owner] = self._changed(key, owned[owner], own, said)
        known = replace(inferred, owned=owned)
        if "main_measure" not in self._file:
            return known
        return replace(known, main=self._main(known), main_reason=SAID)

    def _quantity(self, key: Key, owner: Owner, said: str, known: Quantities) -> Quantity:
        """The property or product that a line is about."""
        name, held = key[-1], known.of(owner)
        factors = tuple(part.strip() for part in name.split("*"))
        if name in held:
            return held[name]
        if len(factors) == 2 and all(own in held and not held[own].is_time for own in factors):
            product = " * ".join(factors)
            return held.get(product, Quantity(product, "neither", "", factors=factors))
        if said not in ORDERS:  # dates that read either way round are not among the quantities
            self._name(key, name, "number or date", [*held, *known.unsampled.get(owner, ())])
        return Quantity(name, "neither", "")

    def _changed(
        self, key: Key, held: Mapping[str, Quantity], own: Quantity, said: str
    ) -> dict[str, Quantity]:
        own = replace(own, reason=SAID, signed=said == SIGNED, standing=numbers.NO_CLAIM)
        if said == "neither":
            return {**held, own.name: replace(own, meaning="neither")}
        if said in ("amount", "rating", SIGNED):
            if own.kind == "date":
                raise self._error(key, "It holds dates. Say 'event time' or 'neither'.")
            own = replace(own, meaning="amount" if said == "amount" else "rating", unit="")
            return {**held, own.name: replace(own, standing=numbers.TOTAL + 1)}
        if own.factors:
            raise self._error(key, "A product is no time. Say 'amount' or 'neither'.")
        if said in ORDERS:
            own = replace(own, kind="date", spelling=ORDERS[said], unit="")
        elif said in (*TICKS, DIGITS) and own.kind == "number":
            own = replace(own, unit=said)
        elif not own.is_time:
            raise self._error(key, f"Say in which unit it counts from 1970: {', '.join(TICKS)}.")
        return events.with_time(held, own)

    def _main(self, known: Quantities) -> Measure:
        key, text = ("main_measure",), self._file["main_measure"]
        if not isinstance(text, str):
            raise self._error(key, 'This should be one measure in quotes, such as "sum(fee)".')
        try:
            return parse_measure(text, known, "The measure")
        except InputError as error:
            raise self._error(key, str(error)) from None
