"""Amounts, ratings and event times as `schema` shows them, each beside its reason."""

from collections import defaultdict
from typing import Any

from neoanalytics.graph.measures import Quantities, Quantity
from neoanalytics.graph.routes import spell_path
from neoanalytics.model.measures.overrides import table_name
from neoanalytics.views.blocks import Block, Heading, Table, Text


def measure_fields(known: Quantities) -> dict[str, Any]:
    """What the JSON's `model` says of them."""
    return {
        "main_measure": known.main and str(known.main),
        "main_measure_reason": known.main_reason,
        "measures": {
            table_name(owner, known): {name: _fields(own) for name, own in held.items()}
            for owner, held in known.owned.items()
            if held
        },
        "event_times": {
            table_name(owner, known): {"property": str(time), "via": spell_path(time.path) or None}
            for owner, time in known.times.items()
        },
    }


def measure_blocks(known: Quantities) -> list[Block]:
    rows = []
    for owner, held in known.owned.items():
        alike = defaultdict(list)
        for name, own in held.items():
            alike["signed rating" if own.signed else own.meaning, own.reason].append(name)
        if held and (time := known.times.get(owner)) and time.path:
            alike["event time", f"it takes the time of its {time.holder}"].append(str(time))
        ordered = sorted(alike.items(), key=lambda item: item[0][0] == "neither")
        for place, ((meaning, reason), names) in enumerate(ordered):
            rows.append(("" if place else owner.name, ", ".join(names), meaning, reason))
    if not rows:
        return []
    main = f"The main measure is {known.main}: {known.main_reason}."
    return [
        Heading("Amounts, ratings and times"),
        Table(("On", "Properties", "Is", "Why"), rows),
        Text(main if known.main else "None is the main measure, so `rank` counts.", faint=True),
    ]


def _fields(quantity: Quantity) -> dict[str, Any]:
    return {
        "meaning": quantity.meaning,
        "signed": quantity.signed,
        "unit": quantity.unit or None,
        "reason": quantity.reason,
    }
